// Each script runs in its own folder, against its own emulator. A step is a command line, or a
// function that changes the files or the container. $URL is the emulator's address.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf, hit } from '../monitor/support.js';
import { ROOT } from '../support/cli.js';
import { FILE, site, tag, times, trigger, variable } from '../support/definitions.js';
import { ID } from '../support/gtm.js';

export const first = site({
  name: 'Shop',
  variables: [variable('Old name'), variable('Unused')],
  triggers: [trigger('Go')],
  tags: [tag('A', '<p>one</p>', { firingTriggers: ['Go'] }), tag('Gone')],
});
export const second = site({
  name: 'Shop',
  prune: true,
  variables: [variable('New name', 'x', { renamedFrom: 'Old name' }), variable('Unused')],
  triggers: [trigger('Go')],
  tags: [tag('A', '<p>two</p>'), tag('B')],
});
export const broken = site({ tags: [tag('A', '<p></p>', { firingTriggers: ['Nowhere'] })] });

export async function addTriggerByHand(gtm, { publish }) {
  const workspace = await gtm.workspace('Theirs');
  await workspace.create('trigger', { name: publish ? 'By hand' : 'Draft', type: 'pageview' });
  await workspace.version({ publish });
}

const write = (files) => (gtm) => gtm.write(files);
const PICK = `--config containers --container ${ID}`;
const CONNECT = '--endpoint $URL --quota 100000/1 --yes';
const JSON_OUT = '--format json';
const formats = (line, ...more) =>
  ['json', 'text', 'markdown', ...more].map((format) => `${line} --format ${format}`);

const failingHits = (gtm) => {
  const hits = [
    ...times(30, () => hit(4, [{ id: '3', name: 'A' }])),
    ...times(30, () => hit(5, [{ id: '3', name: 'A', status: 'failure' }])),
  ];
  gtm.write({ 'rows.jsonl': readFileSync(fileOf(hits)) });
};

