import { lineAt } from '../../model/text.js';
import { UserError, type Location, type Problem } from '../../model/problem.js';
import type { Node } from '../node.js';
import { stagedFiles } from './staged.js';
import { readText } from './text.js';

export interface Document {
  root: Node;
  /** Problems that did not stop the parser, such as a repeated key. */
  problems: Problem[];
}

export const isJsonFile = (file: string) => /\.jsonc?$/i.test(file);

/** The text as the parsers take it. Every character keeps its offset. */
export function parserInput(written: string, file: string): string {
  // Old Mac editors end lines with a bare CR; inside a value, a CR is written as an escape.
  const text = written.replace(/\r(?!\n)/g, '\n');
  const conflict = /^<{7} /m.exec(text);
  if (conflict && /^={7}\r?$/m.test(text.slice(conflict.index))) {
    const at = { file, line: lineAt(text, conflict.index) };
    throw new UserError('The file holds git conflict markers.', 'Finish the merge.', at);
  }
  return text;
}

/** Reads any of a user's YAML or JSON files. Throws a UserError when it cannot be parsed. */
export async function readDocument(file: string, from?: Location): Promise<Document> {
  const staged = stagedFiles.getStore();
  if (staged) return staged.document(file, from);
  const text = parserInput(readText(file, from), file);
  const problems: Problem[] = [];
  const root = isJsonFile(file)
    ? (await import('./json.js')).parseJson(text, file, problems)
    : (await import('./yaml.js')).parseYaml(text, file, problems).root;
  return { root, problems };
}
