/** What the `gallery` commands found or did. */
import { label } from '../model/kinds.js';
import type { Problem } from '../model/problem.js';
import { listOf, plural, printable, shellWord } from '../model/text.js';
import type { AffectedEntity, FieldChange } from '../plan/template-update.js';
import type { ReportedTest } from '../simulate/scenario/report.js';
import { clip } from './format/fit.js';
import { groupBy } from './format/group-by.js';
import { shortPath, type Style } from './format/style.js';
import { textTable } from './format/table.js';
import { summaryOf, testsText } from './tests.js';

type Permissions = { id: string; grants: string[] }[];

export interface PinStatus {
  name: string;
  /** `OWNER/REPOSITORY` */
  repository: string;
  pinned: string;
  newest: string;
  /** The versions after the pinned one, newest first. */
  releases: { version: string; notes: string }[];
}

export interface AddedTemplate extends Pick<PinStatus, 'name' | 'repository'> {
  version: string;
  permissions: Permissions;
  /** Absolute paths. */
  files: string[];
}

export interface UpdatedTemplate extends PinStatus {
  /** Those that the pinned version did not have. */
  permissions: Permissions;
  affected: AffectedEntity[];
}

export interface GalleryUpdate {
  templates: UpdatedTemplate[];
  /** What scenarios do differently on the new versions. */
  behaviour: { container: string; message: string }[];
  scenarios: ReportedTest[];
  /** Absolute paths. */
  files: string[];
  problems: Problem[];
}

const short = (version: string) => version.slice(0, 7);
const indent = (line: string) => `  ${line}`;
const section = (title: string, lines: readonly string[]) =>
  lines.length > 0 ? [`${title}:`, ...lines.map(indent)] : [];
const permissionLines = (permissions: Permissions) =>
  permissions.flatMap(({ id, grants }) => [id, ...grants.map(indent)]);
const filesText = (files: readonly string[], { cwd }: Style) =>
  listOf(files.map((file) => shortPath(file, cwd)));

export function addedText(added: AddedTemplate, style: Style): string {
  const { name, repository, version, permissions, files } = added;
  return [
    `Added the template "${name}": ${repository} at ${short(version)}.`,
    ...section('Its permissions', permissionLines(permissions)),
    `Wrote ${filesText(files, style)}.`,
    `For its fields and an example: gtmctl types ${shellWord(name)}`,
  ]
    .map(printable)
    .join('\n');
}

export function outdatedText(templates: readonly PinStatus[]): string {
  const outdated = templates.filter(({ releases }) => releases.length > 0);
  const summary = `Checked ${plural(templates.length, 'gallery template')}: ${outdated.length} outdated.`;
  if (outdated.length === 0) return summary;
  const rows = outdated.map(({ name, repository, pinned, newest, releases }) => [
    name,
    repository,
    short(pinned),
    short(newest),
    String(releases.length),
  ]);
  const head = ['Template', 'Repository', 'Pinned', 'Newest', 'Behind'];
  return `${textTable([head, ...rows])}\n\n${summary} To see what changes: gtmctl gallery update --dry-run`;
}

function fieldText(one: FieldChange): string {
  const shown = (value?: string) => (value === undefined ? 'nothing' : JSON.stringify(clip(value)));
  switch (one.change) {
    case 'removed':
      return `sets ${one.field}, which the template no longer has`;
    case 'choiceRemoved':
      return `sets ${one.field} to ${shown(one.value)}, which is no longer a choice`;
    case 'default':
      return `${one.isSet ? 'sets' : 'does not set'} ${one.field}, whose default was ${shown(one.before)} and is now ${shown(one.after)}`;
    case 'added':
      return `does not set the new field ${one.field}, whose default is ${shown(one.after)}`;
  }
}

function templateLines({ releases, permissions, affected }: UpdatedTemplate): string[] {
  const notes = releases.flatMap(({ version, notes: text }) =>
    (text || 'No notes.')
      .split(/\r?\n/)
      .map((line, index) => `${index === 0 ? short(version) : ' '.repeat(7)}  ${line}`),
  );
  const alike = groupBy(affected, ({ fields }) => JSON.stringify(fields));
  return [
    ...section('Change notes', notes),
    ...section('New permissions', permissionLines(permissions)),
    ...alike.flatMap((same) =>
      section(
        `${same.length > 1 ? 'Each of the' : 'The'} ${same.map(label).join(', ')}`,
        same[0].fields.map(fieldText),
      ),
    ),
  ];
}

function replayText({ behaviour, scenarios }: GalleryUpdate, { colour }: Style): string[] {
  if (scenarios.length === 0) return ['There is no scenario to replay.'];
  const changes = groupBy(behaviour, ({ message }) => message).map(
    (same) =>
      `${same[0].message} (${listOf(
        same.map(({ container }) => container),
        3,
      )})`,
  );
  const report = { passed: scenarios.every(({ passed }) => passed), tests: scenarios, unfired: [] };
  return [
    ...section('In the scenarios', changes).map(printable),
    report.passed ? summaryOf(report) : testsText(report, colour),
  ];
}

export function updateText(update: GalleryUpdate, dryRun: boolean, style: Style): string {
  if (update.templates.length === 0) return 'Nothing was updated.';
  const templates = update.templates.map((one) => [
    style.colour.bold(
      printable(`${one.name} (${one.repository}): ${short(one.pinned)} → ${short(one.newest)}`),
    ),
    ...templateLines(one).map(printable).map(indent),
  ]);
  const files = printable(`${dryRun ? 'Would write' : 'Wrote'} ${filesText(update.files, style)}.`);
  return [...templates, replayText(update, style), [files]]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
