/** One merged and filled-in entity of a definition becomes an entity of the model. */
import { typeCode, typeInfo, withBareConversionId } from '../../model/catalogue.js';
import type { TypeInfo } from '../../model/types/type-info.js';
import type { Entity, Kind } from '../../model/entity.js';
import { isDefault, KINDS, type Field, type Fields } from '../../model/kinds.js';
import { error, type Problem } from '../../model/problem.js';
import { camelCase } from '../../model/text.js';
import { ALTERNATIVES } from '../merge.js';
import { child, isScalarNode, itemsOf, textOf, textsOf, type Node } from '../node.js';
import { compileCondition } from './conditions.js';
import { compileConsent, compileConsentSettings } from './consent.js';
import { compileParameter, compileParameters } from './parameters.js';
import { compileEnum, compileFlag, compileInteger, compileTimestamp } from './scalars.js';

export interface CompileContext {
  problems: Problem[];
  /** Turns a trigger's name, as written, into a reference. */
  trigger(name: string): string;
}

/** `info` describes the entity's type. */
type FieldContext = CompileContext & { info?: TypeInfo };

function compileField(name: string, field: Field, node: Node, context: FieldContext): unknown {
  const { problems, info } = context;
  switch (field.shape) {
    case 'text':
    case 'reference':
      return textOf(node);
    case 'texts':
      return textsOf(node);
    case 'references':
      return [...new Set(textsOf(node).map((trigger) => context.trigger(trigger)))];
    case 'boolean':
      return compileFlag(node, problems);
    case 'integer':
      return compileInteger(node, problems);
    case 'timestamp':
      return compileTimestamp(node, problems);
    case 'enum':
      return compileEnum(node, name, [...field.values, ...field.defaults], problems);
    case 'parameter':
      return compileParameter(node, field.type, problems);
    case 'parameters':
      return compileParameters(node, info, problems);
    case 'conditions':
      return itemsOf(node).flatMap(
        (item) => compileCondition(item, name === 'customEventFilter', problems) ?? [],
      );
    case 'consent':
      return compileConsent(node, problems);
    case 'object':
    case 'sequence':
      return compileFields(field.fields, node, context);
    case 'objects':
      return itemsOf(node).map((item) => compileFields(field.fields, item, context));
  }
}

function compileFields(fields: Fields, node: Node, context: FieldContext) {
  const result: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const source =
      child(node, name) ?? (name === 'customEventFilter' ? child(node, 'event') : undefined);
    const value = source && compileField(name, field, source, context);
    if (!isDefault(field, value)) result[name] = value;
  }
  return result;
}

/** `AW-${id}` must work whether or not the value has the prefix, as a conversion id does. */
function withOneAdsPrefix(entity: Entity): Entity {
  const key = entity.type === 'googtag' ? 'tagId' : 'destinationId';
  const id = entity.parameter?.[key];
  if (id?.type !== 'template' || !/^AW-AW-/i.test(id.value)) return entity;
  return {
    ...entity,
    parameter: { ...entity.parameter, [key]: { ...id, value: `AW-${id.value.slice(6)}` } },
  };
}

export function compileEntity(
  kind: Kind,
  name: string,
  node: Node,
  context: CompileContext,
): Entity {
  for (const [a, b] of ALTERNATIVES) {
    const second = child(node, a) && child(node, b);
    if (second)
      context.problems.push(
        error(`"${a}" and "${b}" say the same thing.`, 'Keep one of them.', second.at),
      );
  }
  const written = textOf(child(node, 'type'));
  const code = written && typeCode(kind, written);
  const type = code && kind === 'trigger' ? camelCase(code) : code;
  const template = textOf(child(node, 'template'));
  const entity: Entity = {
    kind,
    name,
    ...(template ? { template } : type && { type }),
    ...compileFields(KINDS[kind].fields, node, { ...context, info: typeInfo({ kind, type }) }),
  };

  const settings = child(node, 'consentSettings');
  const consent = settings && compileConsentSettings(settings, context.problems);
  if (consent) entity.consent = consent;

  // A group's members are a parameter to the API, whichever way they were written.
  const members =
    kind === 'trigger' &&
    (child(node, 'triggers') ?? child(child(node, 'parameter'), 'triggerIds'));
  if (members) {
    const list = textsOf(members).map((member) => ({
      type: 'triggerReference' as const,
      value: context.trigger(member),
    }));
    entity.parameter = { ...entity.parameter, triggerIds: { type: 'list', list } };
  }
  const id = child(child(node, 'parameter'), 'conversionId');
  return id && isScalarNode(id) && id.exact
    ? entity
    : withBareConversionId(withOneAdsPrefix(entity));
}
