import { printParseErrorCode, visit } from 'jsonc-parser';
import { UserError, type Location, type Problem } from '../../model/problem.js';
import type { Node } from '../node.js';
import { addEntry, LIMITS, tooDeep } from './structure.js';

const tooMany = (limit: string, at: Location) =>
  new UserError(
    `The file is over the limit of ${limit}.`,
    'Check that it is the right file, or split it into bases.',
    at,
  );

/** JSON, with comments and trailing commas allowed. */
export function parseJson(text: string, file: string, problems: Problem[]): Node {
  let root: Node = { is: 'null', text: '', at: { file, line: 1 } };
  const open: (Map<string, Node> | Node[])[] = [];
  let key = { name: '', line: 0 };

  /** A map's value is located at its key. */
  const locate = (line: number): Location => ({
    file,
    line: (open.at(-1) instanceof Map ? key.line : line) + 1,
  });
  let count = 0;
  function add(node: Node) {
    if (++count > LIMITS.jsonValues) throw tooMany(`${LIMITS.jsonValues} JSON values`, node.at);
    const parent = open.at(-1);
    if (Array.isArray(parent) && parent.length >= LIMITS.jsonListItems)
      throw tooMany(`${LIMITS.jsonListItems} items in a list`, node.at);
    if (parent instanceof Map) addEntry(parent, key.name, node, problems);
    else if (parent) parent.push(node);
    else root = node;
  }
  function begin(children: Map<string, Node> | Node[], line: number) {
    const at = locate(line);
    add(
      children instanceof Map
        ? { is: 'map', entries: children, at }
        : { is: 'list', items: children, at },
    );
    if (open.push(children) > LIMITS.nesting) throw tooDeep(at);
  }

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin(new Map(), line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (name, _offset, _length, line) => {
        key = { name, line };
      },
      onLiteralValue(value: unknown, offset, length, line) {
        const at = locate(line);
        if (typeof value === 'string') return add({ is: 'string', text: value, at });
        const is = value === null ? 'null' : typeof value === 'number' ? 'number' : 'boolean';
        add({ is, text: text.slice(offset, offset + length), at });
      },
      onError(code, _offset, _length, line) {
        const cause = printParseErrorCode(code)
          .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
          .toLowerCase();
        throw new UserError(
          `Invalid JSON: ${cause}.`,
          'Check the commas, brackets and quotes here.',
          { file, line: line + 1 },
        );
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return root;
}
