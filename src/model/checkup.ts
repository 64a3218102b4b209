/** What `doctor` finds. */
import type { Problem } from './problem.js';

export interface SignIn {
  /** The kind of credential. */
  credential: string;
  account?: string;
  file?: string;
}

/** A container that could not be read has only its id and its problems. */
export interface ContainerCheckup {
  container: string;
  path?: string;
  usageContext?: string;
  /** Of a web container. It is optimised once it has a destination tag. */
  model?: 'legacy' | 'optimised';
  workspaces?: string[];
  /** Under a free container's limit. Left out when GTM allows more. */
  freeWorkspaces?: number;
  liveVersion?: string;
  latestVersion?: string;
  deployed?: boolean;
  problems: Problem[];
}

export interface Checkup {
  /** No problem is an error. */
  ok: boolean;
  /** Left out when the sign-in failed. */
  signedIn?: SignIn;
  containers: ContainerCheckup[];
  problems: Problem[];
}
