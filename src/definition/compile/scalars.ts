/** Fields that hold one value. They are checked here, once `${name}` is filled in. */
import { error, type Problem } from '../../model/problem.js';
import { camelCase, didYouMean } from '../../model/text.js';
import { isTrue, textOf, type Node } from '../node.js';

export function compileFlag(node: Node | undefined, problems: Problem[]): true | undefined {
  if (node && !/^(true|false)$/i.test(textOf(node) ?? '')) {
    problems.push(
      error(`"${textOf(node)}" is not true or false.`, 'Write true or false.', node.at),
    );
  }
  return isTrue(node) || undefined;
}

/** One of the values, from the API's spelling or a UI export's. */
export function compileEnum<T extends string>(
  node: Node,
  what: string,
  values: readonly T[],
  problems: Problem[],
): T | undefined {
  const text = textOf(node) ?? '';
  const value = camelCase(text);
  if (values.includes(value as T)) return value as T;
  const hint = didYouMean(value, values) ?? `Use one of: ${values.join(', ')}.`;
  problems.push(error(`Unknown ${what} "${text}".`, hint, node.at));
  return undefined;
}

export function compileInteger(node: Node, problems: Problem[]): number | undefined {
  const text = textOf(node) ?? '';
  if (/^-?\d{1,9}$/.test(text)) return Number(text) || undefined;
  problems.push(error(`"${text}" is not a whole number.`, 'Write a whole number.', node.at));
  return undefined;
}

/** Milliseconds since 1970, or a time with its zone: without one it would differ by machine. */
export function compileTimestamp(node: Node, problems: Problem[]): string | undefined {
  const text = textOf(node) ?? '';
  if (/^\d+$/.test(text)) return Number(text) === 0 ? undefined : text;
  const [, day = '', clock, zone] =
    /^(\d{4}-\d\d-\d\d)[T ]([\d:.]+) ?(Z|[+-]\d\d:?\d\d)$/.exec(text) ?? [];
  // Date would take 30 February for a day in March.
  const isDay = new Date(day).getUTCDate() === Number(day.slice(-2));
  const time = isDay ? Date.parse(`${day}T${clock}${zone}`) : NaN;
  if (!Number.isNaN(time)) return String(time);
  problems.push(
    error(`"${text}" is not a time.`, 'Write milliseconds, or 2027-01-31T09:00:00+01:00.', node.at),
  );
  return undefined;
}
