/** The JSON output of `gtmctl verify`. The views in this folder are made from it. */
import type { Entry, EntryOf } from '../../browser/recording.js';
import type { Location } from '../../model/problem.js';

export type Check =
  | 'step'
  | 'container'
  | 'expect'
  | 'contract'
  | 'consent'
  | 'personal-data'
  | 'duplicate-hit'
  | 'data-layer'
  | 'loaded-twice'
  | 'read-before-push'
  | 'simulator';

export interface Finding extends Partial<Location> {
  check: Check;
  message: string;
  /** Why, or what to do, one sentence each. */
  details: string[];
  /** From 1. Absent when it is about the whole journey. */
  step?: number;
}

export interface TimelineTag {
  kind: 'tag';
  time: number;
  /** Its name, or else `Tag 12`, or with several containers `Tag 12 of GTM-AAAAAAA`. */
  name: string;
  event: string;
  /** GTM's `success`, `failure`, `exception` or `timeout`, or else `simulated`. */
  status: string;
}

type Shown = 'page' | 'history' | 'push' | 'consent' | 'choice' | 'hit' | 'cookie' | 'error';
export type TimelineItem = TimelineTag | EntryOf<Extract<Entry['kind'], Shown>>;

export interface StepResult {
  /** `click #buy` */
  label: string;
  /** False for the step that could not be finished, and those after it. */
  finished: boolean;
  timeline: TimelineItem[];
}

export interface JourneyResult extends Partial<Location> {
  name: string;
  site: string;
  /** The ids of the containers that its pages asked for. */
  containers: string[];
  /** Those that ran in the browser, with the version that their script states. */
  running: { id: string; version?: string }[];
  passed: boolean;
  failures: Finding[];
  warnings: Finding[];
  notChecked: Finding[];
  /** Where the real container and the definition in the simulator fire differently. */
  differences: Finding[];
  /** The last is the visitor leaving, if anything happened then. */
  steps: StepResult[];
}

export interface VerifyReport {
  passed: boolean;
  /** Which container ran. */
  mode: 'site' | 'environment' | 'simulate';
  environment?: string;
  strict: boolean;
  hitsSent: boolean;
  startedAt: string;
  /** The names of the vendors that have a decoder, by id. */
  vendors: Record<string, string>;
  journeys: JourneyResult[];
}
