import type { History } from '../plan/outcome.js';
import { code, table } from './format/markdown.js';
import { textTable } from './format/table.js';

const HEADING = ['Version', 'State', 'Tags', 'Triggers', 'Variables', 'Name'];

function rowsOf({ versions }: History, show: (name: string) => string): string[][] {
  return versions.map(({ version, live, tags, triggers, variables, name }, index) => [
    version,
    live ? 'live' : index === 0 ? 'latest' : '',
    ...[tags, triggers, variables].map(String),
    name && show(name),
  ]);
}

export function historiesText(histories: readonly History[]): string {
  return histories
    .map((one) => `${one.container}\n${textTable([HEADING, ...rowsOf(one, String)])}`)
    .join('\n\n');
}

export function historiesMarkdown(histories: readonly History[]): string {
  return histories
    .map((one) => `### ${one.container}\n\n${table(HEADING, rowsOf(one, code))}`)
    .join('\n\n');
}
