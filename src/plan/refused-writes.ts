/** Faults that came with an import. They may stay in GTM, but writing them would fail part-way. */
import { ofKind } from '../model/entity.js';
import { label } from '../model/kinds.js';
import { error, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { unnamedBuiltInTriggers } from '../model/unnamed-triggers.js';
import type { Difference } from './diff.js';
import type { Resolution } from './resolve.js';

export function* refusedWrites(
  target: Target,
  { current, differences }: Pick<Resolution, 'current'> & { differences: readonly Difference[] },
): Generator<Problem> {
  const inUse = new Set([...current.values()].flatMap(unnamedBuiltInTriggers).map(({ id }) => id));
  // App containers have built-in triggers that we have no list of.
  const isListed = !/^(android|ios)/.test(target.usageContext);
  // A type that GTM holds a template for has become `template` by now. An import may still bring one.
  const imports = ofKind(target.entities, 'template').some(({ gallery }) => gallery);
  const lacksTemplate = (type = '') => (imports ? /^cvt_\d+_\d+$/ : /^cvt_/).test(type);
  for (const { key, before, after } of differences) {
    if (!after || !target.entities.has(key)) continue;
    for (const fault of target.toleratedFaults ?? []) {
      if (fault.key !== key) continue;
      const message = `${fault.message} GTM would refuse to write it.`;
      yield error(message, fault.hint, target.locate(key, fault.path));
    }
    if (lacksTemplate(after.type) && before?.type !== after.type) {
      yield error(
        `The ${label(after)} has the type ${after.type}, of a custom template that this container lacks.`,
        'Add the template to `templates`, and name it with `template:` in place of `type`.',
        target.locate(key, ['type']),
      );
    }
    for (const { id, path } of isListed ? unnamedBuiltInTriggers(after) : []) {
      if (inUse.has(id)) continue;
      yield error(
        `The ${label(after)} uses the trigger id ${id}, which is no known built-in trigger.`,
        'Name a trigger in its place.',
        target.locate(key, path),
      );
    }
  }
}
