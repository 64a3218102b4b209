import { isMatch } from 'matcher';
import { keyOf, type Entities, type Entity, type Key, type Path } from './entity.js';
import { UserError, type Location } from './problem.js';

/** What a definition says about an entity, apart from the entity itself. */
export interface Declaration {
  at: Location;
  /** A folder or built-in variable that is there only because something uses it. */
  inferred?: true;
  renamedFrom?: string;
  /** Its names before `renamedFrom`, latest first. GTM may not have seen the later renames. */
  earlierNames?: string[];
  ignoreChanges?: string[];
  /** The environment variables that the entity uses as `${env:NAME}`. */
  secrets?: string[];
  /** Rule id → the reason why it does not apply. */
  exempt?: Record<string, string>;
  /** Where a template's text was read from. */
  file?: string;
}

export interface Environment {
  name: string;
  url?: string;
  description?: string;
}

export type OnDrift = 'refuse' | 'overwrite';

/** One container as a definition wants it. It holds placeholders for secrets, never their values. */
export interface Target {
  /** `GTM-XXXXXXX`. Absent until `--container` supplies it. */
  id?: string;
  name?: string;
  /** `accounts/1/containers/2`. Only a hint: it may be another container's. */
  path?: string;
  /** The definition that names the target. */
  file: string;
  /** The files that it inherits from. */
  bases: string[];
  /** What each `${name}` stands for. */
  values: ReadonlyMap<string, string>;
  usageContext: string;
  entities: Entities;
  declarations: ReadonlyMap<Key, Declaration>;
  /** Entities marked `remove: true`. */
  remove: Key[];
  prune: boolean;
  /** `prune: owned`: delete what this owner deployed and the definition no longer names. */
  pruneOwned?: boolean;
  /** The `owner` key. Without it, the owner is `ownerPath`. */
  owner?: string;
  /** The definition's path from the root of its repository. */
  ownerPath?: string;
  /** A version that git has seen. It may name another container, and is then ignored. */
  syncedWith?: { container: string; version: string };
  onDrift?: OnDrift;
  ignore: string[];
  serverAdded: 'keep' | 'remove';
  environments: Environment[];
  /** Entities that already had an error, such as a dangling reference, when they were imported. */
  importedFaults: string[];
  /** The errors that those entities still have, dangling references aside. */
  toleratedFaults?: { key: Key; path?: Path; message: string; hint?: string }[];
  /** Absolute paths. */
  rules?: string;
  contract?: string;
  /** The code files in the definition's folder that nothing names. It reads the folder. */
  unusedFiles?: () => readonly string[];
  baseline?: string;
  /**
   * The line that set a value, in whichever layer; the nearest one above it if there is none.
   * `line` counts within the value's text, which may be in a file of its own.
   */
  locate(key: Key, path?: Path, line?: number): Location | undefined;
}

export function targetLabel({ id, name, file }: Pick<Target, 'id' | 'name' | 'file'>): string {
  return id && name && name !== id ? `${name} (${id})` : (id ?? name ?? file);
}

/** Replaces the text of an unreadable file, so that later checks do not report it again. */
export const UNREADABLE = '\0';

/** What `init` writes until it is told the id. It is never sent to Google. */
export const PLACEHOLDER_ID = 'GTM-REPLACEME';

/** The id in the text, whatever its case or padding. Undefined when it is a label. */
export function containerId(text: string): string | undefined {
  const id = text.trim().toUpperCase();
  return /^GTM-[A-Z0-9]+$/.test(id) ? id : undefined;
}

/** Whether `wanted` is the container's id or name, ignoring case and surrounding spaces. */
export function matchesContainer(
  container: { id?: string; name?: string },
  wanted: string,
): boolean {
  return (
    (container.id !== undefined && container.id === containerId(wanted)) ||
    container.name?.toLowerCase() === wanted.trim().toLowerCase()
  );
}

export function versionNumber(text: string, flag: string): string {
  if (/^[1-9]\d*$/.test(text.trim())) return text.trim();
  throw new UserError(
    `${flag} takes a version number, not "${text}".`,
    '`gtmctl versions` lists them.',
  );
}

export function requireId(target: Target): string {
  if (target.id) return target.id;
  throw new UserError(
    `${target.name ? `"${target.name}" is a label, not a container id` : 'The definition names no container'}.`,
    'Pass --container GTM-XXXXXXX, or set `container:` to the id.',
    { file: target.file, line: 1 },
  );
}

/** What it takes to find a container. */
export type Address = Pick<Target, 'path'> & { id: string };

export const addressOf = (target: Target): Address => ({
  id: requireId(target),
  path: target.path,
});

/** The account's and the container's id. Undefined when it is not a container's path. */
export function parsePath(path = '') {
  const [, accountId, containerId] = /^accounts\/(\d+)\/containers\/(\d+)$/.exec(path) ?? [];
  return accountId && containerId ? { accountId, containerId } : undefined;
}

export function isIgnored(
  patterns: readonly string[],
  entity: Pick<Entity, 'kind' | 'name' | 'type'>,
): boolean {
  const names = [keyOf(entity), `${entity.kind}:${entity.name}`];
  return patterns.some((pattern) => isMatch(names, pattern, { caseSensitive: true }));
}
