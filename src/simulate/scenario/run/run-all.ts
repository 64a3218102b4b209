/** Everything that `gtmctl test` runs. A file that cannot be read fails, and the rest still run. */
import { basename } from 'node:path';
import { readText } from '../../../definition/read/text.js';
import { selectTargets } from '../../../definition/select.js';
import { ofKind } from '../../../model/entity.js';
import { problemsIn } from '../../../model/problem.js';
import type { Env, Secrets } from '../../../model/secrets.js';
import { containerId, matchesContainer, targetLabel, type Target } from '../../../model/target.js';
import { testReport, type TestReport } from '../report.js';
import { testProblem, type TestResult } from '../result.js';
import { runSuite, type Suite } from './run-suite.js';
import { definitionsNaming, resolvePaths } from '../read/selection.js';
import { Suites } from '../read/suites.js';
import {
  asVendorsResult,
  templateResults,
  templatesOf,
  type TemplateFile,
} from './template-results.js';

interface TestOptions {
  paths: readonly string[];
  containers: readonly string[];
  trace?: boolean;
  cwd: string;
  env: Env;
  secretsOf: (target: Target) => Secrets;
  /** Shortens a path for the report. */
  shorten: (file: string) => string;
}

/** The target, if `--container` selects it. One with no id takes an id that no other target has. */
function selected(target: Target, wanted: readonly string[], all: readonly Target[]): Target[] {
  if (wanted.length === 0 || wanted.some((one) => matchesContainer(target, one))) return [target];
  const unusedId = wanted.find(
    (one) => containerId(one) && !all.some((other) => matchesContainer(other, one)),
  );
  return unusedId && !target.id ? [{ ...target, id: containerId(unusedId) }] : [];
}

export async function runTests(options: TestOptions): Promise<TestReport> {
  const { containers, cwd, env, secretsOf, shorten } = options;
  const selection = await resolvePaths(options.paths, cwd);
  const loader = new Suites({ cwd, env });
  const tests: TestResult[] = [];
  const reported = new Set<string>();
  /** Reports a file that cannot be loaded as a failed test, once. */
  async function tryToLoad<T>(file: string, read: () => Promise<T[]>): Promise<T[]> {
    try {
      return await read();
    } catch (cause) {
      const at = { file, line: 1 };
      const failures = problemsIn(cause).map((problem) => testProblem(problem, at));
      const [name, id] = [`${basename(file)} can be loaded`, JSON.stringify(failures)];
      if (!reported.has(id))
        tests.push({ kind: 'file', name, at, failures, warnings: [], fired: [] });
      reported.add(id);
      return [];
    }
  }

  const suites: Suite[] = [];
  for (const file of selection.scenarioFiles)
    suites.push(...(await tryToLoad(file, () => loader.ofFile(file))));
  for (const [file, hasScenarios] of selection.definitions) {
    const ofDefinition = async () => {
      const targets = await loader.targetsOf(file).catch((cause: unknown) => {
        // A base leaves values for others to set.
        if (!hasScenarios && !selection.possibleBases.has(file)) throw cause;
        return [];
      });
      if (hasScenarios) return targets.map((target) => ({ target, siblings: [], scenarios: [] }));
      return Promise.all(targets.map((target) => loader.ofBases(target)));
    };
    suites.push(...(await tryToLoad(file, ofDefinition)));
  }
  const all = suites.map(({ target }) => target);
  if (tests.length === 0) {
    const distinct = new Map(all.map((target) => [target.file + targetLabel(target), target]));
    selectTargets([...distinct.values()], containers);
  }

  const unfired = new Map<string, Set<string>>();
  const templates = new Map<string, TemplateFile>();
  for (const suite of suites) {
    for (const target of selected(suite.target, containers, all)) {
      const results = await tryToLoad(target.file, async () =>
        suite.scenarios.length > 0
          ? runSuite({ ...suite, target }, secretsOf(target), options)
          : [],
      );
      tests.push(...results);
      const label = targetLabel({ ...target, file: shorten(target.file) });
      const active = ofKind(target.entities, 'tag').filter(({ paused }) => !paused);
      if (results.length > 0 && !unfired.has(label))
        unfired.set(label, new Set(active.map(({ name }) => name)));
      for (const tag of results.flatMap(({ fired }) => fired)) unfired.get(label)?.delete(tag);
      if (!selection.definitions.has(target.file) && selection.folders.length === 0) continue;
      // Test a template once, even if each container fills in other values.
      for (const template of templatesOf(target)) {
        const key = template.line ? `${template.file}:${template.line}` : template.file;
        if (!templates.has(key)) templates.set(key, template);
      }
    }
  }

  const standalone = [...selection.templates].filter((file) => !templates.has(file));
  const files = [...templates.values(), ...standalone.map((file) => ({ file, text: undefined }))];
  /** A folder's templates are found deeper than its definitions, so those are searched too. */
  async function isVendors({ file, line }: Omit<TemplateFile, 'text'>): Promise<boolean> {
    const deeper = definitionsNaming(file, selection.folders).map((definition) =>
      loader.targetsOf(definition).catch(() => []),
    );
    const uses = [all, ...(await Promise.all(deeper))]
      .flatMap((targets) => targets.flatMap(templatesOf))
      .filter((one) => one.file === file && one.line === line);
    // A file is the user's own once any container deploys it as modified.
    return uses.length > 0 && uses.every((one) => one.isVendors);
  }
  for (const template of files) {
    const start = tests.length;
    const run = () =>
      templateResults({ ...template, text: template.text ?? readText(template.file) });
    tests.push(...(await tryToLoad(template.file, run)));
    const fails = tests.slice(start).some(({ failures }) => failures.length > 0);
    if (fails && !selection.namedTemplates.has(template.file) && (await isVendors(template)))
      tests.push(...tests.splice(start).map(asVendorsResult));
  }
  const unfiredTags = [...unfired].flatMap(([container, tags]) =>
    tags.size > 0 ? { container, tags: [...tags] } : [],
  );
  return testReport(tests, unfiredTags, shorten);
}
