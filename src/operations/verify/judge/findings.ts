import type { Location } from '../../../model/problem.js';
import type { Check, Finding, JourneyResult } from '../../../report/verify/result.js';

type Kind = 'failures' | 'warnings' | 'notChecked' | 'differences';

/** What a check finds. `step` counts from 0 here, as in a recording. */
export interface Found {
  kind: Kind;
  check: Check;
  message: string;
  details: string[];
  step?: number;
  at?: Location;
  /** Something that is expected has not come, and waiting may bring it. */
  isMissing?: boolean;
}

const maker =
  (kind: Kind) =>
  (check: Check, message: string, details: string[] = [], step?: number): Found => ({
    kind,
    check,
    message,
    details,
    step,
  });

export const failure = maker('failures');
export const warning = maker('warnings');
export const notChecked = maker('notChecked');
export const difference = maker('differences');

const MOST_DETAILS = 8;

/** In the order of the steps. Findings that say the same of one step become one. */
export function sorted(
  found: readonly Found[],
  locate: (found: Found) => Partial<Location>,
): Pick<JourneyResult, Kind> {
  const merged = new Map<string, Found>();
  for (const one of found) {
    const key = JSON.stringify([one.kind, one.step, one.at, one.message]);
    merged.set(key, {
      ...one,
      details: [...new Set([...(merged.get(key)?.details ?? []), ...one.details])],
    });
  }
  const ofKind = (kind: Kind) =>
    [...merged.values()]
      .filter((one) => one.kind === kind)
      .sort((a, b) => (a.step ?? 1e9) - (b.step ?? 1e9))
      .map((one): Finding => {
        const { check, message, details, step } = one;
        const more =
          details.length > MOST_DETAILS ? [`And ${details.length - MOST_DETAILS} more.`] : [];
        const shown = [...details.slice(0, MOST_DETAILS), ...more];
        return {
          check,
          message,
          details: shown,
          step: step === undefined ? step : step + 1,
          ...locate(one),
        };
      });
  return {
    failures: ofKind('failures'),
    warnings: ofKind('warnings'),
    notChecked: ofKind('notChecked'),
    differences: ofKind('differences'),
  };
}
