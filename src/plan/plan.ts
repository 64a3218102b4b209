/** A plan is plain, sorted data with no secret in it. Text and Markdown are views of it. */
import type { Entity } from '../model/entity.js';
import type { Problem } from '../model/problem.js';
import type { Change, FieldChange } from './diff.js';

export type Named = Pick<Entity, 'kind' | 'name'>;

export interface EnvironmentChange {
  action: 'create' | 'update';
  name: string;
  fields: FieldChange[];
}

/** What a scenario does differently on the new container. Older saved plans lack the optional keys. */
export interface BehaviourChange {
  scenario: string;
  /** A whole sentence: `GA4 - purchase no longer fires in 'checkout'`. */
  message: string;
  /** The message without the scenario and the cause: `GA4 - purchase no longer fires`. */
  effect?: string;
  /** The tag now fires where missing consent used to stop it. */
  firesBeforeConsent?: true;
}

export interface ContractChange {
  /** Absent for the fields of every event, and for forbidden ones. */
  event?: string;
  field?: string;
  /** `removed`, `type: string → number` */
  change: string;
  /** What pushes or reads the event as it was stops working. */
  breaks: boolean;
}

/** A change made in GTM that a run would undo. */
export interface Drift extends Named {
  change: 'added' | 'edited' | 'deleted';
  /** The paths of the fields that would be overwritten. A rename is the field `name`. */
  fields: readonly string[][];
  /** A rollback made the change, so the run would bring back what was rolled back. */
  rolledBack?: true;
}

/** The difference between two states of one container. `diff` prints these. */
export interface Comparison {
  /** `GTM-XXXXXXX`, where it is known. */
  container?: string;
  name?: string;
  /** What the changes start from: `live version 4`, `workspace "Spring"`, `git:main`. */
  against: string;
  changes: Change[];
  behaviour?: BehaviourChange[];
  contract?: ContractChange[];
  drift?: Drift[];
  problems?: Problem[];
}

export interface Plan extends Comparison {
  container: string;
  /** For `rollback --only`. `rolledBackFrom` is set when the live version is itself the result of a rollback. */
  restore?: { from: string; rolledBackFrom?: string };
  /** Set when the changes start from this workspace, not from the live version. */
  workspace?: string;
  liveVersion?: string;
  latestVersion?: string;
  /** The version that drift is measured from. */
  syncedVersion?: string;
  /** When `changes` start from a workspace: what publishing the result would change on the site. */
  liveChanges?: Change[];
  environments: EnvironmentChange[];
  /** In GTM and not in the definition. They are left alone. `sameAs` names a new tag that repeats one. */
  unmanaged: (Named & { sameAs?: string })[];
  /** Other people's changes, outside the definition, that publishing would ship too. */
  unpublished: Change[];
  /** Unpublished changes that the definition replaces or deletes. */
  discarded: Named[];
  /** Those of them that no version holds, so that they would be lost. Older saved plans lack it. */
  drafts?: Named[];
  /** Set when GTM may add its config for personal data, and that will stay. */
  automaticCollection?: 'on' | 'off';
  /** The live version was not made by gtmctl. */
  handMade?: {
    overwritten: Named[];
    /** False when it is unknown which entities were edited by hand, so every candidate is listed. */
    certain: boolean;
  };
  /** Errors stop `apply`. So would a warning with `stopsApply`, unless it is given the flag that it names. */
  problems: Problem[];
}

export function hasChanges(plan: Comparison | Plan): boolean {
  return plan.changes.length > 0 || ('environments' in plan && plan.environments.length > 0);
}

/** `against`, for changes that start from the live version. */
export function againstLive(version: string | undefined): string {
  return version === undefined ? 'a container with nothing published' : `live version ${version}`;
}
