/** Checks that the events and fields which a container uses are in the data layer contract. */
import { getOrAdd } from '../../model/objects.js';
import { forbiddenBy, isGtmInternal, type Contract } from '../../model/contract.js';
import { declaresPath, fieldsOf } from '../../model/contract-fields.js';
import { eventConditions, eventsMissedBy } from '../../model/contract-events.js';
import { isLiteral, parameterText } from '../../model/parameter.js';
import { didYouMean } from '../../model/text.js';
import { rule, type Finding } from '../rule.js';
import { eventsHeardBy, firingTriggersOf } from '../triggers/events.js';

export const contractEvent = rule({
  id: 'contract-event',
  severity: 'error',
  summary: 'A trigger waits for an event that the contract lacks.',
  contexts: ['web'],
  *check(scope) {
    if (!scope.contract) return;
    const events = [...scope.contract.events.keys()];
    for (const entity of scope.all('trigger')) {
      for (const { condition, path } of eventConditions(entity)) {
        if (!isLiteral(condition.arg1)) continue;
        for (const name of eventsMissedBy(condition, events).filter((one) => !isGtmInternal(one))) {
          const hint = didYouMean(name, events) ?? 'Add it to `events` in the contract.';
          const message = `waits for the event "${name}", which the contract lacks`;
          yield { entity, path, message, hint };
        }
      }
    }
  },
});

export const contractUnused = rule({
  id: 'contract-unused',
  severity: 'warning',
  summary: 'No tag fires on an event of the contract.',
  contexts: ['web'],
  *check(scope) {
    const { contract } = scope;
    if (!contract) return;
    const unused = new Set(contract.events.keys());
    const tags = scope.all('tag').filter(({ paused }) => !paused);
    for (const trigger of new Set(tags.flatMap((tag) => firingTriggersOf(tag, scope)))) {
      if (trigger.type !== 'customEvent') continue;
      const [only] = trigger.customEventFilter ?? [];
      const isOneName = only?.type === 'equals' && !only.negate && isLiteral(only.arg1);
      const events = isOneName ? [only.arg1] : [...unused];
      for (const event of eventsHeardBy(trigger, events, scope) ?? events) unused.delete(event);
    }
    for (const [event, { line }] of contract.events) {
      if (!unused.has(event)) continue;
      yield {
        at: { file: contract.file, line },
        path: [event],
        message: `has no tag that fires on the contract's event "${event}"`,
        hint: 'Add a trigger and a tag for it, or take it out of the contract.',
      };
    }
  },
});

function checkField(field: string, contract: Contract): Finding | undefined {
  if (forbiddenBy(contract, [field])) {
    const hint = 'The site must never push it. Remove the variable.';
    return { message: `reads "${field}", which the contract forbids`, hint };
  }
  const schemas = [contract.common, ...Array.from(contract.events.values(), (one) => one.schema)];
  if (schemas.some((schema) => declaresPath(schema, field))) return undefined;
  const known = schemas.flatMap(fieldsOf).map(({ path }) => path.replaceAll('[]', '.0'));
  const hint =
    didYouMean(field, known) ?? "Add it to an event's schema, or to `common`, in the contract.";
  return { message: `reads "${field}", which the contract lacks`, hint };
}

/** One function per contract, so that containers share its cached results. */
const checkers = new WeakMap<Contract, (field: string) => Finding | undefined>();

export const contractField = rule({
  id: 'contract-field',
  severity: 'error',
  summary: 'A data layer variable reads a path that the contract lacks or forbids.',
  contexts: ['web'],
  *check(scope) {
    const { contract } = scope;
    if (!contract) return;
    const checker = getOrAdd(checkers, contract, () => (field) => checkField(field, contract));
    for (const entity of scope.all('variable', 'v')) {
      const field = parameterText(entity, 'name');
      if (!field || !isLiteral(field) || field === 'event' || isGtmInternal(field)) continue;
      const finding = scope.once(checker, field);
      if (finding) yield { entity, path: ['parameter', 'name'], ...finding };
    }
  },
});
