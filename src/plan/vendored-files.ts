/** Tests and reviews read a gallery template's vendored file, while GTM runs the pinned version. */
import type { Entities, Entity } from '../model/entity.js';
import { warning, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { parseTemplate } from '../model/template.js';
import { differingParts } from './template-update.js';

const PARTS_THAT_RUN = ['code', 'fields', 'permissions'];

const titleOf = (text: string) => parseTemplate(text).info.displayName;

function mismatch(ours: Entity, held: Entity | undefined): string | undefined {
  const { gallery: pin, templateData: file } = ours;
  const { gallery: heldPin, templateData: copy } = held ?? {};
  if (!pin || !heldPin || !file || !copy || pin.isModified || heldPin.isModified) return undefined;
  // The emulator holds a stand-in under another title, which says nothing about the file.
  if (titleOf(file) !== titleOf(copy)) return undefined;
  const parts = differingParts(copy, file);
  if (pin.version !== heldPin.version) {
    return parts.length === 0
      ? `is still that of version ${heldPin.version}, so this plan cannot show what ${pin.version} changes`
      : undefined;
  }
  const running = parts.filter((part) => PARTS_THAT_RUN.includes(part));
  return running.length > 0
    ? `differs from the pinned version in its ${running.join(' and ')}, and GTM runs the pinned version`
    : undefined;
}

/** What GTM's own copies show about the files, without reading the vendors' repositories. */
export function* staleVendoredFiles(target: Target, live: Entities): Generator<Problem> {
  for (const [key, entity] of target.entities) {
    const cause = entity.gallery && mismatch(entity, live.get(key));
    if (!cause) continue;
    yield warning(
      `The file of the template "${entity.name}" ${cause}.`,
      'Check it with `gtmctl gallery outdated`. To deploy an edited file, set `gallery.isModified: true`.',
      target.locate(key, ['file']),
    );
  }
}
