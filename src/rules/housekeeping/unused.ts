import { basename } from 'node:path';
import { isServerAdded } from '../../model/catalogue.js';
import { keyOf, type Entity, type Kind } from '../../model/entity.js';
import { withDependencies } from '../../model/references.js';
import { UNREADABLE } from '../../model/target.js';
import { rule, type Findings } from '../rule.js';
import type { Scope } from '../scope.js';

function hasOwnTrigger({ firingTriggers = [], blockingTriggers = [] }: Entity): boolean {
  return firingTriggers.some((trigger) => !blockingTriggers.includes(trigger));
}

export const tagNeverFires = rule({
  id: 'tag-never-fires',
  severity: 'error',
  summary: 'Nothing fires a tag: neither a trigger, nor another tag as its setup or teardown.',
  *check(scope) {
    // Pausing a tag is deliberate, and so is stopping the tags in its sequence with it.
    const isRoot = (tag: Entity) => hasOwnTrigger(tag) || tag.paused || isServerAdded(tag);
    const tags = scope.all('tag');
    if (tags.every(isRoot)) return;
    const roots = tags.filter(isRoot).map(keyOf);
    const fired = withDependencies(roots, scope.entities, (key) => key.startsWith('tag:'));
    for (const entity of tags.filter((tag) => !fired.has(keyOf(tag)))) {
      yield entity.firingTriggers
        ? {
            entity,
            path: ['blockingTriggers'],
            message: 'never fires: each of its firing triggers blocks it too',
            hint: 'Take the trigger out of `blockingTriggers`, or set `paused: true`.',
          }
        : {
            entity,
            message: 'never fires: it has no firing trigger',
            hint: 'Add `firingTriggers`, make it the setup or teardown of a tag that fires, or set `paused: true`.',
          };
    }
  },
});

function unused(scope: Scope, kind: Kind): Findings {
  return scope
    .all(kind)
    .filter((entity) => !scope.isUsed(entity) && entity.templateData !== UNREADABLE)
    .map((entity) => ({ entity, message: 'is unused', hint: 'Use it, or remove it.' }));
}

export const unusedTrigger = rule({
  id: 'unused-trigger',
  severity: 'warning',
  summary: 'No tag, trigger group, zone or variable uses a trigger.',
  check: (scope) => unused(scope, 'trigger'),
});

export const unusedVariable = rule({
  id: 'unused-variable',
  severity: 'warning',
  summary: 'A variable is orphaned: nothing refers to it.',
  check: (scope) => unused(scope, 'variable'),
});

export const unusedTemplate = rule({
  id: 'unused-template',
  severity: 'warning',
  summary: 'No tag, variable or client is made from a custom template.',
  check: (scope) => unused(scope, 'template'),
});

export const unusedFile = rule({
  id: 'unused-file',
  severity: 'warning',
  summary: "No definition names a script, HTML or template file in the definition's folder.",
  check: (scope) =>
    scope.unusedFiles().map((file) => ({
      at: { file, line: 1 },
      path: [basename(file)],
      message: `does not use the file "${basename(file)}", so edits to it are not deployed`,
      hint: 'Name it with `$file` or `file`, or delete it.',
    })),
});
