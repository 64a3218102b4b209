import { loadBaseline } from '../definition/baseline-file.js';
import {
  byLocation,
  hasErrors,
  mergeProblems,
  problemsIn,
  UserError,
  type Problem,
} from '../model/problem.js';
import { targetLabel, type Target } from '../model/target.js';
import type { FixResult } from '../report/edits.js';
import { appliesTo, applyBaseline } from './baseline/match.js';
import { isPaths, readTargets, type Config, type DefinitionOptions } from './definitions.js';
import { findingsOf, loadEach } from './findings.js';
import { perform, type Run } from './run.js';

export interface ValidateOptions extends DefinitionOptions {
  /** Warnings fail too. */
  strict?: boolean;
  /** First remove unused variables, triggers and templates. */
  fix?: boolean;
  /** First write today's findings to the baseline. */
  updateBaseline?: boolean;
}

export interface Validation {
  valid: boolean;
  /** The number of containers. */
  checked: number;
  /** Without the findings that a baseline accepts. */
  problems: Problem[];
  /** How many findings the baselines accept. */
  accepted: number;
  /** How many of their entries match no finding. */
  stale: number;
  /** The files that `updateBaseline` changed, as absolute paths. */
  written: string[];
  fixed?: FixResult;
}

type RuleResult = Pick<Validation, 'problems' | 'accepted' | 'stale'>;

/** What the rules find, with a problem that several targets share given once. */
async function checkAgainstBaselines(targets: readonly Target[]): Promise<RuleResult> {
  const problems: Problem[] = [];
  const files = targets.map(({ baseline }) => baseline);
  const baselines = await loadEach(files, loadBaseline, problems);
  // Without its baseline, a container's old findings would bury the error in that file.
  const usable = targets.filter(({ baseline }) => !baseline || baselines.has(baseline));
  const results = (await findingsOf(usable, problems)).map(({ target, problems: found }) => {
    const entries = (baselines.get(target.baseline) ?? []).filter((one) => appliesTo(one, target));
    return { label: targetLabel(target), entries, ...applyBaseline(found, entries, target) };
  });
  const merged = (part: 'open' | 'accepted') =>
    mergeProblems(results.map((result) => ({ label: result.label, problems: result[part] })));
  const distinct = (part: 'entries' | 'used') => new Set(results.flatMap((one) => one[part])).size;
  return {
    problems: [...problems, ...merged('open')].sort(byLocation),
    accepted: merged('accepted').length,
    stale: distinct('entries') - distinct('used'),
  };
}

/** Passes the rules' warnings on, and throws when they find an error. */
export async function enforceRules(targets: readonly Target[], run: Run): Promise<void> {
  const { problems } = await checkAgainstBaselines(targets);
  if (hasErrors(problems)) throw new UserError(problems);
  run.warn(problems);
}

function pathsIn(config: Config) {
  if (isPaths(config)) return config;
  throw new UserError('Loaded definitions cannot be edited.', 'Pass their paths.');
}

/** Checks definitions against the rules, offline. What it finds is part of the result. */
export function validate(config?: Config, options: ValidateOptions = {}): Promise<Validation> {
  return perform(options, async (run) => {
    const written: string[] = [];
    let fixed: FixResult | undefined;
    try {
      if (options.fix)
        fixed = await (await import('./edit/fix.js')).fix(pathsIn(config), options, run);
      if (options.updateBaseline) {
        const { updateBaselines } = await import('./baseline/update.js');
        written.push(...(await updateBaselines(pathsIn(config), options, run)));
      }
      const loaded = await readTargets(config, options, run, 'deploy');
      const found = await checkAgainstBaselines(loaded.targets);
      const problems = [...loaded.problems, ...found.problems].sort(byLocation);
      const valid = options.strict ? problems.length === 0 : !hasErrors(problems);
      return { valid, checked: loaded.targets.length, ...found, problems, written, fixed };
    } catch (cause) {
      const problems = problemsIn(cause);
      return { valid: false, checked: 0, problems, accepted: 0, stale: 0, written, fixed };
    }
  });
}
