import { moduleUrl } from '../../model/package-files.js';
import { parseTemplate, type Template } from '../../model/template.js';
import { createRealm, LimitError, type Limits } from '../sandbox/realm.js';
import { compileScript, compileTemplate } from './compile.js';
import type { TestOutcome } from './guest/test-run.js';
import { hostServices } from './host-services.js';
import { readScenarios, type TemplateScenario } from '../../scripting/template-tests.js';

interface TemplateTestResult {
  name: string;
  passed: boolean;
  /** Why it failed. May span lines. */
  message?: string;
  /** In the `.tpl`: where it failed, or else where the scenario starts. */
  line: number;
  /** How many assertions ran. None, in a passing test, often means a callback that never came. */
  assertions: number;
  /** What `logToConsole` wrote. */
  logs: string[];
}

/**
 * Runs the scenarios of a template's `___TESTS___` section, each from a clean state. Tests that
 * cannot be read come back as one failed result, so this does not throw on a bad template.
 */
export async function runTemplateTests(
  templateText: string,
  limits: Partial<Limits> = {},
): Promise<TemplateTestResult[]> {
  const template = parseTemplate(templateText);
  const tests = template.sections.get('TESTS');
  const failed = { passed: false, assertions: 0, logs: [] };
  if (template.sections.size === 0) {
    const message = 'This is not a custom template: it has no section such as ___INFO___';
    return [{ name: 'template', ...failed, line: 1, message }];
  }
  const scenarios = tests ? readScenarios(tests) : [];
  if (!Array.isArray(scenarios)) return [{ name: '___TESTS___', ...failed, ...scenarios }];

  const results: TemplateTestResult[] = [];
  // The dialect cannot change the realm, so scenarios share one until a limit ends it.
  let run: ((code: string) => TestOutcome) | undefined;
  for (const scenario of scenarios) {
    const text = scenario.code.map((line) => line.text).join('\n');
    // Lines of test code are negative, to tell them from the template's.
    const code = compileScript({ text, line: 1 }, (line) => -line);
    try {
      run ??= await openRunner(template, limits);
      results.push(toResult(scenario, run(code)));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      run = undefined;
      results.push({ name: scenario.name, ...failed, line: scenario.line, message: error.message });
    }
  }
  return results;
}

async function openRunner(template: Template, limits: Partial<Limits>) {
  const realm = await createRealm(limits);
  const guest = realm.load<typeof import('./guest/test-run.js')>(
    moduleUrl('simulate/template/guest/test-run.js'),
  );
  return guest.createRunner(compileTemplate(template), String(template.info.type), hostServices);
}

function toResult(scenario: TemplateScenario, outcome: TestOutcome): TemplateTestResult {
  const { failure, assertions, logs } = outcome;
  const result = { name: scenario.name, passed: !failure, line: scenario.line, assertions, logs };
  if (!failure) return result;
  if (failure.line > 0) {
    return { ...result, line: failure.line, message: `In the template's code: ${failure.message}` };
  }
  const at = scenario.code[-failure.line - 1];
  if (!at) return { ...result, message: failure.message };
  const message = `${failure.message}\nat ${at.text.trim().slice(0, 200)}`;
  return { ...result, line: at.line, message };
}
