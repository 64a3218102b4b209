import type { Entity, Parameter } from '../../../../model/entity.js';

type Format = NonNullable<Entity['formatValue']>;

/** The last mark, if it occurs once. A lone mark with three digits after it separates thousands. */
function guessDecimalMark(text: string): string | undefined {
  const marks = text.replace(/[^.,]/g, '');
  const last = marks.at(-1);
  if (!last || marks.indexOf(last) < marks.length - 1) return undefined;
  const digitsAfter = text.slice(text.indexOf(last)).replace(/\D/g, '').length;
  return marks.length === 1 && digitsAfter === 3 ? undefined : last;
}

/** Drops all but digits, signs and the decimal mark. What is then no number stays as it was. */
function toNumber(value: unknown, mode: Format['convertToNumber']): unknown {
  const text = String(value);
  const mark = mode === 'automatic' ? guessDecimalMark(text) : mode === 'comma' ? ',' : '.';
  const digits = text.replace(/[^\d+-]/g, (other) => (other === mark ? '.' : ''));
  return digits === '' || Number.isNaN(Number(digits)) ? value : Number(digits);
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
  if (typeof value !== 'number' && format.convertToNumber)
    value = toNumber(value, format.convertToNumber);
  replace(null, format.convertNullToValue);
  replace(undefined, format.convertUndefinedToValue);
  if (format.convertToBoolean)
    value = Boolean(value) && !(typeof value === 'string' && value.toLowerCase() === 'false');
  replace(true, format.convertTrueToValue);
  replace(false, format.convertFalseToValue);
  return value;
}
