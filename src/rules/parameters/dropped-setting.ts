import type { Entity, Parameter } from '../../model/entity.js';
import { isScalar } from '../../model/parameter.js';
import { rule } from '../rule.js';

const CAN_WAIT = ['linkClick', 'formSubmission'];

/** A variable counts as on. */
function isOn(trigger: Entity, field: string): boolean {
  const setting = trigger[field] as Parameter | undefined;
  return setting !== undefined && isScalar(setting) && setting.value !== 'false';
}

export const droppedSetting = rule({
  id: 'dropped-setting',
  severity: 'warning',
  summary: 'A trigger has an `autoEventFilter` or a wait setting that GTM drops.',
  contexts: ['web'],
  *check(scope) {
    for (const entity of scope.all('trigger')) {
      const { type = '', autoEventFilter } = entity;
      const canWait = CAN_WAIT.includes(type);
      const switches = ['waitForTags', 'checkValidation'].filter((field) => isOn(entity, field));
      if (autoEventFilter && (canWait ? switches.length === 0 : type === 'click')) {
        yield {
          entity,
          path: ['autoEventFilter'],
          message: 'has an autoEventFilter that GTM drops, so it may fire more often than meant',
          hint: 'Move the conditions to `filter`.',
        };
      }
      for (const field of canWait ? [] : switches) {
        yield {
          entity,
          path: [field],
          message: `sets ${field}, which GTM drops from a ${type} trigger`,
          hint: 'Remove it, or use a linkClick or formSubmission trigger.',
        };
      }
    }
  },
});
