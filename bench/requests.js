// The requests of each job in one container, with `path` and without.
import { withProject } from './project.js';
import { table, within } from './report.js';

const TEMPLATES = 3;

/** A job's name, its most requests with `path`, and whether it writes templates. */
const LIMITS = {
  nothing: ['Nothing to do', 2],
  plan: ['`plan` with changes', 3],
  change: ['Publish 200 changes', 8, true],
  google: ['Publish a new Google tag id', 11, true],
  first: ['First deploy, 200 entities', 13, true],
  rollback: ['Rollback, until live', 2],
};

/** Every deploy brings `templates` new templates. */
function life(hasPath, templates) {
  return withProject({ entities: 200, hasPath }, async (project) => {
    const edit = (changes) =>
      project.edit({ ...changes, templates: (project.shop.templates ?? 0) + templates });
    edit({});
    const first = await project.firstDeploy();
    const nothing = await project.deployNothing();

    // This size has 200 variables.
    project.edit({ entities: 500 });
    await project.deploy({ created: 300, isAddedTo: true });
    edit({ notes: 'Second' });
    const plan = await project.plan({ changes: 200 + templates });
    const change = await project.deploy({ created: templates, updated: 200 });

    const earlier = project.shop;
    edit({ markets: [{ ...earlier.markets[0], measurementId: 'G-NEW0000000' }] });
    const google = await project.deploy({ created: templates, updated: 125, isAddedTo: true });
    const rollback = await project.rollback(earlier, '--to-version', change.outcomes[0].version);
    return { first, nothing, plan, change, google, rollback };
  });
}

export async function requests() {
  const [withPath, without] = [await life(true, 0), await life(false, 0)];
  const [templatesWithPath, templatesWithout] = [
    await life(true, TEMPLATES),
    await life(false, TEMPLATES),
  ];
  const rows = Object.entries(LIMITS).map(([job, [name, limit, hasTemplates]]) => {
    const pair = (a, b, most) =>
      `${within(a[job].requests, most)}/${within(b[job].requests, most + 1)}`;
    return [
      name,
      String(limit),
      pair(withPath, without, limit),
      hasTemplates ? pair(templatesWithPath, templatesWithout, limit + TEMPLATES) : '',
    ];
  });
  return [
    'Requests for one container, with/without `path`:',
    table(['Job', 'Target', 'Measured', `With ${TEMPLATES} templates`], rows),
  ].join('\n\n');
}
