/** The smallest changes of text that replace, add or remove a value, in the style around it. */
import { Pair, YAMLMap, YAMLSeq } from 'yaml';
import { getOrAdd } from '../../model/objects.js';
import type { Tree } from './data.js';
import { isLeaf, jsonText, scalarNode, WIDTH, yamlNode, yamlText } from './print.js';
import { skipBlank, slotsIn, type Slot, type Source, type Span } from './source.js';

export interface Splice extends Span {
  text: string;
}

const insertion = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });
const deletion = (start: number, end: number): Splice => ({ start, end, text: '' });
const indented = (text: string, by: string) => text.replace(/\n(?=.)/g, `\n${by}`);

const quoteStyles = new WeakMap<Source, boolean>();

function prefersSingleQuotes(source: Source): boolean {
  return getOrAdd(quoteStyles, source, () => {
    const firsts = Array.from(slotsIn(source.top), ({ value }) => source.text[value]);
    const count = (quote: string) => firsts.filter((first) => first === quote).length;
    return count("'") > count('"');
  });
}

export class Splicer {
  private readonly text: string;

  /** `oneLine`: use no block style and leave no blank line, since a block of text can swallow what follows it. */
  constructor(
    private readonly source: Source,
    private readonly oneLine: boolean,
    private readonly whole = source,
  ) {
    this.text = source.text;
  }

