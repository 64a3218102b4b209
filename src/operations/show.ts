import { Edits } from '../definition/edit/edits.js';
import type { Stack } from '../definition/inherit.js';
import { loadTargets } from '../definition/load.js';
import { child, textOf } from '../definition/node.js';
import { entriesFor } from '../definition/refactor/entries.js';
import { identityOf } from '../definition/schema.js';
import { placeholdersIn, withValues } from '../definition/values.js';
import { keyOf, type Entity, type Key, type Kind } from '../model/entity.js';
import { getOrAdd } from '../model/objects.js';
import { hasErrors, UserError, type Location } from '../model/problem.js';
import { referencesOf, resolverOf } from '../model/references.js';
import { targetLabel, type Target } from '../model/target.js';
import { leavesOf } from '../plan/leaves.js';
import type { DefinitionOptions } from './definitions.js';
import { findNamed } from './edit/named-entity.js';
import type { Paths } from './edit/project.js';
import type { ShownEntity, ShownField, ShownReference } from '../report/show.js';
import { perform } from './run.js';

export interface ShowOptions extends DefinitionOptions {
  /** `KIND:NAME`. The name may hold `${values}`, as it is written. */
  entity: string;
}

/** The `${values}` in the text at `at`, with where each is set. */
function valuesAt(at: Location | undefined, { merged }: Stack, edits: Edits) {
  const place = at && edits.placeOf(at);
  const written = place && textOf(edits.edit(place.file).get(place.path));
  return [...new Set(placeholdersIn(written ?? ''))].flatMap((name) => {
    const node = child(child(merged, 'overrides'), name) ?? child(child(merged, 'values'), name);
    return node ? { name, at: node.at } : [];
  });
}

function fieldsOf(entity: Entity, target: Target, stack: Stack, edits: Edits): ShownField[] {
  const key = keyOf(entity);
  const leaves = [...leavesOf(entity).values()].filter(({ order }) => order !== 'rows');
  const { renamedFrom, ignoreChanges, exempt = {} } = target.declarations.get(key) ?? {};
  const declared = [
    ...Object.entries({ renamedFrom, ignoreChanges }).flatMap(([name, value]) =>
      value ? { path: [name], value } : [],
    ),
    ...Object.entries(exempt).map(([rule, value]) => ({ path: ['exempt', rule], value })),
  ];
  return [...leaves, ...declared].map(({ path, value }, index) => {
    const isCode = entity.kind === 'template' && path[0] !== 'gallery' && index < leaves.length;
    const written = isCode ? ['templateData'] : path;
    const [at, start] = [target.locate(key, written), target.locate(key, written, 1)];
    const file = start?.file === at?.file ? undefined : start?.file;
    return { path, value, at, ...(file && { file }), values: valuesAt(at, stack, edits) };
  });
}

function referencesAround(entity: Entity, target: Target) {
  const [key, resolve] = [keyOf(entity), resolverOf(target.entities)];
  const [uses, usedBy] = [new Map<string, ShownReference>(), new Map<Key, ShownReference>()];
  for (const reference of referencesOf(entity)) {
    const found = resolve(reference);
    const { kind, name } = (found && target.entities.get(found)) ?? reference;
    const isInferred = found && target.declarations.get(found)?.inferred;
    const where = !found ? { missing: true as const } : !isInferred && { at: target.locate(found) };
    uses.set(`${kind}:${name}`, { kind, name, ...where });
  }
  for (const [userKey, user] of target.entities) {
    const reference = referencesOf(user).find((one) => resolve(one) === key);
    if (reference)
      usedBy.set(userKey, {
        kind: user.kind,
        name: user.name,
        at: target.locate(userKey, reference.path),
      });
  }
  return { uses: [...uses.values()], usedBy: [...usedBy.values()] };
}

function find(target: Target, kind: Kind, written: string): Entity | undefined {
  const name = withValues(written, target.values);
  const key = resolverOf(target.entities)({
    kind: kind === 'builtInVariable' ? 'variable' : kind,
    name: identityOf(kind, name),
  });
  return target.entities.get(key ?? `${kind}:${name}`);
}

/** An entity as the definitions merge it: one result for all the containers in which it is the same. */
export function show(config: Paths, options: ShowOptions): Promise<ShownEntity[]> {
  return perform(options, async ({ cwd, env }) => {
    const edits = new Edits(cwd);
    const { targets, stacks, problems } = await edits.preview(() =>
      loadTargets({
        config: [config ?? []].flat(),
        containers: options.containers,
        cwd,
        env,
        purpose: 'read',
      }),
    );
    if (hasErrors(problems)) throw new UserError(problems);
    const { found } = findNamed(options.entity, targets, ({ kind, name }) =>
      [...stacks].flatMap(([target, stack]) => {
        const entity = find(target, kind, name);
        return entity ? { entity, target, stack } : [];
      }),
    );
    const results = new Map<string, ShownEntity>();
    for (const { entity, target, stack } of found) {
      const shown = {
        kind: entity.kind,
        name: entity.name,
        definedAt: entriesFor(target, stack, keyOf(entity)).map(({ node }) => node.at),
        fields: fieldsOf(entity, target, stack, edits),
        ...referencesAround(entity, target),
      };
      getOrAdd(results, JSON.stringify(shown), () => ({
        ...shown,
        containers: [],
      })).containers.push(targetLabel(target));
    }
    return [...results.values()];
  });
}
