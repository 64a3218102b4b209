/** Turns a written workspace into a version. */
import type { Version } from '../../gtm/container.js';
import type { Built } from '../../gtm/workspace.js';
import { UserError } from '../../model/problem.js';
import type { ContainerState } from '../prepare/read-state.js';
import type { Convergence } from './converge.js';
import { conflictError } from './sync-workspace.js';

function compileError(
  { compilerErrors = [] }: Built,
  { contents, serverAdded }: Convergence,
  { target }: ContainerState,
): UserError {
  const { name, link } = contents.workspace;
  const reason =
    compilerErrors.length > 0 ? `: ${compilerErrors.join('; ')}` : ', and gives no reason.';
  const hint = `\`gtmctl validate\` finds scripts and regexes that do not compile. For GTM's own reason, press Preview: ${link}`;
  const mayClash = serverAdded.size > 0 && target.serverAdded === 'keep';
  return new UserError(
    `GTM could not compile the workspace "${name}" (compilerError)${reason}`,
    mayClash
      ? `A destination tag that GTM added clashes with a Google tag of the same id: drop \`serverAdded: keep\`. ${hint}`
      : hint,
  );
}

/** Undefined when the workspace has no change, for which GTM may make no version. */
export async function buildVersion(
  state: ContainerState,
  convergence: Convergence,
  latestId: string | undefined,
  describe: () => Pick<Version, 'name' | 'description'>,
): Promise<Version | undefined> {
  const { contents } = convergence;
  const create = () => contents.workspace.createVersion(describe(), latestId);
  let built = await create();
  // A destination tag that arrives late breaks compilation, and the workspace is still there.
  if (built.failure === 'compilerError' && (await convergence.undoServerChanges()))
    built = await create();
  switch (built.failure) {
    case 'mergeConflict':
      throw conflictError(contents.workspace, (await contents.refresh()).conflicts);
    case 'syncError':
      throw new UserError(
        'GTM could not sync the workspace with the latest version (syncError).',
        'Run again.',
      );
    case 'compilerError':
      throw compileError(built, convergence, state);
    case undefined:
      return built.version;
  }
}
