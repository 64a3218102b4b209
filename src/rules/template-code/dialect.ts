import { closest, distance } from 'fastest-levenshtein';
import type { Template } from '../../model/template.js';
import type { CodeProblem } from '../../scripting/javascript.js';
import { APIS, type Context } from './apis.js';
import { uniqueByLine, parseTemplateCode } from './syntax.js';
import { findUsage } from './usage.js';

// The receiver's type is unknown, so this leaves out names that an object of the page might well
// have, such as `find` and `call`. The server's methods are not known well enough to check.
const MISSING_WEB_METHODS = new Set(
  'charCodeAt codePointAt endsWith findIndex findLast findLastIndex flatMap includes localeCompare matchAll padEnd padStart replaceAll startsWith substr toFixed toPrecision trimEnd trimStart'.split(
    ' ',
  ),
);

/** Code that GTM refuses or that throws there: unsupported syntax, names, methods and APIs. */
export function dialectProblems(template: Template): CodeProblem[] {
  const { context } = template;
  const { program, problems, lineOf } = parseTemplateCode(template.code);
  const { requires, methodCalls, undeclared, ownKeys } = findUsage(program);
  const apis = APIS[context];

  const unknownApis = requires
    .filter(({ api }) => !apis.has(api))
    .map(({ api, node }) => ({
      line: lineOf(node),
      message: `There is no API named ${api} in ${context} templates`,
      hint: apiHint(api, context),
    }));
  const methods = methodCalls
    .filter(
      ({ method }) => context === 'web' && MISSING_WEB_METHODS.has(method) && !ownKeys.has(method),
    )
    .map(({ method, node }) => ({
      line: lineOf(node),
      message: `The method ${method} is not part of sandboxed JavaScript`,
      hint: 'Build it from the methods that exist, such as indexOf, slice and split.',
    }));
  const names = undeclared.map(({ name, node }) => ({
    line: lineOf(node),
    message: `${name} is not declared, and sandboxed JavaScript has no globals`,
    hint: apis.has(name)
      ? `Add: const ${name} = require('${name}');`
      : 'Declare it, or use an API from require().',
  }));
  return uniqueByLine([...problems, ...unknownApis, ...methods, ...names]);
}

function apiHint(api: string, context: Context): string | undefined {
  const other = context === 'web' ? 'server' : 'web';
  if (APIS[other].has(api)) return `It exists only in ${other} templates.`;
  const nearest = closest(api, [...APIS[context].keys()]);
  return distance(api, nearest) <= 3 ? `Did you mean ${nearest}?` : undefined;
}
