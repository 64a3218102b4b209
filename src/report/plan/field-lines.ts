/** One field's change as the lines of a diff, for the text and Markdown views to share. */
import { diffArrays, structuredPatch } from 'diff';
import { plural, printable } from '../../model/text.js';
import type { Change, FieldChange } from '../../plan/diff.js';
import type { Value } from '../../plan/leaf.js';

export interface Line {
  sign: '+' | '-' | '~' | ' ';
  /** 0 for the field's own line, 1 for its items and code. */
  depth: 0 | 1;
  /** Already printable. */
  text: string;
}

const SHORT = 80;
const CONTEXT = 2;
/** Past this many edits a diff is slow to find and no easier to read than the two texts. */
const MOST_EDITS = 2000;
const LABELS: Record<string, string> = { customEventFilter: 'event' };

const line = (sign: Line['sign'], text: string, depth: Line['depth'] = 1): Line => ({
  sign,
  depth,
  text: printable(text),
});

/** Quoted only where the bare text would mislead. */
function show(value: Value, type?: string): string {
  if (typeof value !== 'string') return value.join(', ');
  return type === undefined && /^$|^\s|\s$|→|^(true|false)$/.test(value)
    ? JSON.stringify(value)
    : value;
}

function codeLines(before: string | undefined, after: string | undefined): Line[] {
  const all = (sign: '+' | '-', text?: string) =>
    text
      ?.replace(/\n$/, '')
      .split('\n')
      .map((one) => line(sign, one)) ?? [];
  const options = { context: CONTEXT, maxEditLength: MOST_EDITS };
  const patch =
    before !== undefined &&
    after !== undefined &&
    structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', options);
  if (!patch) return [...all('-', before), ...all('+', after)];
  return patch.hunks.flatMap(({ lines, newStart }) => [
    ...(newStart > 1 ? [line(' ', `… line ${newStart}`)] : []),
    ...lines.map((text) => line(text[0] as Line['sign'], text.slice(1))),
  ]);
}

function itemLines(before: string[], after: string[]): Line[] {
  const parts = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  if (!parts)
    return [...before.map((item) => line('-', item)), ...after.map((item) => line('+', item))];
  return parts.flatMap(({ added, removed, value }) => {
    if (added || removed) return value.map((item) => line(added ? '+' : '-', item));
    const kept = value.map((item) => line(' ', item));
    const hidden = value.length - 2 * CONTEXT;
    return hidden > 1 ? kept.toSpliced(CONTEXT, hidden, line(' ', `… ${hidden} more`)) : kept;
  });
}

export function fieldLines({
  path,
  before,
  after,
  beforeType,
  afterType,
  sensitive,
}: FieldChange): Line[] {
  const name = LABELS[path.join('.')] ?? path.join('.');
  const sign = before === undefined ? '+' : after === undefined ? '-' : '~';
  const head = line(sign, `${name}:`, 0);
  if (sensitive && beforeType === afterType && JSON.stringify(before) === JSON.stringify(after))
    return [line(sign, `${name}: a hidden value changes`, 0)];
  const [was, is] = [
    before === undefined ? '' : show(before, beforeType),
    after === undefined ? '' : show(after, afterType),
  ];

  if (Array.isArray(before) || Array.isArray(after)) {
    const [left, right] = [[before ?? []].flat(), [after ?? []].flat()];
    const isBrief =
      sign !== '~' &&
      (left.length + right.length === 1 ||
        [...left, ...right].every((item) => !/[,"{]/.test(item)));
    return isBrief ? [line(sign, `${name}: ${was}${is}`, 0)] : [head, ...itemLines(left, right)];
  }
  if (before === after)
    return [line(sign, `${name}: ${is} (${beforeType ?? 'text'} → ${afterType ?? 'text'})`, 0)];
  if (before?.includes('\n') || after?.includes('\n')) return [head, ...codeLines(before, after)];
  if (sign !== '~') return [line(sign, `${name}: ${was}${is}`, 0)];
  if (was.length + is.length > SHORT) return [head, line('-', was), line('+', is)];
  return [line(sign, `${name}: ${was} → ${is}`, 0)];
}

/** A new entity's type is in its heading, so it is not repeated. */
export function changeLines({ action, fields }: Pick<Change, 'action' | 'fields'>): Line[] {
  const isType = ({ path }: FieldChange) =>
    path.length === 1 && (path[0] === 'type' || path[0] === 'template');
  return fields.filter((field) => action !== 'create' || !isType(field)).flatMap(fieldLines);
}

/** The sections of a template that only GTM's editor uses. */
const EDITOR_SECTIONS = ['fields', 'tests', 'notes'];

/** A new template without its editor sections and, if the gallery pins it, without its code. */
export function withShortTemplate<C extends Partial<Change> & Pick<Change, 'fields'>>(
  change: C,
): C {
  if (change.kind !== 'template' || change.action !== 'create') return change;
  const has = (path: string) => change.fields.some((field) => field.path.join('.') === path);
  const folded =
    has('gallery') && !has('gallery.isModified') ? [...EDITOR_SECTIONS, 'code'] : EDITOR_SECTIONS;
  const fields = change.fields.map((field) =>
    folded.includes(field.path.join()) && typeof field.after === 'string'
      ? { ...field, after: `(${plural(field.after.split('\n').length, 'line')})` }
      : field,
  );
  return { ...change, fields };
}
