/** Plans and comparisons for a terminal. */
import { KINDS, label } from '../../model/kinds.js';
import { targetLabel } from '../../model/target.js';
import { plural, printable } from '../../model/text.js';
import { SIGNS, type Change } from '../../plan/diff.js';
import { againstLive, type Comparison, type Named, type Plan } from '../../plan/plan.js';
import { changeLines, fieldLines, withShortTemplate, type Line } from './field-lines.js';
import type { Style } from '../format/style.js';

function colouredLine(sign: Line['sign'], text: string, { colour }: Style): string {
  const tint = { '+': colour.green, '-': colour.red, '~': colour.yellow, ' ': colour.dim }[sign];
  return tint(`${sign} ${text}`);
}

const linesText = (lines: Line[], style: Style) =>
  lines.map(
    ({ sign, depth, text }) => `${'    '.repeat(depth)}      ${colouredLine(sign, text, style)}`,
  );

/** A change longer than this is shown for the first container that has it. Later ones refer to that. */
const REPEATED_LINES = 4;
/** Without --verbose, new code shows this many lines, and a plan longer than that only names what is new. */
const [NEW_CODE_LINES, LONG_PLAN_LINES] = [12, 400];

/** An edit is never folded: it is what a reviewer is there to read. */
function foldedLines(change: Change, { verbose }: Style): Line[] {
  if (verbose || change.action !== 'create') return changeLines(change);
  return withShortTemplate(change).fields.flatMap((field) => {
    const lines = changeLines({ action: 'create', fields: [field] });
    const more = lines.length - 1 - NEW_CODE_LINES;
    if (typeof field.after !== 'string' || more < 4) return lines;
    return [
      ...lines.slice(0, -more),
      { sign: ' ', depth: 1, text: `… ${more} more lines, which --verbose shows` },
    ];
  });
}

/** `shownFor` gives the container for which the same change was already shown. */
export function changesText(
  changes: readonly Change[],
  style: Style,
  shownFor?: (change: Change) => string | undefined,
): string[] {
  const all = changes.map((change) => foldedLines(change, style));
  const isLong =
    !style.verbose &&
    all.reduce((sum, { length }) => sum + length, 0) > LONG_PLAN_LINES &&
    changes.some(({ action }) => action === 'create');
  const text = changes.flatMap((change, index) => {
    const { action, kind, name, type, renamedFrom } = change;
    const subject =
      renamedFrom === undefined
        ? label(change)
        : `${KINDS[kind].noun} "${renamedFrom}" renamed to "${name}"`;
    const lines = isLong && action === 'create' ? [] : (all[index] ?? []);
    const earlier = lines.length > REPEATED_LINES ? shownFor?.(change) : undefined;
    const heading = colouredLine(SIGNS[action], style.colour.bold(printable(subject)), style);
    const aside = `${type ? ` (${type})` : ''}${earlier ? `, the same as in ${earlier}` : ''}`;
    return [
      `  ${heading}${aside && style.colour.dim(printable(aside))}`,
      ...linesText(earlier ? [] : lines, style),
    ];
  });
  return isLong
    ? [...text, style.colour.dim('  New entities are only named. --verbose shows their fields.')]
    : text;
}

export const ownChanges = (plan: Comparison | Plan) => [
  ...plan.changes,
  ...('environments' in plan ? plan.environments : []),
];

/** `3 to create, 1 to update, 0 to delete` */
export function changeCounts(changes: readonly Pick<Change, 'action'>[]): string {
  const actions = Object.keys(SIGNS);
  return actions
    .map((action) => `${changes.filter((change) => change.action === action).length} to ${action}`)
    .join(', ');
}

export function titleOf({ container, name }: Pick<Comparison, 'container' | 'name'>): string {
  return targetLabel({ id: container, name, file: 'Container' });
}

const named = (entities: readonly Named[]) =>
  entities.map((entity) => `    ${printable(label(entity))}`);

function restoreLines({ restore, liveVersion }: Plan): string[] {
  if (!restore) return [];
  const { from, rolledBackFrom } = restore;
  const earlier = `Version ${liveVersion} was itself the result of a rollback, from version ${rolledBackFrom}.`;
  return [`\nThis restores from version ${from}.`, ...(rolledBackFrom ? [earlier] : [])];
}

const MOST_UNMANAGED = 20;
const shortened = (lines: string[], { verbose }: Style) =>
  verbose || lines.length <= MOST_UNMANAGED + 1
    ? lines
    : [
        ...lines.slice(0, MOST_UNMANAGED),
        `    … and ${lines.length - MOST_UNMANAGED} more, which --verbose shows`,
      ];
