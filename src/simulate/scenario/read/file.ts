/** Reads a scenario file and those that it includes. */
import { basename } from 'node:path';
import { isScenarioFile } from '../../../definition/discover.js';
import { child, itemsOf, mapping, textOf, type Node } from '../../../definition/node.js';
import { readDocument } from '../../../definition/read/document.js';
import { boundsOf, resolvePath } from '../../../definition/read/paths.js';
import { checkSchema } from '../../../definition/schema-problems.js';
import { error, UserError, type Problem } from '../../../model/problem.js';
import { definitionBeside, scenariosBeside } from './discover.js';
import type { LoadOrder } from './load-order.js';
import { ACTIONS, scenarioFileSchema } from './schema.js';
import { actionOf } from './step-action.js';

/** A scenario as it is written, before a target's values are filled in. */
export interface WrittenScenario {
  node: Node;
  /** The top of its file, whose settings it inherits. */
  root: Node;
  /** It was written for a base, and runs on a definition that inherits the base. */
  inherited: boolean;
  /** Once it is paired with a target, if its pages load several containers. */
  loadOrder?: LoadOrder;
}

export interface ScenarioFile {
  root: Node;
  scenarios: WrittenScenario[];
}

const BEFORE_LOAD = ['push', 'gtag', 'consent'];

function* checkSteps(scenario: Node): Generator<Problem> {
  let isLoaded = false;
  for (const step of itemsOf(child(scenario, 'steps'))) {
    const { action, problem } = actionOf(step, ACTIONS);
    isLoaded ||= action === 'load';
    if (problem) yield problem;
    else if (!isLoaded && (child(step, 'expect') || !BEFORE_LOAD.includes(action))) {
      const hint = 'Put a `load` step before it. Pushes ahead of that are handled by the load.';
      yield error('No page is loaded yet, so nothing can fire in this step.', hint, step.at);
    }
  }
  if (!isLoaded) yield error('This scenario loads no page.', 'Add a `load` step.', scenario.at);
}

async function readRoot(file: string): Promise<Node> {
  const document = await readDocument(file);
  let { root } = document;
  // Keys that start with `x-` are the user's, for YAML anchors.
  const isKept = ([key]: [string, Node]) => !key.startsWith('x-');
  if (root.is === 'map') root = mapping([...root.entries].filter(isKept), root.at);
  const schemaErrors = checkSchema(scenarioFileSchema, root).problems;
  const scenarios = itemsOf(child(root, 'scenarios'));
  const steps = schemaErrors.length > 0 ? [] : scenarios.flatMap((one) => [...checkSteps(one)]);
  const problems = [...document.problems, ...schemaErrors, ...steps];
  if (problems.length > 0) throw new UserError(problems);
  return root;
}

/** The file that an item of `include` names: a scenario file, or a base that has one beside it. */
function includedFile(item: Node, cwd: string): string {
  const written = textOf(item) ?? '';
  const path = resolvePath(written, item.at, boundsOf(item.at.file, cwd));
  const file = isScenarioFile(path) ? path : scenariosBeside(path);
  if (file) return file;
  throw new UserError(`"${written}" has no scenarios.`, 'Remove it from `include`.', item.at);
}

/** Throws a UserError with the problems of the first file that has any. Includes each file once. */
export async function readScenarioFile(
  file: string,
  cwd: string,
  inherited = false,
  seen = new Set([file]),
): Promise<ScenarioFile> {
  const root = await readRoot(file);
  const scenarios: WrittenScenario[] = [];
  for (const item of itemsOf(child(root, 'include'))) {
    const other = includedFile(item, cwd);
    if (seen.has(other)) continue;
    scenarios.push(...(await readScenarioFile(other, cwd, true, seen.add(other))).scenarios);
  }
  for (const node of itemsOf(child(root, 'scenarios'))) scenarios.push({ node, root, inherited });
  return { root, scenarios };
}

export function definitionOf({ root }: ScenarioFile, cwd: string): string {
  const { file } = root.at;
  const written = child(root, 'definition');
  const definition = written
    ? resolvePath(textOf(written) ?? '', written.at, boundsOf(file, cwd))
    : definitionBeside(file);
  if (definition) return definition;
  const hint = 'Add `definition:` with its path, from this file.';
  throw new UserError(`${basename(file)} does not say which definition it tests.`, hint, root.at);
}
