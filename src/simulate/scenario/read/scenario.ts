/** A scenario with one target's values filled in. */
import {
  child,
  entriesOf,
  isTrue,
  itemsOf,
  mapping,
  plain,
  textOf,
  textsOf,
  type Node,
  type Scalar,
} from '../../../definition/node.js';
import { Values } from '../../../definition/values.js';
import { error, type Location, type Problem } from '../../../model/problem.js';
import { matchesContainer, type Target } from '../../../model/target.js';
import type { Action, Settings, Visit } from '../../page/visit.js';
import type { WrittenScenario } from './file.js';
import { pairsOf } from './names.js';
import { ACTIONS } from './schema.js';

interface Step {
  at: Location;
  /** `step 3 (push purchase)` */
  label: string;
  action: Action;
  expect?: Node;
  stubs?: Node;
  checksContract: boolean;
}

export interface Scenario {
  name: string;
  at: Location;
  inherited: boolean;
  steps: Step[];
  /** About all the steps together. */
  expect?: Node;
  /** The file's `stubs`, then its own. */
  stubs: Node[];
  visit: Visit;
  /** It cannot run while there are any. */
  problems: Problem[];
}

/** The lists of containers that a target must be on. A base cannot know the containers that inherit it. */
export function containerLists({ node, root, inherited }: WrittenScenario): Node[] {
  return inherited ? [] : [root, node].flatMap((one) => child(one, 'containers') ?? []);
}

/** Whether the `containers` of a file or a scenario, if it has that key, names the target. */
export function isListed(node: Node, target: Target): boolean {
  const list = child(node, 'containers');
  return !list || textsOf(list).some((name) => matchesContainer(target, name));
}

const hasValues = (node: Node, { values }: Target) =>
  entriesOf(child(node, 'when')).every(([name, wanted]) => values.get(name) === textOf(wanted));

export const appliesTo = ({ node, inherited }: WrittenScenario, target: Target) =>
  (inherited || isListed(node, target)) && hasValues(node, target);

/** `{ $undefined: true }`, since YAML and JSON have no way to write `undefined`. */
export const isUndefined = (node: Node) =>
  pairsOf(node).length === 1 && isTrue(child(node, '$undefined'));

export function dataOf(node: Node): unknown {
  if (node.is === 'list') return node.items.map(dataOf);
  if (node.is !== 'map') return plain(node);
  if (isUndefined(node)) return undefined;
  return Object.fromEntries(pairsOf(node).map(([key, value]) => [key, dataOf(value)]));
}

/** Scalars as they were typed, for a cookie `007` or an id `12`. */
function asText(node: Node, key: string): unknown {
  if (['globals', 'dataLayer', 'state', 'matches'].includes(key)) return dataOf(node);
  if (node.is !== 'map') return textsOf(node).join(' ');
  const isTop = key === '' || key === 'link';
  return Object.fromEntries(entriesOf(node).map(([k, one]) => [k, asText(one, isTop ? k : '-')]));
}

function actionOf(name: string, node: Node, problems: Problem[]): Action {
  if (name === 'click' || name === 'submit') return { [name]: asText(node, '') } as Action;
  if (name !== 'load' && name !== 'history') return { [name]: dataOf(node) } as Action;
  const details = (node.is === 'map' ? asText(node, '') : { url: textOf(node) }) as { url: string };
  if (name === 'load' && !(/^https?:\/\//i.test(details.url) && URL.canParse(details.url))) {
    const hint = 'Write it in full: https://shop.example/checkout.';
    problems.push(error(`"${details.url}" is not a page's address.`, hint, node.at));
  }
  const layer = child(child(node, 'globals'), 'dataLayer');
  if (layer) {
    const hint = 'List its messages under `dataLayer`, beside `globals`.';
    problems.push(error('The data layer cannot be set as a global.', hint, layer.at));
  }
  return { [name]: details } as Action;
}

function stepOf(node: Node, index: number, problems: Problem[]): Step {
  const [name = '', details = node] = entriesOf(node).find(([key]) => ACTIONS.includes(key)) ?? [];
  const subject = textOf(details) ?? textOf(child(details, name === 'push' ? 'event' : 'url'));
  return {
    at: node.at,
    label: `step ${index + 1} (${subject === undefined ? name : `${name} ${subject}`})`,
    action: actionOf(name, details, problems),
    expect: child(node, 'expect'),
    stubs: child(node, 'stubs'),
    checksContract: textOf(child(node, 'contract'))?.toLowerCase() !== 'false',
  };
}

export function valuesOf(
  { values }: Pick<Target, 'values'>,
  at: Location,
  problems: Problem[],
): Values {
  const entries = Array.from(values, ([name, text]): [string, Scalar] => {
    const is = text === 'true' || text === 'false' ? 'boolean' : 'string';
    return [name, { is, text, at, literal: true }];
  });
  return new Values(mapping([['values', mapping(entries, at)]], at), problems);
}

function timeOf(node: Node | undefined, problems: Problem[]): number | undefined {
  const text = textOf(node);
  if (text === undefined) return undefined;
  const time = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/.test(text) ? Date.parse(text) : NaN;
  if (!Number.isNaN(time)) return time;
  problems.push(error(`"${text}" is not a time.`, 'Write 2026-03-01T12:00Z.', node?.at));
  return undefined;
}

export function mapAt(node: Node | undefined, key: string): Record<string, unknown> {
  const map = child(node, key);
  return (map && (dataOf(map) as Record<string, unknown>)) ?? {};
}

export function scenarioFor(
  { node: written, root, inherited }: WrittenScenario,
  target: Target,
): Scenario {
  const problems: Problem[] = [];
  const values = valuesOf(target, written.at, problems);
  const node = values.fill(written);
  const ofFile = (key: string) => child(root, key) && values.fill(child(root, key) as Node);
  const setting = (key: string) => child(node, key) ?? ofFile(key);
  const stubs = [ofFile('stubs') ?? [], child(node, 'stubs') ?? []].flat();
  const stubbed = (kind: string) =>
    Object.fromEntries(stubs.flatMap((one) => Object.entries(mapAt(one, kind))));
  const settings: Settings = {
    region: textOf(setting('region')),
    now: timeOf(setting('now'), problems),
    containerVersion: textOf(setting('containerVersion')),
    stubs: { variables: stubbed('variables'), tags: stubbed('tags') } as Settings['stubs'],
  };

  const steps = itemsOf(child(node, 'steps')).map((one, i) => stepOf(one, i, problems));
  const expect = child(node, 'expect');
  const toRead = (step: Step, key: string) =>
    [step.expect, step === steps.at(-1) ? expect : undefined].flatMap((one) =>
      Object.keys(mapAt(one, key)),
    );
  const visit = {
    ...settings,
    steps: steps.map((step) => ({
      action: step.action,
      stubs: step.stubs && { variables: mapAt(step.stubs, 'variables') },
      read: { variables: toRead(step, 'variables'), consent: toRead(step, 'consent') },
    })),
  };
  const name = textOf(child(node, 'name')) ?? '';
  return { name, at: node.at, inherited, steps, expect, stubs, visit, problems };
}
