// Bundles the CLI, because loading some 400 modules takes most of a short command's time. The
// library and the Action stay unbundled. Code finds its files through src/model/package-files.ts.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import { licences } from './licences.js';

/** What most runs need. The rest, Google's libraries above all, is left for npm to update. */
const BUNDLED = [
  'acorn',
  'acorn-walk',
  'css-what',
  'diff',
  'fastest-levenshtein',
  'jsonc-parser',
  'matcher',
  'parse5',
  'picocolors',
  'yaml',
  'yargs',
  'zod',
];
/**
 * Each is one chunk, with what it imports that no earlier one has. Node spends about a millisecond
 * on every file, and `validate` would otherwise load sixty.
 */
const LAYERS = {
  model: /src[\\/]model[\\/]/,
  zod: /node_modules[\\/]zod[\\/]/,
  documents: /src[\\/]definition[\\/](discover|ownership|read[\\/]document)\.ts$/,
  definitions: /src[\\/]operations[\\/]definitions\.ts$/,
  rules: /src[\\/]operations[\\/]validate\.ts$/,
};
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const { output } = await build({
  input: 'src/cli/bin.ts',
  platform: 'node',
  external: Object.keys(dependencies)
    .filter((name) => !BUNDLED.includes(name))
    .map((name) => new RegExp(`^${name}(/|$)`)),
  resolve: {
    mainFields: ['module', 'main'],
    alias: {
      'string-width': resolve('scripts/string-width.js'),
      // The same parser as the build for Node, which reads process.env once for every token.
      yaml: resolve('node_modules/yaml/browser/index.js'),
    },
  },
  plugins: [licences('bundle/LICENSES.txt')],
  output: {
    dir: 'dist',
    entryFileNames: 'cli/bin.js',
    chunkFileNames: 'bundle/[name].js',
    comments: false,
    // Functions and classes keep their names, so that a stack trace can be read.
    minify: { mangle: { keepNames: true } },
    codeSplitting: {
      groups: [
        // The entry awaits the command, so a chunk that imported the entry would never run.
        { name: 'cli', tags: ['$initial'], test: (id) => !id.endsWith('bin.ts') },
        ...Object.entries(LAYERS).map(([name, test]) => ({ name, test })),
      ],
    },
  },
});

// Files left by an earlier build must not ship.
const written = new Set(output.map(({ fileName }) => fileName));
for (const name of readdirSync('dist/bundle')) {
  if (!written.has(`bundle/${name}`)) rmSync(`dist/bundle/${name}`);
}
