/** What a gallery pin and its vendored file show without reading the vendor's repository. */
import { COMMIT_HASH, MOVING_VERSION } from '../../model/entity.js';
import { parseTemplate } from '../../model/template.js';
import { rule } from '../rule.js';

/**
 * A file does not name its commit. Its `brand` says nothing either: a repository that has moved
 * keeps the old owner there. That leaves the id that the gallery gave it.
 */
function galleryIdIn(text: string): string | undefined {
  return /^cvt_([A-Z\d]+)$/.exec(String(parseTemplate(text).info.id))?.[1];
}

export const galleryPin = rule({
  id: 'gallery-pin',
  severity: 'warning',
  summary: "A gallery version is not a commit hash, or the file is another template's.",
  *check(scope) {
    for (const entity of scope.all('template')) {
      const { gallery, templateData = '' } = entity;
      if (!gallery) continue;
      const { version, galleryTemplateId: pinnedId, isModified } = gallery;
      // A moving version is already an error of the definition.
      if (version && !COMMIT_HASH.test(version) && !MOVING_VERSION.test(version)) {
        yield {
          entity,
          path: ['gallery', 'version'],
          message: `has the gallery version "${version}", which is not a commit hash`,
          hint: 'Run `gtmctl gallery update`, which pins the newest version and saves its code for review.',
        };
      }
      const fileId = pinnedId && !isModified && galleryIdIn(templateData);
      if (fileId && fileId !== pinnedId) {
        yield {
          entity,
          path: ['file'],
          message: `is pinned to the gallery template ${pinnedId}, but its file is that of ${fileId}`,
          hint: 'Tests read the file, while GTM runs the pinned version. Compare them with `gtmctl gallery outdated`.',
        };
      }
    }
  },
});
