/** What can be told about conditions without a page. When in doubt, a condition can hold. */
import { isLiteral } from '../../model/parameter.js';
import type { Condition } from '../../model/entity.js';
import { own } from '../../model/objects.js';
import { regexError } from '../../model/text.js';
import type { Scope } from '../scope.js';
import { timedFilter } from '../timed-regex.js';

const TESTS: Record<string, (value: string, wanted: string) => boolean> = {
  equals: (value, wanted) => value === wanted,
  contains: (value, wanted) => value.includes(wanted),
  startsWith: (value, wanted) => value.startsWith(wanted),
  endsWith: (value, wanted) => value.endsWith(wanted),
};
const NUMBER_TESTS: Record<string, (value: number, wanted: number) => boolean> = {
  greater: (value, wanted) => value > wanted,
  greaterOrEquals: (value, wanted) => value >= wanted,
  less: (value, wanted) => value < wanted,
  lessOrEquals: (value, wanted) => value <= wanted,
};

const filterWith = (flags: string) => (source: string) =>
  regexError(source) ? undefined : timedFilter(new RegExp(source, flags));
const [exactFilter, foldingFilter] = [filterWith(''), filterWith('i')];

const isNumber = (text: string) => text.trim() !== '' && Number.isFinite(Number(text));

/** The values for which the condition holds. Undefined when that is not known. */
export function accepted(
  { type, arg1, negate, ignoreCase }: Condition,
  values: readonly string[],
  scope: Scope,
): string[] | undefined {
  if (!isLiteral(arg1)) return undefined;
  const [test, compare] = [own(TESTS, type), own(NUMBER_TESTS, type)];
  let matching: string[] | undefined;
  if (test) matching = values.filter((value) => test(value, arg1));
  else if (type === 'matchRegex')
    matching = scope.once(ignoreCase ? foldingFilter : exactFilter, arg1)?.(values);
  else if (compare && values.every(isNumber))
    matching = values.filter((value) => compare(Number(value), Number(arg1)));
  if (!matching || !negate) return matching;
  const excluded = new Set(matching);
  return values.filter((value) => !excluded.has(value));
}

/** Whether a value that passes `known`, which is not negated, must fail `other`. */
function rulesOut(known: Condition, other: Condition, scope: Scope): boolean {
  const [a, b] = [known.arg1, other.arg1];
  if (known.type === 'equals') return accepted(other, [a], scope)?.length === 0;
  if (other.negate) {
    const isSameTest = known.type === other.type && known.ignoreCase === other.ignoreCase;
    if (isSameTest && a === b) return true;
    const isImplied = own(TESTS, known.type) && (isSameTest || other.type === 'contains');
    return Boolean(isImplied && accepted(other, [a], scope)?.length === 0);
  }
  if (known.type === other.type && (known.type === 'startsWith' || known.type === 'endsWith'))
    return !a[known.type](b) && !b[known.type](a);
  if (!known.type.startsWith('greater') || !other.type.startsWith('less')) return false;
  const isClosed = known.type.endsWith('Equals') && other.type.endsWith('Equals');
  return isNumber(a) && isNumber(b) && (isClosed ? Number(a) > Number(b) : Number(a) >= Number(b));
}

/** Whether no value passes both. They must be conditions on one variable. */
export function contradict(a: Condition, b: Condition, scope: Scope): boolean {
  if (!isLiteral(a.arg1) || !isLiteral(b.arg1)) return false;
  return (!a.negate && rulesOut(a, b, scope)) || (!b.negate && rulesOut(b, a, scope));
}
