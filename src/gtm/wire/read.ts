/** A container version, from the API or from a UI export, becomes the model. */
import { BUILT_IN_VARIABLES } from '../../model/built-in-variables.js';
import { builtInTriggerName, triggerReference } from '../../model/built-ins.js';
import {
  keyOf,
  ofKind,
  duplicateEntityName,
  type Entities,
  type Entity,
  type Key,
  type Kind,
} from '../../model/entity.js';
import { KIND_NAMES, KINDS, label } from '../../model/kinds.js';
import { isObject, own, objectsIn } from '../../model/objects.js';
import { camelCase } from '../../model/text.js';
import { repositoryOf, withoutGalleryCopies } from './gallery-copies.js';
import { readFields, type Reading } from './read-fields.js';
import { idOf, templateType, text, unknownFields, type Snapshot, type Wire } from './wire.js';

interface ReadOptions {
  usageContext: string;
  /** GTM names gallery templates itself. Those that are also in here are read under the name here. */
  desired?: Entities;
  /** For templates that do not name their container. */
  containerId?: string;
  /** The version that this one grew from. A name that has been taken again since is read as a twin. */
  base?: Wire;
}

export function usageContextOf(container: unknown): string {
  const [first] = isObject(container) ? [container.usageContext].flat() : [];
  return camelCase(text(first) ?? 'web');
}

function listOf(version: Wire, kind: Kind): Wire[] {
  const list = objectsIn(version[KINDS[kind].api]);
  if (kind !== 'builtInVariable' || list.length > 0 || !isObject(version.container)) return list;
  // Exports from before 2017 list built-ins on the container, by type.
  return [version.container.enabledBuiltInVariable ?? []].flat().map((type) => ({ type }));
}

type Namer = (kind: Kind, wire: Wire) => string;

function namer({ desired = new Map() }: ReadOptions): Namer {
  const galleryNames = new Map(
    ofKind(desired, 'template').map(({ gallery, name }) => [repositoryOf(gallery), name]),
  );
  galleryNames.delete(undefined);
  return (kind, wire) => {
    const type = text(wire.type) ?? '';
    if (kind === 'gtagConfig') return type;
    if (kind === 'builtInVariable')
      return text(wire.name) ?? own(BUILT_IN_VARIABLES, camelCase(type)) ?? camelCase(type);
    return galleryNames.get(repositoryOf(wire.galleryReference)) ?? text(wire.name) ?? '';
  };
}

function* twinsIn(version: Wire, base: Wire, nameIn: Namer): Generator<Wire> {
  for (const kind of KIND_NAMES.filter((one) => KINDS[one].idField)) {
    const list = listOf(version, kind);
    const was = new Map(listOf(base, kind).map((wire) => [idOf(kind, wire), nameIn(kind, wire)]));
    const isOld = (wire: Wire) => was.get(idOf(kind, wire)) === nameIn(kind, wire);
    const taken = new Set(list.filter(isOld).map((wire) => nameIn(kind, wire)));
    for (const wire of list.filter((one) => !isOld(one))) {
      if (taken.has(nameIn(kind, wire))) yield wire;
      taken.add(nameIn(kind, wire));
    }
  }
}

/** An id that points at nothing reads as `missing:<id>`, which no entity can be named. */
export function readSnapshot(given: Wire, options: ReadOptions): Snapshot {
  const { version, leftOut } = withoutGalleryCopies(given, options.desired);
  const plainName = namer(options);
  const twins = new Set(options.base && twinsIn(version, options.base, plainName));
  const nameIn: Namer = (kind, wire) =>
    twins.has(wire)
      ? duplicateEntityName(plainName(kind, wire), idOf(kind, wire))
      : plainName(kind, wire);
  const names = new Map<string, string>();
  for (const kind of KIND_NAMES.filter((one) => KINDS[one].referencedById)) {
    for (const wire of listOf(version, kind))
      names.set(`${kind}:${idOf(kind, wire)}`, nameIn(kind, wire));
  }
  function nameOf(kind: Kind, id: string): string {
    const name = names.get(`${kind}:${id}`);
    if (kind !== 'trigger') return name ?? `missing:${id}`;
    return name === undefined
      ? (builtInTriggerName(id, options.usageContext) ?? `missing:${id}`)
      : triggerReference(name);
  }

  const templateTypes = new Map(
    listOf(version, 'template').map((wire) => [
      nameIn('template', wire),
      templateType(wire, options.containerId),
    ]),
  );
  const templatesByType = new Map(Array.from(templateTypes, ([name, type]) => [type, name]));
  function typeOf(kind: Kind, wire: Wire): Pick<Entity, 'type' | 'template'> {
    const type = text(wire.type);
    if (type === undefined || !KINDS[kind].typed) return {};
    if (kind === 'trigger' || kind === 'builtInVariable') return { type: camelCase(type) };
    // The container id in the type is not compared: people edit it out of the files they share.
    const template =
      templatesByType.get(type) ?? names.get(`template:${/^cvt_.*_(\d+)$/.exec(type)?.[1]}`);
    if (template === undefined) return { type };
    templateTypes.set(template, type);
    return { template };
  }

  const entities = new Map<Key, Entity>();
  const stored = new Map<Key, Wire>();
  for (const kind of KIND_NAMES) {
    for (const wire of listOf(version, kind)) {
      const name = nameIn(kind, wire);
      const reading: Reading = {
        nameOf,
        leaveOut: (what) => leftOut.push(`${what} of the ${label({ kind, name })}`),
      };
      for (const field of unknownFields(kind, wire))
        reading.leaveOut(`the unknown field "${field}"`);
      const entity: Entity = {
        kind,
        name,
        ...typeOf(kind, wire),
        ...readFields(KINDS[kind].fields, wire, reading),
      };
      const key = keyOf(entity);
      if (entities.has(key) && kind !== 'builtInVariable')
        leftOut.push(`the first of two entities that are each the ${label(entity)}`);
      entities.set(key, entity);
      stored.set(key, wire);
    }
  }
  return { entities, stored, templateTypes, leftOut };
}
