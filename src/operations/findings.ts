/** Runs the rules over containers, each with its own rules file and contract. */
import { loadContract } from '../definition/contract.js';
import { loadRulesFile } from '../definition/rules-file.js';
import { problemsIn, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { checkRules } from '../rules/check.js';
import { RULES } from '../rules/registry.js';
import type { Memo } from '../rules/scope.js';

/** Loads each file once. One with an error is left out, and adds to `problems`. */
export async function loadEach<T>(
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

export interface Checked {
  target: Target;
  problems: Problem[];
}

/** What the rules find in each target. Errors in a rules file or a contract add to `problems`. */
export async function findingsOf(
  targets: readonly Target[],
  problems: Problem[],
): Promise<Checked[]> {
  const rulesFiles = await loadEach(
    targets.map(({ rules }) => rules),
    (file) => loadRulesFile(file, RULES),
    problems,
  );
  const contracts = await contractsOf(targets, problems);
  const memo: Memo = new Map();
  const checked = [];
  for (const target of targets) {
    const settings = rulesFiles.get(target.rules);
    // The defaults would report the very things that the broken file turns off.
    if (target.rules !== undefined && !settings) continue;
    const setup = { settings, contract: contracts.get(target.contract) };
    checked.push({ target, problems: await checkRules(target, setup, memo) });
  }
  return checked;
}
