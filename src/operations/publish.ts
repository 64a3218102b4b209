import { preparePromotion, promote, versionServedBy } from '../deploy/release/promote.js';
import { UserError } from '../model/problem.js';
import { versionNumber } from '../model/target.js';
import type { PlannedOutcome } from '../plan/outcome.js';
import type { Comparison } from '../plan/plan.js';
import { readEach, withGtm } from './connect.js';
import {
  containerIds,
  requireOne,
  type ContainerOptions,
  type Containers,
} from './container-ids.js';
import { requireConsent, requireSuccess, type ConfirmOptions } from './outcomes.js';
import { perform } from './run.js';

export interface PublishOptions extends ContainerOptions, ConfirmOptions {
  version?: number | string;
  /** Publish the version that this environment serves. */
  fromEnvironment?: string;
  /** Gets the changes before anything is published. */
  onPlans?: (comparisons: Comparison[]) => void;
}

// edit.containerversions is for the notes, which record the version that this one replaces.
const SCOPES = ['readonly', 'edit.containerversions', 'publish'] as const;

/** Makes an existing version live. */
export function publish(
  containers: Containers,
  options: PublishOptions,
): Promise<PlannedOutcome[]> {
  return perform(options, async (run) => {
    const { version, fromEnvironment } = options;
    if ((version === undefined) === (fromEnvironment === undefined))
      throw new UserError('Which version?', 'Pass either --version N or --from-environment NAME.');
    const number = version === undefined ? undefined : versionNumber(String(version), '--version');
    const ids = await containerIds(containers, options, run);
    if (number) requireOne(ids, '--version is for one container');

    return withGtm(options, run, { scopes: SCOPES }, async (session) => {
      const promotions = await readEach(session, ids, async (container) =>
        preparePromotion(
          container,
          number ?? (await versionServedBy(container, fromEnvironment ?? '')),
        ),
      );
      options.onPlans?.(run.masked(promotions.map(({ comparison }) => comparison)));
      const due = promotions.filter((one) => one.version.id !== one.live);
      const names = due.map(({ container }) => container.publicId);
      if (due.length > 0) await requireConsent(`Publish to ${names.join(', ')}?`, options);
      const outcomes = [];
      for (const promotion of promotions)
        outcomes.push({ ...(await promote(promotion)), plan: promotion.comparison });
      return requireSuccess(outcomes);
    });
  });
}
