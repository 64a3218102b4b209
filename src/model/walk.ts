/** The one walk over an entity's strings, which references, renames and secrets all use. */
import { isBuiltInTrigger, referencedTrigger, triggerReference } from './built-ins.js';
import type { Condition, Entity, Kind, Parameter, ParameterMap, Path } from './entity.js';
import { KINDS, type Field, type Fields } from './kinds.js';
import { mapValues } from './objects.js';

interface Visitor {
  /** Text in which GTM resolves `{{variables}}`. */
  text?: (value: string, path: Path) => string;
  /** Other text, such as notes and a template's source. */
  prose?: (value: string, path: Path) => string;
  /** The name of another entity. Built-in triggers are not entities, and are not visited. */
  reference?: (kind: Kind, name: string, path: Path, weak: boolean) => string;
}

function walkReference(kind: Kind, name: string, path: Path, visitor: Visitor, weak = false) {
  if (!visitor.reference || name === '') return name;
  if (kind !== 'trigger') return visitor.reference(kind, name, path, weak);
  if (isBuiltInTrigger(name)) return name;
  return triggerReference(visitor.reference(kind, referencedTrigger(name), path, weak));
}

function walkParameter(parameter: Parameter, path: Path, visitor: Visitor): Parameter {
  if (parameter.type === 'map') return { type: 'map', map: walkMap(parameter.map, path, visitor) };
  if (parameter.type === 'list') {
    const list = parameter.list.map((item, index) =>
      walkParameter(item, [...path, index], visitor),
    );
    return { type: 'list', list };
  }
  const { type, value, isWeakReference } = parameter;
  if (type !== 'tagReference' && type !== 'triggerReference') {
    return { ...parameter, value: visitor.text?.(value, path) ?? value };
  }
  const kind = type === 'tagReference' ? 'tag' : 'trigger';
  return { ...parameter, value: walkReference(kind, value, path, visitor, isWeakReference) };
}

function walkMap(map: ParameterMap, path: Path, visitor: Visitor): ParameterMap {
  return mapValues(map, (parameter, key) => walkParameter(parameter, [...path, key], visitor));
}

function walkField(field: Field, value: unknown, path: Path, visitor: Visitor): unknown {
  const each = <T>(visit: (item: T, path: Path) => unknown) =>
    (value as T[]).map((item, index) => visit(item, [...path, index]));
  switch (field.shape) {
    case 'text':
      return visitor.prose?.(value as string, path) ?? value;
    case 'reference':
      return walkReference(field.to, value as string, path, visitor);
    case 'references':
      return each<string>((name, at) => walkReference(field.to, name, at, visitor));
    case 'parameter':
      return walkParameter(value as Parameter, path, visitor);
    case 'parameters':
      return walkMap(value as ParameterMap, path, visitor);
    case 'conditions':
      return each<Condition>((condition, at) => ({
        ...condition,
        arg0: visitor.text?.(condition.arg0, at) ?? condition.arg0,
        arg1: visitor.text?.(condition.arg1, at) ?? condition.arg1,
      }));
    case 'object':
    case 'sequence':
      return walkFields(field.fields, value as Record<string, unknown>, path, visitor);
    case 'objects':
      return each<Record<string, unknown>>((item, at) =>
        walkFields(field.fields, item, at, visitor),
      );
    default:
      return value;
  }
}

function walkFields(fields: Fields, values: Record<string, unknown>, path: Path, visitor: Visitor) {
  const result = { ...values };
  for (const name in values) {
    const field = fields[name];
    if (field && values[name] !== undefined) {
      result[name] = walkField(field, values[name], [...path, name], visitor);
    }
  }
  return result;
}

/** A copy of the entity with each string replaced by what the visitor returns for it. */
export function walkEntity(entity: Entity, visitor: Visitor): Entity {
  const result = walkFields(KINDS[entity.kind].fields, entity, [], visitor) as Entity;
  if (entity.template !== undefined) {
    result.template = walkReference('template', entity.template, ['template'], visitor);
  }
  return result;
}
