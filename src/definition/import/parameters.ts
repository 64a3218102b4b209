/** Parameters in their shortest form that still compiles to the same type and value. */
import { expectedType, typeInfo, withBareConversionId } from '../../model/catalogue.js';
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
import { compareNames, CodeFile, mapOf, Table, type Output, type OutputMap } from './output.js';

/** Turns a container's text into a definition's. */
export type Escape = (text: string) => string;

/** Short whole numbers go unquoted. Longer ones are ids, which other YAML tools would round. */
export function decompileText(text: string, escape: Escape): string | number {
  return /^(0|[1-9]\d{0,5})$/.test(text) ? Number(text) : escape(text);
}

function decompileScalar(
  { type, value, isWeakReference }: ScalarParameter,
  expected: ScalarType | undefined,
  escape: Escape,
): Output {
  const isFlag = type === 'boolean' && (value === 'true' || value === 'false');
  const written = isFlag ? value === 'true' : decompileText(value, escape);
  const implied = value.includes('{{') ? 'template' : (expected ?? (isFlag ? type : 'template'));
  if (implied === type && !isWeakReference) return written;
  return mapOf({ $type: type, value: written, isWeakReference });
}

/** A row reads best with its name first, and then its value. */
const columnRank = (key: string) =>
  /(name|key|index|^parameter)$/i.test(key) ? 0 : /value$/i.test(key) ? 1 : 2;

export function decompileParameter(
  parameter: Parameter,
  expected: ScalarType | undefined,
  escape: Escape,
): Output {
  if (isScalar(parameter)) return decompileScalar(parameter, expected, escape);
  const output = (inner: Parameter) => decompileParameter(inner, expected, escape);
  if (parameter.type === 'list') return parameter.list.map(output);
  const entries = Object.entries(parameter.map).sort(
    ([a], [b]) => columnRank(a) - columnRank(b) || compareNames(a, b),
  );
  return new Map(entries.map(([key, value]) => [escape(key), output(value)]));
}

function decompileTable(
  parameter: Parameter,
  columns: readonly [string, string],
  escape: Escape,
): Output {
  if (isScalar(parameter)) return mapOf({ $type: parameter.type, value: escape(parameter.value) });
  const rows = tableRows(parameter, columns);
  const output = (inner: Parameter) => decompileParameter(inner, 'template', escape);
  if (!rows || rows.size === 0 || rows.has('$file') || rows.has('$type')) return output(parameter);
  return new Table(Array.from(rows, ([key, value]) => [escape(key), output(value)]));
}

/** UTF-8 cannot encode a lone surrogate, and NUL marks a file as binary. */
export const fitsFile = (text: string) => !/[\0\p{Surrogate}]/u.test(text);

function codeOf(entity: Entity, key: string, parameter: Parameter): CodeFile | undefined {
  if (!CODE_PARAMETERS.includes(key) || parameter.type !== 'template') return undefined;
  const { value } = parameter;
  const isScript = typeInfo(entity)?.text?.includes(key) || value.includes('\n');
  if (!isScript || /^(\$\{env:\w+\})?$/.test(value) || !fitsFile(value)) return undefined;
  return new CodeFile(KINDS[entity.kind].list, entity.name, key === 'html' ? 'html' : 'js', value);
}

/** A definition drops the `AW-` of a conversion id unless it is marked `exact`. */
function exactIdOf(entity: Entity, key: string, parameter: Parameter): Output | undefined {
  if (key !== 'conversionId' || !isScalar(parameter) || withBareConversionId(entity) === entity)
    return undefined;
  return mapOf({ $type: parameter.type, value: parameter.value, exact: true });
}

/** Required parameters come first, then text, numbers, checkboxes and tables. */
export function decompileParameters(
  entity: Entity,
  parameters: ParameterMap,
  escape: Escape,
): OutputMap {
  const info = typeInfo(entity);
  const rank = (key: string, parameter: Parameter) => {
    if (!isScalar(parameter)) return 4;
    if (info?.required?.includes(key)) return 0;
    return parameter.type === 'boolean' ? 3 : parameter.type === 'integer' ? 2 : 1;
  };
  const entries = Object.entries(parameters).sort(
    (a, b) => rank(...a) - rank(...b) || compareNames(a[0], b[0]),
  );
  return new Map(
    entries.map(([key, parameter]) => {
      const columns = own(info?.tables, key);
      const output = columns
        ? decompileTable(parameter, columns, escape)
        : (codeOf(entity, key, parameter) ??
          exactIdOf(entity, key, parameter) ??
          decompileParameter(parameter, expectedType(info, key), escape));
      return [escape(key), output];
    }),
  );
}
