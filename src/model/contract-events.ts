/** Which events a trigger waits for, read from its conditions without running a user's regex. */
import { EVENT_VARIABLE } from './built-ins.js';
import { conditionsOf, type Condition, type Entity, type Path } from './entity.js';

/** One name that a condition accepts, whole or in part. */
interface NamePattern {
  text: string;
  atStart: boolean;
  atEnd: boolean;
}

export function eventConditions(trigger: Entity): { condition: Condition; path: Path }[] {
  return conditionsOf(trigger).filter(
    ({ condition: { negate, arg0 }, path }) =>
      path[0] !== 'autoEventFilter' &&
      !negate &&
      [`{{${EVENT_VARIABLE}}}`, '{{Event}}'].includes(arg0),
  );
}

/** The plain alternatives of `a|^b$` or `^(a|b)$`. Any other pattern gives none. */
function alternativesOf(source: string): NamePattern[] {
  const [, start, inner = source, end] = /^(\^?)\((?:\?:)?([^()]*)\)(\$?)$/.exec(source) ?? [];
  if (/[()[]|\\\|/.test(inner)) return [];
  return inner.split('|').flatMap((alternative) => {
    const [, first, text, last] = /^(\^?)((?:[\w -]|\\\.)+)(\$?)$/.exec(alternative) ?? [];
    if (text === undefined) return [];
    return {
      text: text.replaceAll('\\', ''),
      atStart: Boolean(start || first),
      atEnd: Boolean(end || last),
    };
  });
}

function namePatternsOf({ type, arg1 }: Condition): NamePattern[] {
  if (type === 'matchRegex') return alternativesOf(arg1);
  if (!['equals', 'contains', 'startsWith', 'endsWith'].includes(type)) return [];
  const atStart = type === 'equals' || type === 'startsWith';
  const atEnd = type === 'equals' || type === 'endsWith';
  return [{ text: arg1, atStart, atEnd }];
}

function accepts(
  { text, atStart, atEnd }: NamePattern,
  event: string,
  { type, ignoreCase }: Condition,
): boolean {
  const fold = (name: string) => (ignoreCase && type === 'matchRegex' ? name.toLowerCase() : name);
  const [part, name] = [fold(text), fold(event)];
  if (atStart) return atEnd ? name === part : name.startsWith(part);
  return atEnd ? name.endsWith(part) : name.includes(part);
}

/** The names in a condition that match none of the events. */
export function eventsMissedBy(condition: Condition, events: readonly string[]): string[] {
  return namePatternsOf(condition)
    .filter((wanted) => !events.some((event) => accepts(wanted, event, condition)))
    .map(({ text }) => text);
}

/** The events that a trigger is known to wait for. */
export function eventsAwaitedBy(trigger: Entity, events: readonly string[]): string[] {
  const conditions = trigger.customEventFilter?.filter(({ negate }) => !negate) ?? [];
  return conditions.flatMap((condition) => {
    const wanted = namePatternsOf(condition);
    return events.filter((event) => wanted.some((one) => accepts(one, event, condition)));
  });
}
