import { appendFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Counters } from '../../src/monitor/counters.js';
import { chanceOfMoreFailures, chanceOfSoFewFires } from '../../src/monitor/statistics.js';
import { fileOf, healthOf, hit, tempFile, times, type Tag } from './support.js';

const ga4 = { id: '1', name: 'GA4' };
const ads = { id: '2', name: 'Ads' };

/** Events in which GA4 works, and Ads fails the given number of times. */
const traffic = (version: number, events: number, failures = 0) =>
  times(events, (n) =>
    hit(version, [ga4, { ...ads, status: n < failures ? 'failure' : 'success' }]),
  );
const only = (version: number, events: number, tags: Tag[], eventName = 'page_view') =>
  times(events, () => hit(version, tags, { eventName }));

async function judged(hits: string[], spanMs?: number) {
  const [container] = (await healthOf(fileOf(hits, spanMs))).containers;
  const flags = container.flags.map((flag) => `${flag.tagName} ${flag.kind}`);
  return [container.verdict, container.previousVersion, container.currentVersion, ...flags];
}

describe('figures', () => {
  it('gives fires, failure rate, median and 95th percentile', async () => {
    const statuses = ['failure', 'exception', 'timeout'];
    const hits = times(100, (n) => hit(1, [{ ...ga4, ms: 100 - n, status: statuses[n] }]));

    expect((await healthOf(fileOf(hits))).containers[0].versions).toEqual([
      {
        version: 1,
        events: 100,
        tags: [{ ...ga4, fires: 100, failures: 3, failureRate: 0.03, medianMs: 50, p95Ms: 95 }],
      },
    ]);
  });

  it('skips lines that are torn, foreign or of a later format', async () => {
    const file = fileOf(traffic(1, 3));
    appendFileSync(file, `null\n{"format":2}\n\n${'x'.repeat(300_000)}\n{"format":1,"recei`);

    const health = await healthOf(file);
    expect([health.unreadableLines, health.containers[0].versions[0].events]).toEqual([4, 3]);
  });

  it('does not call a file that it cannot read healthy', async () => {
    const file = tempFile();
    await expect(healthOf(file)).rejects.toThrow('Cannot read');
    writeFileSync(file, 'a,b\n1,2\n');
    await expect(healthOf(file)).rejects.toThrow('No line of');
  });

  it('gives up precision before it gives up a key', () => {
    const counters = new Counters<number>(50_000, (bin) => bin - (bin % 100));
    for (let n = 0; n < 10_000; n++) counters.add(n % 10, 1, Math.floor(n / 10));

    const sizes = [...counters.values()].map(({ count, histogram }) => [count, histogram.size]);
    expect(sizes).toEqual(times(10, () => [1000, 10]));
  });

  it('drops rare keys and keeps common ones when memory is spent', () => {
    const counters = new Counters<string>(50_000);
    for (let n = 0; n < 10_000; n++) counters.add(n % 5 ? `stray ${n}` : 'real', 1);

    const kept = [...counters.values()];
    expect(kept.length).toBeLessThan(100);
    expect(kept.find((cell) => cell.key === 'real')?.count).toBe(2000);
    expect(counters.dropped + kept.reduce((total, cell) => total + cell.count, 0)).toBe(10_000);
  });
});

describe('flags', () => {
  it.each([
    ['a tag that broke', traffic(1, 30), traffic(2, 30, 30), ['Ads failing']],
    ['a rate that went from 1% to 4%', traffic(1, 2000, 20), traffic(2, 2000, 80), ['Ads failing']],
    ['noise', traffic(1, 50, 2), traffic(2, 50, 6), []],
    ['four failures', traffic(1, 3000), traffic(2, 40, 4), []],
    ['a sure but trifling rise', traffic(1, 5000), traffic(2, 5000, 30), []],
    ['a tag that always failed', traffic(1, 100, 100), traffic(2, 100, 100), []],
    ['a tag that got better', traffic(1, 100, 50), traffic(2, 100), []],
    ['a silent tag', traffic(1, 50), only(2, 50, [ga4]), ['Ads silent']],
    ['every tag silent', traffic(1, 50), only(2, 50, []), ['GA4 silent', 'Ads silent']],
    [
      'a silence with a stray hit in it',
      traffic(1, 200),
      [...only(2, 200, [ga4]), hit(2, [ads])],
      ['Ads silent'],
    ],
    [
      'a rare event that has not happened yet',
      [...only(1, 20, [ads], 'purchase'), ...only(1, 1000, [ga4])],
      only(2, 500, [ga4]),
      [],
    ],
    [
      'a rare event that happens without its tag',
      [...only(1, 20, [ads], 'purchase'), ...only(1, 1000, [ga4])],
      [...only(2, 500, [ga4]), ...only(2, 20, [], 'purchase')],
      ['Ads silent'],
    ],
    [
      'a common event that vanished with its listener',
      [...only(1, 300, [ads], 'gtm.click'), ...only(1, 300, [ga4])],
      only(2, 500, [ga4]),
      ['Ads silent'],
    ],
    ['a renamed tag', traffic(1, 99), only(2, 99, [ga4, { ...ads, name: 'Google Ads' }]), []],
    ['a tag that was made again', traffic(1, 99), only(2, 99, [ga4, { ...ads, id: '9' }]), []],
    ['ids that moved up', traffic(1, 99), only(2, 99, [{ ...ads, id: '1' }]), ['GA4 silent']],
    ["GTM's own listeners", only(1, 99, [ga4, { id: '8' }]), only(2, 99, [ga4, { id: '9' }]), []],
  ])('%s', async (_, before, after, flags) => {
    const verdict = flags.length > 0 ? 'regressed' : 'unflagged';
    expect(await judged([...before, ...after])).toEqual([verdict, 1, 2, ...flags]);
  });
});

