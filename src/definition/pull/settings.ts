/** The keys of a definition, other than its entities, that a pull may have to change. */
import { keyOf, ofKind } from '../../model/entity.js';
import { isIgnored } from '../../model/target.js';
import { parseKey } from '../../model/kinds.js';
import { compileBuiltIn } from '../compile/inferred.js';
import { dataOf } from '../edit/data.js';
import { decompileBuiltIn } from '../import/container.js';
import { escape, serialise, type Output } from '../import/output.js';
import type { Layer } from '../inherit.js';
import { child, entriesOf, itemsOf, type Node } from '../node.js';
import type { Container } from './container.js';
import { render } from './patch.js';
import type { Round } from './round.js';

interface ListEdit {
  add: Output[];
  remove?: Node[];
}

/** Such a list does not merge, so a layer that changes an inherited one repeats the rest of it. */
export function editList(round: Round, key: string, editOf: (container: Container) => ListEdit) {
  const has = (layer: Layer) => layer.content.entries.has(key);
  const wishes = round.containers.flatMap((container) => {
    const { add, remove = [] } = editOf(container);
    if (add.length + remove.length === 0) return [];
    const items = itemsOf(child(container.stack.merged, key));
    const kept = items.filter((item) => !remove.includes(item));
    const id = serialise([key, add, items.map((item) => remove.includes(item))]);
    return { container, id, list: [...kept.map(dataOf), ...add.map((one) => render(one, String))] };
  });
  for (const { container, id, list } of wishes) {
    const layer = round.layerFor(container, {
      home: container.layers.findLast(has),
      agrees: (other) => wishes.some((one) => one.container === other && one.id === id),
      isHiddenFrom: (other, one) => other.above(one).some(has),
    });
    const { editor, path } = round.open(layer, key);
    const isInherited = container.layers.some((one) => one !== layer && has(one));
    round.once(layer, id, () => {
      if (list.length > 0 || isInherited) editor.set([...path, key], list);
      else editor.remove([...path, key]);
    });
  }
}

export function changeBuiltIns(round: Round): void {
  editList(round, 'builtInVariables', ({ target, wanted, stack }) => ({
    add: ofKind(wanted.entities, 'builtInVariable')
      .filter((one) => !target.entities.has(keyOf(one)))
      .map((one) => decompileBuiltIn(one, target.usageContext)),
    remove: itemsOf(child(stack.merged, 'builtInVariables')).filter((item) => {
      const builtIn = compileBuiltIn(item, target.usageContext, []);
      return builtIn && !wanted.entities.has(keyOf(builtIn));
    }),
  }));
}

export function addIgnores(round: Round): void {
  editList(round, 'ignore', ({ target, wanted }) => ({
    add: wanted.ignore.filter((key) => !isIgnored(target.ignore, parseKey(key))).map(escape),
  }));
}

/** An override that nothing declares is an error once its last use has gone. */
export function dropUnusedOverrides(
  round: Round,
  wasUsed: (container: Container, name: string) => boolean,
) {
  for (const container of round.containers) {
    const { stack, target, ownLayer } = container;
    for (const [name] of entriesOf(child(stack.merged, 'overrides'))) {
      if (target.values.has(name) || !wasUsed(container, name)) continue;
      const { editor, path } = round.open(ownLayer, `value "${name}"`);
      const own = editor.get([...path, 'overrides']);
      round.once(ownLayer, `override ${name}`, () => {
        if (!child(own, name)) editor.set([...path, 'overrides', name], null);
        else editor.remove([...path, 'overrides', ...(entriesOf(own).length > 1 ? [name] : [])]);
      });
    }
  }
}

export function setSyncedWith(round: Round): void {
  for (const { wanted, ownLayer } of round.containers) {
    if (wanted.syncedWith === undefined) continue;
    const { editor, path } = round.open(ownLayer, 'syncedWith');
    const after = ['owner', 'name', 'id', 'container'].find((key) => child(ownLayer.source, key));
    const beside = after === undefined ? undefined : { after };
    editor.set([...path, 'syncedWith'], wanted.syncedWith, beside);
  }
}
