/** Which Google Analytics property or Ads account a tag sends to. */
import { ofKind, type Entities, type Entity } from './entity.js';
import { own } from './objects.js';
import { withConstants } from './constants.js';

/** By tag type: the parameter that holds the id, and the prefix that GTM leaves out of it. */
const ID_PARAMETERS: Record<string, [key: string, prefix?: string]> = {
  googtag: ['tagId'],
  gaawc: ['measurementId'],
  gaawe: ['measurementIdOverride'],
  awct: ['conversionId', 'AW-'],
  awcc: ['conversionId', 'AW-'],
  awud: ['conversionId', 'AW-'],
  sp: ['conversionId', 'AW-'],
  flc: ['advertiserId', 'DC-'],
  fls: ['advertiserId', 'DC-'],
};

/** GTM adds these two configs with a destination tag, whose compilation may need them. */
const AUTOMATIC_CONFIGS = ['ogt_auto_events', 'ogt_1p_data_v2'];

export const isAutomaticConfig = ({ kind, type = '' }: Entity) =>
  kind === 'gtagConfig' && AUTOMATIC_CONFIGS.includes(type);

export const isDestinationTag = ({ kind, type = '' }: Entity) =>
  kind === 'tag' && type.startsWith('dest_');

/** Writing one of these may make GTM add a destination tag and configs. */
export const sendsToGoogle = (entity: Entity) =>
  isDestinationTag(entity) ||
  (entity.kind === 'tag' && own(ID_PARAMETERS, entity.type ?? '') !== undefined);

/** The tag's id, such as `G-ABC123`, through constants. Undefined when only the page can tell. */
export function destinationOf(tag: Entity, entities: Entities): string | undefined {
  if (!sendsToGoogle(tag)) return undefined;
  const [key, prefix = ''] = own(ID_PARAMETERS, tag.type ?? '') ?? ['destinationId'];
  const written = own(tag.parameter, key);
  const id = written && 'value' in written ? withConstants(written.value, entities).trim() : '';
  if (id === '' || id.includes('{{')) return undefined;
  return (/^\d+$/.test(id) ? prefix + id : id).toUpperCase();
}

/** GTM does not compile a container in which a Google tag and a destination tag have one id. */
export function* destinationClashes(entities: Entities) {
  const tags = ofKind(entities, 'tag');
  const destinations = new Map(
    tags.filter(isDestinationTag).map((tag) => [destinationOf(tag, entities), tag]),
  );
  for (const googleTag of tags.filter(({ type }) => type === 'googtag')) {
    const id = destinationOf(googleTag, entities);
    const destinationTag = destinations.get(id);
    if (id !== undefined && destinationTag) yield { id, googleTag, destinationTag };
  }
}
