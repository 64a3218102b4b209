// Figures as the Markdown of docs/benchmarks.md.
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';

export const count = (number) => Math.round(number).toLocaleString('en-US');

export function duration(seconds) {
  if (seconds === 0) return 'none';
  if (seconds < 100) return `${seconds.toFixed(1)} s`;
  return seconds < 6000 ? `${(seconds / 60).toFixed(1)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Marks a figure that is over its limit. */
export const within = (value, limit = Infinity, text = String(value)) =>
  value <= limit ? text : `**${text} (missed)**`;

export const ratio = (value, limit) =>
  `${within(value, limit, value.toFixed(1))} times (target: ${limit})`;

/** Padded as Prettier pads it. */
export function table(header, rows) {
  const widths = header.map((_, at) => Math.max(...[header, ...rows].map((row) => row[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

export const machine = () =>
  `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${count(totalmem() / 2 ** 30)} GB. Load average at the start: ${loadavg()[0].toFixed(1)}.`;
