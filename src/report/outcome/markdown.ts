/** What a run did, for a job summary or a comment. */
import type { Server } from '../../model/command.js';
import { plural } from '../../model/text.js';
import type { Outcome } from '../../plan/outcome.js';
import { code, codeBlock, prose, table } from '../format/markdown.js';
import { outcomeLines, statusSentence, undoCommand } from './text.js';
import { clip, fitToSize, fold, paragraphs } from '../format/fit.js';
import { titleOf } from '../plan/text.js';
import { problemsText } from '../problems/text.js';
import { styleOf } from '../format/style.js';

const isTrouble = ({ status }: Outcome) => ['failed', 'unknown', 'skipped'].includes(status);

function row(outcome: Outcome, server: Server): string[] {
  const url = server.local ? undefined : (outcome.versionUrl ?? outcome.workspace?.url);
  const link = url && /^https?:\/\/[\w./:#?=&%-]+$/.test(url) ? ` [Open in GTM](${url})` : '';
  const undo = undoCommand(outcome, server);
  return [
    code(clip(titleOf(outcome))),
    `${isTrouble(outcome) ? '❌' : '✅'} ${prose(clip(statusSentence(outcome, server), 300))}${link}`,
    undo ? code(undo) : '',
  ];
}

export function outcomesMarkdown(
  outcomes: readonly Outcome[],
  server: Server,
  cwd: string,
  most: number,
): string {
  const style = styleOf(cwd, false);
  const troubled = outcomes.filter(isTrouble);
  const ordered = [...troubled, ...outcomes.filter((outcome) => !isTrouble(outcome))];
  const rows = table(
    ['Container', 'Result', 'Undo'],
    ordered.map((outcome) => row(outcome, server)),
  ).split('\n');
  // In a code block a message keeps its spelling, so a secret that GTM quotes is still concealed.
  const problems = ordered.flatMap((outcome) =>
    outcome.problems.map((one) =>
      problemsText([{ ...one, containers: [titleOf(outcome)] }], style),
    ),
  );
  const details = ordered.map((outcome) =>
    codeBlock([titleOf(outcome), ...outcomeLines(outcome, server, style)].join('\n')),
  );
  const published = outcomes.filter(({ status }) => status === 'published').length;
  const failed = troubled.length > 0 ? `, ${troubled.length} not done` : '';

  return fitToSize(most, (room) => {
    const [keptProblems = [], keptRows = []] = room.share([problems, rows]);
    const keptDetails = room.take(details);
    return paragraphs(
      `## Tag Manager deploy: ${plural(published, 'container')} published${failed}`,
      keptProblems.length > 0 && codeBlock(keptProblems.join('\n')),
      keptRows.join('\n'),
      keptDetails.length > 0 && fold('Details', keptDetails.join('\n\n'), outcomes.length === 1),
      room.isShort && '**Parts are left out** to fit. The text format shows everything.',
    );
  });
}
