import { decode, encodeLike } from '../read/text.js';
import { parseSource, type Source } from './source.js';

/** One file as it was read, and as it is to be written. */
export class StagedFile {
  /** Undefined for a file that does not exist. */
  readonly original: string | undefined;
  private current: string | undefined;
  private parsed?: Source;

  constructor(
    readonly name: string,
    readonly originalBytes: Buffer | undefined,
    /** For a few lines of a file, the whole, whose style they follow. */
    readonly excerptOf?: Source,
  ) {
    this.original = this.current = originalBytes && decode(originalBytes, name);
  }

  get exists(): boolean {
    return this.current !== undefined;
  }

  get isChanged(): boolean {
    return this.current !== this.original;
  }

  get text(): string {
    return this.current ?? '';
  }

  get bytes(): Buffer | undefined {
    return this.exists ? encodeLike(this.originalBytes ?? Buffer.of(), this.text) : undefined;
  }

  get source(): Source {
    return (this.parsed ??= parseSource(this.text, this.name));
  }

  copy(): StagedFile {
    const copy = new StagedFile(this.name, this.originalBytes);
    copy.setText(this.current, this.parsed);
    return copy;
  }

  /** No text deletes the file. */
  setText(text: string | undefined, parsed?: Source): void {
    [this.current, this.parsed] = [text, parsed];
  }
}
