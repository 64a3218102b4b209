/** The sentences and the counts that every view shares. */
import type { Hit } from '../../browser/recording.js';
import { listOf, plural } from '../../model/text.js';
import { groupBy } from '../format/group-by.js';
import type { Finding, JourneyResult, VerifyReport } from './result.js';

export const KINDS = [
  ['failures', 'Failed'],
  ['warnings', 'Warning'],
  ['differences', 'Differs'],
  ['notChecked', 'Not checked'],
] as const;

export const hitsOf = ({ steps }: JourneyResult): Hit[] =>
  steps.flatMap(({ timeline }) =>
    timeline.flatMap((item) => (item.kind === 'hit' ? item.hit : [])),
  );

export const countOf = ({ journeys }: VerifyReport, kind: (typeof KINDS)[number][0]) =>
  journeys.flatMap((journey) => journey[kind]).length;

export function summaryOf(report: VerifyReport): string {
  const { journeys, strict } = report;
  const failed = journeys.filter(({ passed }) => !passed).length;
  const [warnings, open] = [countOf(report, 'warnings'), countOf(report, 'notChecked')];
  const parts = [
    `${journeys.length - failed} passed`,
    `${failed} failed`,
    warnings > 0 && `${plural(warnings, 'warning')}${strict ? ' (--strict)' : ''}`,
    open > 0 && `${open} not checked`,
  ];
  return `${plural(journeys.length, 'journey')}: ${parts.filter(Boolean).join(', ')}.`;
}

function whatRan({ mode, environment, journeys }: VerifyReport): string {
  if (mode === 'simulate') return 'The definition ran in the simulator, in place of the container.';
  const running = journeys.flatMap((journey) => journey.running);
  if (running.length === 0) return 'No container ran.';
  const names = groupBy(running, ({ id }) => id).map((same) => {
    const versions = [...new Set(same.flatMap(({ version }) => version ?? []))];
    return `${same[0].id}${versions.length > 0 ? ` (version ${listOf(versions)})` : ''}`;
  });
  return mode === 'site'
    ? `The site ran ${listOf(names)}.`
    : `With the environment "${environment}", the site ran ${listOf(names)}.`;
}

/** What ran, and what became of the hits. */
export function methodOf(report: VerifyReport): string {
  const { hitsSent, journeys } = report;
  const hits = journeys.flatMap(hitsOf).filter(({ isTracking }) => isTracking);
  const pings = hits.filter(({ cookieless }) => cookieless).length;
  const count = `${plural(hits.length, 'hit')}${pings > 0 ? ` (${plural(pings, 'cookieless ping')})` : ''}`;
  return `${whatRan(report)} Recorded ${count}, and ${hitsSent ? 'let them through' : 'sent none to a vendor'}.`;
}

/** `step 3 (click #buy)` */
export function stepOf({ step }: Finding, { steps }: JourneyResult): string | undefined {
  return step === undefined ? undefined : `step ${step} (${steps[step - 1]?.label})`;
}

export function findingLines(finding: Finding, journey: JourneyResult, prefix = ''): string[] {
  const { file, line, message, details } = finding;
  const step = stepOf(finding, journey);
  return [
    `${file ? `${file}:${line}: ` : ''}${prefix}${step ? `In ${step}: ` : ''}${message}`,
    ...details.map((detail) => `  ${detail}`),
  ];
}

/** The findings of one kind. Each but a failure starts with its kind. */
export const noteLines = (journey: JourneyResult, [key, title]: (typeof KINDS)[number]) =>
  journey[key].flatMap((one) =>
    findingLines(one, journey, key === 'failures' ? '' : `${title.toLowerCase()}: `),
  );

export function titleOf({ file, site, containers }: JourneyResult): string {
  const ids = containers.length > 0 ? ` (${containers.join(', ')})` : '';
  return `${file ? `${file} on ` : ''}${site}${ids}`;
}
