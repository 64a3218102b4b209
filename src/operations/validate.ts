import { loadContract } from '../definition/contract.js';
import { loadRulesFile } from '../definition/rules-file.js';
import {
  byLocation,
  hasErrors,
  mergeProblems,
  problemsIn,
  UserError,
  type Problem,
} from '../model/problem.js';
import { targetLabel, type Target } from '../model/target.js';
import { checkRules } from '../rules/check.js';
import { RULES } from '../rules/registry.js';
import type { Memo } from '../rules/scope.js';
import { readTargets, type Config, type DefinitionOptions } from './definitions.js';
import { perform, type Run } from './run.js';

export type ValidateOptions = DefinitionOptions;

export interface Validation {
  valid: boolean;
  /** The number of containers. */
  checked: number;
  problems: Problem[];
}

/** Loads each file once. One with an error is left out, and adds to `problems`. */
async function loadEach<T>(
  files: readonly (string | undefined)[],
  load: (file: string) => Promise<T>,
  problems: Problem[],
): Promise<Map<string | undefined, T>> {
  const loaded = new Map<string | undefined, T>();
  for (const file of new Set(files)) {
    try {
      if (file !== undefined) loaded.set(file, await load(file));
    } catch (cause) {
      problems.push(...problemsIn(cause));
    }
  }
  return loaded;
}

/** The targets' contracts, by path. */
export function contractsOf(targets: readonly Target[], problems: Problem[]) {
  return loadEach(
    targets.map(({ contract }) => contract),
    loadContract,
    problems,
  );
}

/** What the rules find, with a problem that several targets share given once. */
async function ruleProblems(targets: readonly Target[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  const rulesFiles = await loadEach(
    targets.map(({ rules }) => rules),
    (file) => loadRulesFile(file, RULES),
    problems,
  );
  const contracts = await contractsOf(targets, problems);
  const memo: Memo = new Map();
  const perTarget = [];
  for (const target of targets) {
    const settings = rulesFiles.get(target.rules);
    // The defaults would report the very things that the broken file turns off.
    if (target.rules !== undefined && !settings) continue;
    const setup = { settings, contract: contracts.get(target.contract) };
    perTarget.push({ label: targetLabel(target), problems: await checkRules(target, setup, memo) });
  }
  return [...problems, ...mergeProblems(perTarget)].sort(byLocation);
}

/** Passes the rules' warnings on, and throws when they find an error. */
export async function enforceRules(targets: readonly Target[], run: Run): Promise<void> {
  const problems = await ruleProblems(targets);
  if (hasErrors(problems)) throw new UserError(problems);
  run.warn(problems);
}

/** Checks definitions against the rules, offline. What it finds is part of the result. */
export function validate(config?: Config, options: ValidateOptions = {}): Promise<Validation> {
  return perform(options, async (run) => {
    try {
      const { targets, problems } = await readTargets(config, options, run, 'deploy');
      const all = [...problems, ...(await ruleProblems(targets))].sort(byLocation);
      return { valid: !hasErrors(all), checked: targets.length, problems: all };
    } catch (cause) {
      return { valid: false, checked: 0, problems: problemsIn(cause) };
    }
  });
}
