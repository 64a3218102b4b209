/** Splices a file, parses the result, and keeps it only if it holds exactly the expected data. */
import { problemsIn, UserError } from '../../model/problem.js';
import type { Node } from '../node.js';
import { changed, dataOf, follow, holds, type Keys, type Tree } from './data.js';
import { parseSource, type Source } from './source.js';
import { Splicer, type Splice } from './splices.js';
import type { StagedFile } from './staged-file.js';

/** `change` says what the splices must do to the data at `path`. Default: nothing. */
export function apply(
  file: StagedFile,
  splices: (splicer: Splicer) => Splice[],
  path: Keys = [],
  change = (old: Tree) => old,
): void {
  const { root } = file.source;
  if (tryApply(file, splices, () => changed(dataOf(root), path, change))) return;
  throw new UserError(
    'gtmctl cannot edit this value without changing others, so it changed nothing.',
    'Make the change by hand, or write the value in a plainer form.',
    follow(root, path).node.at,
  );
}

export function tryApply(
  file: StagedFile,
  splices: (splicer: Splicer) => Splice[],
  expected: (result: Node) => Tree,
) {
  const { source, text, name } = file;
  for (const oneLine of [false, true]) {
    const edited = spliced(text, splices(new Splicer(source, oneLine, file.excerptOf)));
    const result = parseOrUndefined(edited, name);
    if (!result || result.problems.length > source.problems.length) continue;
    if (!holds(result.root, expected(result.root))) continue;
    file.setText(edited, result);
    return true;
  }
  return false;
}

function spliced(text: string, splices: Splice[]): string {
  const lineBreak = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  let [result, offset] = ['', 0];
  for (const splice of splices.sort((a, b) => a.start - b.start)) {
    // Each user of an anchor asks for the same splice.
    if (splice.start < offset) continue;
    result += text.slice(offset, splice.start) + splice.text.replaceAll('\n', lineBreak);
    offset = splice.end;
  }
  return result + text.slice(offset);
}

export function parseOrUndefined(text: string, file: string): Source | undefined {
  try {
    return parseSource(text, file);
  } catch (cause) {
    problemsIn(cause);
    return undefined;
  }
}
