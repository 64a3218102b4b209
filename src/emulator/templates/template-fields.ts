import { z } from 'zod';
import { memoise, parameterOf, type Entity } from '../state/entity.js';
import { badRequest } from '../errors.js';
import { templateOf } from './template.js';

/** A list in which whatever is malformed counts as absent. */
const listOf = <T extends z.ZodType>(item: T) => z.array(item).catch(() => []);

const conditions = listOf(
  z.object({ paramName: z.string(), paramValue: z.unknown().optional(), type: z.string() }),
);
const children = listOf(z.unknown());
const fieldSchema = z.object({
  name: z.string(),
  defaultValue: z.unknown().optional(),
  enablingConditions: conditions,
  valueValidators: listOf(
    z.object({ type: z.string(), args: children, enablingConditions: conditions }),
  ),
  subParams: children,
  radioItems: listOf(z.object({ value: z.unknown(), subParams: children })),
});

type Conditions = z.output<typeof conditions>;

/** A field is shown when each of its condition groups has a true condition. */
type Field = z.output<typeof fieldSchema> & { conditionGroups: Conditions[] };

function flatten(declared: unknown[], outer: Conditions[]): Field[] {
  return declared.flatMap((item) => {
    const field = fieldSchema.safeParse(item).data;
    if (!field) return [];
    const conditionGroups = [...outer, field.enablingConditions];
    const chosen = (paramValue: unknown) => [{ paramName: field.name, paramValue, type: 'EQUALS' }];
    return [
      { ...field, conditionGroups },
      ...flatten(field.subParams, conditionGroups),
      ...field.radioItems.flatMap((radio) =>
        flatten(radio.subParams, [...conditionGroups, chosen(radio.value)]),
      ),
    ];
  });
}

/** The fields that a custom template declares, in order, with groups flattened. */
export const fieldsOf = memoise((template: Entity) => flatten(templateOf(template).fields, []));

export const emptyValue = (key: string) =>
  badRequest(`vendorTemplate.parameter.${key}: The value must not be empty.`);

function matches(pattern: unknown, value: string): boolean {
  try {
    return new RegExp(`^(?:${String(pattern)})$`).test(value);
  } catch {
    return true; // Google accepts regex syntax that JavaScript does not.
  }
}

/** Runs a template's own validators on the fields that its editor would show. */
export function checkFields(template: Entity, entity: Entity): void {
  const isTrue = ({ paramName, paramValue, type }: Conditions[number]) => {
    const value = parameterOf(entity, paramName)?.value;
    // A field that was not sent may be hidden itself, so it enables no other field.
    if (value === undefined) return false;
    if (type === 'EQUALS') return value === String(paramValue);
    return type === 'NOT_EQUALS' ? value !== String(paramValue) : type === 'PRESENT';
  };
  const isMet = (group: Conditions) => group.length === 0 || group.some(isTrue);

  for (const { name, conditionGroups, valueValidators, defaultValue } of fieldsOf(template)) {
    if (!conditionGroups.every(isMet)) continue;
    const parameter = parameterOf(entity, name);
    if (!parameter && defaultValue !== undefined && defaultValue !== '') continue;
    const value = parameter?.value;
    for (const { type, args, enablingConditions } of valueValidators) {
      if (!isMet(enablingConditions)) continue;
      if (type === 'NON_EMPTY' && !value && !parameter?.list) throw emptyValue(name);
      if (type === 'REGEX' && value && !value.includes('{{') && !matches(args[0], value)) {
        throw badRequest(
          `vendorTemplate.parameter.${name}: The value must match the regular expression ${String(args[0])}.`,
        );
      }
    }
  }
}
