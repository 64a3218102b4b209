/** A set of edits to a user's files. They stay in memory until `write`, which makes all or none. */
import { existsSync } from 'node:fs';
import { basename, relative, resolve, sep } from 'node:path';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { getOrAdd } from '../../model/objects.js';
import { UserError, type Location } from '../../model/problem.js';
import type { Node } from '../node.js';
import { isShipped, realPath } from '../read/paths.js';
import { stagedFiles, type StagedFiles } from '../read/staged.js';
import { readBytes } from '../read/text.js';
import type { Keys } from './data.js';
import { Editor } from './editor.js';
import { editItems, type ItemEdit } from './items.js';
import { undoInterruptedWrite, writeTogether } from './journal.js';
import { StagedFile } from './staged-file.js';

export interface FileChange {
  /** An absolute path. */
  file: string;
  action: 'create' | 'update' | 'delete';
  /** A unified diff, with paths from the working directory. */
  diff: string;
}

/** Where a value is written. */
export interface Place {
  file: string;
  path: Keys;
}

export class Edits implements StagedFiles {
  /** By real path: two links to one file must not overwrite each other's edits. */
  private readonly files = new Map<string, StagedFile>();
  private readonly byName = new Map<string, StagedFile>();
  private places = new WeakMap<Location, Place>();

  constructor(private readonly cwd: string) {
    undoInterruptedWrite(cwd);
  }

  /** A set with the same edits, in which to try more. */
  copy(): Edits {
    const copy = new Edits(this.cwd);
    for (const [path, file] of this.files) copy.files.set(path, file.copy());
    copy.places = this.places;
    return copy;
  }

  /** Runs `read`, such as `loadTargets`, on the files as they would be after `write`. */
  preview<T>(read: () => T): T {
    return stagedFiles.run(this, read);
  }

  /** The editor for a YAML or JSON file. Its first edit creates a missing file. */
  edit(file: string): Editor {
    return new Editor(this.staged(file));
  }

  /** Edits many list items that the file has, at about the cost of one edit. */
  editItems(file: string, edits: readonly ItemEdit[]): void {
    editItems(this.staged(file), edits);
  }

  /** Creates or replaces a file. One that exists keeps its encoding, and CRLF if every line has it. */
  setText(file: string, text: string): void {
    const staged = this.staged(file);
    const isCrlf = staged.text.includes('\r\n') && !/(?<!\r)\n/.test(staged.text);
    staged.setText(isCrlf ? text.replace(/\r?\n/g, '\r\n') : text);
  }

  delete(file: string): void {
    this.staged(file).setText(undefined);
  }

  exists(file: string): boolean {
    return (
      this.files.get(realPath(resolve(this.cwd, file)))?.exists ??
      existsSync(resolve(this.cwd, file))
    );
  }

  text(file: string, from?: Location): string {
    return this.existing(file, from).text;
  }

  document(file: string, from?: Location) {
    const staged = this.existing(file, from);
    const name = resolve(this.cwd, file);
    // Paths in a document are relative to the name that it was opened by.
    const { source } = staged.name === name ? staged : new StagedFile(name, staged.bytes);
    this.remember(source.root, { file: name, path: [] });
    return source;
  }

  /**
   * Where the `at` of a node, an entity or a problem is written, if it was read in `preview`. What
   * lies inside an alias gives its anchor's place. Positions are those of the time of reading.
   */
  placeOf(at: Location): Place | undefined {
    return this.places.get(at);
  }

  changes(): FileChange[] {
    return this.changed().map(({ name, original, text, exists }) => {
      const action = original === undefined ? 'create' : exists ? 'update' : 'delete';
      const path = relative(this.cwd, name).replaceAll(sep, '/');
      const from = action === 'create' ? '/dev/null' : `a/${path}`;
      const to = exists ? `b/${path}` : '/dev/null';
      const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
      const diff = createTwoFilesPatch(
        from,
        to,
        original ?? '',
        text,
        undefined,
        undefined,
        options,
      );
      return { file: name, action, diff };
    });
  }

  /** Call it once, last. */
  write(): void {
    const changed = this.changed();
    const shipped = changed.find(({ name }) => isShipped(name));
    if (shipped) {
      const message = `${basename(shipped.name)} ships with gtmctl, and is never edited.`;
      throw new UserError(message, 'Override it in your own definition.');
    }
    const writes = changed.map(({ name, originalBytes, bytes }) => ({
      file: bytes ? realPath(name) : name,
      before: originalBytes,
      after: bytes,
    }));
    if (writes.length > 0) writeTogether(writes, this.cwd);
  }

  private changed(): StagedFile[] {
    const changed = [...this.files.values()].filter(({ isChanged }) => isChanged);
    return changed.sort((a, b) => a.name.localeCompare(b.name));
  }

  private staged(file: string, from?: Location): StagedFile {
    const name = resolve(this.cwd, file);
    const read = () => new StagedFile(name, existsSync(name) ? readBytes(name, from) : undefined);
    return getOrAdd(this.byName, name, () => getOrAdd(this.files, realPath(name), read));
  }

  private existing(file: string, from?: Location): StagedFile {
    const staged = this.staged(file, from);
    if (staged.exists) return staged;
    throw new UserError(`${from ? basename(file) : file} does not exist.`, 'Check the path.', from);
  }

  private remember(node: Node, place: Place): void {
    if (this.places.has(node.at)) return;
    this.places.set(node.at, place);
    const children =
      node.is === 'map' ? node.entries : node.is === 'list' ? node.items.entries() : [];
    for (const [key, inner] of children)
      this.remember(inner, { ...place, path: [...place.path, key] });
  }
}
