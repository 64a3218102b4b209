// With a delay on every request, a job that reads at once takes less than the sum of the delays.
import { withProject } from './project.js';
import { duration } from './report.js';

/** An assumption, not a measurement of Google. */
const DELAY = 300;

export function delay() {
  // Eight markets of three requests fit in one window of the quota.
  return withProject({ entities: 60, markets: 8 }, async (project) => {
    await project.firstDeploy();
    project.edit({ revision: 2 });
    project.delay = DELAY;
    const { seconds, requests } = await project.plan({ changes: 1 });
    return `With ${DELAY} ms a request, \`plan\` of 8 changed markets takes ${duration(seconds)}. Its delays add up to ${duration((requests * DELAY) / 1000)}.`;
  });
}
