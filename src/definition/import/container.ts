/** One container as one layer of a definition. */
import { builtInVariablesOf, UNNAMED_BUILT_INS } from '../../model/built-in-variables.js';
import {
  entitiesOf,
  keyOf,
  ofKind,
  type Entities,
  type Entity,
  type Kind,
} from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { placeholder } from '../../model/secrets.js';
import { inferredFrom, likelyContext } from '../compile/inferred.js';
import { compareNames, EntityList, escape, mapOf, type Output, type OutputMap } from './output.js';
import { decompileEntity } from './entity.js';

/** A container to import. */
export interface Original {
  id?: string;
  /** Differs from that of every other container in the import. */
  name: string;
  usageContext: string;
  /** `GTM-XXXXXXX@47`, when the source is a numbered version of this container. */
  syncedWith?: string;
  /** `accounts/1/containers/2`, when the source is this container's. */
  path?: string;
  entities: Entities;
  /** The environment variables that the entities use as `${env:NAME}`. */
  secrets: readonly string[];
  /** What could not be read, in words. */
  leftOut: readonly string[];
}

/** As the GTM UI lists them. */
const ORDER: Kind[] = [
  'client',
  'tag',
  'transformation',
  'trigger',
  'variable',
  'zone',
  'gtagConfig',
  'template',
  'folder',
];

/** The keys of a layer, in the order in which they are written. */
export const LAYER_KEYS = [
  'usageContext',
  'importedFaults',
  ...ORDER.map((kind) => KINDS[kind].list),
  'builtInVariables',
];

const hasUsualName = ({ name, type }: Entity, usageContext: string) =>
  builtInVariablesOf(usageContext).get(name) === type;

export function decompileBuiltIn(builtIn: Entity, usageContext: string): Output {
  const { name, type = '' } = builtIn;
  const isBare = name === type && UNNAMED_BUILT_INS.includes(type);
  return isBare || hasUsualName(builtIn, usageContext) ? name : mapOf({ type, name: escape(name) });
}

/** The entities, without the folders and built-ins that a definition infers from their use. */
function declared({ entities, usageContext }: Original): Entities {
  const isInferable = (entity: Entity) =>
    entity.kind === 'folder'
      ? entity.notes === undefined
      : entity.kind === 'builtInVariable' && hasUsualName(entity, usageContext);
  const others = entitiesOf([...entities.values()].filter((entity) => !isInferable(entity)));
  const used = new Set(Array.from(inferredFrom(others, usageContext), ([entity]) => keyOf(entity)));
  return new Map([...entities].filter(([key]) => others.has(key) || !used.has(key)));
}

export function decompileContainer(original: Original, invalidKeys: readonly string[]): OutputMap {
  const { usageContext, entities } = original;
  const secrets = new Set(original.secrets.map(placeholder));
  const context = { entities, escape: (text: string) => (secrets.has(text) ? text : escape(text)) };
  const written = declared(original);
  const sorted = (kind: Kind) => ofKind(written, kind).sort((a, b) => compareNames(a.name, b.name));

  const layer = mapOf({
    usageContext:
      usageContext === 'web' && likelyContext(written) === 'web' ? undefined : usageContext,
    importedFaults: invalidKeys.length > 0 ? invalidKeys.map(escape).sort(compareNames) : undefined,
  });
  for (const kind of ORDER) {
    const list = new EntityList(
      sorted(kind).map((entity) => [escape(entity.name), decompileEntity(entity, context)]),
    );
    if (list.size > 0) layer.set(KINDS[kind].list, list);
  }
  const builtIns = sorted('builtInVariable').map((one) => decompileBuiltIn(one, usageContext));
  return builtIns.length > 0 ? layer.set('builtInVariables', builtIns) : layer;
}
