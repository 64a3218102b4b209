import { sum } from './counters.js';

export interface Sample {
  fires: number;
  failures: number;
}

/** Fisher's exact test, one-sided: the chance of this many failures after, if nothing changed. */
export function chanceOfMoreFailures(before: Sample, after: Sample): number {
  const failures = before.failures + after.failures;
  const all = logChoose(before.fires + after.fires, failures);
  let chance = 0;
  for (let k = after.failures; k <= Math.min(failures, after.fires); k++) {
    chance += Math.exp(logChoose(after.fires, k) + logChoose(before.fires, failures - k) - all);
  }
  return Math.min(1, chance);
}

/**
 * The exact test of two Poisson rates, one-sided: the chance of so few fires after, if the mean is
 * `expected`. Given the sum of both counts, the second is binomial.
 */
export function chanceOfSoFewFires(before: number, after: number, expected: number): number {
  const fires = before + after;
  const share = expected / (before + expected);
  let chance = 0;
  for (let k = 0; k <= after; k++) {
    chance += Math.exp(
      logChoose(fires, k) + k * Math.log(share) + (fires - k) * Math.log1p(-share),
    );
  }
  return Math.min(1, chance);
}

/** By nearest rank, so the result is a time that was seen. */
export function percentile(histogram: Map<number, number>, percent: number): number | null {
  let rank = Math.ceil((sum(histogram.values()) * percent) / 100);
  for (const [value, count] of [...histogram].sort(([a], [b]) => a - b)) {
    rank -= count;
    if (rank <= 0) return value;
  }
  return null;
}

function logChoose(n: number, k: number): number {
  return logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** From 20 on, these terms of Stirling's series are within 3e-10. */
function logFactorial(n: number): number {
  if (n < 20) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + 1 / (12 * n) - 1 / (360 * n ** 3);
}
