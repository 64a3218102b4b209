/** Finds credentials that are written out in an entity. A finding never holds the value. */
import { lineAt } from './text.js';
import type { Entity, Parameter, Path } from './entity.js';
import { isScalar } from './parameter.js';
import { walkEntity } from './walk.js';

interface LiteralSecret {
  path: Path;
  /** The line within the text at `path`, from 1. */
  line?: number;
  /** Finishes "… looks like a secret:". */
  reason: string;
}

/** Formats that their issuers document as private. Keys that are made for browsers are not here. */
const FORMATS: readonly [RegExp, string][] = [
  [/-----BEGIN (?:[A-Z]+ )?PRIVATE KEY-----(?:\s|\\n)*[A-Za-z0-9+/]{20}/, 'a private key'],
  [/(?<![\w+/])EAA[A-Za-z0-9]{60,400}(?![\w+/=])/, 'a Meta access token'],
  [/\b[sr]k_(?:live|test)_[A-Za-z0-9]{16}/, 'a Stripe secret key'],
  [/\b(?:gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{40})/, 'a GitHub token'],
  [/\bxox[abprs]-\d[\w-]{10}|hooks\.slack\.com\/services\/T\w+\/B\w+\/\w{20}/, 'a Slack token'],
  [/\bAKIA[A-Z0-9]{16}\b/, 'an AWS access key'],
  [/\b(?:ya29\.[\w-]{30}|GOCSPX-[\w-]{20})/, 'a Google OAuth credential'],
  [/\bshp(?:at|ss|ca)_[a-f0-9]{32}\b/, 'a Shopify token'],
  [/\bSG\.[\w-]{22}\.[\w-]{43}\b/, 'a SendGrid key'],
  [/\b(?:Bearer|Basic) (?=[\w.~+/-]{0,200}\d)[\w.~+/-]{20}/, 'an Authorization header'],
  [/\bhttps?:\/\/[\w.-]{1,100}:[^\s/@{}$]{6,200}@/, 'a URL with a password'],
];
const PRIVATE_KEY = /PRIVATE KEY-----[^]*?(?:-----END|$)/g;
const ASSIGNMENT =
  /(?:secret|password|(?:access|auth|api)[_-]?token)["']?(?:=|\s?[:=]\s?["'])([\w.~+/-]{8,})/gi;
/** A quick first test that rules out nearly every text. */
const SUSPECT = new RegExp(
  [...FORMATS.map(([pattern]) => pattern), ASSIGNMENT].map(({ source }) => source).join('|'),
  'i',
);
const SECRET_WORDS =
  / (secret|token|password|passwd|credentials?|authorization|(api|private|access|auth) ?key) /;
const PUBLIC_WORDS = / (public|publishable|site|name|url|path|type|header|cookie|id) $| public /;
const DUMMY_VALUE = /your|here|example|placeholder|change_?me|replace|insert|x{4}|0{6}|12345/i;

function isSecretName(name: string): boolean {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|[^a-zA-Z]+/g, ' ').toLowerCase();
  const padded = ` ${words.trim()} `;
  return SECRET_WORDS.test(padded) && !PUBLIC_WORDS.test(padded);
}

/** Looks like a generated token, rather than a reference, a setting or a dummy value. */
function isOpaque(value: string): boolean {
  if (!/^\S{8,}$/.test(value) || /\{\{|\$\{|^https?:/.test(value) || DUMMY_VALUE.test(value))
    return false;
  return /\d/.test(value) ? /[a-z]/i.test(value) : /(?:[a-z][A-Z].{0,3}){4}/.test(value);
}

/** Each opaque text with the names that describe it: its key and, in a table, the rest of its row. */
function opaqueTexts(parameter: Parameter, path: Path, names: () => string[]): [Path, string[]][] {
  if (isScalar(parameter)) return isOpaque(parameter.value) ? [[path, names()]] : [];
  if (parameter.type === 'list')
    return parameter.list.flatMap((item, index) => opaqueTexts(item, [...path, index], () => []));
  const cells = Object.entries(parameter.map);
  const isRow = typeof path.at(-1) === 'number' && cells.length <= 3;
  const beside = (key: string) =>
    (isRow ? cells : []).flatMap(([other, one]) =>
      other !== key && isScalar(one) && !one.value.includes('{{') ? [one.value] : [],
    );
  return cells.flatMap(([key, cell]) =>
    opaqueTexts(cell, [...path, key], () => [key, ...beside(key)]),
  );
}

export function literalSecrets(entity: Entity): LiteralSecret[] {
  const found = new Map<string, LiteralSecret>();
  function report(path: Path, reason: string, line?: number) {
    if (!found.has(path.join('\0'))) found.set(path.join('\0'), { path, line, reason });
  }
  function search(text: string, path: Path): string {
    if (!SUSPECT.test(text)) return text;
    const format = FORMATS.find(([pattern]) => pattern.test(text));
    const match = format
      ? format[0].exec(text)
      : [...text.matchAll(ASSIGNMENT)].find(([, value = '']) => isOpaque(value));
    const reason = format ? `it holds ${format[1]}` : 'it sets a token, secret or password';
    if (match) report(path, reason, lineAt(text, match.index));
    return text;
  }
  // A template's text holds made-up tokens in its help and its tests.
  if (entity.kind !== 'template') walkEntity(entity, { text: search, prose: search });

  const parameters: Parameter = { type: 'map', map: entity.parameter ?? {} };
  for (const [path, names] of opaqueTexts(parameters, ['parameter'], () => [])) {
    if (names.some(isSecretName)) report(path, 'its key is named like one');
    else if (entity.kind === 'variable' && entity.type === 'c' && isSecretName(entity.name))
      report(path, 'the constant is named like one');
  }
  return [...found.values()];
}

/** The credentials themselves, for a view to hide. */
export function literalSecretValues(entity: Entity): string[] {
  const found = literalSecrets(entity);
  if (found.length === 0) return [];
  const named = new Set(found.filter(({ line }) => !line).map(({ path }) => path.join('\0')));
  const values: string[] = [];
  function collect(text: string, path: Path): string {
    if (named.has(path.join('\0'))) values.push(text);
    if (!SUSPECT.test(text)) return text;
    // A pattern needs only the start of a token to recognise it.
    for (const [{ source }] of FORMATS)
      values.push(...(text.match(new RegExp(`(?:${source})[\\w.~+/=-]*`, 'g')) ?? []));
    values.push(
      ...(text.match(PRIVATE_KEY) ?? []).flatMap((key) => key.match(/[\w+/=]{16,}/g) ?? []),
    );
    values.push(
      ...Array.from(text.matchAll(ASSIGNMENT), ([, value = '']) => value).filter(isOpaque),
    );
    return text;
  }
  walkEntity(entity, { text: collect, prose: collect });
  return values;
}
