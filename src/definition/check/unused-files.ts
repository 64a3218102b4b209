/** Finds the code files beside a definition that no definition or scenario names. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getOrAdd } from '../../model/objects.js';
import { DEFAULT_CONFIG } from '../discover.js';

const CODE_FILE = /\.(js|html?|tpl)$/i;
const LAST_WORD = /[^\s/\\'"{}[\],:]*$/;
/** A folder with more entries than this holds more than definitions. */
const MOST_ENTRIES = 5000;

const isProject = (folder: string) =>
  ['.git', 'package.json'].some((name) => existsSync(join(folder, name)));

function filesUnder(root: string): string[] {
  const [folders, files] = [[root], [] as string[]];
  for (const folder of folders) {
    if (isProject(folder)) continue;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else if (entry.isFile()) files.push(join(folder, entry.name));
    }
    if (folders.length + files.length > MOST_ENTRIES) return [];
  }
  return files;
}

/**
 * Goes by names in the text, since a run may load only some of the folder's definitions. `bases`
 * may lie outside the folder. The root of a project is not searched: its scripts are the site's.
 */
function unusedFiles(folder: string, bases: readonly string[]): string[] {
  try {
    const files = filesUnder(folder);
    const code = files.filter((file) => CODE_FILE.test(file));
    if (code.length === 0) return [];
    const documents = new Set([
      ...files.filter((file) => /\.(ya?ml|jsonc?)$/i.test(file)),
      ...bases,
    ]);
    const words = [...documents].flatMap((file) =>
      readFileSync(file, 'utf8')
        .replace(/^[ \t]*#.*/gm, '')
        .split(/[\s/\\'"{}[\],:]+/),
    );
    const named = new Set(words.filter((word) => CODE_FILE.test(word)));
    const unused = code.filter((file) => !named.has(LAST_WORD.exec(basename(file))?.[0] ?? ''));
    // Where no code file is used, only the folder's name says that it is gtmctl's.
    return unused.length < code.length || basename(folder) === DEFAULT_CONFIG ? unused.sort() : [];
  } catch {
    // With a part of the folder unreadable, any file may be named there.
    return [];
  }
}

/** For a definition, a function that gives its unused files. A folder is read once, on demand. */
export function unusedFileFinder(bases: readonly string[]) {
  const found = new Map<string, string[]>();
  return (definition: string) => () => {
    const folder = dirname(definition);
    return getOrAdd(found, folder, () => unusedFiles(folder, bases));
  };
}
