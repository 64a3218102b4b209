/** File names for scripts and templates that are valid on Linux, macOS and Windows. */
import { createHash } from 'node:crypto';
import { getOrAdd } from '../../model/objects.js';
import { CodeFile, serialise, type Output } from './output.js';

/** At up to four bytes each, well inside the 255 that file systems allow. */
const MAX_LENGTH = 50;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

export function slug(name: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .toUpperCase()
    .toLowerCase()
    .normalize('NFC');
  const words = plain.match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
  return [...words.join('-')].slice(0, MAX_LENGTH).join('').replace(/-$/, '');
}

function* codeIn(output: Output): Generator<CodeFile> {
  if (output instanceof CodeFile) yield output;
  else if (output instanceof Map) for (const inner of output.values()) yield* codeIn(inner);
}

/** An entity's first script gets its name; a different one in a later layer adds that layer's. */
export function nameFiles(layers: readonly { label: string; output: Output }[]) {
  const uses = layers.flatMap(({ label, output }) =>
    Array.from(codeIn(output), (code) => ({ label, code })),
  );
  const stemOf = ({ list, name }: CodeFile) => `${list}/${slug(name)}`;
  const namesByStem = new Map<string, Set<string>>();
  for (const { code } of uses) getOrAdd(namesByStem, stemOf(code), () => new Set()).add(code.name);

  const paths = new Map<string, string>();
  // Path → text.
  const files = new Map<string, string>();
  for (const { label, code } of uses) {
    if (paths.has(serialise(code))) continue;
    const isUnique =
      namesByStem.get(stemOf(code))?.size === 1 &&
      slug(code.name) !== '' &&
      !WINDOWS_DEVICE.test(slug(code.name));
    // A hash of the name, unlike a counter, stays the same when other entities come and go.
    const hash = createHash('sha256').update(code.name).digest('hex').slice(0, 6);
    const stem = isUnique ? stemOf(code) : `${stemOf(code)}-${hash}`.replace('/-', '/');
    let path = `${stem}.${code.extension}`;
    for (let n = 1; files.has(path); n++)
      path = `${stem}.${slug(label).slice(0, 12) || 'other'}${n > 1 ? n : ''}.${code.extension}`;
    paths.set(serialise(code), path);
    // Reading drops one byte-order mark, so a text that starts with one needs two.
    files.set(path, code.text.replace(/^\uFEFF/, '$&$&'));
  }
  return { files, pathOf: (code: CodeFile) => paths.get(serialise(code)) ?? '' };
}
