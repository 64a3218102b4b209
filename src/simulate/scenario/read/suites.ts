/** Loads suites: the scenarios of a file, paired with each target that they run on. */
import { loadTargets, type LoadOptions } from '../../../definition/load.js';
import { child, entriesOf, type Node } from '../../../definition/node.js';
import { error, hasErrors, UserError } from '../../../model/problem.js';
import { matchesContainer, targetLabel, type Target } from '../../../model/target.js';
import { didYouMean, listOf } from '../../../model/text.js';
import { shippedScenariosOf } from './discover.js';
import { definitionOf, readScenarioFile, type ScenarioFile, type WrittenScenario } from './file.js';
import { withLoadOrder } from './load-order.js';
import { namesIn } from './names.js';
import type { Suite } from '../run/run-suite.js';
import { containerLists, isListed } from './scenario.js';

/** `--container` may have supplied the id that a definition lacks. */
const isSameContainer = (loaded: Target, given: Target) =>
  loaded.id === undefined ? loaded.name === given.name : loaded.id === given.id;

export class Suites {
  private readonly files = new Map<string, ScenarioFile>();
  private readonly loaded = new Map<string, Promise<Target[]>>();

  constructor(private readonly options: Pick<LoadOptions, 'cwd' | 'env'>) {}

  /** Warnings are left to `validate`. */
  targetsOf(definition: string, overrides?: Node): Promise<Target[]> {
    const load = async () => {
      const config = [definition];
      const loaded = await loadTargets({ ...this.options, config, overrides, purpose: 'read' });
      if (!hasErrors(loaded.problems)) return loaded.targets;
      throw new UserError(loaded.problems.filter(({ severity }) => severity === 'error'));
    };
    const key = `${definition}\0${overrides?.at.file}`;
    const targets = this.loaded.get(key) ?? load();
    this.loaded.set(key, targets);
    return targets;
  }

  /** One for each target that the file tests. `given` replaces the loaded target for its container. */
  async ofFile(path: string, given?: Target): Promise<Suite[]> {
    const { cwd } = this.options;
    const file = this.files.get(path) ?? (await readScenarioFile(path, cwd));
    this.files.set(path, file);
    const overrides = child(file.root, 'overrides');
    const loaded = await this.targetsOf(definitionOf(file, cwd), overrides);
    const siblings = loaded.map((one) =>
      given && isSameContainer(one, given) ? { ...(overrides ? one : given), id: given.id } : one,
    );
    requireContainers(file.scenarios, siblings);
    requireValues(file.scenarios, siblings);
    const sources = { siblings, cwd, targetsOf: (other: string) => this.targetsOf(other) };
    const suites: Suite[] = [];
    for (const target of siblings) {
      const scenarios: WrittenScenario[] = [];
      for (const scenario of isListed(file.root, target) ? file.scenarios : [])
        scenarios.push(...(await withLoadOrder(scenario, target, sources)));
      suites.push({ target, siblings, scenarios });
    }
    return suites;
  }

  /** `files` are those of its definition. */
  async ofTarget(target: Target, files: readonly string[]): Promise<Suite[]> {
    if (files.length === 0) return [await this.ofBases(target)];
    const suites: Suite[] = [];
    for (const file of files) suites.push(...(await this.ofFile(file, target)));
    return suites.filter(
      (suite) => suite.target.id === target.id && isSameContainer(suite.target, target),
    );
  }

  /** The scenarios of the shipped bases that the target inherits. */
  async ofBases(target: Target): Promise<Suite> {
    const files = shippedScenariosOf(target);
    const seen = new Set(files);
    const scenarios: WrittenScenario[] = [];
    for (const file of files)
      scenarios.push(...(await readScenarioFile(file, this.options.cwd, true, seen)).scenarios);
    return { target, siblings: [], scenarios };
  }
}

/** A misspelt name under `when` would switch its scenario off. */
function requireValues(scenarios: readonly WrittenScenario[], targets: readonly Target[]): void {
  const known = new Set(targets.flatMap(({ values }) => [...values.keys()]));
  const problems = scenarios
    .flatMap(({ node, inherited }) => (inherited ? [] : entriesOf(child(node, 'when'))))
    .filter(([name]) => !known.has(name))
    .map(([name, { at }]) => {
      const hint = didYouMean(name, known) ?? 'Declare it under `values`.';
      return error(`The definition has no value "${name}".`, hint, at);
    });
  if (problems.length > 0) throw new UserError(problems);
}

/** A misspelt container would switch its scenarios off. */
function requireContainers(
  scenarios: readonly WrittenScenario[],
  targets: readonly Target[],
): void {
  const known = targets.flatMap(({ id, name }) => [id ?? [], name ?? []].flat());
  const problems = [...new Set(scenarios.flatMap(containerLists))]
    .flatMap((list) => namesIn(list))
    .filter(([name]) => !targets.some((target) => matchesContainer(target, name)))
    .map(([name, at]) => {
      const hint = didYouMean(name, known) ?? `It has ${listOf(targets.map(targetLabel))}.`;
      return error(`The definition has no container "${name}".`, hint, at);
    });
  if (problems.length > 0) throw new UserError(problems);
}
