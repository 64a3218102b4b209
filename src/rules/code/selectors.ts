import { conditionsOf, type Entity, type Path } from '../../model/entity.js';
import { isLiteral, parameterText } from '../../model/parameter.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';

function* selectorsOf(scope: Scope): Generator<{ entity: Entity; path: Path; selector: string }> {
  for (const entity of scope.all('trigger')) {
    for (const { condition, path } of conditionsOf(entity))
      if (condition.type === 'cssSelector') yield { entity, path, selector: condition.arg1 };
  }
  const finders = [
    ...scope.all('trigger', 'elementVisibility'),
    ...scope.all('variable', 'd', 'vis'),
  ];
  for (const entity of finders) {
    const selector = parameterText(entity, 'elementSelector');
    if (selector && parameterText(entity, 'selectorType') !== 'ID')
      yield { entity, path: ['parameter', 'elementSelector'], selector };
  }
}

export const invalidSelector = rule({
  id: 'invalid-selector',
  severity: 'warning',
  summary: 'A CSS selector is invalid.',
  contexts: ['web'],
  async *check(scope) {
    const selectors = [...selectorsOf(scope)].filter(({ selector }) => isLiteral(selector));
    if (selectors.length === 0) return;
    const { selectorError } = await import('../../scripting/selector-error.js');
    const hint = "Correct it, and try it with document.querySelector() in a browser's console.";
    for (const { entity, path, selector } of selectors) {
      const reason = scope.once(selectorError, selector);
      if (reason)
        yield { entity, path, message: `has the invalid selector "${selector}": ${reason}`, hint };
    }
  },
});
