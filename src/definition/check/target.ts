import { ofKind, type Entity, type Key, type Kind, type Path } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { error, type Problem } from '../../model/problem.js';
import { getOrAdd, own } from '../../model/objects.js';
import { placeholder } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { didYouMean } from '../../model/text.js';
import { walkEntity } from '../../model/walk.js';
import { entityProblems, subjectOf, type EntityProblem } from './container.js';

/**
 * What the definition is loaded for. It decides whether something that GTM would reject is an error
 * or a warning. With `read` it is always a warning. With `plan` it is a warning for the entities in
 * `importedFaults`. `deploy` is like `plan`, but a dangling reference is an error.
 */
export type Purpose = 'deploy' | 'plan' | 'read';

function isTolerated({ key, dangling }: EntityProblem, target: Target, purpose: Purpose): boolean {
  if (purpose === 'read') return true;
  return target.importedFaults.includes(key) && (purpose === 'plan' || !dangling);
}

/** Secrets are filled into values only. Anywhere else, GTM would get the placeholder itself. */
function misplacedSecrets(entity: Entity, secrets: readonly string[]): string[] {
  if (secrets.length === 0) return [];
  const blank = () => '';
  const rest = JSON.stringify(
    walkEntity({ ...entity, name: '' }, { text: blank, prose: blank, reference: blank }),
  );
  return secrets.map(placeholder).filter((text) => rest.includes(text));
}

function* checkDeclaration(
  key: Key,
  entity: Entity,
  target: Target,
  renames: Map<string, Entity>,
  typedNames: Map<Kind, string[]>,
): Generator<Problem> {
  const { kind, name } = entity;
  const { typed, fields } = KINDS[kind];
  const { renamedFrom, ignoreChanges = [], secrets = [] } = target.declarations.get(key) ?? {};
  const problem = (cause: string, hint: string, path?: Path) =>
    error(`${subjectOf(entity)} ${cause}.`, hint, target.locate(key, path));
  if (typed && !entity.type && !entity.template) {
    const names = getOrAdd(typedNames, kind, () =>
      ofKind(target.entities, kind).flatMap((one) => (one.type || one.template ? one.name : [])),
    );
    const hint =
      didYouMean(name, names) ?? 'Add `type:`, or correct the name if it overrides a base.';
    yield problem('has no type, and inherits none', hint);
  }
  for (const secret of misplacedSecrets(entity, secrets)) {
    const cause = `has ${secret} in a type, a parameter's key or a list of names, where it is not filled in`;
    yield problem(cause, 'Use a value instead.');
  }
  if (renamedFrom !== undefined) {
    const other = renames.get(`${kind}:${renamedFrom}`);
    renames.set(`${kind}:${renamedFrom}`, entity);
    if (other) {
      const message = `Both "${other.name}" and "${name}" are renamed from "${renamedFrom}".`;
      yield error(message, 'Keep one `renamedFrom`.', target.locate(key, ['renamedFrom']));
    }
  }
  for (const [index, path] of ignoreChanges.entries()) {
    const [field = '', part] = path.split('.');
    const shape = own(fields, field)?.shape;
    if (shape && (part === undefined || shape === 'parameters' || shape === 'object')) continue;
    const hint =
      didYouMean(field, Object.keys(fields)) ?? 'Name a field, or a parameter as parameter.key.';
    yield problem(`has no field "${path}" to ignore`, hint, ['ignoreChanges', index]);
  }
}

export function checkTarget(target: Target, purpose: Purpose): Problem[] {
  const renames = new Map<string, Entity>();
  const typedNames = new Map<Kind, string[]>();
  const problems = [...target.entities].flatMap(([key, entity]) => [
    ...checkDeclaration(key, entity, target, renames, typedNames),
  ]);
  for (const problem of entityProblems(target)) {
    const { key, path, line, message, hint } = problem;
    const severity = isTolerated(problem, target, purpose) ? 'warning' : 'error';
    problems.push({ severity, message, hint, at: target.locate(key, path, line) });
  }
  return problems;
}
