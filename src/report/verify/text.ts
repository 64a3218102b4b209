/** The results of `gtmctl verify` as text, Markdown and JUnit XML. */
import { printable } from '../../model/text.js';
import { COMMENT_LIMIT, fitToSize, paragraphs } from '../format/fit.js';
import { groupBy } from '../format/group-by.js';
import { code, codeBlock, prose } from '../format/markdown.js';
import type { Style } from '../format/style.js';
import { xml } from '../tests.js';
import type { JourneyResult, VerifyReport } from './result.js';
import { findingLines, KINDS, methodOf, noteLines, summaryOf, titleOf } from './summary.js';

const allLines = (journey: JourneyResult) => KINDS.flatMap((kind) => noteLines(journey, kind));
const groupsOf = ({ journeys }: VerifyReport) => groupBy(journeys, titleOf);

export function verifyText(report: VerifyReport, colour: Style['colour']): string {
  const paint = {
    failures: String,
    warnings: colour.yellow,
    differences: colour.cyan,
    notChecked: colour.dim,
  };
  const groups = groupsOf(report).map((journeys) => [
    colour.bold(printable(titleOf(journeys[0]))),
    ...journeys.flatMap((journey) => [
      `  ${journey.passed ? colour.green('✓') : colour.red('✗')} ${printable(journey.name)}`,
      ...KINDS.flatMap((kind) =>
        noteLines(journey, kind).map((line) => paint[kind[0]](`    ${printable(line)}`)),
      ),
    ]),
  ]);
  const end = [printable(methodOf(report)), summaryOf(report)];
  return [...groups, end].map((lines) => lines.join('\n')).join('\n\n');
}

/** Only what needs attention, failures first. */
export function verifyMarkdown(report: VerifyReport): string {
  const sections = report.journeys
    .filter((journey) => allLines(journey).length > 0)
    .sort((a, b) => Number(a.passed) - Number(b.passed))
    .map((journey) => {
      const title = `**${journey.passed ? 'Passed, with notes' : 'Failed'}:** ${code(journey.name)} on ${code(journey.site)}`;
      return `${title}\n\n${codeBlock(allLines(journey).map(printable).join('\n'), 'text')}`;
    });
  return fitToSize(COMMENT_LIMIT, (room) => {
    const kept = room.take(sections);
    const left = sections.length - kept.length;
    return paragraphs(
      `**${prose(summaryOf(report))}** ${prose(methodOf(report))}`,
      ...kept,
      left > 0 && `${left} more: run \`gtmctl verify\` to see all.`,
    );
  });
}

/** What was not checked is a skipped case of its own, so that it never counts as passed. */
export function verifyJUnit(report: VerifyReport): string {
  function counts(journeys: JourneyResult[]): string {
    const skipped = journeys.flatMap(({ notChecked }) => notChecked).length;
    const failures = journeys.filter(({ passed }) => !passed).length;
    return `tests="${journeys.length + skipped}" failures="${failures}" skipped="${skipped}"`;
  }
  function cases(journey: JourneyResult): string[] {
    const { name, file, line, passed, failures, warnings, notChecked } = journey;
    const place = `classname="${xml(titleOf(journey))}"${file ? ` file="${xml(file)}" line="${line}"` : ''}`;
    const body = allLines(journey).map(xml).join('\n');
    const cause = xml([...failures, ...warnings][0]?.message ?? '');
    return [
      `    <testcase name="${xml(name)}" ${place}>`,
      ...(passed ? [] : [`      <failure message="${cause}">${body}</failure>`]),
      ...(passed && body ? [`      <system-out>${body}</system-out>`] : []),
      '    </testcase>',
      ...notChecked.map((one) => {
        const title = xml(`${name}: ${findingLines({ ...one, file: undefined }, journey)[0]}`);
        return `    <testcase name="${title}" ${place}><skipped message="${xml(one.details.join(' '))}"/></testcase>`;
      }),
    ];
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="gtmctl verify" ${counts(report.journeys)}>`,
    ...groupsOf(report).flatMap((journeys) => [
      `  <testsuite name="${xml(titleOf(journeys[0]))}" ${counts(journeys)}>`,
      ...journeys.flatMap(cases),
      '  </testsuite>',
    ]),
    '</testsuites>',
  ].join('\n');
}
