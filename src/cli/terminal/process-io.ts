import type { Io } from './context.js';

/** The first signal asks the command to stop and say where things stand; a second one kills it. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => (controller.signal.aborted ? process.exit(1) : controller.abort()));
  }
  return controller.signal;
}

export function processIo(): Io {
  const { env, stdin, stdout, stderr } = process;
  // `gtmctl plan | head` closes the pipe early. That must not stop a deploy halfway.
  for (const stream of [stdout, stderr]) {
    stream.on('error', (cause: NodeJS.ErrnoException) => {
      if (cause.code !== 'EPIPE') throw cause;
    });
  }
  return { cwd: process.cwd(), env, stdin, stdout, stderr, interruption };
}
