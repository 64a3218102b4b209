/** Whether a parameter has an effect, given the values of the others. */
import type { Entity, Parameter, Path } from '../entity.js';
import { own } from '../objects.js';
import { isLiteral, isScalar } from '../parameter.js';
import type { Dependencies, Dependency, ParameterInfo } from './parameter-info.js';

/** Undefined when it cannot be known before the page runs. */
type Answer = boolean | undefined;

/** An entity's parameters, or the cells of one row. */
export type Values = Readonly<Record<string, Parameter>> | undefined;

export const pathOf = ({ key, isField }: ParameterInfo): Path =>
  isField ? [key] : ['parameter', key];

export function valueOf(entity: Entity, { key, isField }: ParameterInfo): Parameter | undefined {
  if (!isField) return own(entity.parameter, key);
  if (key === 'triggers') return entity.parameter?.triggerIds;
  // Conditions are no parameter.
  return Array.isArray(entity[key]) ? undefined : (entity[key] as Parameter | undefined);
}

function passes({ operator, value }: Dependency, actual: string): Answer {
  if (operator === 'present' || operator === 'absent')
    return (actual !== '') === (operator === 'present');
  return isLiteral(actual) ? (actual === value) === (operator === 'equals') : undefined;
}

function combine(answers: Answer[], decisive: boolean): Answer {
  if (answers.includes(decisive)) return decisive;
  return answers.includes(undefined) ? undefined : !decisive;
}

export class Settings {
  private active?: Map<string, Answer>;

  /**
   * With `cautious`, an absent parameter decides nothing: GTM's own checks may or may not see its
   * default, and an error must be certain.
   */
  constructor(
    private readonly declared: readonly ParameterInfo[],
    private readonly values: Values,
    private readonly cautious = false,
  ) {}

  hold(groups: Dependencies = []): Answer {
    if (groups.length === 0) return true;
    const any = (group: readonly Dependency[]) =>
      combine(
        group.map((one) => this.test(one)),
        true,
      );
    return combine(groups.map(any), false);
  }

  /** A template may declare one key several times, under different conditions. */
  isActive(key: string): Answer {
    this.active ??= new Map();
    if (!this.active.has(key)) {
      // Set first, since a template's conditions may form a cycle.
      this.active.set(key, undefined);
      const answers = this.declared.flatMap((one) =>
        one.key === key ? [this.hold(one.when)] : [],
      );
      this.active.set(key, combine(answers, true));
    }
    return this.active.get(key);
  }

  private test(dependency: Dependency): Answer {
    const { key } = dependency;
    const value = own(this.values, key);
    const info = this.declared.find((one) => one.key === key);
    if (!info || (value ? !isScalar(value) : this.cautious)) return undefined;
    const fallback = info.default ?? (info.type === 'boolean' ? 'false' : '');
    const answer = passes(dependency, value && isScalar(value) ? value.value : fallback);
    // A field that is itself switched off enables nothing for certain.
    return answer && (this.isActive(key) || undefined);
  }
}

const WORDS = { equals: 'is', differs: 'is not', present: 'is set', absent: 'is not set' };

/** Such as "component is QUERY". */
export function dependencyText(groups: Dependencies): string {
  const part = (
    { key, operator, value }: Dependency,
    index: number,
    all: readonly Dependency[],
  ) => {
    const before = all[index - 1];
    const shown = value === '' ? '""' : value;
    const isRepeat = before?.key === key && before.operator === operator;
    return isRepeat ? shown : [key, WORDS[operator], shown].join(' ').trim();
  };
  return groups.map((group) => group.map(part).join(' or ')).join(', and ');
}
