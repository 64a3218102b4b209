/**
 * The containers, in memory and, given a folder, in one file each.
 *
 * Several processes may share the folder. A file is replaced whole, so reading needs no lock; a
 * change takes the file's lock, re-reads the file if another process replaced it, and only then runs.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import lockfile from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';
import { PUBLIC_ID, type Container } from '../state/container.js';
import { orNotFound } from '../errors.js';
import { deserialise, serialise } from './state-file.js';

// Wait longer than `stale`, so that a killed process's lock is taken over.
const LOCK = { realpath: false, stale: 10_000 };
const WAIT = { retries: 600, minTimeout: 5, maxTimeout: 50, randomize: true };

function stampOf(file: string): string | undefined {
  const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

export class Store {
  /** `stamp` identifies the file that the container was read from or written to. */
  private readonly cache = new Map<string, { container: Container; stamp?: string }>();

  constructor(private readonly folder?: string) {}

  all(): Container[] {
    const files = this.folder && existsSync(this.folder) ? readdirSync(this.folder) : [];
    const stored = files.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -5));
    const publicIds = [...new Set([...this.cache.keys(), ...stored])].sort();
    return publicIds.flatMap((publicId) => this.get(publicId) ?? []);
  }

  get(publicId: string): Container | undefined {
    if (!PUBLIC_ID.test(publicId)) return undefined;
    const file = this.fileOf(publicId);
    const stamp = file && stampOf(file);
    if (file && stamp !== this.cache.get(publicId)?.stamp) {
      this.cache.delete(publicId);
      if (stamp) {
        const text = readFileSync(file, 'utf8');
        this.cache.set(publicId, { container: deserialise(publicId, file, text), stamp });
      }
    }
    return this.cache.get(publicId)?.container;
  }

  /** Holds a new container in memory; its first change stores it. */
  add(container: Container): Container {
    this.cache.set(container.publicId, { container });
    return container;
  }

  async change<T>(publicId: string, work: (container: Container) => T): Promise<T> {
    orNotFound(this.get(publicId));
    const file = this.prepare(publicId);
    const release = file ? await lockfile.lock(file, { ...LOCK, retries: WAIT }) : undefined;
    try {
      return this.run(publicId, work);
    } finally {
      await release?.();
    }
  }

  /** Like `change`, but fails rather than waits when another process holds the lock. */
  changeNow(publicId: string, work: (container: Container) => void): void {
    const file = this.prepare(publicId);
    const release = file ? lockfile.lockSync(file, LOCK) : undefined;
    try {
      this.run(publicId, work);
    } finally {
      release?.();
    }
  }

  private run<T>(publicId: string, work: (container: Container) => T): T {
    const container = orNotFound(this.get(publicId));
    const file = this.fileOf(publicId);
    if (!file) return work(container);
    const before = serialise(container);
    const result = work(container);
    const text = serialise(container);
    if (text !== before) {
      // If the write fails, memory must not be ahead of the file.
      this.cache.delete(publicId);
      writeFileAtomic.sync(file, text, { mode: 0o600 });
      this.cache.set(publicId, { container, stamp: stampOf(file) });
    }
    return result;
  }

  private fileOf(publicId: string): string | undefined {
    return this.folder && join(this.folder, `${publicId}.json`);
  }

  private prepare(publicId: string): string | undefined {
    if (!this.folder) return undefined;
    const ignore = join(this.folder, '.gitignore');
    if (!existsSync(ignore)) {
      mkdirSync(this.folder, { recursive: true });
      writeFileAtomic.sync(ignore, '# Emulated containers can hold secrets.\n*\n');
    }
    return this.fileOf(publicId);
  }
}
