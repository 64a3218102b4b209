/**
 * Merging a file into a container can leave it with two templates from one gallery repository. The
 * API cannot make that, and both may claim one type. So one of them stands for the repository, and
 * the others are read as templates of the container's own.
 */
import { ofKind, type Entities } from '../../model/entity.js';
import { isObject, objectsIn } from '../../model/objects.js';
import { text, type Wire } from './wire.js';

export const repositoryOf = (gallery: unknown) =>
  isObject(gallery)
    ? `${text(gallery.owner)}/${text(gallery.repository)}`.toLowerCase()
    : undefined;

/** `leftOut` names each link that was taken away. */
export function withoutGalleryCopies(version: Wire, desired: Entities = new Map()) {
  const wanted = ofKind(desired, 'template').flatMap(({ gallery, name }) => (gallery ? name : []));
  function claimOf({ name, galleryReference }: Wire): number {
    const { galleryTemplateId, isModified } = isObject(galleryReference) ? galleryReference : {};
    const isWanted = wanted.includes(text(name) ?? '');
    return (galleryTemplateId ? 4 : 0) + (isWanted ? 2 : 0) + (isModified === true ? 0 : 1);
  }
  const templates = objectsIn(version.customTemplate);
  const linked = new Map(
    templates
      .toSorted((a, b) => claimOf(a) - claimOf(b))
      .map((one) => [repositoryOf(one.galleryReference), one]),
  );
  const leftOut: string[] = [];
  const customTemplate = templates.map((template) => {
    const { galleryReference, ...own } = template;
    const repository = repositoryOf(galleryReference);
    if (!repository || linked.get(repository) === template) return template;
    leftOut.push(
      `the link of the template "${text(own.name)}" to ${repository}, of which it is a second copy`,
    );
    return own;
  });
  return { version: { ...version, customTemplate }, leftOut };
}
