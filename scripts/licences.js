import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}`;
}

/** A Rolldown plugin that writes the licence of every bundled package to one file. */
export const licences = (fileName) => ({
  name: 'licences',
  generateBundle(_options, bundle) {
    const folders = Object.values(bundle)
      .flatMap((file) => file.moduleIds ?? [])
      .flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []);
    const source = [...new Set(folders)].sort().map(licenceOf).join('\n\n---\n\n');
    this.emitFile({ type: 'asset', fileName, source });
  },
});