export const SCRIPTS = {
  deploy: [
    write(first),
    ...formats(`plan ${PICK} ${CONNECT} --exit-code`),
    `apply ${PICK} ${CONNECT} --workspace Spring --no-bulk ${JSON_OUT}`,
    `plan --workspace Spring --exit-code ${JSON_OUT}`,
    ...formats('apply --workspace Spring --bulk --on-conflict abort --publish'),
    `plan --exit-code ${JSON_OUT}`,
    write(second),
    `plan --out plan.json ${JSON_OUT}`,
    `apply --plan plan.json --publish --on-conflict ours --accept-server-changes ${JSON_OUT}`,
    `apply --plan plan.json --publish ${JSON_OUT}`,
    ...formats(`versions ${PICK} ${CONNECT}`),
    ...formats(`diff ${ID}@2 ${ID}@3 ${CONNECT} --exit-code`),
    `diff ${ID} containers ${PICK} --exit-code ${JSON_OUT}`,
    `diff ${ID}@99 containers ${JSON_OUT}`,
    `rollback ${PICK} --only tag:A --workspace Fix ${JSON_OUT}`,
    `rollback ${PICK} --only tag:Nothing ${JSON_OUT}`,
    `rollback ${PICK} ${CONNECT} --to-version 3 ${JSON_OUT}`,
    ...formats(`rollback ${PICK} --to-version 2 --keep-latest`),
    `rollback ${PICK} --to-version 99 ${JSON_OUT}`,
    ...formats(`publish ${PICK} ${CONNECT} --version 3`),
    `rollback ${PICK} ${JSON_OUT}`,
    `publish ${PICK} --version 99 ${JSON_OUT}`,
    `publish ${PICK} ${JSON_OUT}`,
  ],
  'no command': [
    write(first),
    `${PICK} ${CONNECT} --workspace Spring --publish ${JSON_OUT}`,
    write(second),
    `--validate --publish --no-bulk --on-conflict ours --allow-mass-delete ${JSON_OUT}`,
    `${PICK} --rollback-to-version 2 ${JSON_OUT}`,
    '--version',
    '--help',
    '-h',
    'plan -y',
    'plan --no-such-flag',
    'plan --format yaml',
    'no-such-command',
  ],
  environments: [
    write(site({ environments: [{ name: 'staging' }], tags: [tag('A')] })),
    `plan ${JSON_OUT}`,
    `apply --environment staging ${JSON_OUT}`,
    `versions ${JSON_OUT}`,
    `publish --from-environment staging ${JSON_OUT}`,
    `publish --from-environment nowhere ${JSON_OUT}`,
  ],
  guards: [
    write(site({ tags: times(30, (n) => tag(`Tag ${n}`)) })),
    'apply --publish',
    (gtm) => addTriggerByHand(gtm, { publish: true }),
    `plan ${JSON_OUT}`,
    write(site({ prune: true, tags: [tag('Tag 1')] })),
    `plan ${JSON_OUT}`,
    `apply --publish ${JSON_OUT}`,
    `apply --publish --allow-mass-delete ${JSON_OUT}`,
    (gtm) => addTriggerByHand(gtm, { publish: false }),
    write(site({ tags: [tag('Tag 1', '<p>new</p>')] })),
    `plan ${JSON_OUT}`,
    `apply --publish ${JSON_OUT}`,
    `apply --publish --include-unpublished ${JSON_OUT}`,
  ],
  failures: [
    `plan ${JSON_OUT}`,
    write(broken),
    ...['plan', 'apply', 'validate', 'test'].map((command) => `${command} ${JSON_OUT}`),
    'docs',
    'export --out export.json',
    write(site({ tags: [tag('A', '<p></p>', { consent: undefined })] })),
    `validate ${JSON_OUT}`,
    `apply --validate ${JSON_OUT}`,
    write(first),
    (gtm) => {
      gtm.intercept = ({ method }) => (method === 'versions.publish' ? { status: 400 } : undefined);
    },
    `apply --publish ${JSON_OUT}`,
  ],
  local: [
    (gtm) => delete gtm.env.GTMCTL_ENDPOINT,
    write(first),
    `plan --local ${JSON_OUT}`,
    `apply --local --publish ${JSON_OUT}`,
    write(second),
    `--local --publish ${JSON_OUT}`,
    `versions --local ${JSON_OUT}`,
    `diff ${ID}@2 ${ID}@3 --local ${JSON_OUT}`,
    `rollback ${PICK} --local ${JSON_OUT}`,
    `publish ${PICK} --version 3 --local ${JSON_OUT}`,
    `import ${ID} --local --out imported.yaml`,
  ],
  files: [
    write(first),
    'apply --publish',
    `export ${PICK} --out export.json --force --yes`,
    `export --out ${FILE}`,
    `import export.json --container ${ID} --out imported.yaml`,
    `import ${ID} --out imported.yaml`,
    `import ${ID} --out imported.yaml --force ${CONNECT}`,
    `diff export.json imported.yaml ${JSON_OUT}`,
    `docs ${PICK} --out TRACKING.md --yes`,
    'completion --yes',
  ],
  starter: [
    `init --container ${ID} --yes`,
    ...formats(`validate ${PICK} --yes`, 'github'),
    ...formats(`test ${PICK} --yes`, 'junit'),
    `apply --validate ${JSON_OUT}`,
    (gtm) =>
      gtm.write({ 'a.tpl': readFileSync(join(ROOT, 'templates/consent/analytics-consent.tpl')) }),
    `test a.tpl ${JSON_OUT}`,
    write(first),
    `test ${JSON_OUT}`,
  ],
  pixel: [
    'pixel --config $ROOT/containers --container GTM-DEMODE1 --out pixel.js --force --yes',
    'pixel --config nowhere',
  ],
  servers: [
    `monitor serve --file new.jsonl --port 0 --host 127.0.0.1 --container ${ID} --yes`,
    `emulator --port 0 --state-dir state --usage-context ${ID}=server --quota 25/100 --switch noBulkUpdate --yes`,
    'emulator --switch noSuchSwitch',
    failingHits,
    ...formats(`monitor report --file rows.jsonl --since 7d --container ${ID} --exit-code --yes`),
    `monitor report --file rows.jsonl --ignore A --exit-code ${JSON_OUT}`,
    `monitor report --file rows.jsonl --since never ${JSON_OUT}`,
  ],
};
