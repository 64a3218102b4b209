import { ofKind } from '../../../model/entity.js';
import { warning } from '../../../model/problem.js';
import type { Target } from '../../../model/target.js';
import { runTemplateTests } from '../../template/run-tests.js';
import type { TestResult } from '../result.js';

export interface TemplateSource {
  file: string;
  text: string;
  /** For a template that is written inside a definition, where it starts. */
  line?: number;
}

/** With their values filled in, as GTM would get them. */
export function templatesOf({ entities, declarations, file }: Target): TemplateSource[] {
  return ofKind(entities, 'template').flatMap(({ name, templateData: text }) => {
    const declared = declarations.get(`template:${name}`);
    if (!text) return [];
    return declared?.file
      ? { file: declared.file, text }
      : { file, line: 1, ...declared?.at, text };
  });
}

export async function templateResults({ file, text, line }: TemplateSource): Promise<TestResult[]> {
  return (await runTemplateTests(text)).map(
    ({ name, passed, message = '', assertions, ...test }) => {
      const at = { file, line: line ?? test.line };
      const [first = '', ...rest] = message.split('\n');
      const details = [...rest, ...test.logs.slice(-5).map((log) => `It logged: ${log}`)];
      const isIdle = passed && assertions === 0;
      return {
        kind: 'template',
        name,
        at,
        failures: passed ? [] : [{ message: first, details, at }],
        warnings: isIdle ? [warning('No assertion ran in this test.', undefined, at)] : [],
        fired: [],
      };
    },
  );
}
