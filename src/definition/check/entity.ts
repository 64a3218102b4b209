/** Checks one entity for what GTM would reject, often with only a bare 400. */
import { conditionsOf, type Entity } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { parameterText } from '../../model/parameter.js';
import { FORBIDDEN_IN_NAME } from '../../model/references.js';
import { UNREADABLE } from '../../model/target.js';
import type { Container } from './container.js';
import type { Problems } from './problems.js';
import { checkTemplate } from './template.js';
import { checkParameters, checkType } from './types.js';

const MAX_LENGTH = { name: 255, constant: 1024, notes: 512_000 };

function* checkName({ name, notes = '' }: Entity): Problems {
  const character = FORBIDDEN_IN_NAME.exec(name)?.[0];
  if (character)
    yield {
      message: `has the character ${character} in its name, which GTM forbids`,
      hint: 'Rename it without : { } ; " < or \\.',
      path: ['name'],
    };
  if (name.trim() === '' || name.length > MAX_LENGTH.name)
    yield {
      message: `needs a name of 1 to ${MAX_LENGTH.name} characters`,
      hint: 'Rename it.',
      path: ['name'],
    };
  if (notes.length > MAX_LENGTH.notes)
    yield {
      message: `has notes of over ${MAX_LENGTH.notes} characters`,
      hint: 'Shorten them.',
      path: ['notes'],
    };
}

function* checkVariable(entity: Entity): Problems {
  if (entity.type === 'c' && (parameterText(entity, 'value')?.length ?? 0) > MAX_LENGTH.constant) {
    yield {
      message: `is a constant of over ${MAX_LENGTH.constant} characters`,
      hint: 'Shorten it, or use Custom JavaScript.',
      path: ['parameter', 'value'],
    };
  }
  const code = entity.type === 'jsm' ? parameterText(entity, 'javascript') : undefined;
  if (code && code !== UNREADABLE && !(/\bfunction\b|=>/.test(code) && /\breturn\b/.test(code))) {
    yield {
      message: 'must be a function that returns a value',
      hint: 'Write function() { return …; }.',
      path: ['parameter', 'javascript'],
    };
  }
}

function* checkTrigger(entity: Entity): Problems {
  const events = entity.customEventFilter?.length ?? 0;
  if (entity.type === 'customEvent' && events !== 1) {
    yield {
      message: 'needs exactly one event filter',
      hint: 'Set `event:` to the name; put other conditions in `filter`.',
      path: ['customEventFilter'],
    };
  }
  if (entity.type !== 'customEvent' && events > 0) {
    yield {
      message: 'names an event, which only a custom event trigger can',
      hint: 'Set `type: customEvent`, or use `filter`.',
      path: ['customEventFilter'],
    };
  }
  if (entity.type !== 'triggerGroup' && entity.parameter?.triggerIds) {
    yield {
      message: 'lists triggers, which only a trigger group can',
      hint: 'Set `type: triggerGroup`.',
      path: ['parameter', 'triggerIds'],
    };
  }
  for (const { condition, path } of conditionsOf(entity)) {
    if (/^\{\{[^{}]+\}\}$/.test(condition.arg0)) continue;
    const message = `has a condition on "${condition.arg0}", which is not one variable`;
    yield { message, hint: 'Write the left side as {{Variable}}.', path };
  }
}

function* checkTag(entity: Entity): Problems {
  for (const field of ['setupTag', 'teardownTag'] as const) {
    if (entity[field] && !entity[field].tagName)
      yield { message: `has a ${field} with no tagName`, hint: 'Name the tag.', path: [field] };
  }
}

export function* checkEntity(entity: Entity, container: Container): Problems {
  if (entity.kind === 'builtInVariable') return;
  yield* checkName(entity);
  if (KINDS[entity.kind].typed) yield* checkType(entity, container);
  yield* checkParameters(entity, container);
  if (entity.kind === 'variable') yield* checkVariable(entity);
  if (entity.kind === 'trigger') yield* checkTrigger(entity);
  if (entity.kind === 'tag') yield* checkTag(entity);
  if (entity.kind === 'gtagConfig' && entity.type === 'googtag') {
    yield {
      message: 'cannot be created through the API',
      hint: 'Declare it under `tags`, with `type: googleTag`.',
    };
  }
  if (entity.kind === 'template') yield* checkTemplate(entity);
}
