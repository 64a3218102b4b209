/** Containers to files: decompile, extract a base, print, then compile the result and compare. */
import { unnamedBuiltInTriggers } from '../../model/unnamed-triggers.js';
import { CODE_PARAMETERS } from '../../model/parameter.js';
import { label } from '../../model/kinds.js';
import { literalSecrets } from '../../model/looks-secret.js';
import {
  error,
  hasErrors,
  mergeProblems,
  UserError,
  warning,
  type Problem,
} from '../../model/problem.js';
import { placeholder } from '../../model/secrets.js';
import { targetLabel, type Target } from '../../model/target.js';
import { entityProblems } from '../check/container.js';
import type { Original } from './container.js';
import { compareNames } from './output.js';
import { buildFiles, envVariableName, writtenIds, type Destination, type Files } from './layout.js';
import { UNSUPPORTED_HINT, compileFiles, mismatches, subjectNamer } from './verify.js';

const errorsIn = (problems: Problem[]) => problems.filter(({ severity }) => severity === 'error');

function* secretWarnings(target: Target): Generator<Problem> {
  for (const [key, entity] of target.entities) {
    for (const { path, reason } of literalSecrets(entity)) {
      const name = envVariableName(
        entity.type === 'c' ? entity.name : `${entity.name} ${path.at(-1)}`,
      );
      const inScript = CODE_PARAMETERS.includes(String(path[1]))
        ? ', with `substitute: true` beside the $file'
        : '';
      yield warning(
        `${path.join('.')} of the ${label(entity)} looks like a secret: ${reason}.`,
        `Before you commit, write ${placeholder(name)} in its place${inScript}, and set ${name} where gtmctl runs.`,
        target.locate(key, path),
      );
    }
  }
}

function* sourceWarnings(original: Original, writtenId: string | undefined): Generator<Problem> {
  for (const what of original.leftOut)
    yield warning(
      `Not imported: ${what}.`,
      'A definition has no place for it. Keep the source until you have checked it.',
    );
  for (const name of original.secrets)
    yield warning(
      `A deployed secret is written as ${placeholder(name)}.`,
      `Set ${name} to that field's whole value.`,
    );
  if (original.id) return;
  yield warning(
    `"${original.name}" has no container id of its own.`,
    writtenId
      ? `Its id is written as ${writtenId}: set that variable, or write the id in its place.`
      : 'Write the id after `container:`, or pass --container GTM-XXXXXXX to each command.',
  );
}

/** A built-in trigger that GTM is not known to have. It may be invented. */
function* unknownBuiltInTriggers(target: Target): Generator<Problem> {
  for (const [key, entity] of target.entities) {
    for (const { id, path } of unnamedBuiltInTriggers(entity))
      yield warning(
        `The ${label(entity)} uses the trigger id ${id}, which is neither in the source nor a known built-in trigger.`,
        'Name a trigger in its place. It can be deployed only to a container that uses that id already.',
        target.locate(key, path),
      );
  }
}

/** The files of a definition. Throws unless they compile to exactly the containers given. */
export async function buildDefinition(
  given: readonly Original[],
  destination: Destination,
): Promise<{ files: Files; targets: Target[]; warnings: Problem[] }> {
  const originals = given.toSorted((a, b) => compareNames(a.name, b.name));
  async function buildAndCompile(invalidKeys: string[][]) {
    const files = buildFiles(originals, invalidKeys, destination);
    return { files, ...(await compileFiles(files, destination.file)) };
  }
  let result = await buildAndCompile([]);
  // Which entity a cycle is reported on depends on the order, so check the compiled result.
  const invalidKeys = result.targets.map((target) => [
    ...new Set(Array.from(entityProblems(target), ({ key }) => key)),
  ]);
  if (invalidKeys.flat().length > 0) result = await buildAndCompile(invalidKeys);

  const { files, targets, problems } = result;
  if (hasErrors(problems)) {
    const subjectAt = subjectNamer(files, destination.file);
    throw new UserError(
      errorsIn(problems).map(({ message, at }) =>
        error(`A definition cannot hold ${subjectAt(at)}: ${message}`, UNSUPPORTED_HINT),
      ),
    );
  }
  const ids = originals.length > 1 ? writtenIds(originals) : [];
  const found = mergeProblems(
    originals.map((original, index) => {
      const target = targets[index] as Target;
      return {
        label: targetLabel(target),
        problems: [
          ...mismatches(original, target),
          ...sourceWarnings(original, ids[index]),
          ...secretWarnings(target),
          ...unknownBuiltInTriggers(target),
        ],
      };
    }),
  );
  if (errorsIn(found).length > 0) throw new UserError(errorsIn(found));
  return { files, targets, warnings: [...problems, ...found] };
}
