/**
 * Writes several files together. A journal holds their old contents until the last one is in place,
 * so the next run can undo a write that was killed part-way.
 */
import * as fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { UserError } from '../../model/problem.js';
import { repositoryOf } from '../read/paths.js';

export interface Write {
  file: string;
  /** Undefined where there is no file. */
  before: Buffer | undefined;
  after: Buffer | undefined;
}

interface Journal {
  pid: number;
  /** The journal's own. A journal that came with a checkout must not be able to write files. */
  inode: string;
  /** Contents are in base64. */
  writes: { file: string; before?: string; after?: string }[];
  newFolders: string[];
}

const journalOf = (cwd: string) => join(repositoryOf(cwd) ?? cwd, '.gtmctl-edit');
const temporaryOf = (file: string) => join(dirname(file), `.${basename(file)}.gtmctl-new`);
const inodeOf = (file: string) => String(fs.statSync(file, { bigint: true }).ino);
const contentOf = (file: string) =>
  fs.existsSync(file) ? fs.readFileSync(file, 'base64') : undefined;
const codeOf = (cause: unknown) => (cause as NodeJS.ErrnoException).code;

function writeTemporary(file: string, bytes: Buffer): void {
  const temporary = temporaryOf(file);
  const mode = fs.statSync(file, { throwIfNoEntry: false })?.mode;
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.rmSync(temporary, { force: true });
  fs.writeFileSync(temporary, bytes, { flag: 'wx', flush: true });
  if (mode !== undefined) fs.chmodSync(temporary, mode);
}

function missingFolders(file: string): string[] {
  const folder = dirname(file);
  return fs.existsSync(folder) ? [] : [folder, ...missingFolders(folder)];
}

/** A file that somebody has changed since is left alone. */
function undo({ writes, newFolders }: Journal): void {
  for (const { file, before, after } of writes) {
    if (fs.existsSync(temporaryOf(file))) fs.rmSync(temporaryOf(file));
    if (contentOf(file) !== after) continue;
    if (before === undefined) fs.rmSync(file);
    else {
      writeTemporary(file, Buffer.from(before, 'base64'));
      fs.renameSync(temporaryOf(file), file);
    }
  }
  newFolders.sort().reverse().forEach(removeIfEmpty);
}

function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It holds something, or is gone already.
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (cause) {
    return codeOf(cause) === 'EPERM';
  }
}

function readJournal(file: string): Journal | undefined {
  try {
    const journal = JSON.parse(fs.readFileSync(file, 'utf8')) as Journal;
    return journal.inode === inodeOf(file) ? journal : undefined;
  } catch {
    // It was cut short, so no file had been touched yet.
    return undefined;
  }
}

export function undoInterruptedWrite(cwd: string): void {
  const file = journalOf(cwd);
  if (!fs.existsSync(file)) return;
  const journal = readJournal(file);
  // A write takes milliseconds. After that, the process id is probably somebody else's.
  const isRecent = Date.now() - fs.statSync(file).mtimeMs < 30_000;
  if (journal && isRecent && isRunning(journal.pid))
    throw new UserError(
      `Another gtmctl (process ${journal.pid}) is editing these files.`,
      'Run the command again when it has finished.',
    );
  if (journal?.writes.some(({ file, after }) => contentOf(file) !== after)) undo(journal);
  fs.rmSync(file, { force: true });
}

function assertWritable({ file, before }: Write, cwd: string): void {
  const name = relative(cwd, file);
  if (contentOf(file) !== before?.toString('base64'))
    throw new UserError(
      `${name} changed while gtmctl ran, so nothing was written.`,
      'Run the command again.',
    );
  // A rename would replace a read-only file without complaint.
  if (before && (fs.statSync(file).mode & 0o200) === 0)
    throw new UserError(
      `${name} is read-only, so nothing was written.`,
      'Make it writable, and run the command again.',
    );
}

export function writeTogether(writes: readonly Write[], cwd: string): void {
  undoInterruptedWrite(cwd);
  const journalFile = journalOf(cwd);
  let journal: Journal | undefined;
  let file = journalFile;
  try {
    for (const write of writes) assertWritable(write, cwd);
    fs.writeFileSync(journalFile, '', { flag: 'wx', mode: 0o600 });
    journal = {
      pid: process.pid,
      inode: inodeOf(journalFile),
      writes: writes.map(({ file, before, after }) => ({
        file,
        before: before?.toString('base64'),
        after: after?.toString('base64'),
      })),
      newFolders: writes.flatMap((write) => missingFolders(write.file)),
    };
    fs.writeFileSync(journalFile, JSON.stringify(journal), { flush: true });
    for (const write of writes) {
      file = write.file;
      if (write.after) writeTemporary(file, write.after);
    }
    for (const write of writes) {
      file = write.file;
      if (write.after) fs.renameSync(temporaryOf(file), file);
      else fs.rmSync(file);
    }
  } catch (cause) {
    if (journal) {
      undo(journal);
      fs.rmSync(journalFile);
    }
    if (!codeOf(cause)) throw cause;
    throw new UserError(
      `${relative(cwd, file)} cannot be written (${codeOf(cause)}), so nothing was changed.`,
      'Check the permissions of its folder, and the free space.',
    );
  }
  fs.rmSync(journalFile);
  for (const write of writes) if (!write.after) removeIfEmpty(dirname(write.file));
}
