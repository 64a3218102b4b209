/** Renames an entity, and every reference to it, in the layers and code files of some containers. */
import type { Entities, Entity } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import { VARIABLE_REFERENCE } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { walkEntity } from '../../model/walk.js';
import type { TextChange } from '../edit/editor.js';
import type { Edits, Place } from '../edit/edits.js';
import { isShipped } from '../read/paths.js';
import type { Layer, Stack } from '../inherit.js';
import { child, textOf, textsOf, type Node } from '../node.js';
import { placeholdersIn } from '../values.js';
import { fileNamedBy, mentionsIn, textsIn, type Role, type Text } from './mentions.js';
import { entriesFor, everyLayer, placeIn } from './entries.js';
import { isOneValue, Respelling, type Renaming } from './respell.js';

/** Changes that are gathered first and made together, since containers share files. */
export class Rewrites {
  private readonly texts = new Map<string, Map<string, TextChange>>();
  private readonly codeFiles = new Map<string, string>();

  constructor(private readonly edits: Edits) {}

  text({ file, path }: Place, text: string, isKey = false): void {
    const changes = getOrAdd(this.texts, file, () => new Map());
    changes.set(JSON.stringify([path, isKey]), { path, text, isKey });
  }

  codeFile(file: string, change: (text: string) => string): void {
    this.codeFiles.set(file, change(this.codeFiles.get(file) ?? this.edits.text(file)));
  }

  stage(): void {
    for (const [file, changes] of this.texts)
      if (!isShipped(file)) this.edits.edit(file).rewrite([...changes.values()]);
    for (const [file, text] of this.codeFiles) if (!isShipped(file)) this.edits.setText(file, text);
  }
}

class Renamer {
  private readonly seenValues = new Set<string>();
  /** The lowest layer that refers to the entity, and that can be edited. */
  firstUser?: Layer;

  constructor(
    private readonly edits: Edits,
    private readonly rewrites: Rewrites,
    private readonly respelling: Respelling,
    private readonly stack: Stack,
  ) {}

  visitLayer(layer: Layer): void {
    for (const { path, text, role } of mentionsIn(layer.source))
      this.visit(layer, path, text, role);
    for (const key of ['ignore', 'importedFaults'])
      this.visitAll(layer, [key], this.respelling.kind);
  }

  private visitAll(layer: Layer, path: string[], role: Role): void {
    const node = path.reduce<Node | undefined>(child, layer.source);
    for (const text of node ? textsIn(node) : [])
      if (!text.isKey) this.visit(layer, path, text, role);
  }

  private visit(layer: Layer, above: Place['path'], text: Text, role: Role): void {
    const { respelling } = this;
    if (role !== respelling.kind && (role !== 'text' || respelling.kind !== 'variable')) return;
    const code = fileNamedBy(text);
    if (code && !text.text.startsWith('gtmctl:')) {
      this.rewrites.codeFile(code.file, (old) => respelling.text(old, role, !code.substitute));
      if (code.substitute) this.visitValues(this.edits.text(code.file), role);
      return;
    }
    const written = respelling.text(text.text, role);
    if (written !== text.text) {
      const place = placeIn(this.edits, layer, ...above, ...text.path);
      this.rewrites.text(place, written, text.isKey);
      if (!isShipped(place.file)) this.firstUser ??= layer;
    }
    this.visitValues(written, role);
  }

  /** A value may hold the reference, or the name inside one: `{{${name}}}`. */
  private visitValues(written: string, role: Role): void {
    if (role !== 'text' && !isOneValue(written)) return;
    for (const name of placeholdersIn(written)) {
      const inner = written.includes(`{{\${${name}}}}`) ? 'variable' : role;
      if (this.seenValues.has(`${inner}:${name}`)) continue;
      this.seenValues.add(`${inner}:${name}`);
      for (const layer of this.stack.layers)
        for (const key of ['values', 'overrides']) this.visitAll(layer, [key, name], inner);
    }
  }
}

/** Where `renamedFrom` goes, with its value. An earlier rename may not have been deployed yet. */
function* oldNames(edits: Edits, respelling: Respelling, stack: Stack) {
  const entries = entriesFor(respelling.target, stack, respelling.oldKey);
  for (const [position, { node, layer, index }] of entries.entries()) {
    const earlier = textsOf(child(node, 'renamedFrom'));
    if (position > 0 && earlier.length === 0) continue;
    const name = textOf(child(node, 'name')) ?? '';
    const latest = respelling.text(name, respelling.kind) === name ? respelling.from : name;
    const names = [...new Set([latest, ...earlier])].filter(
      (one) => respelling.fill(one) !== respelling.to,
    );
    const place = placeIn(edits, layer, KINDS[respelling.kind].list, index, 'renamedFrom');
    yield { place, names: names.length > 1 ? names : latest };
  }
}

/**
 * Stages the rename for these containers, which were loaded through `edits.preview`. Shipped bases
 * are left as they are. The caller compiles the result: other containers may share the files.
 */
export function renameEntity(
  edits: Edits,
  stacks: ReadonlyMap<Target, Stack>,
  renaming: Renaming,
  { renamedFrom = true } = {},
): void {
  const rewrites = new Rewrites(edits);
  const declarations = new Map<string, () => void>();
  for (const [target, stack] of stacks) {
    const respelling = new Respelling(renaming, target);
    const renamer = new Renamer(edits, rewrites, respelling, stack);
    for (const layer of everyLayer(stack.layers)) renamer.visitLayer(layer);
    if (!renamedFrom) continue;
    for (const { place, names } of oldNames(edits, respelling, stack)) {
      const declare = () => edits.edit(place.file).set(place.path, names, { after: 'name' });
      if (!isShipped(place.file)) declarations.set(JSON.stringify(place), declare);
    }
    // A folder that is only inferred needs an item to hold its old name.
    if (target.declarations.get(respelling.oldKey)?.inferred && renamer.firstUser) {
      const { file, path } = placeIn(edits, renamer.firstUser, KINDS.folder.list);
      const folder = { name: renaming.to, renamedFrom: renaming.from };
      declarations.set(JSON.stringify([file, path]), () => edits.edit(file).insert(path, folder));
    }
  }
  rewrites.stage();
  for (const declare of declarations.values()) declare();
}

/** What the container must compile to after the rename. */
export function renamedEntities({ target, kind, from, to, oldKey, newKey }: Respelling): Entities {
  const follow = (entity: Entity): Entity => {
    const result = walkEntity(entity, {
      text: (text) =>
        kind === 'variable'
          ? text.replace(VARIABLE_REFERENCE, (whole, name) => (name === from ? `{{${to}}}` : whole))
          : text,
      reference: (of, name) => (of === kind && name === from ? to : name),
    });
    for (const condition of kind === 'client' ? (result.filter ?? []) : []) {
      const { type, arg0, arg1 } = condition;
      if (type === 'equals' && arg0 === '{{Client Name}}' && arg1 === from) condition.arg1 = to;
    }
    return result;
  };
  return new Map(
    Array.from(target.entities, ([key, entity]) =>
      key === oldKey ? [newKey, { ...follow(entity), name: to }] : [key, follow(entity)],
    ),
  );
}
