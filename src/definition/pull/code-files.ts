/** The files that hold scripts and templates. */
import { basename, dirname, extname, join, relative, sep } from 'node:path';
import { getOrAdd } from '../../model/objects.js';
import { nameFiles, slug } from '../import/file-names.js';
import type { CodeFile } from '../import/output.js';
import type { Layer } from '../inherit.js';
import { child, type Node } from '../node.js';
import { realPath } from '../read/paths.js';
import { fileOf, scalarsIn, StoredCode } from './as-written.js';
import type { FieldChange } from './changes.js';
import type { Container } from './container.js';
import type { PathOf } from './patch.js';
import type { Round } from './round.js';

const filesIn = (node: Node | undefined) =>
  [...scalarsIn(node)].flatMap((one) => fileOf(one) ?? []);

/** Every file that a layer names, also where a later layer overrides it. */
export function codeFilesOf(containers: readonly Container[]): Map<string, Container> {
  const layers = new Map(containers.flatMap((one) => one.layers.map((layer) => [layer, one])));
  return new Map(
    [...layers].flatMap(([layer, one]) =>
      filesIn(layer.content).map((file) => [realPath(file), one]),
    ),
  );
}

/** Writes each file whose every use, in every container, is to get the same text. */
export function rewriteCodeFiles(
  round: Round,
  changes: ReadonlyMap<Container, FieldChange[]>,
): void {
  const wanted = new Map<string, { text: string; container: Container }[]>();
  for (const [container, list] of changes) {
    for (const { before, after } of list) {
      if (
        before instanceof StoredCode &&
        after instanceof StoredCode &&
        before.substitute === after.substitute
      )
        getOrAdd(wanted, realPath(after.file), () => []).push({ text: after.text, container });
    }
  }
  if (wanted.size === 0) return;
  const uses = round.containers.flatMap((container) =>
    [...container.target.entities.keys()].flatMap((key) => {
      const entry = container.entryOf(key);
      return filesIn(entry && container.nodeOf(entry)).map(realPath);
    }),
  );
  for (const [file, texts] of wanted) {
    const { text, container } = texts[0] as (typeof texts)[number];
    const isAgreed =
      texts.length === uses.filter((one) => one === file).length &&
      texts.every((one) => one.text === text);
    if (isAgreed && round.isEditable(file, container))
      round.once(file, 'write', () => round.edits.setText(file, text));
  }
}

/** Beside the layer's other scripts of that kind, or else where `import` would put it. */
function folderFor(list: string, layer: Layer, container: Container, round: Round): string {
  const { file } = layer.source.at;
  const siblings = filesIn(child(layer.content, list));
  const sibling = siblings.findLast((one) => round.isEditable(one, container));
  if (sibling) return dirname(sibling);
  return join(
    dirname(file),
    file === container.target.file ? basename(file, extname(file)) : '',
    list,
  );
}

/** For scripts that `layer` is to name. */
export function pathsFor(layer: Layer, container: Container, round: Round): PathOf {
  const { edits } = round;
  const { name, id, file: definition } = container.target;
  const owner = layer === container.ownLayer ? (name ?? id) : undefined;
  const label = slug(owner ?? basename(layer.source.at.file, extname(definition))) || 'copy';

  function fileFor(code: CodeFile): string {
    const isStored = code instanceof StoredCode;
    const named = nameFiles([{ label, output: code }]);
    const wanted =
      isStored && round.isEditable(code.file, container)
        ? code.file
        : join(
            folderFor(code.list, layer, container, round),
            basename(isStored ? code.file : named.pathOf(code)),
          );
    const text = named.files.get(named.pathOf(code)) ?? '';
    const stem = wanted.slice(0, wanted.length - extname(wanted).length);
    const isFree = (file: string) => !edits.exists(file) || (isStored && edits.text(file) === text);
    let file = wanted;
    for (let n = 1; !isFree(file); n++)
      file = `${stem}.${label}${n > 1 ? n : ''}${extname(wanted)}`;
    edits.setText(file, text);
    return file;
  }
  return (code) => relative(dirname(layer.source.at.file), fileFor(code)).replaceAll(sep, '/');
}
