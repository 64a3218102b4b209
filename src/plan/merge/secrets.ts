/**
 * Keeps secrets out of a merge. A secret's value is known from the environment, or from what the
 * synced version holds where the definition has `${env:NAME}`. It is replaced on every side before
 * anything is compared, so a secret that was moved or copied comes back as its placeholder.
 */
import type { Entities, Entity, Path } from '../../model/entity.js';
import { gapsBetween } from '../../model/gaps.js';
import { label } from '../../model/kinds.js';
import { literalSecretValues } from '../../model/looks-secret.js';
import { getOrAdd } from '../../model/objects.js';
import {
  conceal,
  fillPlaceholders,
  placeholder,
  secretNamesIn,
  SHORTEST_TO_SEARCH_FOR,
  type Env,
  type Secrets,
} from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { walkEntity } from '../../model/walk.js';
import type { Value } from '../leaf.js';
import { leavesOf } from '../leaves.js';
import { convertLike } from '../legacy-forms.js';
import { valuesIn } from '../mask.js';
import { pendingRenames } from '../renames.js';
import type { Sides } from './sides.js';

const PRIVATE_KEY = /-----BEGIN [^]*?-----END [A-Z ]+-----/g;

export const isReferenceOrEmpty = (text: string) => /^(\{\{[^{}]+\}\})?$/.test(text);

const mapTexts = (entity: Entity, change: (text: string, path: Path) => string) =>
  walkEntity(entity, { text: change, prose: change });

function textsOf(entity: Entity): { text: string; path: Path }[] {
  const found: { text: string; path: Path }[] = [];
  mapTexts(entity, (text, path) => {
    found.push({ text, path });
    return text;
  });
  return found;
}

