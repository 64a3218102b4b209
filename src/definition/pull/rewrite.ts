/**
 * Edits definitions until they compile to the wanted containers. Each round compiles the files and
 * writes what still differs, so an edit never has to foresee what defaults, values or a lower layer
 * make of it. Containers that only share files take part too, and want to stay as they are.
 */
import { isInferable, type Key } from '../../model/entity.js';
import { getOrAdd } from '../../model/objects.js';
import type { Target } from '../../model/target.js';
import { entityProblems } from '../check/container.js';
import type { Edits } from '../edit/edits.js';
import { escape } from '../import/output.js';
import type { Layer, Stack } from '../inherit.js';
import type { Mapping } from '../node.js';
import { codeFilesOf } from './code-files.js';
import { Container, type Wanted } from './container.js';
import { addEntities, removeEntities } from './entities.js';
import { changeFields } from './fields.js';
import { renameOne } from './renames.js';
import { Round, type Subjects } from './round.js';
import {
  addIgnores,
  changeBuiltIns,
  dropUnusedOverrides,
  editList,
  setSyncedWith,
} from './settings.js';
import { changeValues } from './values.js';

/** Far more than layers need. The caller checks the result. */
const MAX_ROUNDS = 20;

type Stacks = ReadonlyMap<Target, Stack>;

function containersOf(stacks: Stacks, wanted: readonly Wanted[]): Container[] {
  // Outside git, definitions in different folders each get their own object for one base.
  const shared = new Map<Mapping, Layer>();
  return Array.from(stacks, ([target, stack], index) => {
    const layers = stack.layers.map((layer) => getOrAdd(shared, layer.source, () => layer));
    return new Container(target, { ...stack, layers }, wanted[index] as Wanted);
  });
}

/** `load` compiles the staged files. `wanted` is in the order of the targets. */
export async function rewrite(
  edits: Edits,
  first: Stacks,
  load: () => Promise<Stacks>,
  wanted: readonly Wanted[],
): Promise<Subjects> {
  let stacks = first;
  const subjects: Subjects = new Map();
  const originals = new Map(containersOf(stacks, wanted).map((one) => [one.wanted, one]));
  const originalOf = (one: Container) => originals.get(one.wanted)?.target as Target;

  /** Whether the step edited anything. */
  async function run(step: (round: Round) => void): Promise<boolean> {
    // A file that no longer loads takes its containers along.
    if (stacks.size !== wanted.length) return false;
    const round = new Round(edits, containersOf(stacks, wanted), subjects);
    step(round);
    if (round.hasEdits) stacks = await load();
    return round.hasEdits;
  }

  // Removals come first, as a rename may need the name.
  await run((round) =>
    removeEntities(round, ({ wanted: { entities, renames } }, key) => {
      return !renames.has(key) && (!entities.has(key) || [...renames.values()].includes(key));
    }),
  );
  const pending = new Map(wanted.map((one) => [one, new Map(one.renames)]));
  while (await run((round) => renameOne(round, (one) => pending.get(one.wanted) as Map<Key, Key>)));
  await run(changeValues);

  const steps: ((round: Round) => void)[] = [
    (round) => addEntities(round, (entity) => !isInferable(entity)),
    (round) => removeEntities(round, (one, key) => !one.wanted.entities.has(key)),
    changeFields,
    // Most folders and built-in variables are inferred by now.
    (round) => addEntities(round, ({ kind }) => kind === 'folder'),
    changeBuiltIns,
    addIgnores,
    (round) => dropUnusedOverrides(round, (one, name) => originalOf(one).values.has(name)),
  ];
  for (let count = 0, index = 0; index < steps.length && count < MAX_ROUNDS; index++) {
    if (!(await run(steps[index] as (round: Round) => void))) continue;
    [count, index] = [count + 1, -1];
  }
  await run((round) =>
    editList(round, 'importedFaults', (one) => ({ add: newFaults(one, originalOf(one)) })),
  );

  await run((round) => {
    const used = codeFilesOf(round.containers);
    for (const [file, container] of codeFilesOf([...originals.values()]))
      if (!used.has(file) && round.isEditable(file, container)) edits.delete(file);
    setSyncedWith(round);
  });
  return subjects;
}

/** What is live has compiled, whatever gtmctl's checks say of it. As in an import, it is let through. */
function newFaults({ target, wanted }: Container, original: Target): string[] {
  if (wanted.syncedWith === undefined) return [];
  const keysIn = (one: Target) =>
    new Set([...entityProblems(one)].flatMap(({ key, dangling }) => (dangling ? [] : key)));
  const known = keysIn(original);
  return [...keysIn(target)]
    .filter((key) => !known.has(key) && !target.importedFaults.includes(key))
    .map(escape);
}
