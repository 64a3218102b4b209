/** Where each key and value of a YAML or JSON file starts and ends. */
import { parseTree, type Node as JsonNode } from 'jsonc-parser';
import { isAlias, isMap, isScalar, isSeq, type ParsedNode } from 'yaml';
import type { Problem } from '../../model/problem.js';
import { itemsOf, type Node } from '../node.js';
import { isJsonFile, parserInput, type Document } from '../read/document.js';
import { parseJson } from '../read/json.js';
import { parseYaml } from '../read/yaml.js';

export interface Span {
  start: number;
  end: number;
}

/** The root, an entry of a map or an item of a list. It starts at its key, its dash or its value. */
export interface Slot extends Span {
  parent?: Slot;
  key?: Span & { name: string };
  /** Just after its colon or its dash. */
  after: number;
  /** Where the value starts, after any anchor or tag. */
  value: number;
  /** Undefined for `<<` and what is in it. */
  node?: Node;
  /** Set for a map or a list that is written here. */
  children?: Slot[];
  /** Whether the children stand between brackets. */
  flow?: boolean;
  isMerge?: boolean;
  /** The aliases of its anchor. */
  aliases: Slot[];
}

export interface Source extends Document {
  /** With each bare CR as a line feed. */
  text: string;
  isJson: boolean;
  top: Slot;
}

const YAML_BLANK = /(?:\s+|#.*)*/y;
const JSON_BLANK = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;

/** The first offset from `offset` that is neither white space nor a comment. */
export function skipBlank({ text, isJson }: Pick<Source, 'text' | 'isJson'>, offset: number) {
  const blank = isJson ? JSON_BLANK : YAML_BLANK;
  blank.lastIndex = offset;
  return offset + (blank.exec(text)?.[0].length ?? 0);
}

export function* slotsIn(slot: Slot): Generator<Slot> {
  yield slot;
  for (const inner of slot.children ?? []) yield* slotsIn(inner);
}

const entryOf = (node: Node | undefined, key: string) =>
  node?.is === 'map' ? node.entries.get(key) : undefined;

type Head = Pick<Slot, 'parent' | 'key' | 'start' | 'after' | 'node' | 'isMerge'>;

function yamlSlots(text: string, syntax: ParsedNode | null, root: Node): Slot {
  const skip = (offset: number) => skipBlank({ text, isJson: false }, offset);
  const anchors = new Map<string, Slot>();

  function build(source: ParsedNode | null, head: Head): Slot {
    const [value, end] = source?.range ?? [0, 0];
    const slot: Slot = { ...head, value, end, aliases: [] };
    if (value === end && !source?.anchor && !source?.tag) slot.value = slot.end = head.after;
    if (isAlias(source)) anchors.get(source.source)?.aliases.push(slot);
    else if (source?.anchor) anchors.set(source.anchor, slot);
    if (isScalar(source) && source.type?.startsWith('BLOCK')) {
      const written = text.slice(value, end);
      const keepsBlankLines = /^[|>]\d?\+/.test(written);
      slot.end = value + written.replace(keepsBlankLines ? /\r?\n$/ : /(\r?\n *)+$/, '').length;
    }
    // A bare {{Variable}} is a map to YAML, and text to us.
    if ((!isMap(source) && !isSeq(source)) || head.node?.is === 'string') return slot;
    const { flow } = source;
    // The lone pair in `[a: b]` has no brackets of its own, so it can only be replaced whole.
    if (flow && isMap(source) && text[value] !== '{') return slot;
    const children: Slot[] = [];
    const next = () => {
      const offset = skip(children.at(-1)?.end ?? (flow ? value + 1 : value));
      return flow && text[offset] === ',' ? skip(offset + 1) : offset;
    };
    if (isSeq(source)) {
      for (const [index, item] of source.items.entries()) {
        const start = next();
        const node = itemsOf(head.node)[index];
        children.push(build(item, { parent: slot, start, after: flow ? start : start + 1, node }));
      }
    } else {
      for (const pair of source.items) {
        const [start, end] = pair.key.range;
        const name = isScalar(pair.key) ? pair.key.source : text.slice(start, end);
        const isMerge = text.slice(start, end) === '<<';
        const after = text[skip(end)] === ':' ? skip(end) + 1 : end;
        const node = isMerge ? undefined : entryOf(head.node, name);
        const key = { name, start, end };
        const first = children.length > 0 ? Math.min(next(), start) : start;
        children.push(build(pair.value, { parent: slot, key, start: first, after, node, isMerge }));
      }
    }
    return Object.assign(slot, { children, flow, end: flow ? end : (children.at(-1)?.end ?? end) });
  }

  const start = syntax && root.is !== 'null' ? syntax.range[0] : text.length;
  return build(syntax, { start, after: start, node: root });
}

function jsonSlots(source: JsonNode, head: Head): Slot {
  const { offset, length, type, children = [] } = source;
  const slot: Slot = { ...head, value: offset, end: offset + length, aliases: [] };
  if (type !== 'object' && type !== 'array') return slot;
  slot.flow = true;
  slot.children = children.map((item, index) => {
    const start = item.offset;
    const [written, value] = type === 'object' ? (item.children ?? []) : [];
    if (!written || !value)
      return jsonSlots(item, {
        parent: slot,
        start,
        after: start,
        node: itemsOf(head.node)[index],
      });
    const key = { name: written.value as string, start, end: start + written.length };
    const node = entryOf(head.node, key.name);
    return jsonSlots(value, { parent: slot, key, start, after: (item.colonOffset ?? 0) + 1, node });
  });
  return slot;
}

export function parseSource(written: string, file: string): Source {
  const text = parserInput(written, file);
  const problems: Problem[] = [];
  const isJson = isJsonFile(file);
  const yaml = isJson ? undefined : parseYaml(text, file, problems);
  const root = yaml?.root ?? parseJson(text, file, problems);
  const findSlots = () => {
    if (yaml) return yamlSlots(text, yaml.syntax, root);
    const empty: JsonNode = { type: 'null', offset: text.length, length: 0 };
    const tree = parseTree(text, [], { allowTrailingComma: true }) ?? empty;
    return jsonSlots(tree, { start: tree.offset, after: tree.offset, node: root });
  };
  let top: Slot | undefined;
  return {
    text,
    isJson,
    root,
    problems,
    // Most files are only read.
    get top() {
      return (top ??= findSlots());
    },
  };
}
