/**
 * A plan in a file. It holds the reviewed plan, the compiled definition (with placeholders for
 * secrets) and what GTM held. Applying it plans again, and goes on only if the two plans agree.
 */
import { createHash } from 'node:crypto';
import stableStringify from 'fast-json-stable-stringify';
import { entitiesOf, type Entity, type Key } from '../../model/entity.js';
import { UserError } from '../../model/problem.js';
import { isObject } from '../../model/objects.js';
import type { Secrets } from '../../model/secrets.js';
import type { Declaration, Target } from '../../model/target.js';
import type { Change } from '../../plan/diff.js';
import type { Plan } from '../../plan/plan.js';
import type { Deployment } from '../deployment.js';
import type { Commit } from '../record/metadata.js';
import { masker } from './review.js';

const FORMAT = 1;

type SavedTarget = Omit<Target, 'entities' | 'declarations' | 'locate' | 'values'> & {
  values: Record<string, string>;
  entities: Entity[];
  declarations: Record<Key, Declaration>;
};

export interface SavedContainer {
  /** Account and container id: another server may have a container of the same public id. */
  path: string;
  plan: Plan;
  /** A hash of the changes to the live site, which `plan` holds unless it is against a workspace. */
  site: string;
  target: SavedTarget;
}

/** The commit is that of the definitions, for the version's notes. */
interface SavedPlan extends Commit {
  workspace?: string;
  containers: SavedContainer[];
}

export const hashOf = (value: unknown) =>
  `sha256:${createHash('sha256').update(stableStringify(value)).digest('hex')}`;
/** Older saved plans lack `paused`, which the fields imply. */
export const comparable = (change: Change) => ({ ...change, paused: undefined });
export const liveChangesHash = ({ state }: Deployment, secrets: Secrets) =>
  hashOf(masker(state, secrets)(state.liveDiff.differences).map(comparable));

/** Paths are stored from the working directory, so that another machine can apply the file. */
const PATH_KEYS = ['file', 'rules', 'contract', 'baseline'];

function mapPaths<T>(value: T, change: (path: string) => string): T {
  const revive = (key: string, item: unknown) =>
    PATH_KEYS.includes(key) && typeof item === 'string' ? change(item) : item;
  return JSON.parse(JSON.stringify(value), revive) as T;
}

export function savePlan(
  deployments: readonly Deployment[],
  secrets: Secrets,
  options: Omit<SavedPlan, 'containers'> & { shorten: (path: string) => string },
): string {
  const { shorten, ...rest } = options;
  const containers = deployments.map((deployment): SavedContainer => {
    const { plan, state } = deployment;
    const { entities, declarations, values, bases, ...settings } = state.target;
    const target = mapPaths(
      { ...settings, declarations: Object.fromEntries(declarations) },
      shorten,
    );
    return {
      path: state.container.path,
      plan: { ...plan, problems: mapPaths(plan.problems, shorten) },
      site: liveChangesHash(deployment, secrets),
      target: {
        ...target,
        bases: bases.map(shorten),
        values: Object.fromEntries(values),
        entities: [...entities.values()],
      },
    };
  });
  const content = { ...rest, containers };
  return `${JSON.stringify({ format: FORMAT, hash: hashOf(content), ...content }, null, 2)}\n`;
}

export function parsePlan(text: string, file: string): SavedPlan {
  const refuse = (message: string, hint = 'Save it again with `gtmctl plan --out FILE`.') =>
    new UserError(message, hint, { file, line: 1 });
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    throw refuse('This is not a saved plan: it is not valid JSON.');
  }
  const { format, hash, ...content } = isObject(parsed) ? parsed : {};
  if (typeof format !== 'number')
    throw refuse('This is not a saved plan: it has no format version.');
  if (format !== FORMAT)
    throw refuse(
      `This plan has format ${format}, and this gtmctl reads format ${FORMAT}.`,
      'Upgrade gtmctl, or plan again.',
    );
  if (hash !== hashOf(content))
    throw refuse('The plan does not match its hash: it was changed after it was saved.');
  if (!Array.isArray(content.containers))
    throw refuse('This is not a saved plan: it has no containers.');
  return content as unknown as SavedPlan;
}

export function targetOf(
  { target: { entities, values, bases, ...rest } }: SavedContainer,
  lengthen: (path: string) => string,
): Target {
  const settings = mapPaths(rest, lengthen);
  const declarations = new Map(Object.entries(settings.declarations) as [Key, Declaration][]);
  return {
    ...settings,
    bases: bases.map(lengthen),
    values: new Map(Object.entries(values)),
    entities: entitiesOf(entities),
    declarations,
    locate: (key) => declarations.get(key)?.at,
  };
}
