/**
 * Plans and comparisons as one pull-request comment. If it is too long, parts are dropped in this
 * order: unmanaged entities, warnings, ordinary details, the details of a concern, concerns, refusals.
 */
import { mergeProblems, type Problem } from '../../model/problem.js';
import { plural } from '../../model/text.js';
import { hasChanges, type Comparison, type Plan } from '../../plan/plan.js';
import { groupBy } from '../format/group-by.js';
import { code, codeBlock, htmlCode, prose, table } from '../format/markdown.js';
import { concernsOf, findInPlans, leftAlone } from './concerns.js';
import { Containers } from './containers.js';
import { diffLines, sharedChanges, type SharedChange } from './diff.js';
import { clip, COMMENT_LIMIT, fitToSize, fold, paragraphs } from '../format/fit.js';
import { changeCounts, ownChanges, passedOverText, titleOf } from './text.js';
import { problemItem } from '../problems/markdown.js';

type AnyPlan = Comparison | Plan;

interface PlanMarkdownOptions {
  cwd: string;
  /** Markdown, for under the headline. */
  note?: string;
  /** What the rules and the scenarios found. */
  problems?: readonly Problem[];
  room?: number;
  /** How many containers were not planned, as their definitions are the same. */
  passedOver?: number;
}

/** A longer list or diff is folded. */
const [OPEN_ITEMS, OPEN_LINES] = [8, 80];
/** No comment has room for more headings than this, so the rest are not rendered. */
const MOST_ENTITIES = 2000;

function headline(plans: readonly AnyPlan[]): string {
  const changed = plans.filter(hasChanges).length;
  if (plans.length === 0) return 'none could be made';
  const isUnpublished = plans.some((plan) => 'liveChanges' in plan && plan.liveChanges?.length);
  if (changed === 0)
    return isUnpublished ? 'nothing to write, and changes to publish' : 'no changes';
  if (plans.length === 1) return changeCounts(plans.flatMap(ownChanges));
  return `${changed} of ${plans.length} containers ${changed === 1 ? 'changes' : 'change'}`;
}

function tableLines(plans: readonly AnyPlan[]): string[] {
  const rows = plans.map((plan) => {
    const actions = ownChanges(plan).map(({ action }) => action);
    return [
      code(clip(titleOf(plan))),
      ...['create', 'update', 'delete'].map((action) =>
        String(actions.filter((one) => one === action).length || '–'),
      ),
      prose(clip(plan.against)),
    ];
  });
  return table(['Container', 'Create', 'Update', 'Delete', 'Compared with'], rows).split('\n');
}

function list(kept: readonly string[], total: number, open = Infinity): string {
  const more = total > kept.length ? [`- … and ${total - kept.length} more, left out`] : [];
  if (kept.length <= open + 1) return [...kept, ...more].join('\n');
  const rest = [...kept.slice(open), ...more].join('\n');
  return paragraphs(kept.slice(0, open).join('\n'), fold(`${total - open} more`, rest));
}

interface Detail extends SharedChange {
  lines: string[];
  kept: string[];
}

function diffs(details: readonly Detail[], containers: Containers): string[] {
  const shown = details.filter(({ kept }) => kept.length > 0);
  const isOpen = shown.reduce((sum, { kept }) => sum + kept.length, 0) <= OPEN_LINES;
  return groupBy(shown, ({ indexes }) => indexes.join())
    .sort((a, b) => b[0].indexes.length - a[0].indexes.length)
    .map((group) => {
      const blocks = group.map(({ lines, kept }) => {
        const cut = lines.length - kept.length;
        return [...kept, ...(cut > 0 ? [`# … ${plural(cut, 'line')} left out`] : [])].join('\n');
      });
      const where = containers.describe(group[0].indexes, htmlCode);
      const lead = group[0].indexes.length < containers.all.length / 2 ? 'Only in' : 'In';
      const summary = `<b>${lead} ${where}</b>: ${changeCounts(group.map(({ change }) => change))}`;
      return fold(summary, codeBlock(blocks.join('\n\n'), 'diff'), isOpen);
    });
}

