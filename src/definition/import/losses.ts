/** What an import would take away from the definition that it replaces. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import stableStringify from 'fast-json-stable-stringify';
import { visit } from 'jsonc-parser';
import { CST, Lexer } from 'yaml';
import { label } from '../../model/kinds.js';
import { hasErrors } from '../../model/problem.js';
import { targetLabel, type Target } from '../../model/target.js';
import { listOf, plural } from '../../model/text.js';
import { isDefinitionFileName } from '../discover.js';
import { parseSource } from '../edit/source.js';
import { loadTargets } from '../load.js';
import { child, entriesOf, itemsOf, textOf, type Node } from '../node.js';
import { collectProblems } from '../normalise.js';
import { isJsonFile, readDocument } from '../read/document.js';
import { readText } from '../read/text.js';
import { LAYER_KEYS } from './container.js';
import type { Files } from './layout.js';

/** What import takes from its source, or keeps. */
const IMPORTED_KEYS = [
  ...LAYER_KEYS,
  ...['container', 'containers', 'id', 'name', 'path', 'syncedWith', 'owner'],
];

/** Undefined when there is no such file, or it cannot be parsed. */
export const rootOf = (file: string): Promise<Node | undefined> =>
  readDocument(file).then(
    ({ root }) => root,
    () => undefined,
  );

function commentsIn(path: string, text: string): string[] {
  const comments: string[] = [];
  if (isJsonFile(path))
    visit(text, { onComment: (at, length) => void comments.push(text.slice(at, at + length)) });
  else {
    const tokens = [...new Lexer().lex(text)];
    // The text of a block scalar may start with # too.
    const isComment = (token: string, index: number) =>
      token.startsWith('#') && tokens[index - 1] !== CST.SCALAR;
    comments.push(...tokens.filter(isComment));
  }
  return comments.map((one) => one.trim()).filter((one) => !one.includes('yaml-language-server'));
}

function lostComments(files: Files, folder: string): number {
  return [...files].flatMap(([path, text]) => {
    const file = join(folder, path);
    if (!isDefinitionFileName(path) || !existsSync(file)) return [];
    const kept = commentsIn(path, text);
    const before = commentsIn(path, collectProblems([], () => readText(file)) ?? '');
    return before.filter((comment) => !kept.includes(comment));
  }).length;
}

/** The keys of `before` that `after` lacks, or sets to other text. */
function lostKeys(before: Node | undefined, after: Node | undefined): string[] {
  const layersOf = (root?: Node) => [root, ...itemsOf(child(root, 'containers'))];
  const kept = layersOf(after).flatMap(entriesOf);
  const isKept = ([key, node]: [string, Node]) =>
    IMPORTED_KEYS.includes(key) ||
    kept.some(([name, other]) => name === key && textOf(other) === textOf(node));
  return layersOf(before)
    .flatMap(entriesOf)
    .flatMap((entry) => (isKept(entry) ? [] : `\`${entry[0]}\``));
}

function* lostInEntities(before: Target, after: Target): Generator<string> {
  for (const [key, entity] of before.entities) {
    const { inferred, exempt, ignoreChanges, secrets = [] } = before.declarations.get(key) ?? {};
    const [name, next] = [`the ${label(entity)}`, after.entities.get(key)];
    if (inferred) continue;
    if (exempt) yield `\`exempt\` of ${name}`;
    if (ignoreChanges) yield `\`ignoreChanges\` of ${name}`;
    if (!next) yield name;
    else if (stableStringify(entity) === stableStringify(next)) continue;
    else if (secrets.length > 0) yield `\${env:${secrets[0]}} in ${name}`;
    else yield `your version of ${name}`;
  }
}

/** Each loss in words. `files` and `targets` are the import's. */
export async function lossesOf(
  { files, targets }: { files: Files; targets: readonly Target[] },
  { file, cwd }: { file: string; cwd: string },
): Promise<string[]> {
  if (!existsSync(file)) return [];
  const before = await rootOf(file);
  const old = await loadTargets({ config: [file], cwd, purpose: 'read' });
  const entities = old.targets.flatMap((target) => {
    const isOnly = old.targets.length === 1 && targets.length === 1;
    const next = targets.find(
      ({ id, name }) => isOnly || (id ? id === target.id : name === target.name),
    );
    return next ? [...lostInEntities(target, next)] : `the container ${targetLabel(target)}`;
  });
  const comments = lostComments(files, dirname(file));
  return [
    ...new Set(lostKeys(before, parseSource(files.get(basename(file)) ?? '', file).root)),
    ...(child(before, 'prune') ? [] : ['the default of no pruning (it writes `prune: true`)']),
    ...(comments > 0 ? [plural(comments, 'comment')] : []),
    ...(entities.length > 0 ? [listOf([...new Set(entities)])] : []),
    ...(hasErrors(old.problems) ? ['whatever is in the parts that do not load'] : []),
  ];
}
