import { UserError } from '../../model/problem.js';
import { versionNumber } from '../../model/target.js';
import { command } from '../command.js';
import { confirm } from '../confirm.js';
import { containerIds, onlyOne } from '../../operations/container-ids.js';
import { connection, definition, format } from '../options.js';

export const publish = command({
  command: 'publish',
  describe: 'Make an existing version live',
  options: {
    ...definition,
    version: { type: 'string', requiresArg: true, describe: 'The version to publish' },
    'from-environment': {
      type: 'string',
      requiresArg: true,
      describe: 'Publish the version that this environment serves',
    },
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl publish --from-environment staging', 'Promote what was tested'],
    ['gtmctl publish --container GTM-AAAAAAA --version 42', 'Publish version 42'],
  ],
  async run(args, context) {
    const environment = args['from-environment'];
    if ((args.version === undefined) === (environment === undefined)) {
      throw new UserError('Which version?', 'Pass either --version N or --from-environment NAME.');
    }
    const number =
      args.version === undefined ? undefined : versionNumber(args.version, '--version');
    const ids = await containerIds(args, context);
    if (number) onlyOne(ids, '--version is for one container');

    const [
      { whereOf, withGtm },
      { Directory },
      { preparePromotion, promote, versionServedBy },
      { previewPlans, printOutcomes },
    ] = await Promise.all([
      import('../../operations/connect.js'),
      import('../../gtm/lookup.js'),
      import('../../deploy/release/promote.js'),
      import('../terminal/print-plans.js'),
    ]);
    // edit.containerversions is for the notes, which record the version that this one replaces.
    return withGtm(
      args,
      context,
      ['readonly', 'edit.containerversions', 'publish'],
      async (session) => {
        const directory = new Directory(session, ids);
        const promotions = [];
        for (const id of ids) {
          const container = await directory.open(id);
          promotions.push(
            await preparePromotion(
              container,
              number ?? (await versionServedBy(container, environment ?? '')),
            ),
          );
        }
        const comparisons = promotions.map(({ comparison }) => comparison);
        previewPlans(comparisons, args.format, context);
        const due = promotions.filter(({ version, live }) => version.id !== live);
        if (due.length > 0)
          await confirm(
            `Publish to ${due.map(({ container }) => container.publicId).join(', ')}?`,
            args,
            context,
          );
        const outcomes = [];
        for (const promotion of promotions) outcomes.push(await promote(promotion));
        return printOutcomes(outcomes, comparisons, args.format, whereOf(args), context);
      },
    );
  },
});
