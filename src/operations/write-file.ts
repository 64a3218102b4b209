import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';

/** Writes the file that `--out` names, whole or not at all. */
export async function writeOut(file: string, text: string, mode?: number): Promise<void> {
  const { default: writeFile } = await import('write-file-atomic');
  mkdirSync(dirname(file), { recursive: true });
  await writeFile(file, text, { mode });
}
