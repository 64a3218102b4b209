/** Plans and comparisons for a terminal. */
import { KINDS, label } from '../../model/kinds.js';
import { targetLabel } from '../../model/target.js';
import { plural, printable } from '../../model/text.js';
import { SIGNS, type Change } from '../../plan/diff.js';
import { againstLive, type Comparison, type Named, type Plan } from '../../plan/plan.js';
import { changeLines, fieldLines, type Line } from './field-lines.js';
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
/** The sections of a template that only GTM's editor uses. */
const EDITOR_SECTIONS = ['fields', 'tests', 'notes'];

/** Hides a new template's editor sections, so that its code and permissions are easy to find. */
function withoutEditorSections(change: Change): Change {
  if (change.kind !== 'template' || change.action !== 'create') return change;
  const fields = change.fields.map((field) =>
    EDITOR_SECTIONS.includes(field.path.join()) && typeof field.after === 'string'
      ? { ...field, after: `(${plural(field.after.split('\n').length, 'line')})` }
      : field,
  );
  return { ...change, fields };
}

/** `shownFor` gives the container for which the same change was already shown. */
export function changesText(
  changes: readonly Change[],
  style: Style,
  shownFor?: (change: Change) => string | undefined,
): string[] {
  return changes.flatMap((change) => {
    const { action, kind, name, type, renamedFrom } = change;
    const subject =
      renamedFrom === undefined
        ? label(change)
        : `${KINDS[kind].noun} "${renamedFrom}" renamed to "${name}"`;
    const lines = changeLines(withoutEditorSections(change));
    const earlier = lines.length > REPEATED_LINES ? shownFor?.(change) : undefined;
    const heading = colouredLine(SIGNS[action], style.colour.bold(printable(subject)), style);
    const aside = `${type ? ` (${type})` : ''}${earlier ? `, the same as in ${earlier}` : ''}`;
    return [
      `  ${heading}${aside && style.colour.dim(printable(aside))}`,
      ...linesText(earlier ? [] : lines, style),
    ];
  });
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
    ...section('Not in the definition, and left alone:', named(unmanaged)),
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
    ...section(
      'In the scenarios:',
      (plan.behaviour ?? []).map(({ message }) => `    ${printable(message)}`),
    ),
    ...('unmanaged' in plan ? notesOf(plan, style) : []),
    ...(body.length > 0 ? [`\nPlan: ${summary}.`] : []),
  ].join('\n');
}

export function plansText(plans: readonly (Comparison | Plan)[], style: Style): string {
  const shown = new Map<string, string>();
  return plans.map((plan) => planText(plan, style, shown)).join('\n\n');
}
