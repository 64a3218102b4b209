import { UserError } from '../../model/problem.js';
import { readHealth, type Health } from '../../monitor/health.js';
import { perform } from '../run.js';
import { monitoredIds, openStore, type MonitorOptions } from './store.js';

const UNIT_MS: Record<string, number> = { m: 60_000, h: 3_600_000, d: 86_400_000 };

function startOf(since: string): Date {
  const [, count, unit = ''] = /^(\d{1,5})([mhd])$/.exec(since) ?? [];
  const unitMs = UNIT_MS[unit];
  if (unitMs) return new Date(Date.now() - Number(count) * unitMs);
  // Date would also accept "7", and February 31.
  const day = since.slice(0, 10);
  const date = new Date(since);
  if (date.toJSON() && new Date(day).toJSON()?.startsWith(`${day}T`)) return date;
  throw new UserError(
    `--since "${since}" is neither a period nor a date.`,
    'Write 90m, 24h, 7d, 2026-03-01 or 2026-03-01T12:00Z.',
  );
}

export function monitorReport(
  options: MonitorOptions & { since: string; ignore?: readonly string[] },
): Promise<Health> {
  return perform(options, async (run) => {
    const [since, containers] = [startOf(options.since), monitoredIds(options)];
    return readHealth(await openStore(options, run), { since, containers, ignore: options.ignore });
  });
}
