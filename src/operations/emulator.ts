/** Starts the emulator, from options that are written as its flags are. */
import { resolve } from 'node:path';
import {
  PUBLIC_ID,
  startEmulator,
  switchSchema,
  USAGE_CONTEXTS,
  type EmulatorOptions,
} from '../emulator/index.js';
import { UserError } from '../model/problem.js';
import { didYouMean } from '../model/text.js';

interface Flags {
  cwd: string;
  stateDir: string;
  port?: string;
  quota?: string;
  switch?: string[];
  usageContext?: string[];
}

function portOf(flag: string): number {
  if (/^\d+$/.test(flag) && Number(flag) < 65536) return Number(flag);
  throw new UserError(`--port ${flag} is not a port.`, 'Give a number up to 65535.');
}

function quotaOf(flag: string): EmulatorOptions['quota'] {
  const [, requests = 0, seconds = 0] = /^(\d+)\/(\d+(?:\.\d+)?)$/.exec(flag)?.map(Number) ?? [];
  if (requests > 0 && seconds > 0) return { requests, seconds };
  throw new UserError(`--quota ${flag} is not a rate.`, 'Write requests/seconds, such as 25/100.');
}

function usageContextOf(flag: string): [string, string] {
  const [id = '', context = ''] = flag.split(/=(.*)/s);
  const publicId = id.trim().toUpperCase();
  if (PUBLIC_ID.test(publicId) && USAGE_CONTEXTS.includes(context)) return [publicId, context];
  throw new UserError(
    `--usage-context ${flag} is not a container id and a context.`,
    `Write GTM-XXXXXXX= and one of ${USAGE_CONTEXTS.join(', ')}.`,
  );
}

function switchOf(flag: string): [string, unknown] {
  const [name = '', text = 'true'] = flag.split(/=(.*)/s);
  const schemas = Object.entries(switchSchema.shape);
  const schema = schemas.find(([known]) => known === name)?.[1];
  if (!schema) {
    const names = Object.keys(switchSchema.shape);
    const hint = didYouMean(name, names) || `The switches are ${names.join(', ')}.`;
    throw new UserError(`There is no switch ${name}.`, hint);
  }
  const usual = schema.parse(undefined);
  let value: unknown = text;
  if (Array.isArray(usual)) value = flag.includes('=') ? text.split(',') : text;
  else if (/^(true|false|0|[1-9]\d*)$/.test(text)) value = JSON.parse(text);
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return [name, value];
  const plain = typeof usual === 'boolean' ? 'true or false' : 'a whole number';
  const wanted = Array.isArray(usual) ? 'a list with commas' : plain;
  throw new UserError(
    `--switch ${flag} has no valid value.`,
    `${name} takes ${issue.code === 'invalid_value' ? issue.values.join(' or ') : wanted}.`,
  );
}

/** The caller closes it. */
export function serveEmulator(flags: Flags) {
  const contexts = new Map(flags.usageContext?.map(usageContextOf));
  return startEmulator({
    stateDir: resolve(flags.cwd, flags.stateDir),
    port: portOf(flags.port ?? '0'),
    quota: flags.quota === undefined ? undefined : quotaOf(flags.quota),
    switches: Object.fromEntries(flags.switch?.map(switchOf) ?? []),
    autoCreate: (publicId) => contexts.get(publicId) ?? 'web',
  }).catch((cause: NodeJS.ErrnoException) => {
    if (cause.syscall !== 'listen') throw cause.syscall ? cause : new UserError(cause.message);
    throw new UserError(
      `Cannot listen on port ${flags.port} (${cause.code}).`,
      'Choose another with --port, or leave it out for a free one.',
    );
  });
}