describe('which versions are compared', () => {
  const mixed = (main: string[], every: number, other: string) =>
    main.flatMap((query, n) => (n % every === 0 ? [query, other] : [query]));
  const broken = (version: number) => traffic(version, 1, 1)[0];

  it.each([
    ['one version', traffic(1, 100, 100), ['notCompared', null, 1]],
    ['too few events', [...traffic(1, 100), ...traffic(2, 10, 10)], ['notCompared', null, 1]],
    [
      'a rollback, where the tag that the bad version added is gone',
      [...only(1, 300, [ga4]), ...traffic(2, 300), ...only(1, 100, [ga4])],
      ['rolledBack', 2, 1],
    ],
    [
      'a bad fix after a rollback',
      [...traffic(1, 100), ...traffic(2, 100, 100), ...traffic(1, 100), ...traffic(3, 99, 99)],
      ['regressed', 1, 3, 'Ads failing'],
    ],
    [
      'old tabs that linger',
      [...traffic(1, 500), ...mixed(traffic(2, 100, 100), 3, traffic(1, 1)[0])],
      ['regressed', 1, 2, 'Ads failing'],
    ],
    [
      'a staging version beside the live one',
      mixed([...traffic(1, 300), ...traffic(2, 300)], 4, broken(3)),
      ['unflagged', 1, 2],
    ],
    [
      'a staging version between two live ones',
      mixed([...traffic(1, 300), ...traffic(3, 300, 300)], 4, broken(2)),
      ['regressed', 1, 3, 'Ads failing'],
    ],
    [
      'a burst of stray hits on a busy site',
      [...traffic(1, 6000), ...traffic(2, 6000), ...traffic(9999, 50, 50)],
      ['unflagged', 1, 2],
    ],
  ])('%s', async (_, hits, expected) => {
    expect(await judged(hits)).toEqual(expected);
  });

  it('goes by number when all hits have the same time', async () => {
    const hits = [...traffic(9, 100), ...traffic(10, 100, 100)];
    expect(await judged(hits, 0)).toEqual(['regressed', 9, 10, 'Ads failing']);
  });
});

describe('the tests, against exact arithmetic', () => {
  const choose = (n: number, k: number): bigint =>
    k < 0 || k > n ? 0n : k === 0 ? 1n : (choose(n - 1, k - 1) * BigInt(n)) / BigInt(k);
  const total = (terms: bigint[]) => Number(terms.reduce((a, b) => a + b));
  const sample = fc
    .tuple(fc.nat(150), fc.integer({ min: 1, max: 150 }))
    .map(([failures, fine]) => ({ failures, fires: failures + fine }));

  it("is Fisher's test for failures", () => {
    fc.assert(
      fc.property(sample, sample, (a, b) => {
        const failures = a.failures + b.failures;
        const ways = times(
          a.failures + 1,
          (k) => choose(a.fires, k) * choose(b.fires, failures - k),
        );
        const exact = total(ways) / Number(choose(a.fires + b.fires, failures));
        expect(chanceOfMoreFailures(a, b) / exact).toBeCloseTo(1, 7);
      }),
      { seed: 1 },
    );
  });

  it('is the binomial test for silence', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 200 }), fc.nat(50), (before, after) => {
        const n = before + after;
        const ways = times(after + 1, (k) => choose(n, k) * 2n ** BigInt(n - k));
        const exact = total(ways) / 3 ** n;
        expect(chanceOfSoFewFires(before, after, before / 2) / exact).toBeCloseTo(1, 7);
      }),
      { seed: 1 },
    );
  });
});
