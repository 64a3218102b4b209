import { parameterText } from '../../model/parameter.js';
import { rule, type Finding } from '../rule.js';
import type { Scope } from '../scope.js';
import type { ScriptProblem } from './script-problems.js';

const HINTS: Partial<Record<ScriptProblem['kind'], string>> = {
  syntax: 'Correct it, or GTM cannot build the version.',
  es5: "GTM's compiler may refuse it. Use var, function expressions and plain strings.",
  shape: 'Write one function() { … return …; }, with all other code inside it.',
  comment: "GTM's compiler may refuse it. Take the braces away.",
};

async function* checkScripts(scope: Scope, wanted: ScriptProblem['kind']): AsyncIterable<Finding> {
  const scripts = [...scope.all('tag', 'html'), ...scope.all('variable', 'jsm')];
  if (scripts.length === 0) return;
  const { functionProblems, htmlProblems } = await import('./script-problems.js');
  for (const entity of scripts) {
    const key = entity.kind === 'tag' ? 'html' : 'javascript';
    const text = parameterText(entity, key) ?? '';
    const problems =
      key === 'html' ? await scope.once(htmlProblems, text) : scope.once(functionProblems, text);
    for (const { kind, line, message, hint = HINTS[kind] } of problems) {
      if (kind === wanted) yield { entity, path: ['parameter', key], line, message, hint };
    }
  }
}

export const scriptSyntax = rule({
  id: 'script-syntax',
  severity: 'warning',
  summary: 'Custom HTML or Custom JavaScript does not parse.',
  contexts: ['web'],
  check: (scope) => checkScripts(scope, 'syntax'),
});

export const scriptEs5 = rule({
  id: 'script-es5',
  severity: 'warning',
  summary: 'Custom HTML or Custom JavaScript uses syntax newer than ES5.',
  contexts: ['web'],
  check: (scope) => checkScripts(scope, 'es5'),
});

export const commentedVariable = rule({
  id: 'commented-variable',
  severity: 'warning',
  summary: "A script's comment refers to a variable.",
  contexts: ['web'],
  check: (scope) => checkScripts(scope, 'comment'),
});

export const scriptShape = rule({
  id: 'script-shape',
  severity: 'error',
  refusedByGtm: true,
  summary: 'Custom JavaScript has code before or after its function.',
  contexts: ['web'],
  check: (scope) => checkScripts(scope, 'shape'),
});

export const scriptInert = rule({
  id: 'script-inert',
  severity: 'warning',
  summary: 'Custom HTML has JavaScript that never runs, or Custom JavaScript calls itself.',
  contexts: ['web'],
  check: (scope) => checkScripts(scope, 'inert'),
});
