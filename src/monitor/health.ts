import { isMatch } from 'matcher';
import { commandLine, rollbackCommand } from '../model/command.js';
import { sum } from './counters.js';
import { regressions, sample, type Flag } from './regressions.js';
import { percentile } from './statistics.js';
import type { Store } from './store.js';
import { activeVersions } from './active-versions.js';
import { Tally, tagName, type TagTraffic, type Traffic } from './tally.js';

/** The JSON output, of which text and Markdown are views. */
export interface Health {
  format: 1;
  since: string;
  containers: ContainerHealth[];
  unreadableLines: number;
  /** Rows with rare names that were left out to stay within memory. */
  omittedRows: number;
}

export interface ContainerHealth {
  id: string | null;
  verdict: 'regressed' | 'unflagged' | 'rolledBack' | 'notCompared';
  currentVersion: number | null;
  previousVersion: number | null;
  flags: Flag[];
  rollback: string | null;
  versions: { version: number | null; events: number; tags: TagHealth[] }[];
}

type TagHealth = ReturnType<typeof tagHealth>;

interface HealthOptions {
  since: Date;
  containers?: readonly string[];
  /** Patterns of tag names that are never flagged, such as a tag that was removed on purpose. */
  ignore?: readonly string[];
}

export async function readHealth(store: Store, options: HealthOptions): Promise<Health> {
  const { since, containers = [], ignore = [] } = options;
  const tally = new Tally(containers);
  const unreadableLines = await store.read(since.getTime(), tally);
  const traffic = tally.traffic();
  // Also report a requested container that sent nothing.
  for (const id of containers) if (!traffic.has(id)) traffic.set(id, new Map());

  const flagsOf = (previous: Traffic, current: Traffic) =>
    regressions(previous, current, tally.undercount).filter(
      (flag) => !isMatch(flag.tagName ?? flag.tagId, ignore, { caseSensitive: true }),
    );
  return {
    format: 1,
    since: since.toISOString(),
    containers: [...traffic]
      .sort(([a], [b]) => compareNames(a, b))
      .map(([id, versions]) => ({
        id,
        ...compareVersions(id, versions, flagsOf),
        versions: [...versions]
          .sort(([a], [b]) => (b ?? -1) - (a ?? -1))
          .map(([version, { events, tags }]) => ({
            version,
            events: sum(events.values()),
            tags: [...tags.values()]
              .map(tagHealth)
              .sort((a, b) => compareNames(a.name, b.name) || compareNames(a.id, b.id)),
          })),
      })),
    unreadableLines,
    omittedRows: tally.dropped,
  };
}

function compareVersions(
  id: string | null,
  versions: Map<number | null, Traffic>,
  flagsOf: (previous: Traffic, current: Traffic) => Flag[],
): Omit<ContainerHealth, 'id' | 'versions'> {
  // Without an id, the versions may be those of different containers.
  const { current, previous } = id ? activeVersions(versions) : { current: null, previous: null };
  const noFlags = { currentVersion: current, previousVersion: previous, flags: [], rollback: null };
  const before = versions.get(previous);
  const after = versions.get(current);
  if (!id || current === null || previous === null || !before || !after) {
    return { verdict: 'notCompared', ...noFlags };
  }
  // After a rollback, the newer version's tags are silent. Flagging them would suggest undoing it.
  if (current < previous) return { verdict: 'rolledBack', ...noFlags };

  const flags = flagsOf(before, after);
  if (flags.length === 0) return { verdict: 'unflagged', ...noFlags };
  const rollback = commandLine(rollbackCommand(id, String(previous)));
  return { verdict: 'regressed', ...noFlags, flags, rollback };
}

function tagHealth(tag: TagTraffic) {
  const { fires, failures } = sample(tag);
  return {
    id: tag.id,
    name: tagName(tag),
    fires,
    failures,
    failureRate: failures / fires,
    medianMs: percentile(tag.times, 50),
    p95Ms: percentile(tag.times, 95),
  };
}

const collator = new Intl.Collator('en', { numeric: true });

function compareNames(a: string | null, b: string | null): number {
  return a === null || b === null
    ? Number(a === null) - Number(b === null)
    : collator.compare(a, b);
}
