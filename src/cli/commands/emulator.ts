import { once } from 'node:events';
import { resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import { command } from '../command.js';

const text = { type: 'string', requiresArg: true } as const;

export const emulator = command({
  command: 'emulator',
  describe: 'Serve a local stand-in for the Tag Manager API',
  options: {
    port: { ...text, describe: 'The port on 127.0.0.1', defaultDescription: 'a free one' },
    'state-dir': { ...text, default: '.gtmctl', describe: 'Where the containers are kept' },
    'usage-context': {
      ...text,
      array: true,
      describe: 'ID=CONTEXT: a new container is server, amp or mobile, not web (repeatable)',
    },
    quota: { ...text, describe: 'Requests/seconds, such as 25/100', defaultDescription: 'none' },
    switch: {
      ...text,
      array: true,
      describe: 'NAME or NAME=VALUE: settle an unknown of the API another way (repeatable)',
    },
  },
  examples: [
    ['gtmctl emulator --port 8787', 'Serve on a fixed port'],
    ['gtmctl emulator --usage-context GTM-AAAAAAA=server', 'Make that a server container'],
    ['gtmctl emulator --quota 25/100 --switch noBulkUpdate', 'Rehearse a slow deploy'],
  ],
  async run(args, context) {
    const { startEmulator } = await import('../../emulator/index.js');
    const { emulatorOptions } = await import('../../operations/emulator.js');
    const options = { ...emulatorOptions(args), stateDir: resolve(context.cwd, args['state-dir']) };
    const { signal } = context;
    const server = await startEmulator(options).catch((cause: NodeJS.ErrnoException) => {
      if (cause.syscall !== 'listen') throw cause.syscall ? cause : new UserError(cause.message);
      throw new UserError(
        `Cannot listen on port ${args.port} (${cause.code}).`,
        'Choose another with --port, or leave it out for a free one.',
      );
    });
    context.out(server.url);
    context.note(`This is the emulator, not Google. State: ${args['state-dir']}. Ctrl-C stops it.`);
    if (!signal.aborted) await once(signal, 'abort');
    await server.close();
  },
});
