import { printable } from '../model/text.js';
import type { History } from '../plan/outcome.js';
import { code, codeBlock, table } from './format/markdown.js';
import { styleOf, type Style } from './format/style.js';
import { textTable } from './format/table.js';
import { changesText } from './plan/text.js';

const HEADING = ['Version', 'State', 'Tags', 'Triggers', 'Variables', 'Date', 'Name'];

function rowsOf({ versions, latestVersion }: History, show: (name: string) => string): string[][] {
  return versions.map(({ version, live, tags, triggers, variables, date = '', name }) => [
    version,
    live ? 'live' : version === latestVersion ? 'latest' : '',
    ...[tags, triggers, variables].map(String),
    date,
    name && show(name),
  ]);
}

/** For `--only`: each version that changed the entity, with who changed it and how. */
function changeLog({ versions }: History, style: Style): string {
  const blocks = versions.map(
    ({ version, live, date, name, commit, subject, handMade, changes = [] }) => {
      const author = handMade ? 'by hand' : commit ? `commit ${commit.slice(0, 7)}` : 'by gtmctl';
      const facts = [`Version ${version}${live ? ' (live)' : ''}`, date, author]
        .filter(Boolean)
        .join(', ');
      const title = subject ?? name;
      return [
        style.colour.bold(printable(title ? `${facts}: ${title}` : facts)),
        ...changesText(changes, style),
      ].join('\n');
    },
  );
  return blocks.join('\n\n');
}

const hasChanges = ({ versions }: History) => versions.some(({ changes }) => changes);

export function historiesText(histories: readonly History[], style: Style): string {
  const body = (one: History) =>
    hasChanges(one) ? changeLog(one, style) : textTable([HEADING, ...rowsOf(one, String)]);
  return histories.map((one) => `${one.container}\n${body(one)}`).join('\n\n');
}

export function historiesMarkdown(histories: readonly History[]): string {
  const body = (one: History) =>
    hasChanges(one)
      ? codeBlock(changeLog(one, styleOf('', false)))
      : table(HEADING, rowsOf(one, code));
  return histories.map((one) => `### ${one.container}\n\n${body(one)}`).join('\n\n');
}
