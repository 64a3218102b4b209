// Preloaded into a measured gtmctl. A wait takes no time and moves the process's clock instead, so
// the real limiter paces the run, and whatever depends on elapsed time happens as it would then.
import { subscribe } from 'node:diagnostics_channel';
import { writeSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';

const realNow = performance.now.bind(performance);
const realSleep = timers.setTimeout;
let [skipped, open] = [0, 0];

subscribe('http.client.request.start', ({ request }) => {
  open++;
  request.once('close', () => open--);
});

performance.now = () => realNow() + skipped;
timers.setTimeout = async (milliseconds) => {
  // A reply that is on its way would otherwise seem to have taken the whole wait.
  await timers.setImmediate();
  while (open > 0) await realSleep(1);
  skipped += milliseconds;
};
syncBuiltinESMExports();

process.on('exit', () => {
  const peakMB = (process.resourceUsage().maxRSS * 1024) / 1e6;
  writeSync(3, JSON.stringify({ peakMB, waitSeconds: skipped / 1000 }));
});
