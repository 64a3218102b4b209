/** The validators that a custom template's field may declare. */
import { runInNewContext } from 'node:vm';
import { regexError } from '../text.js';
import type { Format } from './parameter-info.js';

type Check = Pick<Format, 'wanted' | 'accepts'>;

/** Google's regex syntax, where JavaScript would read something else. */
const FOREIGN_SYNTAX = /\\[pPAzZQh]|\[:\w+:\]|&&/;

function regex(pattern: string): Check | undefined {
  if (FOREIGN_SYNTAX.test(pattern) || regexError(pattern)) return undefined;
  const whole = new RegExp(`^(?:${pattern})$`);
  const wanted = `text that matches ${pattern}`;
  if (!/\)[*+{]/.test(pattern)) return { wanted, accepts: (value) => whole.test(value) };

  // A repeated group can backtrack for ever here, though not in GTM.
  const answers = new Map<string, boolean>();
  function accepts(value: string): boolean {
    try {
      if (!answers.has(value)) {
        const answer: unknown = runInNewContext(
          'whole.test(value)',
          { whole, value },
          { timeout: 200 },
        );
        answers.set(value, answer === true);
      }
    } catch {
      answers.set(value, true);
    }
    return answers.get(value) ?? true;
  }
  return { wanted, accepts };
}

const number = (wanted: string, test: (value: number) => boolean) => (): Check => ({
  wanted,
  accepts: (value) => test(Number(value)),
});

function between(noun: string, size: (value: string) => number, args: unknown[]): Check {
  const [least, most] = [Number(args[0]) || 0, Number(args[1]) || Infinity];
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return {
    wanted: `${range} ${noun}`,
    accepts: (value) => size(value) >= least && size(value) <= most,
  };
}

export const VALIDATORS: Record<string, (args: unknown[]) => Check | undefined> = {
  REGEX: ([pattern]) => (typeof pattern === 'string' ? regex(pattern) : undefined),
  NUMBER: number('a number', Number.isFinite),
  DECIMAL: number('a number', Number.isFinite),
  POSITIVE_NUMBER: number('a number above 0', (value) => value > 0),
  NON_NEGATIVE_NUMBER: number('a number of 0 or more', (value) => value >= 0),
  PERCENTAGE: number('a number from 0 to 100', (value) => value >= 0 && value <= 100),
  STRING_LENGTH: (args) => between('characters', ({ length }) => length, args),
  TABLE_ROW_COUNT: (args) => between('rows', Number, args),
  GA_TRACKING_ID: () => ({
    wanted: 'a tracking id, such as UA-12345-1',
    accepts: (value) => /^[A-Z]+-[\w-]+$/i.test(value),
  }),
};
