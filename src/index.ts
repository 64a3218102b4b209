/** The library. Everything exported here is kept for good, so it is small. */
export { UserError as GtmctlError, type Problem } from './model/problem.js';
export { apply, type ApplyOptions } from './operations/apply.js';
export type { ConnectionOptions } from './operations/connect.js';
export {
  load,
  type DefinitionOptions as LoadOptions,
  type Definitions,
} from './operations/definitions.js';
export { diff } from './operations/diff/diff.js';
export { rename } from './operations/edit/rename.js';
export { doctor } from './operations/doctor.js';
export { exportContainer } from './operations/export.js';
export { galleryAdd } from './operations/gallery/add.js';
export { galleryOutdated } from './operations/gallery/outdated.js';
export { galleryUpdate } from './operations/gallery/update.js';
export { generate } from './operations/generate.js';
export { importContainers } from './operations/import/import.js';
export { login } from './operations/login.js';
export { plan, type PlanOptions } from './operations/plan.js';
export { publish } from './operations/publish.js';
export { pull } from './operations/pull/pull.js';
export { rollback, type RollbackOptions } from './operations/rollback.js';
export { show } from './operations/show.js';
export { test } from './operations/test.js';
export { types } from './operations/types/types.js';
export { validate } from './operations/validate.js';
export { verify } from './operations/verify/verify.js';
export { versions } from './operations/versions.js';
export type { Outcome, RollbackResult } from './plan/outcome.js';
export type { Plan } from './plan/plan.js';
