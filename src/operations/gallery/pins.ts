/** The gallery templates of some definitions, each beside its repository. */
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import type { Entity, Gallery, Key } from '../../model/entity.js';
import { getOrAdd } from '../../model/objects.js';
import { problemsIn, warning, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { differingParts } from '../../plan/template-update.js';
import type { Run } from '../run.js';
import { withScratchFolder } from '../scratch-folder.js';
import { isVersion, Repository, sourceName, type Release } from './repository.js';

export interface Pin {
  key: Key;
  entity: Entity;
  gallery: Gallery;
  /** The containers that inherit this pin and its vendored file. */
  targets: [Target, ...Target[]];
  /** The vendored file. */
  file?: string;
}

export function pinsOf(targets: readonly Target[]): Pin[] {
  const pins = new Map<string, Pin>();
  for (const target of targets) {
    for (const [key, entity] of target.entities) {
      const { gallery } = entity;
      if (!gallery) continue;
      const file = target.declarations.get(key)?.file;
      const id = JSON.stringify([key, gallery, file, target.locate(key, ['gallery', 'version'])]);
      const pin = pins.get(id);
      if (pin) pin.targets.push(target);
      else pins.set(id, { key, entity, gallery, file, targets: [target] });
    }
  }
  return [...pins.values()];
}

export const locationOf = ({ key, targets: [target] }: Pin, ...path: string[]) =>
  target.locate(key, path);

/** Visits each pin. One that fails adds to `problems`, and the others go on. */
export function withRepositories<T>(
  pins: readonly Pin[],
  problems: Problem[],
  run: Run,
  visit: (pin: Pin, repository: Repository) => T[],
): Promise<T[]> {
  return withScratchFolder((scratch) => {
    const repositories = new Map<string, Repository>();
    const results = pins.flatMap((pin) => {
      const clone = () => new Repository(pin.gallery, mkdtempSync(join(scratch, 'gallery-')), run);
      try {
        return visit(pin, getOrAdd(repositories, sourceName(pin.gallery).toLowerCase(), clone));
      } catch (cause) {
        const at = locationOf(pin, 'gallery');
        problems.push(...problemsIn(cause).map((one) => ({ ...one, at: one.at ?? at })));
        return [];
      }
    });
    return Promise.resolve(results);
  });
}

/** Newest first. Only the newest, when the pin is none of the published versions. */
export function releasesSince({ gallery }: Pin, { releases }: Repository): Release[] {
  const index = releases.findIndex(({ version }) => isVersion(gallery.version, version));
  return releases.slice(0, index < 0 ? 1 : index);
}

export interface Mismatch {
  problem: Problem;
  /** The file is no published version, so it may hold somebody's work. */
  isEdited: boolean;
}

/** Tests and rules read the vendored file, while GTM runs the pinned version. */
export function vendoredMismatch(pin: Pin, repository: Repository): Mismatch | undefined {
  const { entity, gallery } = pin;
  const vendored = entity.templateData;
  if (vendored === undefined || gallery.isModified) return undefined;
  const pinned = repository.templateAt(gallery.version);
  const parts = pinned === undefined ? undefined : differingParts(pinned, vendored);
  if (parts?.length === 0) return undefined;
  const actual = repository.releases.find(
    ({ version }) => differingParts(repository.templateAt(version) ?? '', vendored).length === 0,
  );
  const cause = parts
    ? `it differs in its ${parts.join(' and ')}`
    : `${repository.name} has no such commit`;
  const problem = warning(
    `The file of the template "${entity.name}" does not belong to the pinned version ${gallery.version}: ${cause}.`,
    actual
      ? `It is version ${actual.version}. \`gtmctl gallery update\` sets both to the newest.`
      : 'If it was edited on purpose, set `gallery.isModified: true` to deploy it. `gtmctl gallery update --force` replaces it.',
    locationOf(pin, 'file'),
  );
  return { problem, isEdited: !actual };
}

/** The problems that an edit brings. Lines move, so they are compared without their places. */
export function newProblems(before: readonly Problem[], after: readonly Problem[]): Problem[] {
  const known = new Set(before.map(({ message }) => message));
  return after.filter(({ message }) => !known.has(message));
}