export function planMarkdown(plans: readonly AnyPlan[], options: PlanMarkdownOptions): string {
  const { cwd, note, problems = [], passedOver = 0, room: most = COMMENT_LIMIT } = options;
  const containers = new Containers(plans);
  const changes = sharedChanges(plans);
  const { concerns, flagged } = concernsOf(plans, changes, containers);
  const bullets = (items: string[]) => items.map((item) => `- ${item}`);
  const itemsOf = (some: Problem[]) =>
    some.map((one) => problemItem({ ...one, message: clip(one.message, 1000) }, cwd));

  const guards = mergeProblems(
    plans.map((plan) => ({
      label: clip(titleOf(plan)),
      problems: plan.problems ?? [],
    })),
  );
  const stops = ({ severity, stopsApply }: Problem) => severity === 'error' || stopsApply;
  const refusals = itemsOf([...problems, ...guards].filter(stops));
  const notices = itemsOf(guards.filter((one) => !stops(one)));
  const warnings = itemsOf(problems.filter(({ severity }) => severity === 'warning'));
  const unmanaged = bullets(findInPlans(plans, leftAlone, containers));
  const findings = concerns.map(({ items }) => bullets(items));
  const rows = tableLines(plans);
  const title = `## Tag Manager plan: ${plans.length === 0 && passedOver > 0 ? 'no changes' : headline(plans)}`;
  const countedTitles = new Set<string>();
  const rendered = [...flagged, ...changes.filter((change) => !flagged.has(change))]
    .slice(0, MOST_ENTITIES)
    .map((change) => {
      const lines = diffLines(change, containers);
      // A group's title can be longer than its diff, so count it with the group's first change.
      const where = containers.describe(change.indexes, htmlCode);
      const countedLines = countedTitles.has(where)
        ? lines
        : lines.with(0, fold(where, lines[0] ?? ''));
      countedTitles.add(where);
      return { ...change, lines, countedLines };
    });

  return fitToSize(most, (room) => {
    const [keptRefusals = [], keptNotices = [], ...keptRest] = room.share([
      refusals,
      notices,
      ...findings,
      rows,
    ]);
    const keptRows = keptRest.at(-1) ?? [];
    const details = [rendered.slice(0, flagged.size), rendered.slice(flagged.size)].flatMap(
      (some) => {
        const kept = room.share(some.map(({ countedLines }) => countedLines));
        return some.map((one, index) => ({
          ...one,
          kept: one.lines.slice(0, kept[index]?.length),
        }));
      },
    );
    const [keptWarnings, keptUnmanaged] = [room.take(warnings), room.take(unmanaged)];
    const missing = changes.length - details.filter(({ kept }) => kept.length > 0).length;
    const overview = keptRows.length > 2 ? keptRows.join('\n') : '';
    return paragraphs(
      title,
      note,
      passedOver > 0 && passedOverText(passedOver),
      concerns.length > 0
        ? `**Check:** ${concerns.map(({ title, items }) => `${title} (${items.length})`).join(' · ')}`
        : plans.some(hasChanges) && 'No deletes, consent changes, scripts or template permissions.',
      refusals.length > 0 &&
        `> [!CAUTION]\n> **This does not deploy as it is.**\n\n${list(keptRefusals, refusals.length, OPEN_ITEMS)}`,
      notices.length > 0 &&
        `> [!WARNING]\n> **This deploys, but read this first.**\n\n${list(keptNotices, notices.length)}`,
      (room.isShort || missing > 0) &&
        `> [!WARNING]\n> **Parts are left out** to fit a comment${missing > 0 ? `, among them the details of ${plural(missing, 'change')}` : ''}. The text format, which the job's log has, shows everything.`,
      plans.length > OPEN_ITEMS ? fold(plural(plans.length, 'container'), overview) : overview,
      ...concerns.map(({ title, items }, index) =>
        paragraphs(`#### ${title}`, list(keptRest[index] ?? [], items.length, OPEN_ITEMS)),
      ),
      changes.length > missing && '### Changes',
      ...diffs(details, containers),
      warnings.length > 0 &&
        fold(
          plural(warnings.length, 'warning'),
          list(keptWarnings, warnings.length),
          plans.length === 0,
        ),
      unmanaged.length > 0 &&
        fold(
          `${unmanaged.length} not in the definition, and left alone`,
          list(keptUnmanaged, unmanaged.length),
        ),
    );
  });
}
