/** What a run did to one container. Plain data, with no secret in it. */
import type { Kind } from '../model/entity.js';
import { hasErrors, type Problem } from '../model/problem.js';
import type { Change } from './diff.js';
import type { Comparison, Named, Plan } from './plan.js';

export interface Counts {
  created: number;
  updated: number;
  deleted: number;
  /** Declared, and already as they should be. */
  skipped: number;
}

export interface Outcome {
  container: string;
  name?: string;
  /**
   * `written`: in the workspace. `built`: in a version that is not live. `deployed`: served by an
   * environment. `skipped`: not started. `unknown`: the reply to publishing it was lost.
   */
  status:
    'unchanged' | 'written' | 'built' | 'deployed' | 'published' | 'failed' | 'skipped' | 'unknown';
  counts: Partial<Record<Kind, Counts>>;
  /** `open` is false once a version has replaced it. */
  workspace?: { name: string; open: boolean; url: string };
  version?: string;
  versionUrl?: string;
  /** The version that was live when the run began. */
  previousVersion?: string;
  environment?: string;
  /** For `rollback --only`: the version that the entities were taken from. */
  restoredFrom?: string;
  /** Entities that GTM added by itself, and whether they were kept. `switchedOff`: without automatic collection. */
  serverAdded: (Named & { kept: boolean; switchedOff?: true })[];
  /** Harmless values that GTM added to ours. */
  serverDefaults: Change[];
  /** From what was planned to what GTM stored. */
  mismatches: Change[];
  problems: Problem[];
}

/** An outcome with the changes that the run set out to make. */
export type PlannedOutcome<P extends Comparison = Comparison | Plan> = Outcome & { plan: P };

/** A guard stops the plan before its first write. */
export const isRefused = ({ problems = [] }: Comparison) => hasErrors(problems);

export function emptyOutcome(container: string, previousVersion: string | undefined): Outcome {
  const lists = { serverAdded: [], serverDefaults: [], mismatches: [], problems: [] };
  return { container, status: 'skipped', counts: {}, previousVersion, ...lists };
}

export function hasChanged({ status, plan }: PlannedOutcome): boolean {
  if (status === 'unchanged') return 'environments' in plan && plan.environments.length > 0;
  return status !== 'skipped' && status !== 'failed';
}

export interface RollbackPlan {
  container: string;
  /** The version that is to go live. */
  version: string;
  versionName: string;
  previousVersion: string;
  previousVersionName: string;
  changes: Change[];
  /** Set when the previous version was itself the result of a rollback, from this one. */
  rolledBackFrom?: string;
  /** An unpublished version that stops being the latest. */
  unpublished?: { version: string; name: string };
}

/** It has all of its plan once the old version is live and has been read. */
export interface RollbackResult extends Partial<RollbackPlan> {
  container: string;
  status: Extract<Outcome['status'], 'published' | 'unchanged' | 'failed' | 'unknown'>;
  version: string;
  /** The copy of it that is now the latest version. */
  latestVersion?: string;
  problems: Problem[];
}

export interface History {
  container: string;
  liveVersion?: string;
  latestVersion?: string;
  /** Newest first. */
  versions: {
    version: string;
    name: string;
    live: boolean;
    tags: number;
    triggers: number;
    variables: number;
    date?: string;
    /** These are for the history of single entities. */
    changes?: Change[];
    commit?: string;
    subject?: string;
    handMade?: boolean;
  }[];
}
