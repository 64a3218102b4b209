import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTemplate } from '../../src/model/template.js';
import { dialectProblems, permissionProblems } from '../../src/rules/template-code/index.js';
import { runTemplateTests } from '../../src/simulate/template/run-tests.js';

const corpus = process.env.GTMCTL_CORPUS;

test.skipIf(!corpus)(
  'the templates in real exports have no findings and pass their tests',
  async () => {
    const folder = join(corpus!, 'corpus', 'exports');
    let scenarios = 0;
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
      const exported = JSON.parse(readFileSync(join(folder, file), 'utf8').trimStart());
      for (const { templateData } of (exported.containerVersion ?? exported).customTemplate ?? []) {
        const template = parseTemplate(templateData);
        expect([...dialectProblems(template), ...permissionProblems(template)], file).toEqual([]);
        const results = await runTemplateTests(templateData);
        expect(
          results.filter(({ passed }) => !passed),
          file,
        ).toEqual([]);
        scenarios += results.length;
      }
    }
    expect(scenarios).toBeGreaterThan(0);
  },
);