  replace(slot: Slot, data: Tree): Splice[] {
    const { parent, key, after, value, end } = slot;
    const quoted = typeof data === 'string' ? this.inSameQuotes(slot.value, data) : undefined;
    if (this.source.isJson || parent?.flow) {
      const lead = value > after || !key ? '' : after === key.end ? ': ' : ' ';
      const isSpread = slot.children?.length
        ? this.isSpread(slot)
        : !parent || this.isSpread(parent);
      const text = quoted ?? this.flowText(data, isSpread ? this.indentAt(slot.start) : undefined);
      return [{ start: value, end, text: lead + text }];
    }
    if (!parent) {
      const text = this.print(yamlNode(data, 0, this.oneLine ? Infinity : 0));
      if (value < end) return [{ start: value, end, text }];
      return [insertion(end, `${this.lineStart(end) < end ? '\n' : ''}${text}\n`)];
    }
    // An anchor stays: its aliases have been seen to.
    const anchor = /^\s*&\S+/.exec(this.text.slice(after, value))?.[0] ?? '';
    const wasFlow = slot.flow && slot.children?.length;
    const body = quoted
      ? ` ${quoted}`
      : this.blockEntry(slot, key && 'k', data, wasFlow ? Infinity : undefined).slice(key ? 2 : 1);
    const [first = '', ...rest] = body.split('\n');
    const isBlock = /[|>]/.test(this.text[value] ?? '') || (slot.children && !slot.flow);
    const gap = this.text.slice(after + anchor.length, value);
    if (rest.length === 0 && first && !isBlock && value < end && !gap.trimStart().startsWith('!'))
      return [{ start: value, end, text: first.slice(1) }];
    // The comment on the value's first line stays on that line.
    const header = isBlock ? this.text.slice(after, this.lineEnd(after)) : this.restOfLine(end);
    const comment = /^(?:\s*[&!|>]\S*)*(\s+#.*)/.exec(header)?.[1] ?? '';
    const text = [(first && !isLeaf(data) ? '' : anchor) + first + comment, ...rest].join('\n');
    return [{ start: after, end: this.lineEnd(end), text }];
  }

  rename({ parent, key }: Slot, name: string): Splice[] {
    if (!key) return [];
    const text = this.inSameQuotes(key.start, name) ?? this.keyText(name, parent?.flow);
    return [{ start: key.start, end: key.end, text }];
  }

  /** Adds an entry, or with no `key` an item, before the child at `index`. */
  insert(parent: Slot, index: number, key: string | undefined, data: Tree): Splice[] {
    const children = parent.children ?? [];
    const [first, previous] = [children[0], children[index - 1]];
    if (!first) {
      const inside = this.text.slice(parent.value + 1, parent.end - 1);
      if (inside.trim()) return [insertion(parent.value + 1, `${this.flowEntry(key, data)} `)];
      return this.replace(parent, key === undefined ? [data] : new Map([[key, data]]));
    }
    if (parent.flow) return this.insertInFlow(parent, first, previous, key, data);
    const like = previous ?? first;
    const inFlow = key === undefined && like.flow;
    const entry = this.blockEntry(first, key, data, key === undefined && !inFlow ? 0 : undefined);
    const indent = ' '.repeat(this.column(first.start));
    const neighbour = children[Math.max(1, index - 1)];
    const isSpaced = neighbour ? this.hasBlankAbove(neighbour) : this.column(first.start) <= 2;
    const gap = key === undefined && isSpaced && entry.includes('\n') ? '\n\n' : '\n';
    if (!previous) return [insertion(first.start, entry + gap + indent)];
    return [insertion(this.endWithComments(previous), gap + indent + entry)];
  }

  /** Comments on lines of their own above the child stay: they may head a whole section. */
  remove(slot: Slot): Splice[] {
    const { parent } = slot;
    const siblings = parent?.children ?? [];
    const index = siblings.indexOf(slot);
    const [previous, next] = [siblings[index - 1], siblings[index + 1]];
    if (parent?.flow) return this.removeInFlow(parent, slot, previous);
    if (parent && !previous && !next) {
      const empty = slot.key ? '{}' : '[]';
      if (!parent.key || !this.startsLine(slot.start))
        return [{ start: slot.start, end: this.lineEnd(slot.end), text: empty }];
      const anchor = /^ *&\S+/.exec(this.restOfLine(parent.after))?.[0] ?? '';
      const lines = this.lines(slot.start, slot.end);
      return [insertion(parent.after + anchor.length, ` ${empty}`), lines];
    }
    if (!this.startsLine(slot.start)) {
      // It shares its line with a dash, which whatever follows takes over.
      const end = this.lineEnd(slot.end);
      return [deletion(slot.start, end + this.text.slice(end).search(/\S/))];
    }
    const lines = this.lines(slot.start, this.endWithComments(slot));
    const blankAbove = /\n( *\r?\n)$/.exec(this.text.slice(previous?.end ?? 0, lines.start))?.[1];
    const blankBelow = /^ *\r?\n/.exec(this.text.slice(lines.end, next?.start))?.[0];
    if (this.oneLine) lines.end += /^( *\r?\n)*/.exec(this.text.slice(lines.end))?.[0].length ?? 0;
    else if (blankAbove && (blankBelow || !next)) lines.start -= blankAbove.length;
    else if (blankBelow && !previous) lines.end += blankBelow.length;
    return [lines];
  }

  /** Puts the text of `from`, with its comments, where `to` is. They are siblings. */
  move(from: Slot, to: Slot): Splice[] {
    const sources = this.partsOf(from);
    return this.partsOf(to).map((part, index) => {
      const { start, end } = sources[index] as Span;
      return { ...part, text: this.text.slice(start, end).replaceAll('\r\n', '\n') };
    });
  }

  /** What moves with a child. Between brackets, a comma stands between it and its comment. */
  private partsOf(slot: Slot): Span[] {
    const siblings = slot.parent?.children ?? [];
    const haveLines = siblings.every(({ start }) => this.startsLine(start));
    // A comment above the first child alone is a heading.
    const areDescribed = siblings.slice(1).some((one) => this.startWithComments(one) < one.start);
    const start = haveLines && areDescribed ? this.startWithComments(slot) : slot.start;
    if (!slot.parent?.flow) return [{ start, end: this.endWithComments(slot) }];
    const commentOf = ({ end }: Slot) =>
      /^(?:\s*,)?(\s*(?:#.*|\/\/.*)?)$/.exec(this.restOfLine(end))?.[1];
    const own = { start, end: slot.end };
    if (!siblings.every((one) => commentOf(one) !== undefined)) return [own];
    const end = this.lineEnd(slot.end);
    return [own, { start: end - (commentOf(slot)?.length ?? 0), end }];
  }

  /** With the comments straight above it, at its own indentation. */
  private startWithComments({ start }: Slot): number {
    const column = this.column(start);
    for (let line = this.lineStart(start); line > 0; start = line + column) {
      line = this.lineStart(line - 1);
      if (/^([ \t]*)(#|\/\/)/.exec(this.restOfLine(line))?.[1]?.length !== column) break;
    }
    return start;
  }

  private insertInFlow(
    parent: Slot,
    first: Slot,
    previous: Slot | undefined,
    key: string | undefined,
    data: Tree,
  ): Splice[] {
    const indent = this.isSpread(parent) ? this.indentAt(first.start) : undefined;
    const like = previous ?? first;
    const isRow = key === undefined && like.children && !this.isSpread(like);
    const entry = this.flowEntry(key, data, isRow ? undefined : indent);
    const gap = indent === undefined ? ' ' : `\n${indent}`;
    if (!previous) return [insertion(first.start, `${entry},${gap}`)];
    const [end, following] = [this.lineEnd(previous.end), skipBlank(this.source, previous.end)];
    const hasComma = this.text[following] === ',';
    const endsLine = /^\s*,?\s*(#.*|\/\/.*)?$/.test(this.restOfLine(previous.end));
    if (indent === undefined || !endsLine || (hasComma && following > end))
      return [insertion(previous.end, `,${gap}${entry}`)];
    if (hasComma) return [insertion(end, `${gap}${entry},`)];
    return [insertion(previous.end, ','), insertion(end, gap + entry)];
  }

  private removeInFlow(parent: Slot, slot: Slot, previous: Slot | undefined): Splice[] {
    const following = skipBlank(this.source, slot.end);
    const hasComma = this.text[following] === ',';
    const end = hasComma ? following + 1 : slot.end;
    const before = this.text.slice(parent.value + 1, slot.start);
    if (!previous && !(before + this.text.slice(end, parent.end - 1)).trim())
      return [deletion(parent.value + 1, parent.end - 1)];
    const comma = previous && !hasComma ? skipBlank(this.source, previous.end) : undefined;
    const commas = comma === undefined ? [] : [deletion(comma, comma + 1)];
    const rest = this.restOfLine(end);
    if (this.startsLine(slot.start) && /^\s*(#.*|\/\/.*)?$/.test(rest))
      return [...commas, this.lines(slot.start, end)];
    if (hasComma && rest.trim()) return [deletion(slot.start, end + rest.search(/\S/))];
    return [...commas, deletion(slot.start - (/ *$/.exec(before)?.[0].length ?? 0), end)];
  }

  /** `key: value` or `- value`, for the column of `like`. */
  private blockEntry(like: Slot, key: string | undefined, data: Tree, room?: number): string {
    const column = this.column(like.start);
    const left = this.oneLine ? Infinity : (room ?? WIDTH - column - (key?.length ?? 0) - 2);
    const value = yamlNode(data, column + 2, left);
    const node = key === undefined ? new YAMLSeq() : new YAMLMap();
    node.items = [key === undefined ? value : new Pair(scalarNode(key, true), value)];
    return indented(this.print(node), ' '.repeat(column));
  }

  private flowEntry(key: string | undefined, data: Tree, indent?: string): string {
    return (key === undefined ? '' : `${this.keyText(key, true)}: `) + this.flowText(data, indent);
  }

  /** On one line, unless it is JSON and has an `indent`. */
  private flowText(data: Tree, indent?: string): string {
    if (!this.source.isJson) return this.print(yamlNode([data], 0, Infinity)).slice(1, -1);
    if (indent === undefined) return jsonText(data, '', '');
    return jsonText(data, indent, /^[ \t]+(?=")/m.exec(this.text)?.[0]);
  }

  private keyText(key: string, inFlow = false): string {
    return inFlow ? this.flowText(key) : this.print(scalarNode(key, true));
  }

  private inSameQuotes(offset: number, text: string): string | undefined {
    if (this.source.isJson) return JSON.stringify(text);
    const node = scalarNode(text);
    const quote = this.text[offset];
    if (node.type || (quote !== '"' && quote !== "'")) return undefined;
    return quote === '"' ? JSON.stringify(text) : `'${text.replaceAll("'", "''")}'`;
  }

  private print(node: Parameters<typeof yamlText>[0]): string {
    return yamlText(node, prefersSingleQuotes(this.whole)).slice(0, -1);
  }

  /** Comments below a child that are indented further belong to it. */
  private endWithComments({ start, end }: Slot): number {
    const deeper = new RegExp(`(?:(?:\\r?\\n *)*\\r?\\n {${this.column(start) + 1},}#.*)*`, 'y');
    const offset = this.lineEnd(end);
    deeper.lastIndex = offset;
    return offset + (deeper.exec(this.text)?.[0].length ?? 0);
  }

  /** Whether its children have a line each. */
  private isSpread({ children = [] }: Slot): boolean {
    return children[0] !== undefined && this.startsLine(children[0].start);
  }

  private hasBlankAbove({ start }: Slot): boolean {
    const above = this.text.slice(Math.max(0, start - 1000), this.lineStart(start));
    return /\n *\r?\n( *#.*\r?\n)*$/.test(above);
  }

  /** Deletes whole lines. At the end of a file with no last line break, it takes the one before. */
  private lines(start: number, end: number): Splice {
    const [from, next] = [this.lineStart(start), this.text.indexOf('\n', end)];
    if (next >= 0) return deletion(from, next + 1);
    return deletion(from && this.lineEnd(this.lineStart(from - 1)), this.text.length);
  }

  private lineStart(offset: number): number {
    return offset && this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  private lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    if (end < 0) return this.text.length;
    return end > offset && this.text[end - 1] === '\r' ? end - 1 : end;
  }

  private restOfLine(offset: number): string {
    return this.text.slice(offset, this.lineEnd(offset));
  }

  private column(offset: number): number {
    return offset - this.lineStart(offset);
  }

  private indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset))?.[0] ?? '';
  }

  private startsLine(offset: number): boolean {
    return this.indentAt(offset).length === this.column(offset);
  }
}