const section = (heading: string, lines: string[]) =>
  lines.length > 0 ? [['', heading, ...lines].join('\n')] : [];

export const COLLECTION_NOTES = {
  off: 'If GTM adds its two Google tag configs, they stay for the destination tag, with automatic collection of personal data switched off.',
  on: 'If GTM adds a destination tag and two Google tag configs, `serverAdded: keep` publishes them, with automatic collection of personal data on.',
};

function notesOf(plan: Plan, style: Style): string[] {
  const {
    handMade,
    liveVersion,
    unpublished,
    discarded,
    unmanaged,
    liveChanges = [],
    automaticCollection,
  } = plan;
  const byHand = `Live version ${liveVersion} was made by hand, outside gtmctl.`;
  const overwrites = handMade?.certain
    ? 'This plan overwrites its edits to:'
    : 'This plan overwrites whatever was edited in:';
  const { yellow } = style.colour;
  return [
    ...section(
      yellow(`Publishing the workspace would then change ${againstLive(liveVersion)}:`),
      changesText(liveChanges, style),
    ),
    ...(automaticCollection ? [`\n${COLLECTION_NOTES[automaticCollection]}`] : []),
    ...section(yellow(`${byHand} ${overwrites}`), named(handMade?.overwritten ?? [])),
    ...(handMade?.overwritten.length === 0 ? [`\n${byHand}`] : []),
    ...section(
      yellow('Unpublished changes outside the definition, which publishing would also ship:'),
      changesText(unpublished, style),
    ),
    ...section(yellow('Unpublished changes that the definition replaces:'), named(discarded)),
    ...section('Not in the definition, and left alone:', shortened(named(unmanaged), style)),
    ...section(
      yellow('Both of these would fire. If one is a new name for the other, add `renamedFrom`:'),
      unmanaged.flatMap(({ name, sameAs }) =>
        sameAs === undefined ? [] : `    ${printable(`tag "${sameAs}" repeats "${name}"`)}`,
      ),
    ),
  ];
}

function planText(plan: Comparison | Plan, style: Style, shown: Map<string, string>): string {
  const shownFor = (change: Change) => {
    const id = JSON.stringify(change);
    const earlier = shown.get(id);
    if (earlier === undefined) shown.set(id, titleOf(plan));
    return earlier;
  };
  const environments = 'environments' in plan ? plan.environments : [];
  const body = [
    ...changesText(plan.changes, style, shownFor),
    ...environments.flatMap(({ action, name, fields }) => [
      `  ${colouredLine(SIGNS[action], printable(`environment "${name}"`), style)}`,
      ...linesText(fields.flatMap(fieldLines), style),
    ]),
  ];
  const title = `${style.colour.bold(printable(titleOf(plan)))}, against ${printable(plan.against)}`;
  const isUnpublished = 'liveChanges' in plan && Boolean(plan.liveChanges?.length);
  const summary = changeCounts(ownChanges(plan));
  return [
    ...(body.length > 0
      ? [`${title}\n`, ...body]
      : [`${title}: ${isUnpublished ? 'Nothing to write.' : 'No changes.'}`]),
    ...('restore' in plan ? restoreLines(plan) : []),
    ...section(
      'In the scenarios:',
      (plan.behaviour ?? []).map(({ message }) => `    ${printable(message)}`),
    ),
    ...section(
      'In the data layer contract:',
      (plan.contract ?? []).map(({ event = 'every event', field, change, breaks }) =>
        printable(
          `    ${[event, field].filter(Boolean).join(', ')}: ${change}${breaks ? ' (breaking)' : ''}`,
        ),
      ),
    ),
    ...('unmanaged' in plan ? notesOf(plan, style) : []),
    ...(body.length > 0 ? [`\nPlan: ${summary}.`] : []),
  ].join('\n');
}

export const passedOverText = (count: number) =>
  `Passed over ${plural(count, 'container')} whose definition has not changed. Edits made there in GTM do not show.`;

export function plansText(
  plans: readonly (Comparison | Plan)[],
  style: Style,
  passedOver = 0,
): string {
  const shown = new Map<string, string>();
  const texts = plans.map((plan) => planText(plan, style, shown));
  return [...texts, ...(passedOver > 0 ? [passedOverText(passedOver)] : [])].join('\n\n');
}
