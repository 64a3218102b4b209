/** `publish`: an existing version goes live as it is. */
import type { ContainerApi } from '../../gtm/container.js';
import { listEnvironments } from '../../gtm/environments.js';
import { problemsIn, UserError } from '../../model/problem.js';
import { didYouMean } from '../../model/text.js';
import { compare } from '../../plan/diff.js';
import { maskedChanges } from '../../plan/mask.js';
import type { Outcome } from '../../plan/outcome.js';
import { againstLive, type Comparison } from '../../plan/plan.js';
import { readVersion, withSnapshot, type ReadVersion } from '../versions.js';
import { release } from './publish-gate.js';

interface Promotion {
  container: ContainerApi;
  version: ReadVersion;
  live?: string;
  comparison: Comparison;
}

export async function versionServedBy(container: ContainerApi, name: string): Promise<string> {
  const environments = await listEnvironments(container);
  const environment = environments.find((one) => one.name === name);
  if (environment?.version) return environment.version;
  const hint = didYouMean(name, environment ? [] : environments.map((one) => one.name));
  throw new UserError(
    environment
      ? `The environment "${name}" of ${container.publicId} serves no version.`
      : `${container.publicId} has no user environment "${name}".`,
    hint ??
      `Deploy to it first: ${container.session.suggest({ name: 'apply', flags: { environment: name } })}`,
  );
}

export async function preparePromotion(container: ContainerApi, id: string): Promise<Promotion> {
  const published = await container.live();
  const live = published && withSnapshot(container, published);
  const version = live?.id === id ? live : await readVersion(container, id);
  const recorded = [live?.notes?.sensitive ?? {}, version.notes?.sensitive ?? {}];
  const changes = maskedChanges(
    compare(live?.snapshot.entities ?? new Map(), version.snapshot.entities),
    { recorded },
  );
  const against = againstLive(live?.id);
  return {
    container,
    version,
    live: live?.id,
    comparison: { container: container.publicId, name: `Version ${id}`, against, changes },
  };
}

/** Never throws a UserError: the outcome holds it. */
export async function promote({ container, version, live }: Promotion): Promise<Outcome> {
  const outcome: Outcome = {
    container: container.publicId,
    status: version.id === live ? 'unchanged' : 'published',
    counts: {},
    version: version.id,
    versionUrl: container.link(`versions/${version.id}`),
    previousVersion: live,
    serverAdded: [],
    serverDefaults: [],
    mismatches: [],
    problems: [],
  };
  try {
    return version.id === live
      ? outcome
      : { ...outcome, problems: await release(container, version, live) };
  } catch (cause) {
    return {
      ...outcome,
      status: container.mayHavePublished ? 'unknown' : 'failed',
      problems: problemsIn(cause),
    };
  }
}
