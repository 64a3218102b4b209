import { code, codeBlock, table } from './format/markdown.js';
import { plural, printable } from '../model/text.js';
import type { ContainerHealth, Health } from '../monitor/health.js';
import type { Flag } from '../monitor/regressions.js';
import type { Sample } from '../monitor/statistics.js';

/** How a format shows things. `name` is the only way in for text that a hit supplied. */
interface Style {
  heading(text: string): string;
  name(text: string): string;
  command(text: string): string;
  /** The last column is the tag, and the others are numbers. */
  table(rows: string[][]): string;
}

const text: Style = {
  heading: (heading) => heading,
  name: printable,
  command: (command) => `  ${command}`,
  table(rows) {
    const widths = COLUMNS.slice(0, -1).map((_, column) =>
      rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
    );
    return rows
      .map((row) => `  ${row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  ')}`)
      .join('\n');
  },
};

const markdown: Style = {
  heading: (heading) => `### ${heading}`,
  name: code,
  command: (command) => codeBlock(command, 'sh'),
  table: ([head = [], ...rows]) => table(head, rows, COLUMNS.length - 1),
};

const COLUMNS = ['Version', 'Fires', 'Failed', 'Median', '95th', 'Tag'];

export function renderHealth(health: Health, format: 'text' | 'markdown'): string {
  const style = format === 'text' ? text : markdown;
  const { containers, since, unreadableLines, omittedRows } = health;
  return [
    containers.length > 0 ? `Tag health since ${since}` : `No hits since ${since}.`,
    ...containers.flatMap((container) => section(container, style)),
    unreadableLines > 0 && `Skipped ${plural(unreadableLines, 'unreadable line')}.`,
    omittedRows > 0 && `Left out ${plural(omittedRows, 'row')} with rare names, to bound memory.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function section(container: ContainerHealth, style: Style): string[] {
  const rows = container.versions.flatMap(({ version, tags }) =>
    tags.map((tag) => [
      String(version ?? '-'),
      String(tag.fires),
      percent(tag),
      tag.medianMs === null ? '-' : `${tag.medianMs} ms`,
      tag.p95Ms === null ? '-' : `${tag.p95Ms} ms`,
      label(tag.id, tag.name, style),
    ]),
  );
  return [
    style.heading(container.id ?? 'Hits with no container id'),
    rows.length > 0 ? style.table([COLUMNS, ...rows]) : '',
    verdict(container),
    container.flags.map((flag) => `- ${finding(flag, style)}`).join('\n'),
    container.rollback ? `To go back:\n\n${style.command(container.rollback)}` : '',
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

function finding({ kind, tagId, tagName, previous, current, pValue }: Flag, style: Style): string {
  const tag = label(tagId, tagName, style);
  const p = pValue < 1e-6 ? 'p < 0.000001' : `p = ${pValue.toPrecision(1)}`;
  const rate = (sample: Sample) => `${percent(sample)} of ${plural(sample.fires, 'fire')}`;
  return kind === 'failing'
    ? `Fails more: ${tag}, from ${rate(previous)} to ${rate(current)} (${p})`
    : `Fell silent: ${tag}, from ${plural(previous.fires, 'fire')} to ${current.fires} (${p})`;
}

function label(id: string, name: string | null, style: Style): string {
  const shownId = `id ${/^\d+$/.test(id) ? id : style.name(id)}`;
  return name === null ? shownId : `${style.name(name)} (${shownId})`;
}

function percent({ fires, failures }: Sample): string {
  return `${((failures / fires) * 100).toFixed(1)}%`;
}
