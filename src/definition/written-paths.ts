/** The `path` of each container, without the cost of loading the definitions. */
import { getOrAdd } from '../model/objects.js';
import { fillPlaceholders, type Env } from '../model/secrets.js';
import { containerId } from '../model/target.js';
import { discover } from './discover.js';
import { child, itemsOf, textOf } from './node.js';
import { ownershipOf } from './ownership.js';
import { readDocument, type Document } from './read/document.js';

/** By id. No base is read, since none can set `path`; so an id that comes from a value is left out. */
export async function writtenPaths(
  config: readonly string[],
  { cwd, env }: { cwd: string; env: Env },
): Promise<Map<string, string>> {
  const documents = new Map<string, Promise<Document>>();
  const document = (file: string) => getOrAdd(documents, file, () => readDocument(file));
  const paths = new Map<string, string>();
  for (const file of (await discover(config, cwd, { document })).definitions) {
    const root = (await document(file).catch(() => undefined))?.root;
    if (!root) continue;
    for (const source of itemsOf(child(root, 'containers') ?? root)) {
      const written = textOf(child(source, 'id') ?? child(source, 'container')) ?? '';
      const id = containerId(fillPlaceholders(written, (name) => env[name]));
      const { path } = ownershipOf(root, source, cwd, []);
      if (id && path) paths.set(id, path);
    }
  }
  return paths;
}
