import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  LineCounter,
  Parser,
  YAMLParseError,
  type Alias,
  type CST,
  type Document,
  type ParsedNode,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { error, UserError, type Location, type Problem } from '../../model/problem.js';
import { itemsOf, textOf, type Node, type Scalar } from '../node.js';
import { addEntry, LIMITS, tooDeep } from './structure.js';

const BARE_REFERENCE = /^\{\{[^{}\n]+\}\}$/;
/** People put a space after the # of a comment, and none in `#fff` or `#buy`. */
const TIGHT_COMMENT = /[ \t]*(#[^\s#][^\r\n]*)/y;
const SPLIT_HINT = 'Split it into bases, or move scripts to $file.';

function syntaxHint({ code }: YAMLError, line: string): string {
  if (code === 'TAB_AS_INDENT') return 'Indent with spaces, not tabs.';
  if (code === 'MULTIPLE_DOCS') return 'Keep one YAML document in a file.';
  if (line.includes('\u00a0'))
    return 'The line holds a no-break space: type a plain one in its place.';
  if (/\{\{|\$\{/.test(line)) return 'Put the value in quotes: YAML reads its braces as a map.';
  return 'Check the indentation, brackets and quotes here.';
}

function scalarKind(value: unknown): Scalar['is'] {
  if (value === null) return 'null';
  if (typeof value === 'number') return 'number';
  return typeof value === 'boolean' ? 'boolean' : 'string';
}

/** The library's `parseDocument` reads the whole file before it checks the depth. */
function parseDocument(text: string, lines: LineCounter, locate: (offset: number) => Location) {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  function* tokens(): Generator<CST.Token> {
    let count = 0;
    for (const lexeme of new Lexer().lex(text)) {
      if (++count > LIMITS.yamlTokens) {
        const message = `The file is over the limit of ${LIMITS.yamlTokens} YAML tokens.`;
        throw new UserError(message, SPLIT_HINT, locate(parser.offset));
      }
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === 'error') return;
      }
      if (parser.stack.length > 2 * LIMITS.nesting) throw tooDeep(locate(parser.offset));
    }
    yield* parser.end();
  }
  // `uniqueKeys` takes quadratic time, so addEntry finds the duplicates.
  const composer = new Composer({ uniqueKeys: false, schema: 'core' });
  // Only the first error is shown, and a stack trace for each of a million others takes minutes.
  const report = composer['onError'] as (...args: unknown[]) => void;
  const reported = new Set<unknown>();
  composer['onError'] = (at: unknown, code: unknown, ...rest: unknown[]) => {
    if (!reported.has(code)) report(at, code, ...rest);
    reported.add(code);
  };
  const [first, second] = composer.compose(tokens(), true, text.length);
  const document = first as Document.Parsed;
  if (second)
    document.errors.push(
      new YAMLParseError([second.range[0], second.range[1]], 'MULTIPLE_DOCS', ''),
    );
  return document;
}

/** `syntax` is the library's tree, which knows where each value starts and ends. */
export function parseYaml(
  text: string,
  file: string,
  problems: Problem[],
): { root: Node; syntax: ParsedNode | null } {
  if (text.length > LIMITS.yamlBytes) {
    const message = `The file is over the size limit of ${LIMITS.yamlBytes / 2 ** 20} MB for YAML.`;
    throw new UserError(message, SPLIT_HINT, { file, line: 1 });
  }
  const lineCounter = new LineCounter();
  const locate = (offset: number): Location => ({ file, line: lineCounter.linePos(offset).line });
  const document = parseDocument(text, lineCounter, locate);

  const unknownTag = document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  // Later errors are mostly caused by the first, so only the first is shown.
  const firstError = document.errors[0] ?? unknownTag;
  if (firstError) {
    const at = locate(firstError.pos[0]);
    const cause =
      firstError.code === 'MULTIPLE_DOCS' ? 'the file holds several documents' : firstError.message;
    throw new UserError(
      `Invalid YAML: ${cause}.`,
      syntaxHint(firstError, text.split('\n')[at.line - 1] ?? ''),
      at,
    );
  }

  const anchors = new Map<string, { node: Node; size: number; height: number }>();
  let [size, aliased, deepest] = [0, 0, 0];

  function expand(name: string, at: Location, depth: number): Node {
    const anchor = anchors.get(name);
    if (!anchor)
      throw new UserError(
        `The alias *${name} has no anchor before it.`,
        `Define &${name} first, or quote the text.`,
        at,
      );
    size += anchor.size;
    aliased += anchor.size;
    deepest = Math.max(deepest, depth + anchor.height);
    if (deepest > LIMITS.nesting) throw tooDeep(at);
    if (aliased <= LIMITS.aliasedValues) return { ...anchor.node, at };
    throw new UserError(
      `Aliases expand past the limit of ${LIMITS.aliasedValues} values.`,
      'Use a base or `defaults` instead.',
      at,
    );
  }

  function convertMap(source: YAMLMap.Parsed, at: Location, depth: number): Node {
    const entries = new Map<string, Node>();
    const merged: Node[] = [];
    for (const pair of source.items) {
      const keyAt = locate((pair.key ?? source).range[0]);
      const key = convert(pair.key, keyAt, depth + 1);
      const value: Node = pair.value
        ? convert(pair.value, keyAt, depth + 1)
        : { is: 'null', text: '', at: keyAt, noColon: true };
      const name = key.is === 'null' ? key.text : textOf(key);
      if (name === undefined)
        problems.push(error('A key must be plain text.', 'Put it in quotes.', keyAt));
      else if (name === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN')
        merged.push(...itemsOf(value));
      else addEntry(entries, name, value, problems);
    }
    for (const other of merged) {
      if (other.is !== 'map')
        problems.push(error('`<<` merges maps only.', 'Point the alias at a map.', other.at));
      else for (const [key, value] of other.entries) if (!entries.has(key)) entries.set(key, value);
    }
    return { is: 'map', entries, at };
  }

  function convertValue(source: Exclude<ParsedNode, Alias>, at: Location, depth: number): Node {
    if (isScalar(source) && source.type === 'BLOCK_LITERAL') {
      const starts = { file, line: locate(source.range[0]).line + 1 };
      return { is: 'string', text: source.source, at, starts };
    }
    if (isScalar(source)) {
      const node: Scalar = { is: scalarKind(source.value), text: source.source, at };
      const mayBeCut = source.type === 'PLAIN' && (node.is === 'string' || node.text === '');
      TIGHT_COMMENT.lastIndex = source.range[1];
      const comment = mayBeCut ? TIGHT_COMMENT.exec(text)?.[1]?.trimEnd() : undefined;
      return comment ? { ...node, comment } : node;
    }
    const typed = source.flow ? text.slice(source.range[0], source.range[1]) : '';
    if (BARE_REFERENCE.test(typed)) return { is: 'string', text: typed, at };
    if (isMap(source)) return convertMap(source, at, depth);
    const items = source.items.map((item) => convert(item, locate(item.range[0]), depth + 1));
    return { is: 'list', items, at };
  }

  function convert(source: ParsedNode | null, at: Location, depth: number): Node {
    if (depth > LIMITS.nesting) throw tooDeep(at);
    if (!source) return { is: 'null', text: '', at };
    if (isAlias(source)) return expand(source.source, at, depth);
    const [sizeBefore, deepestBefore] = [size++, deepest];
    deepest = depth;
    const node = convertValue(source, at, depth);
    if (source.anchor)
      anchors.set(source.anchor, { node, size: size - sizeBefore, height: deepest - depth });
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  const syntax = document.contents;
  return { root: convert(syntax, locate(syntax?.range[0] ?? 0), 0), syntax };
}
