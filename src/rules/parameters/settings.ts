/** What GTM takes without an error, and what then does not work as meant. */
import type { Entity } from '../../model/entity.js';
import { parameterText } from '../../model/parameter.js';
import {
  misfit,
  settingProblems,
  type SettingProblem,
} from '../../model/types/setting-problems.js';
import { declaredFor } from '../../model/types/template-info.js';
import { rule, type Findings } from '../rule.js';
import { literalText, type Scope } from '../scope.js';

function* withFault({ entities }: Scope, wanted: SettingProblem['fault']): Findings {
  for (const entity of entities.values()) {
    for (const { fault, ...problem } of settingProblems(entity, entities))
      if (fault === wanted) yield { entity, ...problem };
  }
}

/** Ids are mostly kept in constants. One that many tags use is reported once. */
function* invalidConstants(scope: Scope): Findings {
  const reported = new Set<Entity>();
  for (const tag of scope.all('tag')) {
    for (const info of declaredFor(tag, scope.entities)?.parameters ?? []) {
      if (!info.formats?.length || info.when.length > 0 || info.type === 'list') continue;
      const name = /^\{\{([^{}]+)\}\}$/.exec(parameterText(tag, info.key) ?? '')?.[1];
      const entity = scope.get('variable', name);
      if (entity?.type !== 'c' || entity.formatValue || reported.has(entity)) continue;
      const text = literalText(entity.parameter?.value);
      const hint = text && misfit(text, info)?.hint;
      if (!hint) continue;
      reported.add(entity);
      const message = `gives the tag "${tag.name}" the invalid ${info.key} "${text}"`;
      yield { entity, path: ['parameter', 'value'], message, hint };
    }
  }
}

export const unknownParameter = rule({
  id: 'unknown-parameter',
  severity: 'warning',
  summary: 'A parameter or column is not one that the type or the custom template declares.',
  check: (scope) => withFault(scope, 'unknown'),
});

export const missingSetting = rule({
  id: 'missing-setting',
  severity: 'warning',
  summary: 'An entity lacks a setting without which it does not work.',
  check: (scope) => withFault(scope, 'missing'),
});

export const ignoredSetting = rule({
  id: 'ignored-setting',
  severity: 'warning',
  summary: 'A setting has no effect, because one that it depends on is off.',
  check: (scope) => withFault(scope, 'ignored'),
});

export const invalidValue = rule({
  id: 'invalid-value',
  severity: 'warning',
  summary: 'A value is none of the choices, or has the wrong form.',
  *check(scope) {
    yield* withFault(scope, 'invalid');
    yield* invalidConstants(scope);
  },
});
