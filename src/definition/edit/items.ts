/**
 * Every edit parses its file again, which takes minutes for hundreds of edits to a large one. So each
 * list item is edited as a small file of its own, and the whole is parsed and checked once.
 */
import { getOrAdd } from '../../model/objects.js';
import { problemsIn } from '../../model/problem.js';
import { itemsOf, type Node } from '../node.js';
import { writtenAt } from './anchors.js';
import { parseOrUndefined } from './apply.js';
import { changed, dataOf, follow, holds, type Keys, type Path } from './data.js';
import { Editor } from './editor.js';
import { skipBlank, slotsIn, type Span } from './source.js';
import { StagedFile } from './staged-file.js';

/** `edit` changes only the item at the path that it is given, and leaves it in its list. */
export interface ItemEdit {
  path: Path;
  edit: (editor: Editor, path: Path) => void;
}

/** The item's lines, with the comments below them. Undefined when they cannot stand alone. */
function linesOf(file: StagedFile, keys: Keys): Span | undefined {
  const { source } = file;
  const slot = writtenAt(file, keys);
  if (!slot?.children || slot.key || slot.parent?.flow) return undefined;
  if ([...slotsIn(slot)].some(({ aliases }) => aliases.length > 0)) return undefined;
  const lineStart = (offset: number) => source.text.lastIndexOf('\n', offset) + 1;
  const [start, next] = [lineStart(slot.start), skipBlank(source, slot.end)];
  if (source.text.slice(start, slot.start).trim()) return undefined;
  return { start, end: next < source.text.length ? lineStart(next) : next };
}

/** Undefined when the edits need the whole file, as they do for an item that holds an alias. */
function editedAlone(file: StagedFile, keys: Keys, edits: readonly ItemEdit[]) {
  const lines = linesOf(file, keys);
  if (!lines) return undefined;
  const excerpt = new StagedFile(file.name, undefined, file.source);
  excerpt.setText(file.text.slice(lines.start, lines.end));
  try {
    for (const { edit } of edits) edit(new Editor(excerpt), [0]);
  } catch (cause) {
    problemsIn(cause);
    return undefined;
  }
  const data = dataOf(itemsOf(excerpt.source.root)[0] as Node);
  return { ...lines, keys, text: excerpt.text, data };
}

export function editItems(file: StagedFile, edits: readonly ItemEdit[]): void {
  const { root, problems } = file.source;
  const byItem = new Map<string, { keys: Keys; own: ItemEdit[] }>();
  for (const one of edits) {
    const keys = follow(root, one.path).found;
    getOrAdd(byItem, JSON.stringify(keys), () => ({ keys, own: [] })).own.push(one);
  }
  const rest: ItemEdit[] = [];
  const items = [...byItem.values()].flatMap(({ keys, own }) => {
    const item = editedAlone(file, keys, own);
    if (!item) rest.push(...own);
    return item ?? [];
  });

  let [text, offset, expected] = ['', 0, dataOf(root)];
  for (const item of items.sort((a, b) => a.start - b.start)) {
    text += file.text.slice(offset, item.start) + item.text;
    offset = item.end;
    expected = changed(expected, item.keys, () => item.data);
  }
  text += file.text.slice(offset);
  const editor = new Editor(file);
  const result = items.length > 0 ? parseOrUndefined(text, file.name) : undefined;
  if (result && result.problems.length <= problems.length && holds(result.root, expected))
    file.setText(text, result);
  else for (const { keys, data } of items) editor.set(keys, data);
  for (const { path, edit } of rest) edit(editor, path);
}
