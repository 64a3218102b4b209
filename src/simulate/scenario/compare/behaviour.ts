/** What scenarios do differently on two states of a container. Their expectations are ignored. */
import { entitiesOf, keyOf, type Entities, type Entity, type Key } from '../../../model/entity.js';
import { parseKey } from '../../../model/kinds.js';
import { own } from '../../../model/objects.js';
import type { Secrets } from '../../../model/secrets.js';
import type { Target } from '../../../model/target.js';
import type { StepTrace, Visit } from '../../page/visit.js';
import { tagChanges, type TagChange } from './tag-changes.js';
import type { WrittenScenario } from '../read/file.js';
import { pageEntities } from '../read/load-order.js';
import { renamesOf } from '../read/names.js';
import { replayer } from '../run/replay.js';
import { appliesTo, scenarioFor } from '../read/scenario.js';

type ScenarioChange = { scenario: string; message: string } & Partial<Omit<TagChange, 'cause'>>;

interface States {
  before: Entities;
  after: Entities;
  /** Old key → new key. */
  renames: ReadonlyMap<Key, Key>;
  /** The secret values that both states contain in place of placeholders. */
  secrets: Secrets;
  /** Whether either state may contain a secret, even one that is not in `secrets`. */
  isSensitive: boolean;
}

/**
 * A gallery version pins the code, so both states run the same text: that of `other`, if it has one.
 * A definition may only name the template, and the emulator has only a stand-in for its code.
 */
function withGalleryText(state: Entities, other: Entities): Entities {
  return new Map(
    Array.from(state, ([key, entity]) => {
      const { gallery, templateData } = other.get(key) ?? {};
      const isSame =
        gallery?.version === entity.gallery?.version &&
        [gallery, entity.gallery].every((one) => one && !one.isModified);
      return [key, isSame && templateData ? { ...entity, templateData } : entity];
    }),
  );
}

/** Stubs use the new names, so the old state needs them under the old names too. */
function withOldNames({ stubs, ...visit }: Visit, target: Target): Visit {
  const alias = <T>(stubbed: Record<string, T> = {}, kind: 'tag' | 'variable') => {
    const renamed = [...renamesOf(target, kind)].filter(([, now]) => Object.hasOwn(stubbed, now));
    return {
      ...Object.fromEntries(renamed.map(([old, now]) => [old, own(stubbed, now) as T])),
      ...stubbed,
    };
  };
  return {
    ...visit,
    stubs: { tags: alias(stubs?.tags, 'tag'), variables: alias(stubs?.variables, 'variable') },
  };
}

export async function compareBehaviour(
  target: Target,
  scenarios: readonly WrittenScenario[],
  states: States,
): Promise<ScenarioChange[]> {
  const { secrets, isSensitive } = states;
  const renames = [...states.renames]
    .filter(([old]) => old.startsWith('tag:'))
    .map(([old, now]) => [parseKey(old).name, parseKey(now).name] as const);
  const before = withGalleryText(states.before, states.after);
  const after = withGalleryText(states.after, before);
  const oldNames = new Map(renames.map(([old, now]) => [now, old]));
  // Tags start in the order of their ids, which a deploy does not change.
  const rank = new Map([...before.keys()].map((key, index) => [key, index]));
  const rankOf = (one: Entity) =>
    rank.get(one.kind === 'tag' ? `tag:${oldNames.get(one.name) ?? one.name}` : keyOf(one)) ??
    rank.size;
  const ordered = entitiesOf([...after.values()].sort((a, b) => rankOf(a) - rankOf(b)));
  const replayOld = replayer(before, target.id, secrets);
  const replayNew = replayer(ordered, target.id, secrets);
  const definition = isSensitive ? JSON.stringify([...target.entities.values()]) : '';

  function stepChanges(
    was: StepTrace,
    is: StepTrace,
    written: WrittenScenario,
    isPublic: (text: string) => boolean,
  ): TagChange[] {
    const newNames = new Map(renames);
    const [oldPage, newPage] = [pageEntities(written, before), pageEntities(written, after)];
    const names = [
      ...is.runs.map(({ tag }) => tag),
      ...was.runs.map(({ tag }) => newNames.get(tag) ?? tag),
    ];
    return [...new Set(names)].flatMap((name): TagChange[] => {
      const old = oldNames.get(name) ?? name;
      return tagChanges(
        { name: old, tag: oldPage.get(`tag:${old}`), trace: was },
        { name, tag: newPage.get(`tag:${name}`), trace: is },
        isPublic,
      ).map((change) => ({ ...change, effect: `${name} ${change.effect}` }));
    });
  }

  const changes: ScenarioChange[] = [];
  for (const written of scenarios.filter((one) => appliesTo(one, target))) {
    const { name, visit, problems } = scenarioFor(written, target);
    if (problems.length > 0) continue;
    const was = await replayOld(withOldNames(visit, target), written.loadOrder);
    const is = await replayNew(visit, written.loadOrder);
    // An old secret cannot be recognised, so show only text that is in the repository.
    const repository = definition + JSON.stringify(visit);
    const isPublic = (text: string) =>
      !isSensitive || repository.includes(JSON.stringify(text).slice(1, -1));
    const found = new Map<string, { steps: number[]; change: TagChange }>();
    is.steps.forEach((step, index) => {
      for (const change of was.steps[index]
        ? stepChanges(was.steps[index], step, written, isPublic)
        : []) {
        const id = JSON.stringify(change);
        const { steps } = found.get(id) ?? { steps: [] };
        found.set(id, { steps: [...new Set([...steps, index + 1])], change });
      }
    });
    for (const { steps, change } of found.values()) {
      const where = `in '${name}' (step${steps.length > 1 ? 's' : ''} ${steps.join(', ')})`;
      const { cause = '', ...data } = change;
      changes.push({ scenario: name, message: `${data.effect} ${where}${cause}`, ...data });
    }
    const stopped = is.stopped ?? was.stopped;
    if (stopped !== undefined) {
      const state = is.stopped === undefined ? 'old' : 'new';
      const message = `'${name}' does not finish on the ${state} container${isSensitive ? '' : `: ${stopped}`}`;
      changes.push({ scenario: name, message });
    }
  }
  return changes;
}
