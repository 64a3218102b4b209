import { command } from '../command.js';
import { list, text } from '../options.js';

export const emulator = command({
  command: 'emulator',
  describe: 'Serve a local stand-in for the Tag Manager API',
  options: {
    port: text('The port on 127.0.0.1', 'a free one'),
    'state-dir': { ...text('Where the containers are kept'), default: '.gtmctl' },
    'usage-context': list('ID=CONTEXT: a new container is server, amp or mobile, not web'),
    quota: text('Requests/seconds, such as 25/100', 'none'),
    switch: list('NAME or NAME=VALUE: answer an unknown of the API another way'),
  },
  examples: [
    ['gtmctl emulator --port 8787', 'Serve on a fixed port'],
    ['gtmctl emulator --usage-context GTM-AAAAAAA=server', 'Make that a server container'],
    ['gtmctl emulator --quota 25/100 --switch noBulkUpdate', 'Rehearse a slow deploy'],
  ],
  async run(args, context) {
    const { serveEmulator } = await import('../../operations/emulator.js');
    const interrupted = context.interrupted();
    const server = await serveEmulator(context.offline(args));
    context.out(server.url);
    context.note(`This is the emulator, not Google. State: ${args.stateDir}. Ctrl-C stops it.`);
    await interrupted;
    await server.close();
  },
});
