// `npm start`: deploys the example markets to the built-in emulator, and says what to try next.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/cli/bin.js', import.meta.url));
const DEPLOY = 'apply --local --validate --publish --yes --format json'.split(' ');

const NEXT = `
Try next:
  node dist/cli/bin.js test               # replay the scenarios: which tags fire, and when
  node dist/cli/bin.js plan --local       # after an edit to containers/markets.yaml
  node dist/cli/bin.js versions --local   # the history of each market
  node dist/cli/bin.js --help             # every command
  npm run demo                            # check an example shop in your browser

To adopt a container of your own, follow docs/tutorial.md.`;

function summaryOf({ container, status, version, plan }) {
  const count = (action) => plan.changes.filter((change) => change.action === action).length;
  const result =
    status === 'published'
      ? `${count('create')} created, ${count('update')} updated, ${count('delete')} deleted. Published version ${version}.`
      : `No changes. Version ${plan.liveVersion} is still live.`;
  return `${plan.name ?? container}: ${result}`;
}

// Progress and problems go to stderr, and are shown as they come.
const { status, stdout } = spawnSync(process.execPath, [CLI, ...DEPLOY], {
  stdio: ['ignore', 'pipe', 'inherit'],
  maxBuffer: Infinity,
});
if (status !== 0) process.exit(status ?? 1);
console.log(['', ...JSON.parse(stdout).containers.map(summaryOf), NEXT].join('\n'));
