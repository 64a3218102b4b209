// What the figures must come to.
import { JOBS } from './deploys.js';

const round = (number) => Number(number.toFixed(2));
const atMost = (what, value, limit, unit = '') => ({
  what,
  measured: `${round(value)}${unit}`,
  limit: `${limit}${unit}`,
  isMet: value <= limit,
});

/** The most requests that one container took for a job, among these runs. */
const worst = (runs, job, figure = 'requests') =>
  Math.max(...runs.map(({ containers, bulk }) => bulk[job][figure] / containers));

function budgets(deploys, at) {
  const small = deploys.filter(({ entities }) => entities <= 200);
  const further = deploys
    .filter(({ entities }) => entities > 200)
    .map(({ entities, bulk }) => {
      const extra = bulk.first.requests - at(60, 1).first.requests;
      return extra / (Math.ceil(entities / 200) - 1);
    });
  return [
    atMost('Requests: `plan`', worst(deploys, 'plan'), 3),
    atMost('Requests: no change', worst(deploys, 'same'), 3),
    atMost('Requests: change and publish', worst(deploys, 'change'), 10),
    atMost('Requests: first deploy of up to 200 entities', worst(small, 'first'), 13),
    atMost('Requests: each further 200 changes', Math.max(...further), 1),
    atMost('Requests: rollback, until it is live', worst(deploys, 'rollback', 'untilLive'), 3),
    atMost('Requests: 3,000 new entities', at(3000, 1).first.requests, 28),
  ];
}

function fleets(deploys, at) {
  const many = deploys.filter(({ containers }) => containers > 1);
  return Object.entries(JOBS).map(([job, name]) => {
    const [each, alone] = [worst(many, job), at(60, 1)[job].requests];
    const what = `Requests a container in a fleet: ${name.toLowerCase()}`;
    return { what, measured: String(round(each)), limit: `under ${alone}`, isMet: each < alone };
  });
}

/** The job that grows most, over pairs of runs of which the second is ten times the first. */
function growth(what, pairs) {
  const most = (figure) =>
    Math.max(
      ...pairs.flatMap(([small, large]) =>
        Object.keys(JOBS).map((job) => large[job][figure] / small[job][figure]),
      ),
    );
  return [
    atMost(`Ten times the ${what}: wall time`, most('seconds'), 10, '×'),
    atMost(`Ten times the ${what}: peak memory`, most('peakMB'), 10, '×'),
  ];
}

const bounded = (what, { seconds, peakMB }) => [
  atMost(`${what}: wall time`, seconds, 3, ' s'),
  atMost(`${what}: peak memory`, Math.round(peakMB), 400, ' MB'),
];

export function targetsOf({ deploys, startUp, markets }) {
  const at = (entities, containers) =>
    deploys.find((one) => one.entities === entities && one.containers === containers).bulk;
  return [
    ...budgets(deploys, at),
    ...fleets(deploys, at),
    atMost('`--help`, against `node -e 0`', startUp.help / startUp.empty, 5, '×'),
    atMost(
      '`validate` of 60 entities, against `node -e 0`',
      startUp.validate / startUp.empty,
      12,
      '×',
    ),
    ...growth('entities', [[at(60, 1), at(600, 1)]]),
    ...growth('containers', [
      [at(60, 1), at(60, 10)],
      [at(60, 10), at(60, 100)],
    ]),
    ...bounded('`plan` of 3,000 entities', at(3000, 1).plan),
    ...bounded('`validate` of 100 markets of 200 entities', markets),
  ];
}
