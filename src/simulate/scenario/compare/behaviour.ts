/** What scenarios do differently on two states of a container. Their expectations play no part. */
import { entitiesOf, keyOf, type Entities, type Entity, type Key } from '../../../model/entity.js';
import { parseKey } from '../../../model/kinds.js';
import { own } from '../../../model/objects.js';
import type { Secrets } from '../../../model/secrets.js';
import type { Target } from '../../../model/target.js';
import type { StepTrace, Visit } from '../../page/visit.js';
import { tagChanges, type Change } from './tag-changes.js';
import type { Written } from '../read/file.js';
import { renamesOf } from '../read/names.js';
import { replayer } from '../run/replay.js';
import { appliesTo, scenarioFor } from '../read/scenario.js';

interface Sides {
  before: Entities;
  after: Entities;
  /** Old key → new key. */
  renames: ReadonlyMap<Key, Key>;
  /** The values that the two sides hold in place of placeholders. */
  secrets: Secrets;
  /** Whether either side may hold a secret, known to us or not. */
  isSensitive: boolean;
}

/** GTM has the text of a gallery template that a definition only names. Both sides get it. */
function withGalleryText(side: Entities, other: Entities): Entities {
  return new Map(
    Array.from(side, ([key, entity]) => {
      const { gallery, templateData } = other.get(key) ?? {};
      const isSame = gallery && !gallery.isModified && gallery.version === entity.gallery?.version;
      return [key, isSame && !entity.templateData ? { ...entity, templateData } : entity];
    }),
  );
}

/** A stub is written with the new names. */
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
  scenarios: readonly Written[],
  sides: Sides,
): Promise<{ scenario: string; message: string }[]> {
  const { secrets, isSensitive } = sides;
  const renames = [...sides.renames]
    .filter(([old]) => old.startsWith('tag:'))
    .map(([old, now]) => [parseKey(old).name, parseKey(now).name] as const);
  const [before, after] = [
    withGalleryText(sides.before, sides.after),
    withGalleryText(sides.after, sides.before),
  ];
  const oldNames = new Map(renames.map(([old, now]) => [now, old]));
  // Tags start in the order of their ids, which a deploy does not change.
  const rank = new Map([...before.keys()].map((key, index) => [key, index]));
  const rankOf = (one: Entity) =>
    rank.get(one.kind === 'tag' ? `tag:${oldNames.get(one.name) ?? one.name}` : keyOf(one)) ??
    rank.size;
  const ordered = entitiesOf([...after.values()].sort((a, b) => rankOf(a) - rankOf(b)));
  const [replayOld, replayNew] = [
    replayer(before, target.id, secrets),
    replayer(ordered, target.id, secrets),
  ];
  const definition = isSensitive ? JSON.stringify([...target.entities.values()]) : '';

  function stepChanges(
    was: StepTrace,
    is: StepTrace,
    isPublic: (text: string) => boolean,
  ): Change[] {
    const newNames = new Map(renames);
    const names = [
      ...is.runs.map(({ tag }) => tag),
      ...was.runs.map(({ tag }) => newNames.get(tag) ?? tag),
    ];
    return [...new Set(names)].flatMap((name): Change[] => {
      const old = oldNames.get(name) ?? name;
      return tagChanges(
        { name: old, tag: before.get(`tag:${old}`), trace: was },
        { name, tag: after.get(`tag:${name}`), trace: is },
        isPublic,
      ).map(([what, why]) => [`${name} ${what}`, why]);
    });
  }

  const changes = [];
  for (const written of scenarios.filter((one) => appliesTo(one, target))) {
    const { name, visit, problems } = scenarioFor(written, target);
    if (problems.length > 0) continue;
    const [was, is] = [await replayOld(withOldNames(visit, target)), await replayNew(visit)];
    // An old secret is one that we cannot recognise, so only what the repository spells out is shown.
    const repository = definition + JSON.stringify(visit);
    const isPublic = (text: string) =>
      !isSensitive || repository.includes(JSON.stringify(text).slice(1, -1));
    const found = new Map<string, { steps: number[]; change: Change }>();
    is.steps.forEach((step, index) => {
      for (const change of was.steps[index] ? stepChanges(was.steps[index], step, isPublic) : []) {
        const { steps } = found.get(change.join()) ?? { steps: [] };
        found.set(change.join(), { steps: [...new Set([...steps, index + 1])], change });
      }
    });
    for (const { steps, change } of found.values()) {
      const where = `in '${name}' (step${steps.length > 1 ? 's' : ''} ${steps.join(', ')})`;
      changes.push({ scenario: name, message: `${change[0]} ${where}${change[1] ?? ''}` });
    }
    const stopped = is.stopped ?? was.stopped;
    if (stopped !== undefined) {
      const side = is.stopped === undefined ? 'old' : 'new';
      const message = `'${name}' does not finish on the ${side} container${isSensitive ? '' : `: ${stopped}`}`;
      changes.push({ scenario: name, message });
    }
  }
  return changes;
}
