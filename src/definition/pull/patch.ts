/** What one layer writes for an entity after a change. All that the change leaves alone stays as it was. */
import { diffArrays } from 'diff';
import { KINDS } from '../../model/kinds.js';
import { own } from '../../model/objects.js';
import { Rows, type Tree } from '../edit/data.js';
import { CodeFile, literalMark, mapOf, serialise, Table, type Output } from '../import/output.js';
import type { FieldChange } from './changes.js';
import { alternativeOf, columnsOf } from './container.js';
import { asIs, parametersForm, stepForm, tableForm, textIn, type Form } from './forms.js';

type TreeMap = Map<string, Tree>;
/** Turns a script into the path of its file, which it creates if need be. */
export type PathOf = (code: CodeFile) => string;

export function render(output: Output, pathOf: PathOf): Tree {
  if (output instanceof CodeFile) {
    if (output.extension === 'tpl') return pathOf(output);
    return render(
      mapOf({ $file: pathOf(output), substitute: output.substitute || literalMark(output.text) }),
      pathOf,
    );
  }
  if (Array.isArray(output)) return output.map((item) => render(item, pathOf));
  if (!(output instanceof Map)) return output;
  const entries = Array.from(output, ([key, inner]) => [key, render(inner, pathOf)] as const);
  return output instanceof Table ? new Rows(entries) : new Map(entries);
}

const isPlain = (output: Output | undefined) => typeof output !== 'object' && output !== undefined;

/** The pairs of values that differ. Undefined when the two differ in shape. */
function differingValues(
  before: Output | undefined,
  after: Output | undefined,
): Output[][] | undefined {
  if (serialise(before) === serialise(after)) return [];
  if (isPlain(before) && isPlain(after)) return [[before, after]];
  if (!(before instanceof Map && after instanceof Map) || before.size !== after.size)
    return undefined;
  const found = Array.from(before, ([key, value]) => differingValues(value, after.get(key)));
  return found.every((one) => one !== undefined) ? found.flat() : undefined;
}

/** For a form that import never writes, such as the API's conditions: the one text that changed. */
function withOneValueChanged(written: Tree, before: Output, after: Output): Tree | undefined {
  const [[old, next] = [], ...others] = differingValues(before, after) ?? [];
  if (!isPlain(old) || !isPlain(next) || others.length > 0) return undefined;
  const isFlag = typeof old === 'boolean';
  if (isFlag !== (typeof next === 'boolean') || String(next).includes('{{')) return undefined;
  let count = 0;
  const swap = (tree: Tree): Tree => {
    if (Array.isArray(tree)) return tree.map(swap);
    if (tree instanceof Map) return new Map(Array.from(tree, ([key, one]) => [key, swap(one)]));
    if (textIn(tree) !== String(old)) return tree;
    count++;
    return typeof tree === 'string' && typeof old !== 'string' ? String(next) : next;
  };
  const result = swap(written);
  return count === 1 ? result : undefined;
}

function patchList(written: Tree[], before: Output[], after: Output[], pathOf: PathOf): Tree[] {
  const result: Tree[] = [];
  let stale: number[] = [];
  let [oldIndex, newIndex] = [0, 0];
  for (const { count, added, removed } of diffArrays(before.map(serialise), after.map(serialise))) {
    if (!added && !removed) stale = [];
    for (let n = 0; n < count; n++) {
      const from = added ? stale.shift() : oldIndex++;
      if (removed) stale.push(from as number);
      else
        result.push(
          patch(written[from ?? -1], before[from ?? -1], after[newIndex++] as Output, pathOf),
        );
    }
  }
  return result;
}

/** `written` stands for `before`. The result stands for `after`. */
function patch(
  written: Tree | undefined,
  before: Output | undefined,
  after: Output,
  pathOf: PathOf,
): Tree {
  if (written === undefined || before === undefined) return render(after, pathOf);
  if (serialise(before) === serialise(after)) return written;
  if (Array.isArray(before) && Array.isArray(after)) {
    const items = Array.isArray(written) ? written : [written];
    if (items.length !== before.length) return render(after, pathOf);
    const list = patchList(items, before, after, pathOf);
    // A lone name or condition counts as a list of one.
    return items !== written &&
      list.length === 1 &&
      written instanceof Map === list[0] instanceof Map
      ? (list[0] as Tree)
      : list;
  }
  if (written instanceof Map && before instanceof Map && after instanceof Map) {
    const hasSameKeys = [...before.keys()].every((key) => written.has(key));
    const entries = () =>
      Array.from(
        after,
        ([key, value]) => [key, patch(written.get(key), before.get(key), value, pathOf)] as const,
      );
    if (hasSameKeys) return after instanceof Table ? new Rows(entries()) : new Map(entries());
  }
  return withOneValueChanged(written, before, after) ?? render(after, pathOf);
}

/** A new key goes before the first of those that should follow it. */
function withKey(map: TreeMap, key: string, value: Tree, order: readonly string[]): TreeMap {
  if (map.has(key)) return new Map(map).set(key, value);
  const entries = [...map];
  const next = order.slice(order.indexOf(key) + 1).find((one) => map.has(one));
  const index =
    order.includes(key) && next ? entries.findIndex(([one]) => one === next) : entries.length;
  return new Map(entries.toSpliced(index, 0, [key, value]));
}

function formOf(written: Tree | undefined, path: readonly string[], { entity }: FieldChange): Form {
  const columns = columnsOf(entity, path);
  if (columns) return tableForm(written, columns);
  const shape = path.length === 1 && own(KINDS[entity.kind].fields, path[0] as string)?.shape;
  if (shape === 'parameters') return parametersForm(written);
  return shape === 'sequence' ? stepForm(written) : asIs(written);
}

/** `change.after` is absent to take the field out of this layer, and `null` to drop an inherited one. */
export function patched(entity: TreeMap, change: FieldChange, pathOf: PathOf): TreeMap {
  const { path, before, after, order } = change;
  function edit(written: Tree | undefined, depth: number): Tree | undefined {
    const { plain, write } = formOf(written, path.slice(0, depth), change);
    const key = path[depth];
    if (key === undefined)
      return after === undefined ? undefined : write(patch(plain, before, after, pathOf));
    const map: TreeMap = new Map(plain instanceof Map ? plain : []);
    const inner = edit(map.get(key), depth + 1);
    if (inner !== undefined)
      return write(withKey(map, key, inner, depth === path.length - 1 ? order : []));
    map.delete(key);
    return map.size > 0 ? write(map) : undefined;
  }

  const other = alternativeOf(path[0] ?? '') ?? '';
  const written = entity.get(other);
  const inPlace =
    written !== undefined &&
    other === 'customEventFilter' &&
    before !== undefined &&
    after !== undefined
      ? withOneValueChanged(written, before, after)
      : undefined;
  if (inPlace !== undefined) return new Map(entity).set(other, inPlace);
  const result = edit(new Map([...entity].filter(([key]) => key !== other)), 0) as TreeMap;
  const needsSubstitute =
    after instanceof CodeFile && after.extension === 'tpl' && after.substitute;
  return needsSubstitute ? result.set('substitute', true) : result;
}
