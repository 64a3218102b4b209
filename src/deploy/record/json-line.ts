/** The line `gtmctl:{…}` at the end of a version's notes or a workspace's description. */
import { z } from 'zod';
import { isObject } from '../../model/objects.js';

const LINE = /^gtmctl:(\{.*\})\s*$/m;

/** People can edit the text, so a field that is not as we wrote it counts as absent. */
export const optional = <T extends z.ZodType>(schema: T) => schema.optional().catch(undefined);

export const fieldPaths = z.record(z.string(), z.array(z.string()).readonly());

export function readLine<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.safeParse(JSON.parse(LINE.exec(text)?.[1] ?? '')).data;
  } catch {
    return undefined;
  }
}

export const withoutLine = (text: string) => text.replace(LINE, '').trimEnd();

/** Empty lists and maps are left out. */
export function lineOf(data: object): string {
  const isEmpty = (value: unknown) =>
    (Array.isArray(value) || isObject(value)) && Object.keys(value).length === 0;
  const filled = Object.entries(data).filter(([, value]) => !isEmpty(value));
  // To a regular expression these two end a line, and JSON leaves them as they are.
  const json = JSON.stringify(Object.fromEntries(filled)).replace(/[\u2028\u2029]/g, ' ');
  return `gtmctl:${json}`;
}
