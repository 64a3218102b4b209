/** One entity, with the file and line of each field. */
import type { Kind } from '../model/entity.js';
import { label } from '../model/kinds.js';
import type { Location } from '../model/problem.js';
import { listOf, printable } from '../model/text.js';
import type { Value } from '../plan/leaf.js';
import { locationText, shortPath, type Style } from './format/style.js';
import { fieldLines } from './plan/field-lines.js';

export interface ShownField {
  path: string[];
  value: Value;
  /** The line that sets it, in whichever layer. */
  at?: Location;
  /** The code file that holds its text. */
  file?: string;
  /** The `${values}` in it, with the line that sets each. */
  values: { name: string; at: Location }[];
}

export interface ShownReference {
  kind: Kind;
  name: string;
  at?: Location;
  /** The definition does not have it. */
  missing?: true;
}

export interface ShownEntity {
  kind: Kind;
  name: string;
  containers: string[];
  /** Its item in each layer, lowest first. None for a folder or built-in variable that is inferred. */
  definedAt: Location[];
  fields: ShownField[];
  uses: ShownReference[];
  /** Located at the reference. */
  usedBy: ShownReference[];
}

/** Sources line up in a column, unless a long value would push them all off the screen. */
const MOST_PADDING = 64;
/** How much is shown of a text that has a file of its own. */
const FILE_LINES = 10;

export function shownText(entity: ShownEntity, { cwd, colour }: Style): string {
  const where = (at?: Location) => (at ? locationText(at, cwd) : '');
  const fieldRows = ({ path, value, at, file, values }: ShownField) => {
    const sources = [
      where(at),
      ...(file ? [`text in ${shortPath(file, cwd)}`] : []),
      ...values.map(({ name, at }) => `\${${name}} from ${where(at)}`),
    ];
    const rows = fieldLines({ path, after: value }).map(({ depth, text }) =>
      depth === 0 ? [`  ${text}`, sources.join(', ')] : [`    ${text}`],
    );
    const hidden = file ? rows.length - 1 - FILE_LINES : 0;
    return hidden > 1 ? [...rows.slice(0, -hidden), [`    … ${hidden} more lines`]] : rows;
  };
  const section = (title: string, references: ShownReference[]) => [
    [''],
    [references.length > 0 ? `${title}:` : `${title} nothing.`],
    ...references.map((one) => [
      `  ${printable(label(one))}`,
      one.missing ? 'not in the definition' : where(one.at),
    ]),
  ];
  const rows = [
    ['  name: ' + printable(entity.name), entity.definedAt.map(where).join(', ')],
    ...entity.fields.flatMap(fieldRows),
    ...section('Uses', entity.uses),
    ...section('Used by', entity.usedBy),
  ];
  const widths = rows.map(([text = '', source]) =>
    source && text.length <= MOST_PADDING ? text.length : 0,
  );
  const width = widths.reduce((a, b) => Math.max(a, b));
  const lines = rows.map(([text = '', source]) =>
    source ? `${text.padEnd(width)}  ${colour.dim(printable(source))}` : text,
  );
  const heading = printable(`${label(entity)} in ${listOf(entity.containers)}`);
  return [colour.bold(heading), ...lines].join('\n');
}

/** With paths from `cwd`. */
export function shownData(entity: ShownEntity, cwd: string): unknown {
  const shorten = (key: string, value: unknown) =>
    key === 'file' && typeof value === 'string' ? shortPath(value, cwd) : value;
  return JSON.parse(JSON.stringify(entity, shorten));
}
