/** Runs the rules over one container, and turns their findings into located problems. */
import type { Contract } from '../model/contract.js';
import { keyOf } from '../model/entity.js';
import { fieldName } from '../model/field-name.js';
import { label, parseKey } from '../model/kinds.js';
import { error, type Problem } from '../model/problem.js';
import { own } from '../model/objects.js';
import type { Target } from '../model/target.js';
import { didYouMean } from '../model/text.js';
import { RULES } from './registry.js';
import type { Finding, RuleProblem } from './rule.js';
import { Scope, type Memo } from './scope.js';

type CheckedTarget = Pick<
  Target,
  'file' | 'entities' | 'usageContext' | 'declarations' | 'locate' | 'unusedFiles'
>;

interface CheckOptions {
  /** By rule id, from the rules file. */
  settings?: ReadonlyMap<
    string,
    { severity?: Problem['severity'] | 'off'; options: Record<string, unknown> }
  >;
  contract?: Contract;
}

const IDS = RULES.map(({ id }) => id);

function* exemptionProblems(target: CheckedTarget): Generator<Problem> {
  for (const [key, { exempt = {} }] of target.declarations) {
    for (const [id, reason] of Object.entries(exempt)) {
      const subject = `The ${label(parseKey(key))} is exempt from`;
      const at = target.locate(key, ['exempt', id]);
      if (!IDS.includes(id)) {
        const hint = didYouMean(id, IDS) ?? `The rules are ${IDS.join(', ')}.`;
        yield error(`${subject} the unknown rule "${id}".`, hint, at);
      } else if (reason.trim() === '') {
        yield error(`${subject} ${id} with no reason.`, 'Say why the rule does not apply.', at);
      }
    }
  }
}

function isExempt({ entity }: Finding, id: string, target: CheckedTarget): boolean {
  return Boolean(entity && own(target.declarations.get(keyOf(entity))?.exempt, id)?.trim());
}

export async function checkRules(
  target: CheckedTarget,
  { settings, contract }: CheckOptions = {},
  memo: Memo = new Map(),
): Promise<(Problem | RuleProblem)[]> {
  const scope = new Scope(target, contract, memo);
  const problems: (Problem | RuleProblem)[] = [...exemptionProblems(target)];
  for (const rule of RULES) {
    const { severity = rule.severity, options = {} } = settings?.get(rule.id) ?? {};
    if (severity === 'off' || rule.contexts?.includes(target.usageContext) === false) continue;
    for await (const finding of rule.check(scope, options)) {
      if (isExempt(finding, rule.id, target)) continue;
      const { entity, path, line, hint } = finding;
      const message = `The ${entity ? label(entity) : 'container'} ${finding.message}.`;
      const key = entity && keyOf(entity);
      const at =
        finding.at ?? (key ? target.locate(key, path, line) : { file: target.file, line: 1 });
      const field = entity ? fieldName(entity, path) : path?.join('.');
      problems.push({
        severity: finding.isWarning ? 'warning' : severity,
        message,
        hint,
        at,
        rule: rule.id,
        entity: key,
        field,
      });
    }
  }
  return problems;
}
