/** The files of an import: the definition, and a folder of its name for all the rest. */
import { basename, dirname, extname, join } from 'node:path';
import { placeholder } from '../../model/secrets.js';
import { printable } from '../../model/text.js';
import { defaultBaselinePath } from '../baseline-file.js';
import { schemaComment } from '../schema-comment.js';
import { decompileContainer, type Original } from './container.js';
import { escape, mapOf, type CodeFile, type OutputMap } from './output.js';
import { nameFiles } from './file-names.js';
import { extractValues } from './extract-values.js';
import { printJson, printYaml } from './print.js';
import { share } from './share.js';

/** Text by path. Paths start from the definition's folder, and the definition comes last. */
export type Files = Map<string, string>;

export interface Destination {
  /** The definition's absolute path. */
  file: string;
  cwd: string;
  owner: string;
}

/** The name of an environment variable, from any text. */
export function envVariableName(text: string): string {
  const words = text
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  return (words.toUpperCase().match(/[A-Z0-9]+/g) ?? []).join('_').replace(/^(?![A-Z])/, 'GTM_');
}

/** The id to write for each container, or a placeholder: each item of `containers` needs one. */
export function writtenIds(originals: readonly Original[]): string[] {
  const names = originals.map(({ name }) => envVariableName(`GTM ID ${name}`));
  return originals.map(({ id }, index) => {
    const name = names[index] ?? '';
    const isShared = names.indexOf(name) !== names.lastIndexOf(name);
    return id ?? placeholder(isShared ? `${name}_${index + 1}` : name);
  });
}

const unlessEmpty = (fields?: OutputMap) => (fields?.size ? fields : undefined);

/** `invalidKeys` holds, for each container, the keys for its `importedFaults`. */
export function buildFiles(
  originals: readonly Original[],
  invalidKeys: readonly string[][],
  { file, cwd, owner }: Destination,
): Files {
  const extension = extname(file);
  const folder = basename(file, extension);
  const layers = originals.map((original, index) =>
    decompileContainer(original, invalidKeys[index] ?? []),
  );
  const documents = new Map<string, OutputMap>();
  const labelled: { label: string; output: OutputMap }[] = [];
  const nameOf = ({ id, name }: Original) => (name === id ? undefined : escape(name));
  const settings = { owner, baseline: defaultBaselinePath(file), onDrift: 'refuse', prune: true };

  const [only] = originals;
  if (only && originals.length === 1) {
    const identity = only.id
      ? { container: only.id, name: nameOf(only) }
      : { container: nameOf(only) };
    const head = mapOf({ ...identity, path: only.path, syncedWith: only.syncedWith, ...settings });
    const output = new Map([...head, ...(layers[0] ?? [])]);
    documents.set(basename(file), output);
    labelled.push({ label: '', output });
  } else {
    const inputs = extractValues(layers);
    const { base, overrides } = share(layers);
    const basePath = `${folder}/base${extension}`;
    documents.set(basePath, new Map([...mapOf({ values: unlessEmpty(inputs.values) }), ...base]));
    labelled.push({ label: '', output: base });
    const ids = writtenIds(originals);
    const containers = originals.map((original, index) => {
      const head = {
        id: ids[index],
        name: nameOf(original),
        path: original.path,
        syncedWith: original.syncedWith,
        overrides: unlessEmpty(inputs.overrides[index]),
      };
      const output = new Map([...mapOf(head), ...(overrides[index] ?? [])]);
      labelled.push({ label: original.id ?? original.name, output });
      return output;
    });
    documents.set(basename(file), mapOf({ base: basePath, ...settings, containers }));
  }

  const code = nameFiles(labelled);
  const files: Files = new Map(
    Array.from(code.files, ([path, text]) => [`${folder}/${path}`, text]),
  );
  for (const [path, output] of documents) {
    const isMain = path === basename(file);
    const pathOf = (one: CodeFile) => (isMain ? `${folder}/` : '') + code.pathOf(one);
    const lost = (isMain ? originals : []).flatMap(({ name, leftOut }) =>
      leftOut.map((what) => `# Not imported from ${printable(`${name}: ${what}`)}.`),
    );
    const head = [schemaComment(join(dirname(file), path), cwd), ...lost, ''].join('\n');
    files.set(
      path,
      /^\.json/i.test(extension) ? printJson(output, pathOf) : head + printYaml(output, pathOf),
    );
  }
  return files;
}
