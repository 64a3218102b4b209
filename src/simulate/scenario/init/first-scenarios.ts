/** A definition's first scenario file: a step for each event, which expects what fires today. */
import { basename } from 'node:path';
import { Document, isMap, isScalar, visit } from 'yaml';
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

const STUBS_NOTE = ` These tags need a real browser, and their code may push events. They fire as usual, but their
 code is not run. Add a step for each event that they push.`;

/**
 * Leaves out each step that a limit stops, such as one that starts an endless loop. Stubs each tag
 * that may push any event: it would make every tag on a custom event unknown, even one added later.
 */
async function simulate(target: Target) {
  const run = simulator(target.entities, target.id);
  const actions = stepsFor(target.entities);
  const stubbed = new Map<string, 'success'>();
  for (;;) {
    const stubs = { tags: Object.fromEntries(stubbed) };
    const { steps, stopped } = await run({ stubs, steps: actions.map((action) => ({ action })) });
    const toStub = steps
      .flatMap(({ opaque }) => opaque)
      .filter(({ tag, mayPushAnyEvent }) => mayPushAnyEvent && !stubbed.has(tag));
    for (const { tag } of toStub) stubbed.set(tag, 'success');
    if (toStub.length > 0) continue;
    if (stopped === undefined)
      return {
        stubs: stubbed.size > 0 ? stubs : undefined,
        results: steps.map((step, index) => [actions[index] as Action, step] as const),
      };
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
  const { stubs, results } = await simulate(target);
  for (const [action, happened] of results) {
    // A made-up push seldom has all that the contract asks for.
    const breaksContract = check && (await check(action)).length > 0;
    const expect = expectationOf(happened);
    steps.push({ ...shortForm(action), ...(breaksContract && { contract: false }), expect });
  }
  const containers = isAlone ? undefined : [target.name ?? target.id];
  return { name: 'each event fires what it fired before', containers, stubs, steps };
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
    Pair(_key, { key, value }) {
      if (isScalar(key) && key.value === 'stubs' && isMap(value)) key.commentBefore = STUBS_NOTE;
    },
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
