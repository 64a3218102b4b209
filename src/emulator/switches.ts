import { z } from 'zod';

const off = z.boolean().default(false);
const on = z.boolean().default(true);
const textList = z.array(z.string()).default(() => []);
const oneOf = <const T extends [string, ...string[]]>(...values: T) =>
  z.enum(values).prefault(values[0]);

/**
 * Each switch is a point on which Google's behaviour is not known; docs/emulator.md explains
 * them. The first value of a choice is its default.
 */
export const switchSchema = z.strictObject({
  noBulkUpdate: off,
  newIdsInTriggers: oneOf('resolved', 'refused', 'dropped'),
  bulkChecks: oneOf('eachChange', 'finalState'),
  bulkFingerprints: on,
  bulkLimit: z.int().nonnegative().default(0),
  bulkRefusesKinds: textList,

  serverAdded: oneOf('onWrite', 'off', 'late'),
  serverAddedInBulk: on,
  serverAddedOnUpdate: off,
  serverAddedForAds: off,
  configsWithDestination: on,
  destinationNeedsConfigs: on,

  dropKeys: textList,
  dropUndeclaredGalleryKeys: off,
  addDefaults: off,
  emptyValues: oneOf('omitted', 'kept', 'dropped'),
  dropAutoEventFilter: off,
  convertLegacy: off,
  renameRewritesReferences: off,

  refuseUnknownTypes: off,
  refuseTypeChange: off,
  refuseAwPrefix: off,
  refuseUpperSnake: off,
  refuseUnknownSetupTag: off,
  refuseBuiltInInUse: off,
  refuseBuiltInTwice: off,
  caseInsensitiveNames: off,
  galleryReimport: oneOf('update', 'refuse'),

  premium: off,
  defaultBuiltIns: off,
  workspaceLimitStatus: z.literal([400, 429]).default(400),
  duplicateWorkspaceNames: off,
  bareTemplateStatus: off,
  staleWorkspace: oneOf('merge', 'refuse'),
  previewSyncs: on,

  versionWithoutChanges: off,
  versionOnCompilerError: off,
  compilerError: oneOf('off', 'createVersion', 'publish'),
  compilerErrorDetails: off,
  hideInitialVersion: off,
  publishMovesLatest: off,
  retryAfter: off,
});

export type Switches = z.output<typeof switchSchema>;
