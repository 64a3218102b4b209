import fc from 'fast-check';
import { parse as parseJsonc } from 'jsonc-parser';
import { expect, test } from 'vitest';
import { Document, isScalar, parse, parseDocument, visit } from 'yaml';
import { Edits } from '../../src/definition/edit/edits.js';
import { project } from '../support/cli.js';

const TEXTS = [
  'a',
  'two words',
  '',
  ' pad ',
  'x, y',
  'a: b',
  'a #b',
  '#fff',
  "it's",
  '"q"',
  'true',
  'null',
  '007',
  '{{Var}}',
  '${v}',
  '- x',
  '*a',
  '[x]',
  'é😀',
  'l1\nl2',
  'l1\n  l2\n',
  '\nx\n\n',
  'tab\there',
  '# not\n# a comment\n',
  '---',
  '<<',
];
const text = fc.constantFrom(...TEXTS);
const key = fc.constantFrom('a', 'b', 'c', 'd', 'name', 'x y', 'k: v', 'a,b', '{{K}}');
const { value: data } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: 'large' },
    fc.oneof(text, text, fc.nat(99), fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
  ),
}));
const root = fc.dictionary(key, data, { minKeys: 2, maxKeys: 4, noNullPrototype: true });
const step = fc.record({ how: fc.nat(4), place: fc.nat(), index: fc.nat(3), key, value: data });

const isCollection = (value) => typeof value === 'object' && value !== null;
const at = (value, path) => path.reduce((inner, step) => inner[step], value);
function pathsIn(value, path = []) {
  const keys = Array.isArray(value)
    ? [...value.keys()]
    : isCollection(value)
      ? Object.keys(value)
      : [];
  return keys.flatMap((one) => [[...path, one], ...pathsIn(value[one], [...path, one])]);
}

/** The data in a random style, with comments, and with aliases and merges if `shares`. */
function yamlOf(value, random, shares) {
  const document = new Document(value, { aliasDuplicateObjects: false });
  let comments = 0;
  visit(document, (place, node, parents) => {
    const inFlow = parents.some((one) => one.flow);
    if (node.items) node.flow = node.items.length === 0 || (parents.length > 1 && random(4) === 0);
    if (!isScalar(node)) return;
    if (typeof node.value === 'string' && random(2))
      node.type = ['QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_FOLDED'][random(place === 'key' ? 2 : 3)];
    if (node.value === null && !inFlow && random(2)) node.source = '';
    else if (random(5) === 0 && (!inFlow || place !== 'key'))
      node[place === 'key' ? 'commentBefore' : 'comment'] = ` note ${comments++}`;
    if (place === 'key' && !inFlow) node.spaceBefore = random(8) === 0;
  });
  for (const [index, path] of shares
    ? pathsIn(value)
        .filter(() => random(3) === 0)
        .entries()
    : []) {
    const node = document.getIn(path, true);
    const alias = document.createAlias(node, `a${index}`);
    const merged = document.createNode({ '<<': alias, b: 'own' }, { flow: random(2) === 0 });
    document.set(`user${index}`, node.items?.[0]?.key && random(2) ? merged : alias);
  }
  const style = {
    indent: 2 + 2 * random(2),
    indentSeq: random(2) === 0,
    lineWidth: 20 + 80 * random(2),
  };
  return document.toString(style);
}

function jsonOf(value, random) {
  const lines = JSON.stringify(value, null, ['', '  ', '\t'][random(3)]).split('\n');
  const hasTrailingCommas = random(2) === 0;
  const decorate = (line, index) => {
    const comma = hasTrailingCommas && /^\s*[\]}]/.test(lines[index + 1] ?? '') ? ',' : '';
    return line + comma + ['', '', '', ` // note ${index}`, ` /* note ${index} */`][random(5)];
  };
  return `${lines.map(decorate).join('\n')}\n`;
}

