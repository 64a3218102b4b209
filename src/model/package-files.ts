/**
 * Finds gtmctl's own files. Use these in place of `import.meta.url`, because the build moves the
 * CLI's code to dist/bundle/. This module must stay at that same depth, two folders from the root.
 */

/** A file or folder of the package, such as `templates` or `package.json`. */
export const packageUrl = (path: string) => new URL(`../../${path}`, import.meta.url);

/** An unbundled module, by its path inside dist/, such as `simulate/sandbox/bridge.js`. */
export const moduleUrl = (path: string) => new URL(`../${path}`, import.meta.url);
