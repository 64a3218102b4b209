/** Parameters in their shortest form that still compiles to the same type and value. */
import { expectedType, typeInfo } from '../../model/catalogue.js';
import type {
  Entity,
  Parameter,
  ParameterMap,
  ScalarParameter,
  ScalarType,
} from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { CODE_PARAMETERS, isScalar, tableRows } from '../../model/parameter.js';
import { own } from '../../model/objects.js';
import { byName, Code, fieldsOf, Table, type Draft, type Fields } from './draft.js';

/** Turns a container's text into a definition's. */
export type Escape = (text: string) => string;

/** Short whole numbers go unquoted. Longer ones are ids, which other YAML tools would round. */
export function scalarDraft(text: string, escape: Escape): string | number {
  return /^(0|[1-9]\d{0,5})$/.test(text) ? Number(text) : escape(text);
}

function draftScalar(
  { type, value, isWeakReference }: ScalarParameter,
  expected: ScalarType | undefined,
  escape: Escape,
): Draft {
  const isFlag = type === 'boolean' && (value === 'true' || value === 'false');
  const written = isFlag ? value === 'true' : scalarDraft(value, escape);
  const implied = value.includes('{{') ? 'template' : (expected ?? (isFlag ? type : 'template'));
  if (implied === type && !isWeakReference) return written;
  return fieldsOf({ $type: type, value: written, isWeakReference });
}

/** A row reads best with its name first, and then its value. */
const columnRank = (key: string) =>
  /(name|key|index)$/i.test(key) ? 0 : /value$/i.test(key) ? 1 : 2;

export function draftParameter(
  parameter: Parameter,
  expected: ScalarType | undefined,
  escape: Escape,
): Draft {
  if (isScalar(parameter)) return draftScalar(parameter, expected, escape);
  const draft = (inner: Parameter) => draftParameter(inner, expected, escape);
  if (parameter.type === 'list') return parameter.list.map(draft);
  const entries = Object.entries(parameter.map).sort(
    ([a], [b]) => columnRank(a) - columnRank(b) || byName(a, b),
  );
  return new Map(entries.map(([key, value]) => [escape(key), draft(value)]));
}

function draftTable(
  parameter: Parameter,
  columns: readonly [string, string],
  escape: Escape,
): Draft {
  if (isScalar(parameter))
    return fieldsOf({ $type: parameter.type, value: escape(parameter.value) });
  const rows = tableRows(parameter, columns);
  if (!rows || rows.size === 0 || rows.has('$file') || rows.has('$type'))
    return draftParameter(parameter, 'template', escape);
  return new Table(
    Array.from(rows, ([key, value]) => [escape(key), draftParameter(value, 'template', escape)]),
  );
}

/** UTF-8 has no form for half a character, and NUL marks a file as binary. */
export const fitsFile = (text: string) => !/[\0\p{Surrogate}]/u.test(text);

function codeOf(entity: Entity, key: string, parameter: Parameter): Code | undefined {
  if (!CODE_PARAMETERS.includes(key) || parameter.type !== 'template') return undefined;
  const { value } = parameter;
  const isScript = typeInfo(entity)?.text?.includes(key) || value.includes('\n');
  if (!isScript || /^(\$\{env:\w+\})?$/.test(value) || !fitsFile(value)) return undefined;
  return new Code(KINDS[entity.kind].list, entity.name, key === 'html' ? 'html' : 'js', value);
}

/** What the entity is about comes first, then its checkboxes, then its tables. */
export function draftParameters(entity: Entity, parameters: ParameterMap, escape: Escape): Fields {
  const info = typeInfo(entity);
  const rank = (key: string, parameter: Parameter) => {
    if (!isScalar(parameter)) return 4;
    if (info?.required?.includes(key)) return 0;
    return parameter.type === 'boolean' ? 3 : parameter.type === 'integer' ? 2 : 1;
  };
  const entries = Object.entries(parameters).sort(
    (a, b) => rank(...a) - rank(...b) || byName(a[0], b[0]),
  );
  return new Map(
    entries.map(([key, parameter]) => {
      const columns = own(info?.tables, key);
      const draft = columns
        ? draftTable(parameter, columns, escape)
        : (codeOf(entity, key, parameter) ??
          draftParameter(parameter, expectedType(info, key), escape));
      return [escape(key), draft];
    }),
  );
}
