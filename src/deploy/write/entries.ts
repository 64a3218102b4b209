/** Turns differences into API bodies, and keeps track of the ids that GTM gives to new entities. */
import type { ContainerApi } from '../../gtm/container.js';
import {
  idOf,
  templateType,
  text,
  unknownFields,
  type Snapshot,
  type Wire,
} from '../../gtm/wire/wire.js';
import { writeEntity } from '../../gtm/wire/write.js';
import type { Entry } from '../../gtm/workspace.js';
import { keyOf, type Key, type Kind } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { isObject } from '../../model/objects.js';
import { subject, type Difference } from '../../plan/diff.js';

export class Entries {
  /** By the key that an entity has once the plan's renames are done. */
  private readonly stored: Map<Key, Wire>;
  private readonly templateTypes: Map<Key, string>;

  constructor(
    snapshot: Snapshot,
    renames: ReadonlyMap<Key, Key>,
    private readonly container: Pick<ContainerApi, 'usageContext' | 'containerId'>,
  ) {
    const renamed = (key: Key) => renames.get(key) ?? key;
    this.stored = new Map(Array.from(snapshot.stored, ([key, wire]) => [renamed(key), wire]));
    this.templateTypes = new Map(
      Array.from(snapshot.templateTypes, ([name, type]) => [renamed(`template:${name}`), type]),
    );
  }

  remember(key: Key, kind: Kind, wire: Wire): void {
    const isNew = !this.stored.has(key);
    this.stored.set(key, wire);
    if (kind === 'template' && isNew)
      this.templateTypes.set(key, templateType(wire, this.container.containerId));
  }

  /**
   * One call's entries. New entities get `new_N` ids, by which later ones in the call refer to them.
   * With fingerprints, GTM may refuse to overwrite an edit that we have not seen.
   */
  of(
    writes: readonly Difference[],
    onNewId: (user: Key) => void,
    withFingerprints = false,
  ): Entry[] {
    const added = writes.filter(({ key, after }) => after && !this.stored.has(key));
    const newIds = new Map(added.map(({ key }, index) => [key, `new_${index + 1}`]));
    return writes.map((write) => {
      const { key, after } = write;
      const { kind } = subject(write);
      const { fingerprint, ...stored } = this.stored.get(key) ?? {};
      if (!after) return { kind, status: 'deleted', wire: stored };

      const idFor = (of: Kind, name: string) => {
        const wanted = keyOf({ kind: of, name });
        if (of === 'template') return this.templateTypes.get(wanted);
        if (newIds.has(wanted)) onNewId(key);
        return newIds.get(wanted) ?? idOf(of, this.stored.get(wanted) ?? {});
      };
      const wire: Wire = {
        // An update replaces the whole entity, so fields newer than gtmctl are sent back.
        ...Object.fromEntries(unknownFields(kind, stored).map((field) => [field, stored[field]])),
        ...writeEntity(after, { usageContext: this.container.usageContext, of: idFor }),
        [KINDS[kind].idField ?? 'type']: newIds.get(key) ?? idOf(kind, stored),
        ...(withFingerprints && { fingerprint }),
      };
      if (isObject(wire.galleryReference) && isObject(stored.galleryReference)) {
        const { version, isModified = false } = after.gallery ?? {};
        wire.galleryReference = { ...stored.galleryReference, version, isModified };
      }
      return { kind, status: newIds.has(key) ? 'added' : 'updated', wire };
    });
  }
}

/** A bulk reply has no mapping from `new_N`, and may hold more than was sent: it is matched by name. */
export function replyKey({ kind, wire }: Entry): Key {
  return `${kind}:${text(kind === 'gtagConfig' ? wire.type : wire.name)}`;
}
