/** A custom template's fields, in the catalogue's terms. */
import type { Entities, Entity } from '../entity.js';
import { typeInfo } from '../catalogue.js';
import { getOrAdd, objectsIn, own } from '../objects.js';
import { parseTemplate } from '../template.js';
import type { Dependencies, Dependency, ParameterInfo } from './parameter-info.js';
import { infoOf, type TypeInfo } from './type-info.js';
import { VALIDATORS } from './validators.js';

type Field = Record<string, unknown>;

const OPERATORS: Record<string, Dependency['operator']> = {
  EQUALS: 'equals',
  NOT_EQUALS: 'differs',
  PRESENT: 'present',
  NOT_PRESENT: 'absent',
};

const scalarText = (value: unknown) =>
  ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;

/** A field shows when any one of its conditions holds. */
function conditionsOf({ enablingConditions }: Field): Dependencies {
  const group = objectsIn(enablingConditions).map(({ paramName, paramValue, type }) => {
    const operator = own(OPERATORS, String(type)) ?? 'equals';
    const compares = operator === 'equals' || operator === 'differs';
    return {
      key: String(paramName),
      operator,
      value: compares ? (scalarText(paramValue) ?? '') : undefined,
    };
  });
  return group.length > 0 ? [group] : [];
}

function meaningOf({ displayName, checkboxText, help }: Field): string {
  const text = [checkboxText, displayName, help].map(scalarText).find(Boolean) ?? '';
  return text
    .replace(/<[^<>]*>/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

function parameterOf(field: Field, key: string, when: Dependencies): ParameterInfo {
  const validators = objectsIn(field.valueValidators);
  const nonEmpty = validators.find(({ type }) => type === 'NON_EMPTY');
  const items = [...objectsIn(field.selectItems), ...objectsIn(field.radioItems)];
  const choices = items.map(({ value }) => scalarText(value) ?? '');
  const columns = parametersOf(
    [
      ...objectsIn(field.simpleTableColumns),
      ...objectsIn(field.paramTableColumns).flatMap(({ param, isUnique }) =>
        objectsIn([param]).map((column) => ({ ...column, isUnique })),
      ),
    ],
    [],
  );
  const isList = columns.length > 0 || field.textAsList === true;
  const isFlag =
    field.type === 'CHECKBOX' ||
    (items.length > 0 && items.every(({ value }) => typeof value === 'boolean'));
  // The editor starts a choice on its first item, unless it offers "not set" or demands a pick.
  const first = field.notSetText === undefined && !nonEmpty ? choices[0] : undefined;
  return {
    key,
    type: isList ? 'list' : isFlag ? 'boolean' : 'template',
    meaning: meaningOf(field),
    when,
    required:
      nonEmpty !== undefined && field.type !== 'CHECKBOX' && !Array.isArray(field.defaultValue),
    requiredWhen: nonEmpty && conditionsOf(nonEmpty),
    choices: choices.length > 0 && !isFlag ? choices : undefined,
    default: scalarText(field.defaultValue) || first,
    formats: validators.flatMap((validator) => {
      const { type, args } = validator;
      if (isList !== (type === 'TABLE_ROW_COUNT')) return [];
      const check = own(VALIDATORS, String(type))?.(Array.isArray(args) ? args : []);
      return check ? { ...check, enforced: true, when: conditionsOf(validator) } : [];
    }),
    columns: columns.length > 0 ? columns : undefined,
    isUnique: field.isUnique === true,
    example: scalarText(field.valueHint),
    asWritten: true,
  };
}

/** With groups flattened. One key may be declared several times, under different conditions. */
function parametersOf(fields: Field[], outer: Dependencies): ParameterInfo[] {
  return fields.flatMap((field) => {
    const key = scalarText(field.name);
    const when = [...outer, ...conditionsOf(field)];
    const under = (chosen: unknown): Dependencies => {
      const value = scalarText(chosen);
      return key && value !== undefined ? [...when, [{ key, operator: 'equals', value }]] : when;
    };
    const holdsValue = field.type !== 'GROUP' && field.type !== 'LABEL';
    const self = key ? [parameterOf(field, key, when)] : [];
    return [
      ...self.map((one): ParameterInfo =>
        holdsValue ? one : { ...one, required: false, hidden: true, isGroup: true },
      ),
      ...parametersOf(objectsIn(field.subParams), when),
      ...objectsIn(field.radioItems).flatMap((item) =>
        parametersOf(objectsIn(item.subParams), under(item.value)),
      ),
    ];
  });
}

const infos = new WeakMap<Entity, TypeInfo | undefined>();

/** Undefined when the template's text is not at hand, or its fields cannot be read. */
export function templateInfo(template: Entity): TypeInfo | undefined {
  return getOrAdd(infos, template, () => {
    const { parameters, sections, context } = parseTemplate(template.templateData ?? '');
    if (parameters.length === 0 && sections.get('TEMPLATE_PARAMETERS')?.text.trim() !== '[]')
      return undefined;
    const info = infoOf({
      title: template.name,
      contexts: [context],
      complete: true,
      parameters: () => parametersOf(parameters, []),
    });
    return { ...info, pairs: {} };
  });
}

/** What the entity's type, or its custom template, declares. */
export function declaredFor(entity: Entity, entities: Entities): TypeInfo | undefined {
  if (entity.template === undefined) return typeInfo(entity);
  const template = entities.get(`template:${entity.template}`);
  return template && templateInfo(template);
}
