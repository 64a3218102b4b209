/** Runs scenarios on one target in the simulator, and has each trace judged. */
import { loadContract } from '../../../definition/contract.js';
import { error } from '../../../model/problem.js';
import { reveal, type Secrets } from '../../../model/secrets.js';
import { targetLabel, type Target } from '../../../model/target.js';
import { judgeScenario } from '../judge/scenario.js';
import { traceOf } from '../judge/trace.js';
import type { WrittenScenario } from '../read/file.js';
import { otherContainers, pageEntities } from '../read/load-order.js';
import { unknownNames } from '../read/names.js';
import { pageOf, replayer } from './replay.js';
import { testProblem, type TestProblem, type TestResult } from '../result.js';
import { appliesTo, scenarioFor, type Scenario } from '../read/scenario.js';

export interface Suite {
  target: Target;
  /** Every target of its definition. */
  siblings: readonly Target[];
  scenarios: readonly WrittenScenario[];
}

/** Why the scenario cannot be simulated on this target. */
function setupProblems(scenario: Scenario, page: Target[], { siblings }: Suite): TestProblem[] {
  const problems = [...scenario.problems, ...unknownNames(scenario, [...page, ...siblings])];
  for (const { usageContext } of page.filter((one) => one.usageContext !== 'web')) {
    const message = `What fires in this ${usageContext} container is unknown.`;
    problems.push(error(message, 'Only web containers are simulated.'));
  }
  return problems.map((problem) => testProblem(problem, scenario.at));
}

export async function runSuite(
  suite: Suite,
  secrets: Secrets,
  { trace = false } = {},
): Promise<TestResult[]> {
  const { target } = suite;
  const replay = replayer(reveal(target, secrets), target.id, secrets);
  const checkContract =
    target.contract === undefined
      ? undefined
      : (await import('../judge/contract.js')).contractChecker(await loadContract(target.contract));

  const results: TestResult[] = [];
  const container = target.id || target.name ? targetLabel(target) : undefined;
  for (const written of suite.scenarios.filter((one) => appliesTo(one, target))) {
    const scenario = scenarioFor(written, target);
    const test = { kind: 'scenario', name: scenario.name, at: scenario.at, container } as const;
    const failures = setupProblems(scenario, [target, ...otherContainers(written)], suite);
    if (failures.length > 0) {
      results.push({ ...test, failures, warnings: [], fired: [] });
      continue;
    }
    const happened = await replay(scenario.visit, written.loadOrder);
    const entities = pageEntities(written, target.entities);
    results.push({
      ...test,
      ...(await judgeScenario(scenario, happened, { ...target, entities }, checkContract)),
      ...(trace && { trace: traceOf(scenario, happened, pageOf(target, written.loadOrder)) }),
    });
  }
  return results;
}
