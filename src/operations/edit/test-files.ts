/** The names of tags and variables in scenarios and journeys. */
import { dirname, resolve } from 'node:path';
import { isScenarioFile } from '../../definition/discover.js';
import type { Edits } from '../../definition/edit/edits.js';
import { child, itemsOf, nodeAt, textOf, textsOf, type Node } from '../../definition/node.js';
import { collectProblems } from '../../definition/normalise.js';
import { isShipped, realPath } from '../../definition/read/paths.js';
import { textsIn, type Role, type Text } from '../../definition/refactor/mentions.js';
import { getOrAdd } from '../../model/objects.js';
import { matchesContainer, type Target } from '../../model/target.js';
import {
  filesUnder,
  scenariosBeside,
  shippedScenariosOf,
} from '../../simulate/scenario/read/discover.js';

export interface TestMention extends Text {
  file: string;
  line: number;
  role: Role;
  /** The containers that its scenario or journey runs on. */
  targets: Target[];
}

const TEST_FILE = /\.(test|journey)\.(ya?ml|jsonc?)$/i;
const EXPECT = String.raw`(scenarios|journeys)(\.steps)?\.expect`;
const STUBS = String.raw`((scenarios|journeys)(\.steps)?\.(load\.dataLayer\.\$)?)?stubs`;
const TAG_NAME = new RegExp(String.raw`^${EXPECT}\.(fired|notFired|only|requests\.tag)$`);
const TAG_KEYS = new RegExp(String.raw`^(${EXPECT}\.(times|sends)|${STUBS}\.tags)$`);
const VARIABLE_KEYS = new RegExp(String.raw`^(${EXPECT}|${STUBS})\.variables$`);

function roleOf({ path, isKey }: Text): Role | undefined {
  const keys = (isKey ? path.slice(0, -1) : path).filter((step) => typeof step === 'string');
  const place = keys.join('.');
  if (isKey)
    return TAG_KEYS.test(place) ? 'tag' : VARIABLE_KEYS.test(place) ? 'variable' : undefined;
  return TAG_NAME.test(place) ? 'tag' : keys[0] === 'overrides' ? 'text' : undefined;
}

const pathFrom = (file: string, path: string) => resolve(dirname(file), path.replaceAll('\\', '/'));
const stemOf = (file: string) =>
  realPath(file)
    .replace(TEST_FILE, '.x')
    .replace(/\.\w+$/, '');

function isFor(file: string, root: Node, { file: definition, bases }: Target): boolean {
  const named = textOf(child(root, 'definition'));
  const stem = stemOf(named === undefined ? file : pathFrom(file, named));
  return [definition, ...bases].some((one) => stemOf(one) === stem);
}

/** `folder` is searched too: a test may lie far from the definition that it names. */
function testFilesOf(edits: Edits, targets: readonly Target[], folder: string) {
  const found = new Map<string, Set<Target>>();
  const add = (file: string, target: Target) => {
    const users = getOrAdd(found, file, () => new Set());
    if (users.has(target)) return;
    users.add(target);
    for (const path of textsOf(child(edits.document(file).root, 'include'))) {
      const named = pathFrom(file, path);
      const included = isScenarioFile(named) ? named : scenariosBeside(named);
      if (included && edits.exists(included)) add(included, target);
    }
  };
  const folders = new Set([folder, ...targets.map(({ file }) => dirname(file))]);
  const files = new Set([...folders].flatMap((one) => filesUnder(one)));
  for (const file of [...files].filter((one) => TEST_FILE.test(one) && !isShipped(one))) {
    const root = collectProblems([], () => edits.document(file).root);
    // One that cannot be read is an error only where it is likely to be ours.
    for (const target of targets)
      if (root ? isFor(file, root, target) : dirname(file) === dirname(target.file))
        add(file, target);
  }
  for (const target of targets) for (const file of shippedScenariosOf(target)) add(file, target);
  return found;
}

export function testMentions(edits: Edits, targets: readonly Target[], cwd: string): TestMention[] {
  return [...testFilesOf(edits, targets, cwd)].flatMap(([file, users]) =>
    [...textsIn(edits.document(file).root)].flatMap((text) => {
      const role = roleOf(text);
      if (!role) return [];
      const [root, , scenario] = text.parents;
      const lists = [root, scenario].map((node) => itemsOf(child(node, 'containers')));
      const runsOn = (target: Target) =>
        lists.every(
          (list) =>
            list.length === 0 || list.some((name) => matchesContainer(target, textOf(name) ?? '')),
        );
      const line = nodeAt(edits.document(file).root, text.path).at.line;
      return { ...text, file, line, role, targets: [...users].filter(runsOn) };
    }),
  );
}
