import { permissionsOf, type Template } from '../../model/template.js';
import type { CodeProblem } from '../../scripting/javascript.js';
import { APIS } from './apis.js';
import { permits, refusal } from './permissions.js';
import { uniqueByLine, parseTemplateCode } from './syntax.js';
import { findUsage, UNKNOWN } from './usage.js';

const isKnown = (ask: unknown[]) =>
  !JSON.stringify(ask).includes(JSON.stringify(UNKNOWN).slice(1, -1));

/** APIs that are used without their permission, or with literal arguments that it does not cover. */
export function permissionProblems(template: Template): CodeProblem[] {
  const { program, lineOf } = parseTemplateCode(template.code);
  const { requires, apiCalls } = findUsage(program);
  const apis = APIS[template.context];
  const grants = permissionsOf(template);
  const section = `___${template.context.toUpperCase()}_PERMISSIONS___`;
  const problems: CodeProblem[] = [];

  for (const { api, node } of requires) {
    const permission = apis.get(api)?.permission;
    if (permission === undefined || grants.has(permission)) continue;
    const message = refusal(grants, api, permission, []);
    problems.push({
      line: lineOf(node),
      message,
      hint: `Add it to ${section}, or remove the API.`,
    });
  }

  // A template that asks first expects some of its calls to be refused, and does not make them.
  const queried = new Set(
    apiCalls.filter(({ api }) => api === 'queryPermission').map(({ args }) => args[0]),
  );
  for (const { api, method, args, node } of apiCalls) {
    const need = apis.get(api);
    if (!need || !grants.has(need.permission) || queried.has(need.permission)) continue;
    const refused = need
      .asks(args, method)
      .find((ask) => isKnown(ask) && !permits(grants, need.permission, ask));
    if (!refused) continue;
    const message = refusal(grants, api, need.permission, refused);
    problems.push({ line: lineOf(node), message, hint: `Allow it in ${section}.` });
  }
  return uniqueByLine(problems);
}
