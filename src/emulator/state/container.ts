import { createHash } from 'node:crypto';
import { BUILT_IN_NAMES } from '../catalogue/built-in-variables.js';
import { IndexedContents, emptyContents, type Change, type Contents } from './contents.js';
import { booleanParameter, textParameter, type Entity } from './entity.js';
import { orNotFound } from '../errors.js';
import { platformOf, PLATFORMS } from '../catalogue/platform.js';
import type { Switches } from '../switches.js';

export const ACCOUNT_ID = '6000000001';
export const PUBLIC_ID = /^GTM-[A-Z0-9]{1,32}$/;

// A container is not stored until it changes, so a new one must be the same every time.
export const FIRST_FINGERPRINT = 1_700_000_000_000;

export interface Version {
  id: string;
  name?: string;
  description?: string;
  fingerprint: string;
  deleted?: boolean;
  contents: Contents;
}

export interface Workspace {
  id: string;
  name: string;
  description?: string;
  fingerprint: string;
  baseId: string;
  entities: IndexedContents;
  /** The workspace's side of each unresolved merge conflict. */
  conflicts: Change[];
  /** Destinations that get their tag when the version is created. */
  lateDestinations: string[];
}

export interface Environment {
  [field: string]: unknown;
  environmentId: string;
  fingerprint: string;
}

export interface Container {
  publicId: string;
  id: string;
  name: string;
  usageContext: string;
  premium: boolean;
  /** The last value of each counter. One counter serves the entities of all kinds. */
  last: { entity: number; workspace: number; environment: number; fingerprint: number };
  versions: Map<string, Version>;
  latestId: string;
  liveId?: string;
  workspaces: Map<string, Workspace>;
  /** The ids of workspaces that became versions. */
  submitted: string[];
  environments: Map<string, Environment>;
}

/** What a change to a workspace needs to know. */
export interface WorkspaceContext {
  container: Container;
  workspace: Workspace;
  switches: Switches;
}

/** The public id read as a base-36 number, so that either id gives the other. */
export function containerIdOf(publicId: string): string {
  return String([...publicId.slice(4)].reduce((n, c) => n * 36n + BigInt(parseInt(c, 36)), 1n));
}

export function publicIdOf(containerId: string): string | undefined {
  if (!/^\d{1,60}$/.test(containerId)) return undefined;
  const publicId = `GTM-${BigInt(containerId).toString(36).slice(1).toUpperCase()}`;
  return containerIdOf(publicId) === containerId ? publicId : undefined;
}

export const nextId = (container: Container, counter: 'entity' | 'workspace' | 'environment') =>
  String(++container.last[counter]);

export function nextFingerprint({ last }: Container): string {
  last.fingerprint = Math.max(Date.now(), last.fingerprint + 1);
  return String(last.fingerprint);
}

export const parentIds = (container: Container) => ({
  accountId: ACCOUNT_ID,
  containerId: container.id,
});

/** The entity with this container's ids, and without the fields that only replies have. */
export function storedIn(container: Container, entity: Entity): Entity {
  const stored: Entity = { ...entity, ...parentIds(container) };
  for (const field of ['path', 'workspaceId', 'tagManagerUrl']) delete stored[field];
  return stored;
}

export const builtInVariable = (container: Container, type: string): Entity => ({
  ...parentIds(container),
  type,
  name: BUILT_IN_NAMES.get(type) ?? type,
});

export function versionOf(container: Container, id: string | undefined): Version {
  const version = container.versions.get(id ?? '');
  return orNotFound(version?.deleted ? undefined : version);
}

export function addVersion(
  container: Container,
  fields: Pick<Version, 'name' | 'description' | 'contents'>,
): Version {
  const id = String(container.versions.size + 1);
  const version = { ...fields, id, fingerprint: nextFingerprint(container) };
  container.versions.set(id, version);
  container.latestId = id;
  return version;
}

export function addWorkspace(container: Container, name: string, description?: string): Workspace {
  const workspace: Workspace = {
    id: nextId(container, 'workspace'),
    name,
    description,
    fingerprint: String(container.last.fingerprint),
    baseId: container.latestId,
    entities: new IndexedContents(versionOf(container, container.latestId).contents),
    conflicts: [],
    lateDestinations: [],
  };
  container.workspaces.set(workspace.id, workspace);
  return workspace;
}

/** A container always has a workspace: this returns the new one, if one had to be made. */
export function ensureWorkspace(container: Container): Workspace | undefined {
  return container.workspaces.size ? undefined : addWorkspace(container, 'Default Workspace');
}

/** A container with an unpublished version 1 and no workspace yet. */
export function newContainer(publicId: string, usageContext: string, switches: Switches) {
  const fingerprint = String(FIRST_FINGERPRINT);
  const contents = emptyContents();
  const container: Container = {
    publicId,
    id: containerIdOf(publicId),
    name: publicId,
    usageContext,
    premium: false,
    last: { entity: 2, workspace: 1, environment: 2, fingerprint: FIRST_FINGERPRINT },
    versions: new Map([['1', { id: '1', name: 'Empty Container', fingerprint, contents }]]),
    latestId: '1',
    workspaces: new Map(),
    submitted: [],
    environments: new Map(),
  };
  for (const [environmentId, name] of Object.entries({ 1: 'Live', 2: 'Latest' })) {
    container.environments.set(environmentId, {
      environmentId,
      name,
      type: name.toLowerCase(),
      fingerprint,
      authorizationCode: createHash('md5').update(publicId).update(name).digest('base64url'),
    });
  }
  if (switches.defaultBuiltIns) {
    for (const type of PLATFORMS[platformOf(container)].defaultBuiltIns) {
      contents.builtInVariable.set(type, builtInVariable(container, type));
    }
  }
  if (usageContext === 'server') {
    contents.client.set('1', {
      ...parentIds(container),
      clientId: '1',
      name: 'GA4',
      type: 'gaaw_client',
      parameter: [
        booleanParameter('activateDefaultPaths', true),
        textParameter('cookieManagement', 'server'),
      ],
      fingerprint,
    });
  }
  return container;
}
