import { preparePromotion, promote } from '../deploy/release/promote.js';
import { versionOfUserEnvironment } from '../gtm/environments.js';
import { UserError } from '../model/problem.js';
import { versionNumber } from '../model/target.js';
import { isRefused, type PlannedOutcome } from '../plan/outcome.js';
import type { Comparison } from '../plan/plan.js';
import { readEach } from '../gtm/lookup.js';
import { withGtm } from './connect.js';
import {
  chosenContainers,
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
  /** Default: the definition's `onDrift`, or else the one that the version was built with. */
  onDrift?: 'refuse' | 'overwrite';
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
    const chosen = await chosenContainers(containers, options, run);
    if (number) requireOne(chosen, '--version is for one container');

    return withGtm(options, run, { scopes: SCOPES }, async (session) => {
      const promotions = await readEach(session, chosen, async (container, index) => {
        const id = number ?? (await versionOfUserEnvironment(container, fromEnvironment ?? ''));
        return preparePromotion(container, id, options.onDrift ?? chosen[index]?.onDrift);
      });
      const outcomes = promotions.map(({ outcome }) => outcome);
      const plans = outcomes.map(({ plan }) => plan);
      options.onPlans?.(plans);
      if (plans.some(isRefused))
        return requireSuccess(
          outcomes,
          plans.flatMap(({ problems = [] }) => problems),
        );
      const due = outcomes
        .filter((one) => one.version !== one.previousVersion)
        .map(({ container }) => container);
      if (due.length > 0) await requireConsent(`Publish to ${due.join(', ')}?`, options);
      for (const promotion of promotions) await promote(promotion);
      return requireSuccess(outcomes);
    });
  });
}
