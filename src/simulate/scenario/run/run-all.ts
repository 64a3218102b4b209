/** Everything that `gtmctl test` runs. A file that cannot be read fails, and the rest still run. */
import { basename } from 'node:path';
import { readText } from '../../../definition/read/text.js';
import { selectTargets } from '../../../definition/select.js';
import { ofKind } from '../../../model/entity.js';
import { UserError } from '../../../model/problem.js';
import type { Env, Secrets } from '../../../model/secrets.js';
import { containerId, targetLabel, type Target } from '../../../model/target.js';
import { reportedTest, type ReportedTest, type TestReport } from '../report.js';
import { failureOf } from '../result.js';
import { runSuite, type Suite } from './run-suite.js';
import { isNamed } from '../read/scenario.js';
import { select } from '../read/selection.js';
import { Suites } from '../read/suites.js';
import { templateResults, templatesOf, type TemplateSource } from './template-results.js';

interface TestOptions {
  paths: readonly string[];
  containers: readonly string[];
  cwd: string;
  env: Env;
  secretsOf: (target: Target) => Secrets;
  /** How the report spells a path. */
  shorten: (file: string) => string;
}

/** The target as `--container` picks it, if it does. */
function picked(target: Target, wanted: readonly string[], all: readonly Target[]): Target[] {
  if (wanted.length === 0 || wanted.some((one) => isNamed(target, one))) return [target];
  const spare = wanted.find((one) => containerId(one) && !all.some((other) => isNamed(other, one)));
  return spare && !target.id ? [{ ...target, id: containerId(spare) }] : [];
}

export async function runTests(options: TestOptions): Promise<TestReport> {
  const { containers, cwd, env, secretsOf, shorten } = options;
  const selection = await select(options.paths, cwd);
  const loader = new Suites({ cwd, env });
  const tests: ReportedTest[] = [];
  const reported = new Set<string>();
  async function reading<T>(file: string, read: () => Promise<T[]>): Promise<T[]> {
    try {
      return await read();
    } catch (cause) {
      if (!(cause instanceof UserError)) throw cause;
      const at = { file, line: 1 };
      const failures = cause.problems.map((problem) => failureOf(problem, at));
      const [name, id] = [`${basename(file)} can be loaded`, JSON.stringify(failures)];
      if (!reported.has(id))
        tests.push(reportedTest({ kind: 'file', name, at, failures, warnings: [] }, shorten));
      reported.add(id);
      return [];
    }
  }

  const suites: Suite[] = [];
  for (const file of selection.scenarioFiles)
    suites.push(...(await reading(file, () => loader.ofFile(file))));
  for (const [file, hasScenarios] of selection.definitions) {
    const ofDefinition = async () => {
      const targets = await loader.targetsOf(file).catch((cause: unknown) => {
        // A base leaves values for others to set.
        if (!hasScenarios && !selection.perhapsBases.has(file)) throw cause;
        return [];
      });
      if (hasScenarios) return targets.map((target) => ({ target, siblings: [], scenarios: [] }));
      return Promise.all(targets.map((target) => loader.ofBases(target)));
    };
    suites.push(...(await reading(file, ofDefinition)));
  }
  const all = suites.map(({ target }) => target);
  if (tests.length === 0) {
    const distinct = new Map(all.map((target) => [target.file + targetLabel(target), target]));
    selectTargets([...distinct.values()], containers);
  }

  const unfired = new Map<string, Set<string>>();
  const templates = new Map<string, TemplateSource>();
  for (const suite of suites) {
    for (const target of picked(suite.target, containers, all)) {
      const results = await reading(target.file, async () =>
        suite.scenarios.length > 0 ? runSuite({ ...suite, target }, secretsOf(target)) : [],
      );
      tests.push(...results.map((result) => reportedTest(result, shorten)));
      const label = targetLabel({ ...target, file: shorten(target.file) });
      const active = ofKind(target.entities, 'tag').filter(({ paused }) => !paused);
      if (results.length > 0 && !unfired.has(label))
        unfired.set(label, new Set(active.map(({ name }) => name)));
      for (const tag of results.flatMap(({ fired }) => fired)) unfired.get(label)?.delete(tag);
      if (!selection.definitions.has(target.file) && !selection.hasFolder) continue;
      // Of a template that each container fills in differently, one copy is enough.
      for (const source of templatesOf(target)) {
        const key = source.line ? `${source.file}:${source.line}` : source.file;
        if (!templates.has(key)) templates.set(key, source);
      }
    }
  }

  const loose = [...selection.templates].filter((file) => !templates.has(file));
  for (const source of [
    ...templates.values(),
    ...loose.map((file) => ({ file, text: undefined })),
  ]) {
    const run = () => templateResults({ ...source, text: source.text ?? readText(source.file) });
    tests.push(...(await reading(source.file, run)).map((result) => reportedTest(result, shorten)));
  }
  return {
    passed: tests.every(({ passed }) => passed),
    tests,
    unfired: [...unfired].flatMap(([container, tags]) =>
      tags.size > 0 ? { container, tags: [...tags] } : [],
    ),
  };
}
