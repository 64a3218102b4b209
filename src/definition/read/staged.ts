import { AsyncLocalStorage } from 'node:async_hooks';
import type { Location } from '../../model/problem.js';
import type { Document } from './document.js';

export interface StagedFiles {
  exists(file: string): boolean;
  text(file: string, from?: Location): string;
  document(file: string, from?: Location): Document;
}

/** Set during `Edits.preview`, so that every reader sees the edits that are not yet written. */
export const stagedFiles = new AsyncLocalStorage<StagedFiles>();
