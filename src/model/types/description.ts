/** The catalogue as plain data, for `gtmctl types` and for editors. */
import type { Kind } from '../entity.js';
import { dependencyText } from './dependencies.js';
import type { ParameterInfo } from './parameter-info.js';

export interface ParameterDescription {
  key: string;
  type: 'text' | 'boolean' | 'integer' | 'tag name' | 'list' | 'table';
  meaning: string;
  /** GTM refuses the entity without it, or the entity does not work. */
  required: boolean;
  /** It has an effect, and is required, only then. */
  when?: string;
  choices?: readonly string[];
  /** What its value must be. */
  formats?: string[];
  columns?: ParameterDescription[];
  /** It stands beside `type`, not under `parameter`. */
  isField?: true;
}

export interface TypeSummary {
  kind: Kind;
  /** What to write after `type:`, or after `template:`. */
  name: string;
  /** GTM's code. A custom template has none. */
  code?: string;
  title: string;
  /** The types of container that take it. Absent: all. */
  containers?: readonly string[];
  /** Google has retired it. This says what to do instead. */
  retired?: string;
}

export interface TypeDescription extends TypeSummary {
  parameters: ParameterDescription[];
  /** GTM has further parameters, which pass through. */
  partial: boolean;
  /** It does nothing unless one of these is set. */
  needsOneOf?: string[];
  /** Entities to paste into a definition, by list. */
  example: Record<string, Record<string, unknown>[]>;
}

const NAMES = {
  template: 'text',
  boolean: 'boolean',
  integer: 'integer',
  tagReference: 'tag name',
  list: 'list',
} as const;

export function describeParameters(declared: readonly ParameterInfo[]): ParameterDescription[] {
  return declared
    .filter(({ hidden }) => !hidden)
    .map(
      ({
        key,
        type,
        meaning,
        required,
        requiredWhen,
        needed,
        when,
        choices,
        formats,
        columns,
        isField,
      }) => ({
        key,
        type: columns ? 'table' : NAMES[type],
        meaning,
        required: Boolean(needed ?? (required && !requiredWhen?.length)),
        when: when.length > 0 ? dependencyText(when) : undefined,
        choices,
        formats: formats?.length ? formats.map(({ wanted }) => wanted) : undefined,
        columns: columns && describeParameters(columns),
        isField,
      }),
    );
}

/** Everything about a parameter but its key and type, as sentences. */
export function sentencesOf({ meaning, when, choices, formats, columns }: ParameterDescription) {
  return [
    meaning,
    choices && `One of: ${choices.map((choice) => choice || '""').join(', ')}`,
    formats && `It must be ${formats.join(', and ')}`,
    columns && `Columns: ${columns.map(({ key }) => key).join(', ')}`,
    when && `Applies when ${when}`,
  ].flatMap((sentence) => (sentence ? sentence.replace(/(?<![.?!])$/, '.') : []));
}
