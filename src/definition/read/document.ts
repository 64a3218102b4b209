import { lineAt } from '../../model/text.js';
import { UserError, type Location, type Problem } from '../../model/problem.js';
import type { Node } from '../node.js';
import { readText } from './text.js';

export interface Document {
  root: Node;
  /** Problems that did not stop the parser, such as a repeated key. */
  problems: Problem[];
}

/** Reads any of a user's YAML or JSON files. Throws a UserError when it cannot be parsed. */
export async function readDocument(file: string, from?: Location): Promise<Document> {
  // Old Mac editors end lines with a bare CR; inside a value, a CR is written as an escape.
  const text = readText(file, from).replace(/\r(?!\n)/g, '\n');
  const conflict = /^<{7} /m.exec(text);
  if (conflict && /^={7}\r?$/m.test(text.slice(conflict.index))) {
    const at = { file, line: lineAt(text, conflict.index) };
    throw new UserError('The file holds git conflict markers.', 'Finish the merge.', at);
  }
  const parse = /\.jsonc?$/i.test(file)
    ? (await import('./json.js')).parseJson
    : (await import('./yaml.js')).parseYaml;
  const problems: Problem[] = [];
  return { root: parse(text, file, problems), problems };
}
