import { permissionsOf, type Template } from '../../model/template.js';
import type { CodeProblem } from '../../scripting/javascript.js';
import { APIS } from './apis.js';
import { permits, permissionMessage } from './permissions.js';
import { uniqueByLine, parseTemplateCode } from './syntax.js';
import { findUsage, UNKNOWN } from './usage.js';

const isKnown = (query: unknown[]) =>
  !JSON.stringify(query).includes(JSON.stringify(UNKNOWN).slice(1, -1));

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
    const message = permissionMessage(grants, api, permission, []);
    const hint = `Add it to ${section}, or remove the API.`;
    problems.push({ line: lineOf(node), message, hint });
  }

  // A template that calls queryPermission expects some of its calls to be refused, and does not make them.
  const queried = new Set(
    apiCalls.filter(({ api }) => api === 'queryPermission').map(({ args }) => args[0]),
  );
  for (const { api, method, args, node } of apiCalls) {
    const requirement = apis.get(api);
    if (!requirement || !grants.has(requirement.permission) || queried.has(requirement.permission))
      continue;
    const refused = requirement
      .queries(args, method)
      .find((query) => isKnown(query) && !permits(grants, requirement.permission, query));
    if (!refused) continue;
    const message = permissionMessage(grants, api, requirement.permission, refused);
    problems.push({ line: lineOf(node), message, hint: `Allow it in ${section}.` });
  }
  return uniqueByLine(problems);
}
