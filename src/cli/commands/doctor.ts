import { command } from '../command.js';
import { connection, definition, format } from '../options.js';
import { online } from '../terminal/connection.js';

export const doctor = command({
  command: 'doctor',
  describe: 'Check the sign-in and each container. It only reads',
  options: { ...definition, ...format(), ...connection },
  examples: [
    ['gtmctl doctor', 'Check the containers of the definitions'],
    ['gtmctl doctor --container GTM-AAAAAAA', 'Check one that has no definition yet'],
  ],
  async run(args, context) {
    const { doctor } = await import('../../operations/doctor.js');
    const { doctorJson, doctorMarkdown, doctorText } = await import('../../report/doctor.js');
    const checkup = await doctor(args.containers, await online(args, context));
    if (args.format === 'json')
      context.json({ local: args.local || undefined, ...doctorJson(checkup, context.cwd) });
    else if (args.format === 'markdown') context.out(doctorMarkdown(checkup, context.cwd));
    else context.out(doctorText(checkup, context.style));
    return checkup.ok ? 0 : 1;
  },
});
