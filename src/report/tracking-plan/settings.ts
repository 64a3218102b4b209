/** An entity's settings as lines of Markdown. No secret is shown, from the environment or written out. */
import type { Entity } from '../../model/entity.js';
import { literalSecretValues } from '../../model/looks-secret.js';
import { CODE_PARAMETERS, parameterText } from '../../model/parameter.js';
import { referencesOf, VARIABLE_REFERENCE } from '../../model/references.js';
import { concealer } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { isImplied, type Leaf } from '../../plan/leaf.js';
import { leavesOf } from '../../plan/leaves.js';
import { callsIn } from '../../scripting/calls.js';
import { contactedHosts } from '../../scripting/hosts.js';
import { clip } from '../format/fit.js';
import { code } from '../format/markdown.js';

/** One container, and the names of the values in which its section's containers differ. */
export interface Market {
  target: Target;
  ownValues: readonly string[];
}

/** Other columns show these. */
const SHOWN_ELSEWHERE =
  /^(type|template|folder|notes|consent|paused|triggers|\w+Triggers|\w*[fF]ilter|setupTag|teardownTag|monitoring\w+)$/;
const MOST_ITEMS = 12;

/** A data layer variable is shown as its path, as in the contract. */
function variableText(name: string, { entities }: Target): string {
  const variable = entities.get(`variable:${name}`);
  const path = variable?.type === 'v' && parameterText(variable, 'name');
  return code(path || `{{${name}}}`);
}

/** The events that a script reports: `fbq('track', 'Lead')`, `ttq.track('Lead')`, `gtag('event', 'lead')`. */
function eventsIn(html: string): string[] {
  return callsIn(html, 'html').flatMap(({ name, args }) => {
    const [first, second] = Array.isArray(args[0]) ? (args[0] as unknown[]) : args;
    const isCommand = typeof first === 'string' && /^(track|trackCustom|event)$/.test(first);
    const event = isCommand ? second : /\.track$/.test(name) ? first : undefined;
    return typeof event === 'string' ? [event] : [];
  });
}

function codeLines(entity: Entity, key: string, text: string, target: Target): string[] {
  const used = referencesOf(entity).filter(
    ({ kind, path }) => kind === 'variable' && path[1] === key,
  );
  const hosts = contactedHosts(text, key === 'html' ? 'html' : 'javascript');
  const line = (lead: string, items: string[]) =>
    items.length > 0 ? [`${lead} ${[...new Set(items)].join(', ')}`] : [];
  return [
    ...line('event', key === 'html' ? eventsIn(text).map(code) : []),
    ...line(
      'to',
      hosts.map(({ host }) => code(host)),
    ),
    ...line(
      'uses',
      used.map(({ name }) => variableText(name, target)),
    ),
  ];
}

export function settingLines(entity: Entity, { target, ownValues }: Market): string[] {
  const hide = concealer(new Map(), literalSecretValues(entity));
  // Markets that differ only in their values read as one row.
  function literal(text: string): string {
    const name = ownValues.find((one) => target.values.get(one) === text);
    return code(name === undefined ? clip(hide(text)) : `\${${name}}`);
  }
  function linesOf({ path, value }: Leaf): string[] {
    const [field, key = '', ...rest] = path;
    const isParameter = field === 'parameter';
    const name = code(hide(isParameter ? (rest.at(-1) ?? key) : path.join('.')));
    if (typeof value !== 'string') {
      const more = value.length > MOST_ITEMS ? [`and ${value.length - MOST_ITEMS} more`] : [];
      return [`${name}:`, ...value.slice(0, MOST_ITEMS).map(literal), ...more];
    }
    if (isParameter && CODE_PARAMETERS.includes(key))
      return codeLines(entity, key, hide(value), target);
    const [variable] = [...value.matchAll(VARIABLE_REFERENCE)];
    if (variable?.[0] === value) return [`${name} ← ${variableText(variable[1] ?? '', target)}`];
    // In a template that key may mean anything: in Meta's it is `standard` or `custom`.
    const isEvent = key === 'eventName' && entity.template === undefined;
    return [isEvent ? `event ${literal(value)}` : `${name} = ${literal(value)}`];
  }
  return (
    [...leavesOf(entity).values()]
      .filter((leaf) => !isImplied(leaf) && !SHOWN_ELSEWHERE.test(leaf.path[0] ?? ''))
      // A template's form stores every box that is not ticked.
      .filter(
        ({ value, type }) =>
          !(entity.template !== undefined && type === 'boolean' && value === 'false'),
      )
      .flatMap(linesOf)
  );
}
