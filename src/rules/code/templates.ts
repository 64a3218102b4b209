import { UNREADABLE } from '../../model/target.js';
import { JSON_SECTIONS, jsonError, parseTemplate, type Template } from '../../model/template.js';
import type { CodeProblem } from '../../scripting/javascript.js';
import { rule, type Finding } from '../rule.js';
import type { Scope } from '../scope.js';

function templateCheck(check: (template: Template) => CodeProblem[] | Promise<CodeProblem[]>) {
  const findingsIn = (text: string) => check(parseTemplate(text));
  return async function* (scope: Scope): AsyncIterable<Finding> {
    for (const entity of scope.all('template')) {
      const { templateData, gallery } = entity;
      // GTM loads a gallery template from the gallery, so editing the copy here would fix nothing.
      if (!templateData || templateData === UNREADABLE || (gallery && !gallery.isModified))
        continue;
      for (const found of await scope.once(findingsIn, templateData))
        yield { ...found, entity, path: ['templateData'] };
    }
  };
}

const codeCheck = (check: 'dialectProblems' | 'permissionProblems') =>
  templateCheck(async (template) =>
    (await import('../template-code/index.js'))[check](template).map((found) => ({
      ...found,
      message: `has an error in its code: ${found.message}`,
    })),
  );

export const templateDialect = rule({
  id: 'template-dialect',
  severity: 'warning',
  summary: "A custom template's code is outside sandboxed JavaScript.",
  check: codeCheck('dialectProblems'),
});

export const templatePermission = rule({
  id: 'template-permission',
  severity: 'warning',
  summary: 'A custom template uses an API without its permission.',
  check: codeCheck('permissionProblems'),
});

export const templateTests = rule({
  id: 'template-tests',
  severity: 'error',
  refusedByGtm: true,
  summary: "A custom template's `___TESTS___` section cannot be read.",
  check: templateCheck(async ({ sections }) => {
    const tests = sections.get('TESTS');
    if (!tests) return [];
    const read = (await import('../../scripting/template-tests.js')).readScenarios(tests);
    if (Array.isArray(read)) return [];
    const hint =
      'The section is YAML: a `scenarios` list, each with a `name` and its `code` as indented text.';
    return [
      {
        line: read.line,
        message: `has a broken ___TESTS___ section: ${read.message.replace(/^./, (first) => first.toLowerCase())}`,
        hint,
      },
    ];
  }),
});

export const templateNeverReports = rule({
  id: 'template-never-reports',
  severity: 'warning',
  summary: 'A tag template never calls `data.gtmOnSuccess`.',
  check: templateCheck(async ({ info, code }) => {
    if (info.type !== 'TAG') return [];
    const { parseJavaScript } = await import('../../scripting/javascript.js');
    const parsed = parseJavaScript(code.text, { allowReturnOutsideFunction: true });
    if (parsed.error) return [];
    const isInCode = ({ index }: RegExpExecArray) =>
      !parsed.comments.some(({ start, end }) => start <= index && index < end);
    if ([...code.text.matchAll(/gtmOnSuccess/g)].some(isInCode)) return [];
    return [
      {
        line: code.line,
        message:
          'never calls data.gtmOnSuccess(), so its tags never finish, and what waits for them hangs',
        hint: 'Call data.gtmOnSuccess() when the work is done, and data.gtmOnFailure() when it fails.',
      },
    ];
  }),
});

export const templateJson = rule({
  id: 'template-json',
  severity: 'warning',
  summary: "A custom template's JSON has a trailing comma, a comment or a key without quotes.",
  check: templateCheck(({ sections }) =>
    JSON_SECTIONS.flatMap((name) => {
      const section = sections.get(name);
      const error = section && jsonError(section, 'strict');
      // The loader reports JSON that cannot be read at all.
      if (!error || jsonError(section, 'loose')) return [];
      return {
        line: error.line,
        message: `has JSON that is not strict in ___${name}___, which GTM may refuse`,
        hint: 'Quote every key, and take out comments and trailing commas.',
      };
    }),
  ),
});
