/** Time and random numbers that are the same on every run. */
export const DEFAULT_NOW = Date.UTC(2025, 0, 1);

export function seededRandom(): () => number {
  let seed = 1;
  return () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
}
