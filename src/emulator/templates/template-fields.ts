import { z } from 'zod';
import { once, parameterOf, type Entity } from '../model/entity.js';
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

/** A field is shown when each of its gates has a condition that holds. */
type Field = z.output<typeof fieldSchema> & { gates: Conditions[] };

function flatten(declared: unknown[], outer: Conditions[]): Field[] {
  return declared.flatMap((item) => {
    const field = fieldSchema.safeParse(item).data;
    if (!field) return [];
    const gates = [...outer, field.enablingConditions];
    const chosen = (paramValue: unknown) => [{ paramName: field.name, paramValue, type: 'EQUALS' }];
    return [
      { ...field, gates },
      ...flatten(field.subParams, gates),
      ...field.radioItems.flatMap((radio) =>
        flatten(radio.subParams, [...gates, chosen(radio.value)]),
      ),
    ];
  });
}

/** The fields that a custom template declares, in order, groups opened up. */
export const fieldsOf = once((template: Entity) => flatten(templateOf(template).fields, []));

export const emptyValue = (key: string) =>
  badRequest(`vendorTemplate.parameter.${key}: The value must not be empty.`);

function matches(pattern: unknown, value: string): boolean {
  try {
    return new RegExp(`^(?:${String(pattern)})$`).test(value);
  } catch {
    return true; // Google's dialect has more than JavaScript's.
  }
}

/** Runs a template's own validators on the fields that its editor would show. */
export function checkFields(template: Entity, entity: Entity): void {
  const holds = ({ paramName, paramValue, type }: Conditions[number]) => {
    const value = parameterOf(entity, paramName)?.value;
    // A field that was not sent may be hidden itself, so it shows nothing else.
    if (value === undefined) return false;
    if (type === 'EQUALS') return value === String(paramValue);
    return type === 'NOT_EQUALS' ? value !== String(paramValue) : type === 'PRESENT';
  };
  const open = (gate: Conditions) => gate.length === 0 || gate.some(holds);

  for (const { name, gates, valueValidators, defaultValue } of fieldsOf(template)) {
    if (!gates.every(open)) continue;
    const parameter = parameterOf(entity, name);
    if (!parameter && defaultValue !== undefined && defaultValue !== '') continue;
    const value = parameter?.value;
    for (const { type, args, enablingConditions } of valueValidators) {
      if (!open(enablingConditions)) continue;
      if (type === 'NON_EMPTY' && !value && !parameter?.list) throw emptyValue(name);
      if (type === 'REGEX' && value && !value.includes('{{') && !matches(args[0], value)) {
        throw badRequest(
          `vendorTemplate.parameter.${name}: The value must match the regular expression ${String(args[0])}.`,
        );
      }
    }
  }
}
