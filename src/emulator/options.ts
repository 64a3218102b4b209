import type { IncomingHttpHeaders } from 'node:http';
import type { Switches } from './switches.js';

export type Role = 'read' | 'edit' | 'approve' | 'publish';

/** What a bearer token may do. Scopes go by short name. Whatever is left out is unlimited. */
export interface Grant {
  scopes?: string[];
  role?: Role;
}

export interface Quota {
  requests: number;
  seconds: number;
  status?: 429 | 403;
}

export interface GalleryTemplate {
  owner: string;
  repository: string;
  version: string;
  templateData: string;
  galleryTemplateId?: string;
}

export type Fault =
  | {
      status: number;
      /** Do the work, then answer with the error. */
      applied?: boolean;
      reason?: string;
      message?: string;
    }
  | { drop: 'before' | 'after' };

interface InterceptedRequest {
  /** Counts from 0, in order of arrival. */
  index: number;
  /** The end of the method's discovery id, such as `tags.create`, or `unknown`. */
  method: string;
  verb: string;
  /** The path and the query. */
  url: string;
  body: unknown;
}

export interface Exchange extends Omit<InterceptedRequest, 'index'> {
  headers: IncomingHttpHeaders;
  /** 0 when the connection was dropped. */
  status: number;
  response: unknown;
}

export interface EmulatorOptions {
  port?: number;
  /** Without it, state lives in memory only. */
  stateDir?: string;
  /** The usage context with which a lookup creates an unknown container; undefined for 404. */
  autoCreate?: (publicId: string) => string | undefined;
  switches?: Partial<Switches>;
  quota?: Quota;
  /** The quota's clock, in milliseconds. */
  now?: () => number;
  pageSize?: number;
  /** When given, a request needs one of these bearer tokens. */
  tokens?: Record<string, Grant>;
  gallery?: GalleryTemplate[];
  intercept?: (request: InterceptedRequest) => Fault | undefined | Promise<Fault | undefined>;
  onExchange?: (exchange: Exchange) => void;
}

export interface Emulator {
  url: string;
  /** May be changed while the emulator runs. */
  switches: Switches;
  /** Stores a container version, unvalidated, as the latest and by default the live one. */
  seed(publicId: string, version: object, options?: { publish?: boolean }): void;
  close(): Promise<void>;
}
