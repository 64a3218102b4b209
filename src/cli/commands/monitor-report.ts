import { UserError } from '../../model/problem.js';
import { command } from '../command.js';
import { container, format } from '../options.js';
import { containerIds, openStore, store } from '../../operations/monitor/store.js';

const UNIT_MS: Record<string, number> = { m: 60_000, h: 3_600_000, d: 86_400_000 };

export const report = command({
  command: 'report',
  describe: 'Show tag health by version, and flag what the current version broke',
  options: {
    ...store,
    since: {
      type: 'string',
      requiresArg: true,
      default: '24h',
      describe: 'A period (90m, 24h, 7d) or a date (2026-03-01, 2026-03-01T12:00Z)',
    },
    container: { ...container.container, describe: 'Only this container id (repeatable)' },
    ignore: {
      type: 'string',
      array: true,
      requiresArg: true,
      describe: 'Never flag tags of this name; * is a wildcard (repeatable)',
    },
    ...format(),
    'exit-code': { type: 'boolean', describe: 'Exit 2 when a tag is flagged' },
  },
  examples: [
    ['gtmctl monitor report', 'The last 24 hours, from the file'],
    ['gtmctl monitor report --container GTM-AAAAAAA --exit-code', 'Fail a job on a broken tag'],
  ],
  async run(args, context) {
    const since = startOf(args.since);
    const containers = await containerIds(args.container);
    const { readHealth } = await import('../../monitor/health.js');
    const { renderHealth } = await import('../../report/health.js');
    const rows = await openStore(args, context);
    const health = await readHealth(rows, { since, containers, ignore: args.ignore });

    if (args.format === 'json') context.json(health);
    else context.out(renderHealth(health, args.format));
    return args['exit-code'] && health.containers.some(({ flags }) => flags.length > 0) ? 2 : 0;
  },
});

function startOf(since: string): Date {
  const [, count, unit = ''] = /^(\d{1,5})([mhd])$/.exec(since) ?? [];
  const unitMs = UNIT_MS[unit];
  if (unitMs) return new Date(Date.now() - Number(count) * unitMs);
  // Date would also make something of "7", and of February 31.
  const day = since.slice(0, 10);
  const date = new Date(since);
  if (date.toJSON() && new Date(day).toJSON()?.startsWith(`${day}T`)) return date;
  throw new UserError(
    `--since "${since}" is neither a period nor a date.`,
    'Write 90m, 24h, 7d, 2026-03-01 or 2026-03-01T12:00Z.',
  );
}
