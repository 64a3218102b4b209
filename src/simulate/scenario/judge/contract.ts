/** Checks a scenario's pushes against the data layer contract. */
import { Ajv, type ErrorObject } from 'ajv';
import {
  forbiddenBy,
  GTM_PUSH_KEYS,
  isGtmInternal,
  type Contract,
  type JsonSchema,
} from '../../../model/contract.js';
import { isObject, own } from '../../../model/objects.js';
import { moduleUrl } from '../../../model/package-files.js';
import { didYouMean } from '../../../model/text.js';
import { gtagIn, stubsIn, type Action } from '../../page/visit.js';
import { createRealm, LimitError } from '../../sandbox/realm.js';
import { show } from '../../template/guest/show.js';
import type { TestProblem } from '../result.js';

type Patterns = typeof import('./guest/patterns.js');
type Message = Record<string, unknown>;

function messagesOf(action: Action): Message[] {
  if ('push' in action) return [action.push].filter(isObject);
  if ('load' in action) {
    return (action.load.dataLayer ?? []).flatMap((push) => {
      if (stubsIn(push)) return [];
      const gtag = gtagIn(push);
      return messagesOf(gtag ? { gtag } : { push });
    });
  }
  if (!('gtag' in action)) return [];
  const [command, first, second] = action.gtag;
  if (command === 'event')
    return [{ event: first, ...(isObject(second) && { eventModel: second }) }];
  if (command !== 'set') return [];
  return [isObject(first) ? first : { [String(first)]: second }];
}

function forbiddenIn(contract: Contract, value: unknown, path: string[] = []): string[] {
  if (value === null || value === undefined) return [];
  if (path.length > 0 && forbiddenBy(contract, path)) return [`${path.join('.')} is forbidden.`];
  return typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => forbiddenIn(contract, inner, [...path, key]))
    : [];
}

function errorText({ instancePath, keyword, params, message, data }: ErrorObject): string {
  const steps = instancePath.split('/').slice(1);
  const path = (...more: unknown[]) =>
    [...steps, ...more].join('.').replaceAll('~1', '/').replaceAll('~0', '~') || 'The push';
  if (keyword === 'required') return `${path(params.missingProperty)} is missing.`;
  if (keyword === 'additionalProperties')
    return `${path(params.additionalProperty)} is not in the contract.`;
  const allowed: unknown = params.allowedValues ?? params.allowedValue;
  const rule =
    keyword === 'enum' || keyword === 'const'
      ? `must be ${keyword === 'enum' ? 'one of ' : ''}${show(allowed)}`
      : message;
  return `${path()} is ${show(data)}, but ${rule}.`;
}

const declared = ({ properties }: JsonSchema) => (isObject(properties) ? properties : {});

type Violation = Omit<TestProblem, 'at'>;
export type ContractChecker = (action: Action) => Promise<Violation[]>;

export function contractChecker(contract: Contract): ContractChecker {
  let patterns: Patterns | undefined;
  const regExp = (pattern: string, flags: string) => ({
    test: (text: string) => patterns?.test(pattern, flags, text) === true,
    // Ajv tells patterns apart by this.
    toString: () => `/${pattern}/${flags}`,
  });
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    validateSchema: false,
    validateFormats: false,
    code: { regExp: Object.assign(regExp, { code: 'regExp' }) },
  });

  /** A schema that allows no other keys still allows those of `other`. */
  function schemaErrors(schema: JsonSchema, other: JsonSchema, message: Message): string[] {
    const isElsewhere = (key: string) =>
      !own(declared(schema), key) && (GTM_PUSH_KEYS.includes(key) || own(declared(other), key));
    const validate = ajv.compile(schema);
    validate(message);
    return (validate.errors ?? [])
      .filter(({ keyword, instancePath, params }) => {
        const extra = keyword === 'additionalProperties' && instancePath === '';
        return keyword !== 'if' && !(extra && isElsewhere(String(params.additionalProperty)));
      })
      .map(errorText);
  }

  function violationOf(message: Message): Violation {
    const name = message.event ? show(message.event).replace(/^"|"$/g, '') : undefined;
    const details = forbiddenIn(contract, message);
    if (name === undefined || isGtmInternal(name))
      return { message: 'The push breaks the contract.', details };
    const event = contract.events.get(String(message.event));
    if (!event) {
      const hint =
        didYouMean(name, contract.events.keys()) ?? 'Add it to `events` in the contract.';
      return { message: `The contract has no event "${name}".`, details: [hint, ...details] };
    }
    try {
      details.push(
        ...schemaErrors(contract.common, event.schema, message),
        ...schemaErrors(event.schema, contract.common, message),
      );
    } catch (error) {
      if (error instanceof LimitError) patterns = undefined;
      details.push(`Its schema could not be checked: ${(error as Error).message}`);
    }
    return {
      message: `The push breaks version ${event.version} of "${name}" in the contract.`,
      details,
    };
  }

  return async (action) => {
    const violations: Violation[] = [];
    for (const message of messagesOf(action)) {
      patterns ??= (await createRealm()).load<Patterns>(
        moduleUrl('simulate/scenario/judge/guest/patterns.js'),
      );
      violations.push(violationOf(message));
    }
    return violations.filter(({ details }) => details.length > 0);
  };
}
