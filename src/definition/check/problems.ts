import type { Path } from '../../model/entity.js';
import type { Problem } from '../../model/problem.js';

/** What a check finds in one entity. `message` follows the entity's name. */
export type Problems = Generator<
  Pick<Problem, 'message' | 'hint'> & {
    path?: Path;
    /** The line within the text at `path`, from 1. */
    line?: number;
  }
>;
