/**
 * When a tag's code cannot be run to its end, whatever it could have changed becomes unknown. This
 * estimates those effects from the code's text, and overestimates when it cannot be sure.
 */
import type { AnyNode } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { permissionsOf, type Template } from '../../model/template.js';
import { parseJavaScript, propertyName } from '../../scripting/javascript.js';
import { splitHtml } from './scripts.js';

export interface Effects {
  /** The top-level data layer keys that it may set, and the events that it may raise. */
  keys: string[] | 'any';
  events: string[] | 'any';
  consent: boolean;
}

const NOTHING: Effects = { keys: [], events: [], consent: false };
const EVERYTHING = { keys: 'any', events: 'any' } as const;

export function templateEffects(template: Template): Effects {
  const permissions = permissionsOf(template);
  const globals = JSON.stringify(permissions.get('access_globals') ?? {});
  return {
    ...(/"(dataLayer|gtag)\b/.test(globals) ? EVERYTHING : NOTHING),
    consent: /setDefaultConsentState|updateConsentState/.test(template.code.text),
  };
}

function isDataLayer(node: AnyNode): boolean {
  if (node.type === 'MemberExpression')
    return propertyName(node.property, node.computed) === 'dataLayer';
  return node.type === 'Identifier' && node.name === 'dataLayer';
}

/** `dataLayer = dataLayer || []`, with or without `window`. */
function isSetUp(node: AnyNode | undefined): boolean {
  if (node?.type === 'VariableDeclarator') return isDataLayer(node.id);
  return node?.type === 'AssignmentExpression' && isDataLayer(node.left);
}

/** What the code pushes. Undefined when it does not parse, or also uses the data layer in another way. */
function messagesOf(code: string): AnyNode[] | undefined {
  const parsed = parseJavaScript(code);
  if (parsed.error) return undefined;
  const messages: AnyNode[] = [];
  let mentions = code.split('dataLayer').length - 1;
  fullAncestor(parsed.program, (node, _state, ancestors) => {
    if (!isDataLayer(node)) return;
    const [parent, outer] = [ancestors.at(-2), ancestors.at(-3)];
    const pushes =
      parent?.type === 'MemberExpression' &&
      propertyName(parent.property, parent.computed) === 'push';
    if (pushes && outer?.type === 'CallExpression' && outer.callee === parent) {
      messages.push(...outer.arguments);
      mentions--;
    } else if (outer?.type === 'ExpressionStatement' ? isSetUp(parent) : isSetUp(outer)) mentions--;
  });
  return mentions > 0 ? undefined : messages;
}

function pushedBy(code: string): Omit<Effects, 'consent'> {
  const keys: string[] = [];
  const events: (string | undefined)[] = [];
  const messages = messagesOf(code);
  if (!messages) return EVERYTHING;
  for (const message of messages) {
    if (message.type !== 'ObjectExpression') return EVERYTHING;
    for (const property of message.properties) {
      if (property.type !== 'Property') return EVERYTHING;
      const key = propertyName(property.key, property.computed);
      if (key === undefined) return EVERYTHING;
      keys.push(key.split('.')[0] ?? key);
      if (key === 'event') events.push(propertyName(property.value, true));
    }
  }
  return { keys, events: events.every((name) => name !== undefined) ? events : 'any' };
}

/** Code that does not parse is left as it is. */
function withoutComments(code: string): string {
  const parsed = parseJavaScript(code);
  if (parsed.error) return code;
  const { comments } = parsed;
  return [...comments, { start: code.length }]
    .map(({ start }, index) => code.slice(comments[index - 1]?.end ?? 0, start))
    .join(' ');
}

export function scriptEffects(html: string): Effects {
  const code = splitHtml(html)
    .filter(({ kind }) => kind === 'script')
    // A reference inside a string makes its value unknown, which NUL marks.
    .map(({ pieces }) =>
      pieces.map((p) => (typeof p === 'string' ? p : p.place === 'code' ? '_' : '\0')).join(''),
    )
    .map(withoutComments)
    .join('\n;');
  const usesGtag = /\bgtag\s*\(/.test(code);
  if (!usesGtag && !code.includes('dataLayer')) return NOTHING;
  const consent = /['"]consent['"]/.test(code);
  try {
    const { keys, events } = usesGtag ? EVERYTHING : pushedBy(code);
    const orAny = (names: Effects['keys']) => (String(names).includes('\0') ? 'any' : names);
    return { keys: orAny(keys), events: orAny(events), consent };
  } catch {
    // The code is nested too deeply to walk.
    return { ...EVERYTHING, consent };
  }
}
