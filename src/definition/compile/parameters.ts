import { expectedType } from '../../model/catalogue.js';
import type { TypeInfo } from '../../model/types/type-info.js';
import type { Parameter, ParameterMap, ScalarType } from '../../model/entity.js';
import { error, type Problem } from '../../model/problem.js';
import { own } from '../../model/objects.js';
import { entriesOf, isScalarNode, type Node, type Scalar } from '../node.js';

const FORMS: Partial<Record<ScalarType, [RegExp, string]>> = {
  boolean: [/^(true|false)?$/i, 'true or false'],
  integer: [/^(-?\d+)?$/, 'a whole number'],
};

function compileScalar(
  node: Scalar,
  expected: ScalarType | undefined,
  problems: Problem[],
): Parameter {
  const { text, at } = node;
  // A variable can stand in for a checkbox or a number, and GTM then stores a template.
  const implied = text.includes('{{') ? 'template' : expected;
  const type = node.type ?? implied ?? (node.is === 'boolean' ? 'boolean' : 'template');
  const [form, wanted] = FORMS[type] ?? [];
  if (form && !form.test(text) && !/\{\{|\$\{/.test(text)) {
    problems.push(error(`"${text}" is not ${wanted}.`, `Write ${wanted}, or a {{variable}}.`, at));
  }
  const value = type === 'boolean' && form?.test(text) ? text.toLowerCase() : text;
  return { type, value, ...(node.weak && { isWeakReference: true }) };
}

/** `expected` is the type of each scalar in it that does not state its own. */
export function compileParameter(
  node: Node,
  expected: ScalarType | undefined,
  problems: Problem[],
): Parameter {
  if (isScalarNode(node)) return compileScalar(node, expected, problems);
  if (node.is === 'map') {
    const entries = entriesOf(node).map(
      ([key, value]) => [key, compileParameter(value, expected, problems)] as const,
    );
    return { type: 'map', map: Object.fromEntries(entries) };
  }
  const items = node.items.filter((item) => item.is !== 'null');
  return { type: 'list', list: items.map((item) => compileParameter(item, expected, problems)) };
}

function compileTable(
  node: Node,
  [keyColumn, valueColumn]: readonly [string, string],
  problems: Problem[],
): Parameter {
  if (node.is !== 'map') return compileParameter(node, 'template', problems);
  const list = entriesOf(node).map(([key, value]): Parameter => ({
    type: 'map',
    map: {
      [keyColumn]: { type: 'template', value: key },
      [valueColumn]: compileParameter(value, 'template', problems),
    },
  }));
  return { type: 'list', list };
}

export function compileParameters(
  node: Node,
  info: TypeInfo | undefined,
  problems: Problem[],
): ParameterMap {
  function compile(key: string, value: Node): Parameter {
    const columns =
      own(info?.tables, key) ?? (value.is === 'map' ? own(info?.pairs, key) : undefined);
    const expected = expectedType(info, key);
    const refuse = (cause: string, hint: string) =>
      problems.push(error(`The parameter "${key}" ${cause}.`, hint, value.at));
    if (columns && isScalarNode(value) && !value.type)
      refuse('is a table', 'Write it as a map: { name: value }.');
    if (expected && !isScalarNode(value)) {
      const hint = 'Put text that starts with a brace in quotes; a file is { $file: path }.';
      refuse(`takes one value, not a ${value.is}`, hint);
    }
    return columns
      ? compileTable(value, columns, problems)
      : compileParameter(value, expected, problems);
  }
  return Object.fromEntries(entriesOf(node).map(([key, value]) => [key, compile(key, value)]));
}
