import { EVENT_VARIABLE } from '../../model/built-ins.js';
import type { Condition } from '../../model/entity.js';
import { OPERATORS } from '../../model/types/triggers.js';
import { error, type Problem } from '../../model/problem.js';
import { didYouMean } from '../../model/text.js';
import { child, entriesOf, textOf, type Node } from '../node.js';
import { compileEnum, compileFlag } from './scalars.js';

const OPERATOR_NAMES = Object.keys(OPERATORS);
const API_KEYS = ['arg0', 'arg1', 'negate', 'ignore_case'];
const EVENT = `{{${EVENT_VARIABLE}}}`;

type Comparison = Pick<Condition, 'type' | 'arg0' | 'arg1'>;

function apiForm(
  node: Node,
  parameters: Node,
  onEvent: boolean,
  problems: Problem[],
): Comparison | undefined {
  for (const [key, { at }] of entriesOf(parameters)) {
    if (API_KEYS.includes(key)) continue;
    problems.push(
      error(
        `Unknown condition parameter "${key}".`,
        didYouMean(key, API_KEYS) ?? `Use ${API_KEYS.join(', ')}.`,
        at,
      ),
    );
  }
  const stated = child(node, 'type');
  const type =
    (stated && compileEnum(stated, 'condition type', OPERATOR_NAMES, problems)) ?? 'equals';
  const [arg0, arg1] = [textOf(child(parameters, 'arg0')), textOf(child(parameters, 'arg1'))];
  if (onEvent && arg0 !== undefined && arg0 !== EVENT && arg1 === undefined)
    return { type, arg0: EVENT, arg1: arg0 };
  const left = arg0 ?? (onEvent ? EVENT : undefined);
  return left === undefined || arg1 === undefined ? undefined : { type, arg0: left, arg1 };
}

function shortForm(node: Node, onEvent: boolean): Comparison | undefined {
  const [operator, ...others] = entriesOf(node).filter(([key]) => OPERATOR_NAMES.includes(key));
  const variable = textOf(child(node, 'variable')) ?? (onEvent ? EVENT : undefined);
  if (!operator || others.length > 0 || variable === undefined || child(node, 'type'))
    return undefined;
  return {
    type: operator[0],
    arg0: variable.includes('{{') ? variable : `{{${variable}}}`,
    arg1: textOf(operator[1]) ?? '',
  };
}

/** `onEvent`: it is a custom event's filter, whose left side defaults to `{{_event}}`. */
export function compileCondition(
  node: Node,
  onEvent: boolean,
  problems: Problem[],
): Condition | undefined {
  const event = textOf(node);
  if (event !== undefined) return { type: 'equals', arg0: EVENT, arg1: event };
  const parameters = child(node, 'parameter');
  const mixed =
    parameters &&
    entriesOf(node).some(([key]) => key === 'variable' || OPERATOR_NAMES.includes(key));
  const comparison = parameters
    ? apiForm(node, parameters, onEvent, problems)
    : shortForm(node, onEvent);
  if (!comparison || mixed) {
    const hint =
      'Write { variable: Page Path, startsWith: /checkout }, one condition for each operator.';
    problems.push(error('A condition needs a variable, one operator and a value.', hint, node.at));
    return undefined;
  }
  const negate = compileFlag(child(node, 'negate') ?? child(parameters, 'negate'), problems);
  const ignoreCase = compileFlag(
    child(node, 'ignoreCase') ?? child(parameters, 'ignore_case'),
    problems,
  );
  return { ...comparison, ...(negate && { negate }), ...(ignoreCase && { ignoreCase }) };
}