/** What stands in `stored` where `written` has placeholders: in the whole text, or else by line. */
function* filledIn(written: Value, stored: Value): Generator<[name: string, value: string]> {
  const match = (pattern: string, text: string) =>
    gapsBetween(pattern.split(/\$\{env:\w+\}/), text)?.map((gap, index): [string, string] => [
      secretNamesIn(pattern)[index] ?? '',
      gap,
    ]);
  const whole = typeof written === 'string' && typeof stored === 'string' && match(written, stored);
  if (whole) return yield* whole;
  const linesOf = (value: Value) => (typeof value === 'string' ? value.split('\n') : value);
  const lines = linesOf(written);
  const others = linesOf(stored).filter((line) => !lines.includes(line));
  // A line that is only a placeholder would match any other.
  for (const line of lines.filter((one) => /\S\s*\$\{env:|\$\{env:\w+\}\s*\S/.test(one)))
    yield* others.map((other) => match(line, other)).find(Boolean) ?? [];
}

/** The values that look like secrets, each whole and once, with the field that it is in. */
function* literalsIn(entity: Entity): Generator<[value: string, path: Path]> {
  const parts = literalSecretValues(entity).map((one) => one.replace(/^(Bearer|Basic) /, ''));
  for (const { text, path } of parts.length > 0 ? textsOf(entity) : []) {
    const values = [
      ...(text.match(PRIVATE_KEY) ?? []),
      ...parts.filter((one) => text.includes(one)),
    ];
    for (const value of values)
      if (!values.some((other) => other !== value && other.includes(value))) yield [value, path];
  }
}

/** What the container holds where the definition has placeholders. */
function* secretsOf(target: Target, entities: Entities): Generator<[name: string, value: string]> {
  const oldKeys = new Map(Array.from(pendingRenames(target, entities), ([old, key]) => [key, old]));
  for (const [key, { secrets = [] }] of target.declarations) {
    const [ours, stored] = [target.entities.get(key), entities.get(oldKeys.get(key) ?? key)];
    if (secrets.length === 0 || !ours || !stored) continue;
    const leaves = leavesOf(stored);
    for (const [id, { value }] of leavesOf(convertLike(ours, stored))) {
      if (secretNamesIn(String(value)).length === 0) continue;
      for (const [name, secret] of filledIn(value, leaves.get(id)?.value ?? ''))
        if (!isReferenceOrEmpty(secret) && secrets.includes(name)) yield [name, secret];
    }
  }
}

const underOldKeys = (entities: Entities, renames: Sides['renames']) =>
  Array.from(renames, ([old, key]) => [old, entities.get(key) as Entity] as const);

const isInGit = (value: string, { entities }: Target) =>
  [...entities.values()].flatMap(textsOf).some(({ text }) => text.includes(value));

function freeName(wanted: string, taken: readonly string[]): string {
  let name = wanted;
  for (let n = 2; taken.includes(name); n++) name = `${wanted}_${n}`;
  return name;
}

export class SecretValues {
  /** Value → its variable. One that has none cannot be written. */
  private readonly values = new Map<string, string | undefined>();
  /** Variable → the entity that has its value, for those that git does not know yet. */
  readonly found = new Map<string, string>();

  /** The variables that the entities may name. */
  get names(): string[] {
    return [...new Set(this.values.values())].filter((name) => name !== undefined);
  }

  /** Every value, for masking what is printed. A variable may have had more than one. */
  get all(): Secrets {
    const all = new Map<string, string>();
    for (const [value, name = 'SECRET'] of this.values)
      all.set(freeName(name, [...all.keys()]), value);
    return all;
  }

  /** Adds the definition's secrets, as the environment and the synced version have them. */
  learn({ target, base }: Sides, env: Env): void {
    for (const name of [...target.declarations.values()].flatMap(({ secrets = [] }) => secrets))
      if (env[name]) this.values.set(env[name], name);
    for (const [name, value] of base ? secretsOf(target, base) : []) this.values.set(value, name);
  }

  /** Adds values that no variable is known to have: a secret's new one, and those that only notes tell of. */
  learnUnnamed({ target, base = new Map(), theirs, renames, sensitive }: Sides): void {
    const values = [
      ...Array.from(
        secretsOf(target, new Map([...theirs, ...underOldKeys(theirs, renames)])),
        ([, value]) => value,
      ),
      ...valuesIn(base, sensitive),
      ...valuesIn(theirs, sensitive),
    ];
    for (const value of values) {
      const isKnown = this.values.has(value) || secretNamesIn(this.hiddenText(value)).length > 0;
      if (!isKnown && !isInGit(value, target)) this.values.set(value, undefined);
    }
  }

  /** Gives a variable to each text that looks like a secret and that git does not hold already. */
  detect({ target, theirs }: Sides, nameFor: (words: string) => string): void {
    for (const [key, stored] of theirs) {
      if (target.declarations.get(key)?.exempt?.['literal-secret']) continue;
      for (const [value, [field, parameter]] of literalsIn(this.hidden(stored))) {
        if (this.values.has(value) || isInGit(value, target)) continue;
        const words = stored.type === 'c' ? stored.name : `${stored.name} ${parameter ?? field}`;
        const name = freeName(nameFor(words), this.names);
        this.values.set(value, name);
        this.found.set(name, label(stored));
      }
    }
  }

  /** Whether the text holds a secret's value, also JSON- or URL-encoded. */
  isIn(text: string): boolean {
    return [...this.values.keys()].some((value) => conceal(text, new Map([['X', value]])) !== text);
  }

  /**
   * The entity with placeholders for its secrets. One that is short, or part of a longer word, is
   * replaced only in the line in which `written`, the entity in git, has it.
   */
  hidden(entity: Entity, written?: Entity): Entity {
    if (this.values.size === 0) return entity;
    const place = (path: Path) => path.slice(0, 2).join();
    const lines = new Map<string, string[]>();
    for (const { text, path } of written ? textsOf(written) : []) {
      const withSecret = text.split(/\r?\n/).filter((line) => secretNamesIn(line).length > 0);
      getOrAdd(lines, place(path), () => []).push(...withSecret);
    }
    return mapTexts(entity, (text, path) => {
      const candidates = lines.get(place(path)) ?? [];
      const asWritten = (line: string) => candidates.find((one) => this.fills(one, line)) ?? line;
      return this.hiddenText(candidates.length > 0 ? text.replace(/[^\r\n]+/g, asWritten) : text);
    });
  }

  private fills(written: string, line: string): boolean {
    const gaps = gapsBetween(written.split(/\$\{env:\w+\}/), line) ?? [];
    const valueOf = (name: string) => gaps.find((gap) => this.values.get(gap) === name);
    return fillPlaceholders(written, valueOf) === line;
  }

  private hiddenText(text: string): string {
    const longestFirst = [...this.values].sort(([a], [b]) => b.length - a.length);
    return longestFirst.reduce(
      (result, [value, name]) =>
        name && value.length >= SHORTEST_TO_SEARCH_FOR ? replaceWord(result, value, name) : result,
      text,
    );
  }
}

/** `old-secret-2` is a new secret, not the old one with a suffix. */
function replaceWord(text: string, value: string, name: string): string {
  return text.replaceAll(value, (_, index: number) => {
    const neighbours = (text[index - 1] ?? '') + (text[index + value.length] ?? '');
    return /[\w-]/.test(neighbours) ? value : placeholder(name);
  });
}
