/** Everything in a container that the API or its compiler would refuse, found offline. */
import { builtInVariablesOf } from '../../model/built-in-variables.js';
import { BUILT_IN_TRIGGERS, USAGE_CONTEXTS } from '../../model/built-ins.js';
import {
  ofKind,
  type Entities,
  type Entity,
  type Key,
  type Kind,
  type Path,
} from '../../model/entity.js';
import { dependencyOrder } from '../../model/graph.js';
import { KINDS, label, parseKey } from '../../model/kinds.js';
import type { Problem } from '../../model/problem.js';
import { referencesOf, resolverOf, type Reference } from '../../model/references.js';
import { isIgnored, type Target } from '../../model/target.js';
import { didYouMean, shellWord } from '../../model/text.js';
import { checkEntity } from './entity.js';
import { checkTemplateUse } from './template.js';

export interface EntityProblem extends Pick<Problem, 'message' | 'hint'> {
  key: Key;
  path?: Path;
  line?: number;
  /** A reference to a missing entity. GTM cannot create a version while there is one. */
  dangling?: true;
}

export type Container = Pick<
  Target,
  'entities' | 'declarations' | 'ignore' | 'remove' | 'usageContext'
>;

/** Each did-you-mean scans every name, so a file with thousands of errors gets only some. */
const MAX_SUGGESTIONS = 200;

export const subjectOf = (entity: Entity) => `The ${label(entity)}`;

function* danglingReferences(container: Container): Generator<EntityProblem> {
  const { entities, declarations, ignore, remove, usageContext } = container;
  const builtIns: Partial<Record<Kind, string[]>> = {
    trigger: BUILT_IN_TRIGGERS,
    variable: [...builtInVariablesOf(usageContext).keys()],
  };
  const resolve = resolverOf(entities);
  const newNames = new Map<string, string>();
  for (const [key, { renamedFrom, earlierNames = [] }] of declarations) {
    if (renamedFrom === undefined) continue;
    const { kind, name } = parseKey(key);
    for (const old of [renamedFrom, ...earlierNames]) newNames.set(`${kind}:${old}`, name);
  }
  let suggestions = MAX_SUGGESTIONS;
  function hintFor({ kind, name }: Reference): string {
    const newName = newNames.get(`${kind}:${name}`);
    if (newName !== undefined) {
      const command = `gtmctl rename ${shellWord(`${kind}:${name}`)} ${shellWord(newName)}`;
      return `It is now named "${newName}": use that name. \`${command}\` updates every reference.`;
    }
    if (remove.includes(`${kind}:${name}`))
      return 'It is marked `remove: true`. Stop using it, or keep it.';
    const home = USAGE_CONTEXTS.find((one) => builtInVariablesOf(one).has(name));
    if (kind === 'variable' && home)
      return `Add it to \`variables\`: it is built into ${home} containers, but not ${usageContext} ones. If this is not a ${usageContext} container, set \`usageContext\`.`;
    const names =
      suggestions-- > 0
        ? [...ofKind(entities, kind).map((one) => one.name), ...(builtIns[kind] ?? [])]
        : [];
    return (
      didYouMean(name, names) ??
      `Add it to \`${KINDS[kind].list}\`. If others keep it in GTM, list "${kind}:${name}" under \`ignore\`.`
    );
  }
  for (const [key, entity] of entities) {
    for (const reference of referencesOf(entity)) {
      if (reference.weak || reference.textual || resolve(reference) || isIgnored(ignore, reference))
        continue;
      const message = `${subjectOf(entity)} uses the unknown ${label(reference)}.`;
      yield { key, path: reference.path, message, hint: hintFor(reference), dangling: true };
    }
  }
}

function* cycles(entities: Entities): Generator<EntityProblem> {
  const sameKind = (key: Key) => {
    const entity = entities.get(key);
    return (entity ? referencesOf(entity) : [])
      .filter(({ kind, weak }) => kind === entity?.kind && !weak)
      .map(({ kind, name }): Key => `${kind}:${name}`);
  };
  for (const cycle of dependencyOrder(entities.keys(), sameKind).cycles) {
    const [key] = cycle;
    if (!key) continue;
    const trail = cycle.map((step) => `"${parseKey(step).name}"`).join(' → ');
    yield {
      key,
      message: `These ${KINDS[parseKey(key).kind].list} form a cycle: ${trail}.`,
      hint: 'Remove one of the references.',
    };
  }
}

function* repeatedGalleryTemplates(entities: Entities): Generator<EntityProblem> {
  const holders = new Map<string, string>();
  for (const [key, { name, gallery }] of entities) {
    if (!gallery?.repository) continue;
    const repository = `${gallery.owner}/${gallery.repository}`.toLowerCase();
    const first = holders.get(repository);
    holders.set(repository, first ?? name);
    if (first === undefined) continue;
    yield {
      key,
      path: ['gallery'],
      message: `The templates "${first}" and "${name}" both come from ${repository}, which GTM imports once.`,
      hint: 'Keep one, or give the other a `file` and no `gallery`.',
    };
  }
}

export function* entityProblems(container: Container): Generator<EntityProblem> {
  const { entities } = container;
  for (const [key, entity] of entities) {
    for (const problem of [
      ...checkEntity(entity, container),
      ...checkTemplateUse(entity, container),
    ])
      yield { ...problem, key, message: `${subjectOf(entity)} ${problem.message}.` };
    if (entity.kind === 'builtInVariable' && entities.has(`variable:${entity.name}`)) {
      const message = `The variable "${entity.name}" has the name of an enabled built-in variable.`;
      yield {
        key: `variable:${entity.name}`,
        message,
        hint: 'Rename it, or take the built-in out of `builtInVariables`.',
      };
    }
  }
  yield* danglingReferences(container);
  yield* cycles(entities);
  yield* repeatedGalleryTemplates(entities);
}
