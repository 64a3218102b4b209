import { createHash } from 'node:crypto';
import type { Entity } from '../state/entity.js';
import type { GalleryTemplate } from '../options.js';
import { templateOf } from './template.js';

const STAND_IN = 'A stand-in for a gallery template that the emulator does not have.';

type Repository = Pick<GalleryTemplate, 'owner' | 'repository'>;

export const sameRepository = (a: Partial<Repository> | undefined, b: Repository) =>
  `${a?.owner}/${a?.repository}`.toLowerCase() === `${b.owner}/${b.repository}`.toLowerCase();

/** A stand-in takes any parameter, and serves as a tag, a variable or a client. */
export const isStandIn = (template: Entity) => templateOf(template).info.description === STAND_IN;

const sha1 = (text: string) => createHash('sha1').update(text).digest('hex');

function standIn({ owner, repository }: Repository): GalleryTemplate {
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

/** The body of an imported template. An unknown version gets the newest known one's code. */
export function fromGallery(gallery: GalleryTemplate[], wanted: Repository, sha?: string): Entity {
  const versions = gallery.filter((entry) => sameRepository(entry, wanted));
  const { templateData, owner, repository, version, galleryTemplateId } =
    versions.findLast((entry) => entry.version === sha) ?? versions.at(-1) ?? standIn(wanted);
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
