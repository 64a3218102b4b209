/** The monitor's report as text and Markdown. */
import { paragraphs } from './format/fit.js';
import { plural, printable } from '../model/text.js';
import type { ContainerHealth, Health } from '../monitor/health.js';
import type { Flag } from '../monitor/regressions.js';
import type { Sample } from '../monitor/statistics.js';
import { code, codeBlock, table } from './format/markdown.js';
import { textTable } from './format/table.js';

/** How a format shows things. All text that came from a hit must go through `name`. */
interface Markup {
  heading(text: string): string;
  name(text: string): string;
  command(text: string): string;
  /** The last column is the tag, and the others are numbers. */
  table(rows: string[][]): string;
}

const text: Markup = {
  heading: (heading) => heading,
  name: printable,
  command: (command) => `  ${command}`,
  table: (rows) => textTable(rows, COLUMNS.length - 1).replace(/^/gm, '  '),
};

const markdown: Markup = {
  heading: (heading) => `### ${heading}`,
  name: code,
  command: (command) => codeBlock(command, 'sh'),
  table: ([head = [], ...rows]) => table(head, rows, COLUMNS.length - 1),
};

const COLUMNS = ['Version', 'Fires', 'Failed', 'Median', '95th', 'Tag'];

export function renderHealth(health: Health, format: 'text' | 'markdown'): string {
  const markup = format === 'text' ? text : markdown;
  const { containers, since, unreadableLines, omittedRows } = health;
  return paragraphs(
    containers.length > 0 ? `Tag health since ${since}` : `No hits since ${since}.`,
    ...containers.flatMap((container) => section(container, markup)),
    unreadableLines > 0 && `Skipped ${plural(unreadableLines, 'unreadable line')}.`,
    omittedRows > 0 && `Left out ${plural(omittedRows, 'row')} with rare names, to bound memory.`,
  );
}

function section(container: ContainerHealth, markup: Markup): string[] {
  const rows = container.versions.flatMap(({ version, tags }) =>
    tags.map((tag) => [
      String(version ?? '-'),
      String(tag.fires),
      percent(tag),
      tag.medianMs === null ? '-' : `${tag.medianMs} ms`,
      tag.p95Ms === null ? '-' : `${tag.p95Ms} ms`,
      label(tag.id, tag.name, markup),
    ]),
  );
  return [
    markup.heading(container.id ?? 'Hits with no container id'),
    rows.length > 0 ? markup.table([COLUMNS, ...rows]) : '',
    verdict(container),
    container.flags.map((flag) => `- ${flagText(flag, markup)}`).join('\n'),
    container.rollback ? `To go back:\n\n${markup.command(container.rollback)}` : '',
  ];
}

function verdict(container: ContainerHealth): string {
  const { currentVersion: current, previousVersion: previous, flags, versions } = container;
  switch (container.verdict) {
    case 'regressed':
      return `Version ${current} is worse than version ${previous} for ${plural(flags.length, 'tag')}:`;
    case 'unflagged':
      return `No tag is flagged in version ${current}, compared with version ${previous}.`;
    case 'rolledBack':
      return `Traffic went back from version ${previous} to version ${current}. A rollback is not compared.`;
    case 'notCompared':
      if (versions.length === 0) return 'No hits.';
      if (container.id === null) return 'Not compared: that needs a container id and version.';
      return current === null
        ? 'Not compared: no version has enough events yet.'
        : `Not compared: no version before ${current} has enough events in this period.`;
  }
}

function flagText(
  { kind, tagId, tagName, previous, current, pValue }: Flag,
  markup: Markup,
): string {
  const tag = label(tagId, tagName, markup);
  const p = pValue < 1e-6 ? 'p < 0.000001' : `p = ${pValue.toPrecision(1)}`;
  const rate = (sample: Sample) => `${percent(sample)} of ${plural(sample.fires, 'fire')}`;
  return kind === 'failing'
    ? `Fails more: ${tag}, from ${rate(previous)} to ${rate(current)} (${p})`
    : `Fell silent: ${tag}, from ${plural(previous.fires, 'fire')} to ${current.fires} (${p})`;
}

function label(id: string, name: string | null, markup: Markup): string {
  const shownId = `id ${/^\d+$/.test(id) ? id : markup.name(id)}`;
  return name === null ? shownId : `${markup.name(name)} (${shownId})`;
}

function percent({ fires, failures }: Sample): string {
  return `${((failures / fires) * 100).toFixed(1)}%`;
}
