/** The limits and checks that the YAML and JSON readers share. */
import { error, UserError, type Location, type Problem } from '../../model/problem.js';
import type { Node } from '../node.js';

/** Far above real use: the largest real export we know is under 1 MB and 3 levels deep. */
export const LIMITS = {
  fileBytes: 32 * 1024 * 1024,
  /** The YAML parser needs about a hundred times a file's size in memory. */
  yamlBytes: 8 * 1024 * 1024,
  /** Words, punctuation and runs of spaces. A definition has about one for each three bytes. */
  yamlTokens: 3_000_000,
  /** Values of any kind. Real exports have 35 to 70 for each entity. */
  jsonValues: 500_000,
  /** Each item of a list can be an error, which takes 2 kB to report. */
  jsonListItems: 50_000,
  /** One error in a file is one issue for each form that its value could take. */
  schemaIssues: 20_000,
  nesting: 64,
  /** Values that aliases add to one file when they are expanded. */
  aliasedValues: 1_000_000,
  baseDepth: 32,
  /** Characters in a value, and characters that values add to one text. */
  valueLength: 1_000_000,
};

export function addEntry(
  entries: Map<string, Node>,
  key: string,
  value: Node,
  problems: Problem[],
): void {
  const first = entries.get(key);
  if (first) {
    const message = `The key "${key}" is set twice; first on line ${first.at.line}.`;
    problems.push(error(message, 'Keep one of them.', value.at));
  } else entries.set(key, value);
}

export function tooDeep(at: Location): UserError {
  return new UserError(
    `Nesting goes past the limit of ${LIMITS.nesting} levels.`,
    'Flatten the value.',
    at,
  );
}