/** Makes the same edit to the file and to the plain data. Returns the path that it is about. */
function edit(editor, expected, { how, place, index, key, value }) {
  const paths = pathsIn(expected);
  const path = paths[place % paths.length] ?? [];
  const [old, parent, last] = [at(expected, path), at(expected, path.slice(0, -1)), path.at(-1)];
  if (how <= 1 && Array.isArray(old)) {
    editor.insert(path, value, index);
    old.splice(index, 0, structuredClone(value));
  } else if ((how <= 1 || path.length === 0) && isCollection(old)) {
    editor.set([...path, key], value, index % 2 ? { before: Object.keys(old)[0] } : undefined);
    old[key] = structuredClone(value);
  } else if (how === 2) {
    editor.remove(path);
    if (Array.isArray(parent)) parent.splice(last, 1);
    else delete parent[last];
  } else if (how === 3 && typeof last === 'string' && !(key in parent)) {
    editor.renameKey(path, key);
    parent[key] = old;
    delete parent[last];
  } else {
    editor.set(path, value);
    parent[last] = structuredClone(value);
  }
  return path;
}

/** The library prints a few mixes of comments and styles wrongly. */
const isValid = (name, text) => name === 'a.json' || parseDocument(text).errors.length === 0;
const plain = (value) => JSON.parse(JSON.stringify(value));
const STYLES = {
  YAML: ['a.yaml', (value, random) => yamlOf(value, random, false)],
  'YAML with anchors': ['a.yaml', (value, random) => yamlOf(value, random, true)],
  JSON: ['a.json', jsonOf],
};
const numRuns = Number(process.env.RUNS ?? 150);

test.each(Object.entries(STYLES))(
  'random edits to %s give the expected data',
  (_, [name, print]) => {
    const { cwd } = project();
    const read = (text) =>
      plain(name === 'a.json' ? parseJsonc(text) : parse(text, { merge: true, maxAliasCount: -1 }));
    fc.assert(
      fc.property(
        root,
        fc.gen(),
        fc.array(step, { minLength: 1, maxLength: 4 }),
        (value, g, steps) => {
          const random = (count) => g(fc.nat, count - 1);
          const lineEnd = ['\n', '\r\n'][random(2)];
          const original = print(value, random).replaceAll('\n', lineEnd);
          const edits = new Edits(cwd);
          edits.setText(name, original);
          fc.pre(isValid(name, original));
          const expected = read(original);
          for (const one of steps) {
            const before = edits.text(name);
            try {
              edit(edits.edit(name), expected, one);
              expect(read(edits.text(name))).toEqual(expected);
            } catch (cause) {
              throw new Error(
                `${cause.message}\n${JSON.stringify(one)}\n${before}\n=>\n${edits.text(name)}`,
                { cause },
              );
            }
          }
          expect(edits.text(name).replaceAll(lineEnd, '')).not.toMatch(/[\r\n]/);
        },
      ),
      { seed: 13, numRuns, endOnFailure: true },
    );
  },
);

test('an edit leaves every byte of the other top-level keys', () => {
  const { cwd } = project();
  fc.assert(
    fc.property(root, root, root, fc.gen(), step, (above, middle, below, g, one) => {
      const random = (count) => g(fc.nat, count - 1);
      const parts = Object.entries({ above, middle, below }).map(
        ([name, value]) => `# ${name}\n${yamlOf({ [name]: value }, random, false)}`,
      );
      fc.pre(isValid('a.yaml', parts.join('')));
      const edits = new Edits(cwd);
      edits.setText('a.yaml', parts.join(''));
      const editor = edits.edit('a.yaml');
      const inMiddle =
        (method) =>
        (path, ...rest) =>
          editor[method](['middle', ...path], ...rest);
      const methods = ['set', 'insert', 'remove', 'renameKey'].map((name) => [
        name,
        inMiddle(name),
      ]);
      edit(Object.fromEntries(methods), parse(parts[1]).middle, one);
      const result = edits.text('a.yaml');
      expect(result.slice(0, parts[0].length + 9)).toBe(`${parts[0]}# middle\n`);
      expect(result.slice(-parts[2].length)).toBe(parts[2]);
    }),
    { seed: 13, numRuns, endOnFailure: true },
  );
});
