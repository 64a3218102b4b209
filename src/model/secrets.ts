import { withBareConversionId } from './catalogue.js';
import type { Entities } from './entity.js';
import { parameterText } from './parameter.js';
import { error, UserError, type Problem } from './problem.js';
import type { Target } from './target.js';
import { walkEntity } from './walk.js';

export type Env = Readonly<Record<string, string | undefined>>;

/** Environment variable → its value. */
export type Secrets = ReadonlyMap<string, string>;

export const placeholder = (name: string) => `\${env:${name}}`;

const PLACEHOLDER = /\$\{env:(\w+)\}/g;

export const secretNamesIn = (text: string) =>
  Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => name);

/** The text with each `${env:NAME}` filled in. One that has no value stays as it is. */
export function fillPlaceholders(
  text: string,
  valueOf: (name: string) => string | undefined,
): string {
  return text.replace(PLACEHOLDER, (whole, name: string) => valueOf(name) ?? whole);
}

/** The values of the secrets that the targets use. Throws, naming each one that is not set. */
export function readSecrets(targets: readonly Target[], env: Env): Secrets {
  const secrets = new Map<string, string>();
  const missing = new Map<string, Problem>();
  for (const { at, secrets: names = [] } of targets.flatMap((t) => [...t.declarations.values()])) {
    for (const name of names) {
      const value = env[name];
      // GitHub Actions passes a secret that does not exist as an empty string.
      if (typeof value === 'string' && value !== '') secrets.set(name, value);
      else if (!missing.has(name)) {
        const hint = `Set ${name} in the environment that runs gtmctl.`;
        const message = `The environment variable ${name} is not set, or empty.`;
        missing.set(name, error(message, hint, at));
      }
    }
  }
  if (missing.size > 0) throw new UserError([...missing.values()]);
  return secrets;
}

/** The target's entities as they are sent to GTM, with the given secrets filled in. */
export function reveal({ entities, declarations }: Target, secrets: Secrets): Entities {
  const revealed = new Map(entities);
  for (const [key, { secrets: names }] of declarations) {
    const entity = entities.get(key);
    if (!entity || !names) continue;
    const fill = (text: string) =>
      fillPlaceholders(text, (name) => (names.includes(name) ? secrets.get(name) : undefined));
    const filled = walkEntity(entity, { text: fill, prose: fill });
    // An id that the definition states was dealt with when it was compiled, and may be exact.
    const isIdSecret = parameterText(entity, 'conversionId')?.includes('${env:');
    revealed.set(key, isIdSecret ? withBareConversionId(filled) : filled);
  }
  return revealed;
}

/** A shorter value would match ordinary words; it is masked where the definition puts it. */
export const SHORTEST_TO_SEARCH_FOR = 6;

/** Stands for a secret whose variable is not known. */
export const HIDDEN = '(hidden)';

/** Replaces each secret, as it is or as JSON or a URL spells it, with its placeholder. */
export function concealer(
  secrets: Secrets,
  unnamed: readonly string[] = [],
): (text: string) => string {
  const named = Array.from(secrets, ([name, value]) => [value, placeholder(name)] as const);
  const replacements = new Map<string, string>();
  for (const [value, shown] of [...unnamed.map((one) => [one, HIDDEN] as const), ...named]) {
    // A longer text that holds a named secret stays readable around the placeholder.
    const holdsNamed =
      shown === HIDDEN &&
      named.some(([one]) => one.length >= SHORTEST_TO_SEARCH_FOR && value.includes(one));
    if (value.length < SHORTEST_TO_SEARCH_FOR || holdsNamed) continue;
    for (const form of [
      value,
      JSON.stringify(value).slice(1, -1),
      encodeURIComponent(value.replace(/\p{Cs}/gu, '')),
    ])
      replacements.set(form, shown);
  }
  if (replacements.size === 0) return (text) => text;
  const forms = [...replacements.keys()].sort((a, b) => b.length - a.length);
  const pattern = new RegExp(
    forms.map((form) => form.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'),
    'g',
  );
  return (text) => text.replace(pattern, (form) => replacements.get(form) ?? HIDDEN);
}

export const conceal = (text: string, secrets: Secrets) => concealer(secrets)(text);
