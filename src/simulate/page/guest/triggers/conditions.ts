import type { Condition } from '../../../../model/entity.js';
import { OPERATORS } from '../../../../model/types/triggers.js';
import { own } from '../../../../model/objects.js';
import { matchesSelector } from '../window/element.js';
import type { PageState } from '../state.js';
import { catchUnknown, requireKnown, Unknown, type Truth } from '../unknown.js';
import { urlsMatch } from '../variables/address.js';
import { resolveText } from '../variables/evaluate.js';

export interface ConditionResult {
  /** Null when evaluating it threw, which fails a firing trigger and makes a blocking one block. */
  result: Truth | null;
  saw?: unknown;
}

type Operator = (left: unknown, right: unknown, condition: Condition, page: PageState) => Truth;

const COMPARISONS: Record<string, Operator> = {
  equals: (left, right) => String(left) === String(right),
  contains: (left, right) => String(left).includes(String(right)),
  startsWith: (left, right) => String(left).startsWith(String(right)),
  endsWith: (left, right) => String(left).endsWith(String(right)),
  less: (left, right) => Number(left) < Number(right),
  lessOrEquals: (left, right) => Number(left) <= Number(right),
  greater: (left, right) => Number(left) > Number(right),
  greaterOrEquals: (left, right) => Number(left) >= Number(right),
  cssSelector: (left, right, _, page) => matchesSelector(page, left, String(right)),
  urlMatches: (left, right, _, page) => urlsMatch(page, String(left), String(right)),
  matchRegex(left, right, condition, { container }) {
    container.host.running(`the condition ${describe(condition)}`);
    try {
      // An undefined pattern is an empty one, which matches everything.
      return new RegExp(right as string, condition.ignoreCase ? 'i' : '').test(String(left));
    } catch {
      return false;
    }
  },
};

export function describe({ type, arg0, arg1, negate }: Condition): string {
  return `${arg0} ${own(OPERATORS, type)?.[negate ? 1 : 0] ?? type} "${arg1}"`;
}

/** The placeholder of a secret says nothing about its value. */
function requireValues(left: unknown, right: unknown): void {
  const secret = [left, right].find((side) => typeof side === 'string' && side.includes('${env:'));
  if (secret && left !== right) requireKnown(new Unknown(`${secret as string} has no value here`));
}

export function evaluateCondition(page: PageState, condition: Condition): ConditionResult {
  let saw: unknown;
  try {
    const result = catchUnknown(() => {
      const rule = own(COMPARISONS, condition.type);
      if (!rule) return new Unknown(`the operator ${condition.type} is not simulated`);
      saw = requireKnown(resolveText(page, condition.arg0));
      const right = requireKnown(resolveText(page, condition.arg1));
      requireValues(saw, right);
      return requireKnown(rule(saw, right, condition, page)) !== Boolean(condition.negate);
    });
    return { result, saw };
  } catch {
    return { result: null, saw };
  }
}
