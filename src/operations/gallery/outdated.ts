import type { Problem } from '../../model/problem.js';
import type { PinStatus } from '../../report/gallery.js';
import { targetsOf, type Config, type DefinitionOptions } from '../definitions.js';
import { perform } from '../run.js';
import { pinsOf, releasesSince, vendoredMismatch, withRepositories } from './pins.js';

export interface GalleryStatus {
  templates: PinStatus[];
  /** An error for a repository that cannot be read, and a warning for a file that is not its pin's. */
  problems: Problem[];
}

/** Compares each gallery template with its repository. It changes nothing. */
export function galleryOutdated(
  config?: Config,
  options: DefinitionOptions = {},
): Promise<GalleryStatus> {
  return perform(options, async (run) => {
    const pins = pinsOf(await targetsOf(config, options, run, 'read'));
    const problems: Problem[] = [];
    const templates = await withRepositories(pins, problems, run, (pin, repository) => {
      const mismatch = vendoredMismatch(pin, repository);
      if (mismatch) problems.push(mismatch.problem);
      const status = {
        name: pin.entity.name,
        repository: repository.name,
        pinned: pin.gallery.version,
        newest: repository.newest,
        releases: releasesSince(pin, repository),
      };
      return [status];
    });
    return { templates, problems };
  });
}
