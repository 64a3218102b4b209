// Short commands, against a Node that does nothing.
import { CLI, inFolder, medianSeconds, node } from './measure.js';
import { count, ratio } from './report.js';
import { marketsOf, writeShop } from './shop.js';

const ROUNDS = 21;

export function startUp() {
  return inFolder(async (folder) => {
    writeShop(folder, { entities: 60, markets: marketsOf(1) });
    const commands = [
      ['-e', '0'],
      [CLI, '--help'],
      [CLI, 'validate', '--strict'],
    ];
    const jobs = commands.map((args) => () => node(args, folder));
    const [empty, help, validate] = await medianSeconds(ROUNDS, jobs);
    return `\`node -e 0\` takes ${count(empty * 1000)} ms. \`--help\` takes ${ratio(help / empty, 5)} that, and \`validate\` of 60 entities ${ratio(validate / empty, 12)}.`;
  });
}
