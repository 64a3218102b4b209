/**
 * When a tag's code cannot be run to its end, whatever it could have changed becomes unknown. Its
 * reach bounds that from its text, and errs on the wide side.
 */
import { parse, type AnyNode, type Comment } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { permissionsOf, type Template } from '../../model/template.js';
import { parseHtml } from './scripts.js';

export interface Reach {
  /** The top-level data layer keys that it may set, and the events that it may raise. */
  keys: string[] | 'any';
  events: string[] | 'any';
  consent: boolean;
}

const NOTHING: Reach = { keys: [], events: [], consent: false };
const EVERYTHING = { keys: 'any', events: 'any' } as const;

export function templateReach(template: Template): Reach {
  const permissions = permissionsOf(template);
  const globals = JSON.stringify(permissions.get('access_globals') ?? {});
  return {
    ...(/"(dataLayer|gtag)\b/.test(globals) ? EVERYTHING : NOTHING),
    consent: /setDefaultConsentState|updateConsentState/.test(template.code.text),
  };
}

function keyOf(node: AnyNode, computed: boolean): string | undefined {
  if (node.type === 'Literal') return String(node.value);
  return node.type === 'Identifier' && !computed ? node.name : undefined;
}

function isDataLayer(node: AnyNode): boolean {
  if (node.type === 'MemberExpression') return keyOf(node.property, node.computed) === 'dataLayer';
  return node.type === 'Identifier' && node.name === 'dataLayer';
}

/** `dataLayer = dataLayer || []`, with or without `window`. */
function isSetUp(node: AnyNode | undefined): boolean {
  if (node?.type === 'VariableDeclarator') return isDataLayer(node.id);
  return node?.type === 'AssignmentExpression' && isDataLayer(node.left);
}

/** What the code pushes. Undefined when it uses the data layer in any other way as well. */
function messagesOf(code: string): AnyNode[] | undefined {
  const messages: AnyNode[] = [];
  let mentions = code.split('dataLayer').length - 1;
  fullAncestor(parse(code, { ecmaVersion: 'latest' }), (node, _state, ancestors) => {
    if (!isDataLayer(node)) return;
    const [parent, outer] = [ancestors.at(-2), ancestors.at(-3)];
    const pushes =
      parent?.type === 'MemberExpression' && keyOf(parent.property, parent.computed) === 'push';
    if (pushes && outer?.type === 'CallExpression' && outer.callee === parent) {
      messages.push(...outer.arguments);
      mentions--;
    } else if (outer?.type === 'ExpressionStatement' ? isSetUp(parent) : isSetUp(outer)) mentions--;
  });
  return mentions > 0 ? undefined : messages;
}

function pushedBy(code: string): Omit<Reach, 'consent'> {
  const keys: string[] = [];
  const events: (string | undefined)[] = [];
  const messages = messagesOf(code);
  if (!messages) return EVERYTHING;
  for (const message of messages) {
    if (message.type !== 'ObjectExpression') return EVERYTHING;
    for (const property of message.properties) {
      if (property.type !== 'Property') return EVERYTHING;
      const key = keyOf(property.key, property.computed);
      if (key === undefined) return EVERYTHING;
      keys.push(key.split('.')[0] ?? key);
      if (key === 'event') events.push(keyOf(property.value, true));
    }
  }
  return { keys, events: events.every((name) => name !== undefined) ? events : 'any' };
}

/** Code that does not parse is left as it is. */
function withoutComments(code: string): string {
  const comments: Comment[] = [];
  try {
    parse(code, { ecmaVersion: 'latest', onComment: comments });
  } catch {
    return code;
  }
  return [...comments, { start: code.length }]
    .map(({ start }, index) => code.slice(comments[index - 1]?.end ?? 0, start))
    .join(' ');
}

export function scriptReach(html: string): Reach {
  const code = parseHtml(html)
    .filter(({ is }) => is === 'script')
    // A reference inside a string leaves its value open, which NUL marks.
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
    const settled = (names: Reach['keys']) => (String(names).includes('\0') ? 'any' : names);
    return { keys: settled(keys), events: settled(events), consent };
  } catch {
    return { ...EVERYTHING, consent };
  }
}
