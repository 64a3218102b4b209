/** Renames in place. Where containers that share the entity disagree, it is removed and added instead. */
import type { Key } from '../../model/entity.js';
import { label, parseKey } from '../../model/kinds.js';
import type { Layer } from '../inherit.js';
import { renameEntity } from '../refactor/rename.js';
import type { Renaming } from '../refactor/respell.js';
import type { Container } from './container.js';
import { withPlaceholders } from './placeholders.js';
import type { Round } from './round.js';

/** With the `${values}` of the name, so that it is the same for all containers that agree. */
function renamingOf(container: Container, from: Key, to: Key): Renaming {
  const { kind, name } = parseKey(from);
  const written = container.entryOf(from)?.name ?? name;
  return { kind, from: written, to: withPlaceholders(parseKey(to).name, written, container) };
}

/** Makes the first rename that can be made, and takes it out of `pending`. */
export function renameOne(round: Round, pending: (container: Container) => Map<Key, Key>): void {
  const wishes = round.containers.flatMap((container) =>
    [...pending(container)]
      .filter(([from, to]) => container.target.entities.has(from) && !container.entryOf(to))
      .map(([key, to]) => ({ container, key, renaming: renamingOf(container, key, to) })),
  );
  for (const { container, key, renaming } of wishes) {
    const id = JSON.stringify(renaming);
    const group = wishes.filter((one) => JSON.stringify(one.renaming) === id);
    const agrees = (user: Container) => group.some((one) => one.container === user);
    const hasIt = (user: Container) =>
      user.target.entities.has(`${renaming.kind}:${user.fill(renaming.from)}`);
    const isFree = (layer: Layer) =>
      round.isEditable(layer.source.at.file, container) &&
      round.usersOf(layer).every((user) => agrees(user) || !hasIt(user));

    const entry = container.entryOf(key);
    const listing = entry ? container.layersOf(entry) : [];
    if (!listing.every(isFree)) continue;
    // References in the other layers are then fields that differ.
    const involved = round.containers.filter(({ layers }) =>
      layers.includes(listing[0] ?? container.ownLayer),
    );
    const stacks = new Map(
      involved.map(({ target, stack, layers }) => [
        target,
        { ...stack, layers: layers.filter(isFree) },
      ]),
    );
    for (const layer of listing) round.open(layer, label({ ...renaming, name: renaming.to }));
    round.once(undefined, id, () =>
      renameEntity(round.edits, stacks, renaming, { renamedFrom: false }),
    );
    for (const one of group)
      if (involved.includes(one.container)) pending(one.container).delete(one.key);
    return;
  }
}
