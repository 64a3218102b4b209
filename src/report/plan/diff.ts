/**
 * One entity's change in many containers, as the lines of one diff. A line that they all share
 * is shown once; any other line starts with the containers that it is for.
 */
import { ownChanges } from './text.js';
import { getOrAdd } from '../../model/objects.js';
import { KINDS } from '../../model/kinds.js';
import { printable } from '../../model/text.js';
import type { Change, FieldChange } from '../../plan/diff.js';
import type { Comparison, Plan } from '../../plan/plan.js';
import { changeLines, withShortTemplate, type Line } from './field-lines.js';
import { groupBy } from '../format/group-by.js';
import type { Containers, Indexes } from './containers.js';
import { clip } from '../format/fit.js';

/** An environment is shown like an entity. */
export type ShownChange = Omit<Change, 'kind'> & { kind?: Change['kind']; isUnpublished?: true };

export interface SharedChange {
  /** As the first of its containers has it. */
  change: ShownChange;
  indexes: Indexes;
  /** In the order of `indexes`. */
  each: ShownChange[];
}

type InContainers<T> = T & { indexes: Indexes };

/** Longer lines are wrapped, so that nothing hides beyond the edge of the comment. */
const WIDTH = 104;
const LONGEST_LABEL = 40;

export function sharedChanges(plans: readonly (Comparison | Plan)[]): SharedChange[] {
  const all = plans.flatMap((plan, index) => {
    const changes: ShownChange[] = ownChanges(plan);
    for (const change of 'unpublished' in plan ? plan.unpublished : [])
      changes.push({ ...change, isUnpublished: true });
    return changes.map((change) => ({ change, index }));
  });
  return groupBy(all, ({ change: { action, kind, name, type, renamedFrom, isUnpublished } }) =>
    JSON.stringify([action, kind, name, type, renamedFrom, isUnpublished]),
  ).map((group) => ({
    change: group[0].change,
    indexes: group.map(({ index }) => index),
    each: group.map(({ change }) => change),
  }));
}

export const nounOf = ({ kind }: Pick<ShownChange, 'kind'>) =>
  kind ? KINDS[kind].noun : 'environment';

function heading(change: ShownChange): string {
  const { action, name, type, renamedFrom, isUnpublished } = change;
  const words = [
    isUnpublished && 'unpublished, outside the definition:',
    `${action} ${nounOf(change)} "${name}"`,
    type !== undefined && `(${type})`,
    renamedFrom !== undefined && `renamed from "${renamedFrom}"`,
  ];
  const text = clip(printable(words.filter(Boolean).join(' ')), 400);
  // A delete has no lines of its own, so its heading is the red one.
  return action === 'delete' ? `- ${text}` : `@@ ${text} @@`;
}

/** Variants with the same number of lines, such as scripts that differ in an id, merge line by line. */
function mergedField(
  action: ShownChange['action'],
  fields: InContainers<{ field: FieldChange }>[],
) {
  const variants = groupBy(fields, ({ field }) => JSON.stringify(field)).map((same) => ({
    lines: changeLines({ action, fields: [same[0].field] }),
    indexes: same.flatMap(({ indexes }) => indexes),
  }));
  const numbered = variants.map(({ lines, indexes }) =>
    lines.map((line, row) => ({ ...line, row, indexes })),
  );
  if (new Set(numbered.map(({ length }) => length)).size > 1 || numbered.length === 1)
    return numbered.flat();
  return groupBy(numbered.flat(), ({ row, sign, text }) => `${row}${sign}${text}`)
    .map((same) => ({ ...same[0], indexes: same.flatMap(({ indexes }) => indexes) }))
    .sort((a, b) => a.row - b.row);
}

function wrapped(sign: string, indent: string, text: string): string[] {
  const width = Math.max(WIDTH - indent.length, WIDTH / 2);
  // The rest if it fits; else up to a space, if one is near; else as much as fits.
  const part = `.{1,${width}}$|.{${width - 20},${width - 1}} |.{${width}}`;
  const parts = text.length > width ? text.match(new RegExp(part, 'gsu')) : [text];
  return (parts ?? []).map((part, index) => `${sign} ${indent}${index > 0 ? '↪ ' : ''}${part}`);
}

export function diffLines({ change, indexes, each }: SharedChange, containers: Containers) {
  const fields = each.flatMap((one, nth) => {
    const own = indexes.slice(nth, nth + 1);
    return withShortTemplate(one).fields.map((field) => ({ field, indexes: own }));
  });
  const lines: InContainers<Line>[] = groupBy(fields, ({ field }) => field.path.join('\0')).flatMap(
    (same) => mergedField(change.action, same),
  );

  const sets = new Map<string, string>();
  function labelOf(some: Indexes): string {
    if (some.length === indexes.length) return '';
    const sorted = some.toSorted((a, b) => a - b);
    const names = containers.describe(sorted, printable, indexes);
    if (names.length <= LONGEST_LABEL || some.length === 1) return `[${names}] `;
    return `[${getOrAdd(sets, names, () => `set ${sets.size + 1}`)}] `;
  }
  // GitHub colours a line that starts with "!", and not one that starts with "~".
  const body = lines.flatMap(({ sign, depth, text, indexes: some }) =>
    wrapped(sign === '~' ? '!' : sign, '    '.repeat(depth), labelOf(some) + text),
  );
  const legend = [...sets].flatMap(([names, set]) => wrapped('#', '', `${set}: ${names}`));
  return [heading(change), ...legend, ...body];
}
