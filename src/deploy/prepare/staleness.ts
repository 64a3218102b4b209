/** Whether a saved plan still says what applying it would do. */
import { error, type Problem } from '../../model/problem.js';
import type { Secrets } from '../../model/secrets.js';
import type { Change } from '../../plan/diff.js';
import type { Deployment } from '../deployment.js';
import { masker } from './review.js';
import { comparable, hashOf, liveChangesHash, type SavedContainer } from './saved-plan.js';

const changeHash = (change: Change) => hashOf(comparable(change));

function whyStale(
  { path, plan: was, site }: SavedContainer,
  deployment: Deployment,
  secrets: Secrets,
): string | undefined {
  const { plan, state } = deployment;
  const { container, contents, workspaceDiff, workspaces } = state;
  const moved = (which: string, from = 'none', to = 'none') =>
    `the ${which} version was ${from} and is now ${to}`;
  if (path !== container.path) return 'it was made for another container with this id';
  if (was.liveVersion !== plan.liveVersion) return moved('live', was.liveVersion, plan.liveVersion);

  const reviewed = new Set([...was.unpublished, ...was.changes].map(changeHash));
  const inWorkspace =
    was.workspace && contents && workspaceDiff
      ? masker(state, secrets)(workspaceDiff.differences)
      : [];
  const isReviewed = [...plan.unpublished, ...inWorkspace].every((change) =>
    reviewed.has(changeHash(change)),
  );
  // A run that stopped just short of publishing has left the planned version as the latest.
  const isBuilt = workspaceDiff !== undefined && workspaces === undefined && isReviewed;
  if (was.latestVersion !== plan.latestVersion && !isBuilt)
    return moved('latest', was.latestVersion, plan.latestVersion);
  if (site !== liveChangesHash(deployment, secrets))
    return 'it would now make other changes than it shows (has a secret changed?)';
  // A plan against a workspace once said nothing of what publishing it would change.
  const shown = new Set((was.liveChanges ?? was.changes).map(changeHash));
  if (
    state.intent.goal === 'release' &&
    !plan.changes.every((change) => shown.has(changeHash(change)))
  )
    return 'publishing it would make changes to the live version that it does not show';
  const drafts = new Set([...(was.drafts ?? []), ...was.discarded].map(hashOf));
  if (!plan.drafts?.every((draft) => drafts.has(hashOf(draft))))
    return 'the workspace holds drafts that it does not show';
  if (
    plan.environments.some((now) => !was.environments.some((then) => hashOf(then) === hashOf(now)))
  )
    return 'the environments have changed';
  return isReviewed ? undefined : 'the workspace holds changes that it does not show';
}

/** `deployments` are fresh plans of the saved containers, in their order. */
export function staleness(
  saved: readonly SavedContainer[],
  deployments: readonly Deployment[],
  secrets: Secrets,
): Problem[] {
  const isUnfinished = deployments.some(({ state }) => state.workspaceDiff);
  return saved.flatMap((container, index) => {
    const deployment = deployments[index];
    if (!deployment) return [];
    const { live, workspaceDiff } = deployment.state;
    // A run that stopped part of the way through a fleet has published some containers already.
    const isDone =
      isUnfinished &&
      !workspaceDiff &&
      live?.notes !== undefined &&
      live.notes.replaces === container.plan.liveVersion;
    const reason =
      isDone && deployment.plan.environments.length === 0
        ? undefined
        : whyStale(container, deployment, secrets);
    const message = `The saved plan for ${deployment.plan.container} is stale: ${reason}. Nothing was written.`;
    return reason ? [error(message, 'Plan again, and review the new plan.')] : [];
  });
}
