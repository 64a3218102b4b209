import { createHash } from 'node:crypto';
import type { Entity } from '../model/entity.js';
import type { GalleryTemplate } from '../options.js';
import { templateOf } from './template.js';

const STAND_IN = 'A stand-in for a gallery template that the emulator does not have.';

type Source = Pick<GalleryTemplate, 'owner' | 'repository'>;

export const sameRepository = (a: Partial<Source> | undefined, b: Source) =>
  `${a?.owner}/${a?.repository}`.toLowerCase() === `${b.owner}/${b.repository}`.toLowerCase();

/** A stand-in takes any parameter, and serves as a tag, a variable or a client. */
export const isStandIn = (template: Entity) => templateOf(template).info.description === STAND_IN;

const sha1 = (text: string) => createHash('sha1').update(text).digest('hex');

function standIn({ owner, repository }: Source): GalleryTemplate {
  const displayName = `${owner}/${repository}`;
  const hash = sha1(displayName.toLowerCase());
  const info = JSON.stringify({ type: 'TAG', displayName, description: STAND_IN });
  const sections = {
    INFO: info,
    TEMPLATE_PARAMETERS: '[]',
    SANDBOXED_JS_FOR_WEB_TEMPLATE: `// ${hash}\ndata.gtmOnSuccess();`,
  };
  return {
    owner,
    repository,
    version: hash,
    galleryTemplateId: hash.slice(0, 8).toUpperCase(),
    templateData: Object.entries(sections)
      .map(([heading, body]) => `___${heading}___\n\n${body}\n\n\n`)
      .join(''),
  };
}

/** The body of an imported template. The newest listed version stands in for an unlisted one. */
export function fromGallery(gallery: GalleryTemplate[], source: Source, sha?: string): Entity {
  const listed = gallery.filter((entry) => sameRepository(entry, source));
  const { templateData, owner, repository, version, galleryTemplateId } =
    listed.findLast((entry) => entry.version === sha) ?? listed.at(-1) ?? standIn(source);
  return {
    templateData,
    galleryReference: {
      host: 'github.com',
      owner,
      repository,
      version: sha ?? version,
      signature: sha1(templateData),
      ...(galleryTemplateId && { galleryTemplateId }),
    },
  };
}
