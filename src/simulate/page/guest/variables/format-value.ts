import type { Entity, Parameter } from '../../../../model/entity.js';

type Format = NonNullable<Entity['formatValue']>;

function toNumber(text: string, mode: Format['convertToNumber']): unknown {
  // In automatic mode the later mark is the decimal one, unless it is there twice.
  const last = /[.,](?=[^.,]*$)/.exec(text)?.[0] ?? '.';
  const isRepeated = text.indexOf(last) !== text.lastIndexOf(last);
  const usesComma = mode === 'automatic' ? (last === ',') !== isRepeated : mode === 'comma';
  const digits = usesComma ? text.replaceAll('.', '').replace(',', '.') : text.replaceAll(',', '');
  return digits.trim() === '' || Number.isNaN(Number(digits)) ? text : Number(digits);
}

/** A variable's "Format Value" options. Each step feeds the next. */
export function formatValue(
  input: unknown,
  format: Format,
  resolve: (parameter: Parameter) => unknown,
): unknown {
  let value = input;
  function replace(match: unknown, replacement: Parameter | undefined) {
    if (replacement && value === match) value = resolve(replacement);
  }
  if (typeof value === 'string' && format.caseConversionType)
    value = format.caseConversionType === 'lowercase' ? value.toLowerCase() : value.toUpperCase();
  if (typeof value === 'string' && format.convertToNumber)
    value = toNumber(value, format.convertToNumber);
  replace(null, format.convertNullToValue);
  replace(undefined, format.convertUndefinedToValue);
  if (format.convertToBoolean)
    value = Boolean(value) && !(typeof value === 'string' && value.toLowerCase() === 'false');
  replace(true, format.convertTrueToValue);
  replace(false, format.convertFalseToValue);
  return value;
}
