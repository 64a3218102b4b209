/** A definition's first scenario file: a step for each event, which expects what fires today. */
import { basename } from 'node:path';
import { Document, visit } from 'yaml';
import { loadContract } from '../../../definition/contract.js';
import { escape } from '../../../definition/import/output.js';
import { UserError } from '../../../model/problem.js';
import { targetLabel, type Target } from '../../../model/target.js';
import { simulator } from '../../page/simulator.js';
import type { Action, StepTrace } from '../../page/visit.js';
import { contractChecker } from '../judge/contract.js';
import { shippedScenariosOf } from '../read/discover.js';
import { stepsFor } from './steps.js';

export interface InitTestsResult {
  written: { file: string; steps: number }[];
  skipped: { definition: string; reason: string }[];
}

const HEADER = ` What fired when this file was written, right or wrong. Read it, put in your site's own addresses
 and pushes, and add \`sends\`. A tag that is under \`only\` and not under \`fired\` depends on something
 that cannot be known offline: \`gtmctl test --trace\` says what.`;
const WIDTH = 80;

/** Leaves out each step that a limit stops, such as one that starts an endless loop. */
async function simulate(target: Target): Promise<[Action, StepTrace][]> {
  const run = simulator(target.entities, target.id);
  const actions = stepsFor(target.entities);
  for (;;) {
    const { steps, stopped } = await run({ steps: actions.map((action) => ({ action })) });
    if (stopped === undefined) return steps.map((step, index) => [actions[index] as Action, step]);
    if (steps.length === 0) {
      const message = `A page with ${targetLabel(target)} does not finish loading. ${stopped}`;
      throw new UserError(message, 'Fix that, or write a scenario that stubs the tag or variable.');
    }
    actions.splice(steps.length, 1);
  }
}

function expectationOf({ runs }: StepTrace) {
  const tags = (...outcomes: string[]) => [
    ...new Set(runs.filter((run) => outcomes.includes(run.outcome)).map(({ tag }) => tag)),
  ];
  const fired = tags('fired');
  return { ...(fired.length > 0 && { fired }), only: tags('fired', 'unknown') };
}

function shortForm(action: Action) {
  if ('load' in action) return { load: action.load.url };
  return 'history' in action ? { history: action.history.url } : action;
}

async function scenarioOf(target: Target, isAlone: boolean) {
  const check = target.contract && contractChecker(await loadContract(target.contract));
  const steps = [];
  for (const [action, happened] of await simulate(target)) {
    // A made-up push seldom has all that the contract asks for.
    const breaksContract = check && (await check(action)).length > 0;
    const expect = expectationOf(happened);
    steps.push({ ...shortForm(action), ...(breaksContract && { contract: false }), expect });
  }
  const containers = isAlone ? undefined : [target.name ?? target.id];
  return { name: 'each event fires what it fired before', containers, steps };
}

/** `gtmctl:NAME` for the shipped bases of all targets, whose scenarios a file would otherwise switch off. */
function basesOf(targets: readonly Target[]): string[] {
  const [first = [], ...others] = targets.map(shippedScenariosOf);
  const shared = first.filter((file) => others.every((files) => files.includes(file)));
  return shared.map((file) => `gtmctl:${basename(file).replace(/\.test\.\w+$/, '')}`);
}

/** `targets` are web containers of one definition, which has `containerCount` in all. */
export async function firstScenarios(targets: readonly Target[], containerCount: number) {
  const scenarios = [];
  for (const target of targets) scenarios.push(await scenarioOf(target, containerCount === 1));
  const bases = basesOf(targets);
  const content = { include: bases.length > 0 ? bases : undefined, scenarios };
  const document = new Document(content, { compat: 'yaml-1.1', aliasDuplicateObjects: false });
  document.commentBefore = HEADER;
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value === 'string') node.value = escape(node.value);
    },
    Collection(key, node) {
      // A step, which is an item of a list, keeps a line for each of its keys.
      node.flow = key === 'value' && JSON.stringify(node).length <= WIDTH;
    },
  });
  const text = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, singleQuote: false });
  return { text, steps: scenarios.flatMap(({ steps }) => steps).length };
}
