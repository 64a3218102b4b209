import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DEFAULT_CONFIG } from '../definition/discover.js';
import { shortPath } from '../report/format/style.js';
import type { TestReport } from '../simulate/scenario/report.js';
import { runTests } from '../simulate/scenario/run/run-all.js';
import type { DefinitionOptions } from './definitions.js';
import { perform } from './run.js';
import { secretsIn } from './scenarios.js';

export interface TestOptions extends DefinitionOptions {
  /** Gives each scenario's result a `trace`: every event, with the tags that listen to it. */
  trace?: boolean;
}

/** Runs the scenarios and template tests of files or folders. A failing test is part of the result. */
export function test(
  paths: string | readonly string[] = [],
  options: TestOptions = {},
): Promise<TestReport> {
  return perform(options, (run) => {
    const { cwd, env } = run;
    const named = [paths].flat();
    const isDefault = named.length === 0 && existsSync(resolve(cwd, DEFAULT_CONFIG));
    return runTests({
      paths: isDefault ? [DEFAULT_CONFIG] : named,
      containers: options.containers ?? [],
      trace: options.trace,
      cwd,
      env,
      secretsOf: (target) => secretsIn(target, run),
      shorten: (file) => shortPath(file, cwd),
    });
  });
}
