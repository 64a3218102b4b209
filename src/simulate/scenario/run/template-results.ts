import { ofKind } from '../../../model/entity.js';
import type { Target } from '../../../model/target.js';
import { runTemplateTests } from '../../template/run-tests.js';
import type { TestResult } from '../result.js';

export interface TemplateFile {
  file: string;
  text: string;
  /** For a template that is written inside a definition, where it starts. */
  line?: number;
}

/** With their values filled in, as GTM would get them. */
export function templatesOf({ entities, declarations, file }: Target): TemplateFile[] {
  return ofKind(entities, 'template').flatMap(({ name, templateData: text }) => {
    const declared = declarations.get(`template:${name}`);
    if (!text) return [];
    return declared?.file
      ? { file: declared.file, text }
      : { file, line: 1, ...declared?.at, text };
  });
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
