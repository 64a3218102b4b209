import { ofKind } from '../../../model/entity.js';
import type { Target } from '../../../model/target.js';
import { runTemplateTests } from '../../template/run-tests.js';
import type { TestResult } from '../result.js';

export interface TemplateFile {
  file: string;
  text: string;
  /** For a template that is written inside a definition, where it starts. */
  line?: number;
  /** An unmodified gallery template, whose tests only its vendor can fix. */
  isVendors?: boolean;
}

/** With their values filled in, as GTM would get them. */
export function templatesOf({ entities, declarations, file }: Target): TemplateFile[] {
  return ofKind(entities, 'template').flatMap(({ name, templateData: text, gallery }) => {
    const declared = declarations.get(`template:${name}`);
    if (!text) return [];
    const place = declared?.file ? { file: declared.file } : { file, line: 1, ...declared?.at };
    return { ...place, text, isVendors: gallery !== undefined && !gallery.isModified };
  });
}

/** The result with its failures as warnings. */
export function asVendorsResult(result: TestResult): TestResult {
  if (result.failures.length === 0) return result;
  const warnings = result.failures.map(({ message, details, at }) => ({
    message: `The gallery template's own test fails, which blocks nothing: ${message}`,
    details: [...details, 'To make it count, name the .tpl file: `gtmctl test FILE`.'],
    at,
  }));
  return {
    ...result,
    failures: [],
    warnings: [...warnings, ...result.warnings],
    failedWithoutBlocking: true,
  };
}

export async function templateResults({ file, text, line }: TemplateFile): Promise<TestResult[]> {
  return (await runTemplateTests(text)).map(
    ({ name, passed, message = '', assertions, ...test }) => {
      const at = { file, line: line ?? test.line };
      const [first = '', ...rest] = message.split('\n');
      const details = [...rest, ...test.logs.slice(-5).map((log) => `It logged: ${log}`)];
      const failures = passed ? [] : [{ message: first, details, at }];
      const warning = { message: 'No assertion ran in this test.', details: [], at };
      const warnings = passed && assertions === 0 ? [warning] : [];
      return { kind: 'template', name, at, failures, warnings, fired: [] };
    },
  );
}
