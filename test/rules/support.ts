import { project } from '../support/cli.js';

export const tag = (name, more = {}) => ({
  name,
  type: 'image',
  firingTriggers: ['All Pages'],
  consent: 'notNeeded',
  parameter: { url: 'https://pixel.example/p' },
  ...more,
});
export const html = (text) => tag('Script', { type: 'html', parameter: { html: text } });
export const ga4 = (parameter, more = {}) =>
  tag('GA4', {
    type: 'ga4Event',
    parameter: { eventName: 'purchase', measurementIdOverride: 'G-1', ...parameter },
    ...more,
  });
export const dataLayer = (name, path = name) => ({
  name,
  type: 'dataLayer',
  parameter: { name: path },
});
export const onEvent = (name, event = name) => ({ name, type: 'customEvent', event });

/** Runs `validate` on one container, and gives its exit code and problems. */
export async function validate(definition, files = {}) {
  const shop = { container: 'GTM-AAAAAAA', ...definition };
  const result = await project({ 'containers/shop.yaml': shop, ...files }).run(
    'validate --format json',
  );
  return { code: result.code, problems: result.json().problems, output: result.output };
}

/** The messages of one rule. The definition must load. */
export async function findings(rule, definition, files = {}) {
  const { problems } = await validate(definition, files);
  const loadProblems = problems.filter((problem) => !problem.rule);
  if (loadProblems.length > 0) throw new Error(JSON.stringify(loadProblems));
  return problems.filter((problem) => problem.rule === rule).map(({ message }) => message);
}

/** As `findings`, with the rule's options set in a rules file. */
export function findingsWith(rule, options, definition) {
  const files = { 'rules.yaml': { rules: { [rule]: options } } };
  return findings(rule, { ...definition, rules: '../rules.yaml' }, files);
}
