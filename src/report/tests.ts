/** The results of `gtmctl test` as text, Markdown and JUnit XML. */
import { listOf, plural, printable } from '../model/text.js';
import type { Note, ReportedTest, TestReport } from '../simulate/scenario/report.js';
import type { InitTestsResult } from '../simulate/scenario/init/first-scenarios.js';
import type { TracedTag } from '../simulate/scenario/result.js';
import { COMMENT_LIMIT, fitToSize, paragraphs } from './format/fit.js';
import { groupBy } from './format/group-by.js';
import { code, codeBlock, prose } from './format/markdown.js';
import type { Style } from './format/style.js';

const MOST_TAGS = 20;

export function summaryOf({ tests }: TestReport): string {
  if (tests.length === 0) return 'Nothing to test: found no scenario and no template test.';
  const failed = tests.filter(({ passed }) => !passed).length;
  const warnings = tests.flatMap((test) => test.warnings).length;
  const notBlocking = tests.filter((test) => test.failedWithoutBlocking).length;
  const counts = [
    `${tests.length - failed - notBlocking} passed`,
    `${failed} failed`,
    notBlocking > 0 && `${notBlocking} failed without blocking`,
    warnings > 0 && plural(warnings, 'warning'),
  ];
  return `${plural(tests.length, 'test')}: ${counts.filter(Boolean).join(', ')}.`;
}

/** Tests by file and container, in the order in which they ran. */
function groupsOf({ tests }: TestReport): [title: string, tests: ReportedTest[]][] {
  const titleOf = ({ file, container }: ReportedTest) =>
    container ? `${file} on ${container}` : file;
  return groupBy(tests, titleOf).map((group) => [titleOf(group[0]), group]);
}

const noteLines = ({ file, line, message, details }: Note, prefix = '') => [
  `${file}:${line}: ${prefix}${message}`,
  ...details.map((detail) => `  ${detail}`),
];
const failureLines = ({ failures }: ReportedTest) => failures.flatMap((one) => noteLines(one));
const warningLines = ({ warnings }: ReportedTest) =>
  warnings.flatMap((one) => noteLines(one, 'warning: '));

const MARKS = { fired: 'fired', notFired: 'not fired', unknown: 'unknown' };

function tracedTagLine({ tag, container, outcome, reason }: TracedTag): string {
  const name = container ? `${tag} (${container})` : tag;
  return `    ${MARKS[outcome].padEnd(9)}  ${name}${outcome === 'fired' ? ',' : ':'} ${reason}`;
}

const traceLines = ({ trace = [] }: ReportedTest) =>
  trace.flatMap(({ step, events }) => [
    events.length > 0 ? step : `${step}: no event`,
    ...events.flatMap(({ event = 'events that are not simulated', tags }) => [
      tags.length > 0 ? `  ${event}` : `  ${event}: no tag listens to it`,
      ...tags.map(tracedTagLine),
    ]),
  ]);

function titleLine({ name, passed, failedWithoutBlocking }: ReportedTest, colour: Style['colour']) {
  if (failedWithoutBlocking) return `  ${colour.yellow('✗')} ${printable(name)} (not blocking)`;
  return `  ${passed ? colour.green('✓') : colour.red('✗')} ${printable(name)}`;
}

export function testsText(report: TestReport, colour: Style['colour']) {
  const indented = (line: string) => `    ${printable(line)}`;
  const groups = groupsOf(report).map(([title, tests]) => [
    colour.bold(printable(title)),
    ...tests.flatMap((test) => [
      titleLine(test, colour),
      ...traceLines(test).map(indented),
      ...failureLines(test).map(indented),
      ...warningLines(test).map((line) => colour.yellow(indented(line))),
    ]),
  ]);
  const unfired = report.unfired.map(({ container, tags }) =>
    printable(
      `No scenario fires ${plural(tags.length, 'tag')} of ${container}: ${listOf(tags, MOST_TAGS)}`,
    ),
  );
  return [...groups, unfired, [summaryOf(report)]]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function verdictOf({ passed, failedWithoutBlocking, warnings }: ReportedTest): string {
  if (!passed) return 'Failed';
  if (failedWithoutBlocking) return 'Failed, not blocking';
  return warnings.length > 0 ? 'Warning' : 'Passed';
}

/** Only what needs attention or was traced, failures first. */
export function testsMarkdown(report: TestReport): string {
  const problems = report.tests
    .filter(({ passed, warnings, trace }) => !passed || warnings.length > 0 || trace)
    .sort((a, b) => Number(a.passed) - Number(b.passed))
    .map((test) => {
      const title = `**${verdictOf(test)}:** ${code(test.name)}`;
      const lines = [...failureLines(test), ...warningLines(test), ...traceLines(test)].map(
        printable,
      );
      return `${title}${test.container ? ` on ${code(test.container)}` : ''}\n\n${codeBlock(lines.join('\n'), 'text')}`;
    });
  const unfired = report.unfired.map(
    ({ container, tags }) =>
      `No scenario fires these tags of ${code(container)}: ${listOf(tags.map(code), MOST_TAGS)}`,
  );
  const sections = [...problems, ...unfired];
  return fitToSize(COMMENT_LIMIT, (room) => {
    const kept = room.take(sections);
    const left = sections.length - kept.length;
    return paragraphs(
      `**${prose(summaryOf(report))}**`,
      ...kept,
      left > 0 && `${left} more: run \`gtmctl test\` to see all.`,
    );
  });
}

export function initTestsText({ written, skipped }: InitTestsResult): string {
  return [
    ...written.map(({ file, steps }) => `Wrote ${file}, with ${plural(steps, 'step')}.`),
    ...skipped.map(({ definition, reason }) => `Wrote nothing for ${definition}: ${reason}.`),
    ...(written.length > 0
      ? [
          'The expectations are what fires today, right or wrong. Read them, then run `gtmctl test`.',
        ]
      : []),
  ]
    .map(printable)
    .join('\n');
}

/** XML has no way to write control characters or half a surrogate pair. */
export const xml = (text: string) =>
  printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]|#(?=#\[)|:(?=:)/g, (character) => `&#${character.charCodeAt(0)};`);

export function testsJUnit(report: TestReport): string {
  const counts = (tests: ReportedTest[]) =>
    `tests="${tests.length}" failures="${tests.filter(({ passed }) => !passed).length}"`;
  const body = (lines: string[]) => lines.map(xml).join('\n');
  const testCase = (title: string, test: ReportedTest) => [
    `    <testcase name="${xml(test.name)}" classname="${xml(title)}" file="${xml(test.file)}" line="${test.line}">`,
    ...(test.failures[0]
      ? [
          `      <failure message="${xml(test.failures[0].message)}">${body(failureLines(test))}</failure>`,
        ]
      : []),
    // JUnit has no failure that blocks nothing.
    ...(test.failedWithoutBlocking && test.warnings[0]
      ? [`      <skipped message="${xml(test.warnings[0].message)}"/>`]
      : []),
    ...(test.warnings[0] || test.trace
      ? [`      <system-out>${body([...warningLines(test), ...traceLines(test)])}</system-out>`]
      : []),
    '    </testcase>',
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="gtmctl" ${counts(report.tests)}>`,
    ...groupsOf(report).flatMap(([title, tests]) => [
      `  <testsuite name="${xml(title)}" ${counts(tests)}>`,
      ...tests.flatMap((test) => testCase(title, test)),
      '  </testsuite>',
    ]),
    '</testsuites>',
  ].join('\n');
}
