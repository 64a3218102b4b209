import type { Checkup, ContainerCheckup, SignIn } from '../model/checkup.js';
import { printable } from '../model/text.js';
import { paragraphs } from './format/fit.js';
import { code } from './format/markdown.js';
import type { Style } from './format/style.js';
import { textTable } from './format/table.js';
import { problemItem } from './problems/markdown.js';
import { problemCounts, problemData, problemsText } from './problems/text.js';

type Row = [label: string, value: string | undefined];

const CREDENTIALS: Partial<Record<string, string>> = {
  none: 'none, as this server is not Google',
  token: 'GTMCTL_ACCESS_TOKEN',
  login: 'gtmctl login',
  gcloud: 'gcloud login',
  impersonation: 'gcloud login, acting as a service account',
  key: 'service account key',
  workloadIdentity: 'workload identity',
  workloadIdentityAlone: 'workload identity, with no service account',
  machine: "this machine's service account",
};

const signInRows = ({ credential, account, file }: SignIn): Row[] => [
  ['account', account],
  ['credential', CREDENTIALS[credential] ?? credential],
  ['file', file],
];

function containerRows(one: ContainerCheckup): Row[] {
  const { path, usageContext, model, workspaces = [], freeWorkspaces } = one;
  if (!path) return [];
  const free = freeWorkspaces === undefined ? 'no limit' : `${freeWorkspaces} free`;
  return [
    ['path', path],
    ['model', model ? `${usageContext}, ${model}` : usageContext],
    ['workspaces', `${free}; in use: ${workspaces.join(', ') || 'none'}`],
    ['live version', one.liveVersion ?? 'none'],
    ['deployed by gtmctl', one.deployed ? 'yes' : 'no'],
  ];
}

function sectionsOf({ signedIn, containers, problems }: Checkup) {
  const known = (rows: Row[]) => rows.filter((row): row is [string, string] => !!row[1]);
  return [
    {
      title: signedIn ? 'Signed in' : 'Not signed in',
      rows: known(signedIn ? signInRows(signedIn) : []),
      problems,
    },
    ...containers.map((one) => ({
      title: one.container,
      rows: known(containerRows(one)),
      problems: one.problems,
    })),
  ];
}

const summaryOf = (checkup: Checkup) =>
  `${problemCounts(sectionsOf(checkup).flatMap(({ problems }) => problems))}.`;

export function doctorText(checkup: Checkup, style: Style): string {
  const sections = sectionsOf(checkup).map(({ title, rows, problems }) => {
    const lines = [
      textTable(rows.map(([label, value]) => [`${label}:`, value])),
      problemsText(problems, style),
    ];
    const body = lines.filter(Boolean).join('\n').replace(/^/gm, '  ');
    return `${style.colour.bold(printable(title))}\n${body}`;
  });
  return paragraphs(...sections, summaryOf(checkup));
}

export function doctorMarkdown(checkup: Checkup, cwd: string): string {
  const sections = sectionsOf(checkup).map(({ title, rows, problems }) => {
    const facts = rows.map(([label, value]) => `- ${label}: ${code(value)}`);
    const items = [...facts, ...problems.map((problem) => problemItem(problem, cwd))];
    return paragraphs(`### ${title}`, items.join('\n'));
  });
  return paragraphs(...sections, summaryOf(checkup));
}

export function doctorJson(checkup: Checkup, cwd: string) {
  const withData = <T extends Pick<Checkup, 'problems'>>(item: T) => ({
    ...item,
    problems: item.problems.map((problem) => problemData(problem, cwd)),
  });
  return { ...withData(checkup), containers: checkup.containers.map(withData) };
}
