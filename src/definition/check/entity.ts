/** What GTM refuses in one entity. Its own answer is often a bare 400. */
import { knownKeys, typeAliases, typeInfo } from '../../model/catalogue.js';
import type { Entity, Path } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { TRIGGER_TYPES } from '../../model/types/triggers.js';
import { isEmpty, parameterText } from '../../model/parameter.js';
import { own } from '../../model/objects.js';
import { FORBIDDEN_IN_NAME } from '../../model/references.js';
import { parseTemplate } from '../../model/template.js';
import { didYouMean } from '../../model/text.js';
import { UNREADABLE } from '../normalise.js';

/** `cause` finishes a sentence that starts with the entity's name. */
type Refusal = [cause: string, hint: string, path?: Path];
type Refusals = Generator<Refusal>;

const LONGEST = { name: 255, constant: 1024, notes: 512_000 };

function* checkName({ name, notes = '' }: Entity): Refusals {
  const character = FORBIDDEN_IN_NAME.exec(name)?.[0];
  if (character)
    yield [
      `has the character ${character} in its name, which GTM forbids`,
      'Rename it without : { } ; " < or \\.',
      ['name'],
    ];
  if (name.trim() === '' || name.length > LONGEST.name)
    yield [`needs a name of 1 to ${LONGEST.name} characters`, 'Rename it.', ['name']];
  if (notes.length > LONGEST.notes)
    yield [`has notes of over ${LONGEST.notes} characters`, 'Shorten them.', ['notes']];
}

function* checkType(entity: Entity): Refusals {
  const { kind, type } = entity;
  if (type === undefined || typeInfo(entity)) return;
  if (kind === 'trigger' && !TRIGGER_TYPES.includes(type)) {
    yield [
      `has the unknown type "${type}"`,
      didYouMean(type, TRIGGER_TYPES) ?? 'Use a type such as customEvent, pageview or click.',
      ['type'],
    ];
  }
  // Codes that we do not know pass through, unless one is plainly a readable name misspelt.
  const hint =
    kind !== 'trigger' &&
    !type.includes('_') &&
    didYouMean(
      type,
      typeAliases(kind).filter((alias) => alias.length > 5 || alias === type.toLowerCase()),
    );
  if (hint) yield [`has the unknown type "${type}"`, hint, ['type']];
}

function* checkParameters(entity: Entity): Refusals {
  const info = typeInfo(entity);
  const has = (key: string) => {
    const parameter = own(entity.parameter, key);
    return parameter !== undefined && !isEmpty(parameter);
  };
  const required = [...(info?.required ?? [])];
  if (entity.kind === 'tag' && entity.type === 'gaawe') {
    const byTag = entity.parameter?.measurementId?.type === 'tagReference' && has('measurementId');
    if (!byTag || /^G-[A-Z0-9]+$/.test(parameterText(entity, 'measurementId') ?? ''))
      required.push('measurementIdOverride');
  }
  for (const key of required.filter((name) => !has(name))) {
    const strays = Object.keys(entity.parameter ?? {}).filter(
      (written) => info && !knownKeys(info).includes(written),
    );
    const misspelt = strays.find((written) => didYouMean(written, [key]));
    const hint = misspelt ? `Did you mean "${key}" for "${misspelt}"?` : `Set parameter.${key}.`;
    yield [`lacks the required parameter "${key}"`, hint, ['parameter', misspelt ?? key]];
  }
}

function* checkVariable(entity: Entity): Refusals {
  if (entity.type === 'c' && (parameterText(entity, 'value')?.length ?? 0) > LONGEST.constant) {
    yield [
      `is a constant of over ${LONGEST.constant} characters`,
      'Shorten it, or use Custom JavaScript.',
      ['parameter', 'value'],
    ];
  }
  const code = entity.type === 'jsm' ? parameterText(entity, 'javascript') : undefined;
  if (code && code !== UNREADABLE && !(/\bfunction\b|=>/.test(code) && /\breturn\b/.test(code))) {
    yield [
      'must be a function that returns a value',
      'Write function() { return …; }.',
      ['parameter', 'javascript'],
    ];
  }
}

function* checkTrigger(entity: Entity): Refusals {
  const events = entity.customEventFilter?.length ?? 0;
  if (entity.type === 'customEvent' && events !== 1) {
    yield [
      'needs exactly one event filter',
      'Set `event:` to the name; put other conditions in `filter`.',
      ['customEventFilter'],
    ];
  }
  if (entity.type !== 'customEvent' && events > 0) {
    yield [
      'names an event, which only a custom event trigger can',
      'Set `type: customEvent`, or use `filter`.',
      ['customEventFilter'],
    ];
  }
  if (entity.type !== 'triggerGroup' && entity.parameter?.triggerIds) {
    yield [
      'lists triggers, which only a trigger group can',
      'Set `type: triggerGroup`.',
      ['parameter', 'triggerIds'],
    ];
  }
  for (const field of ['customEventFilter', 'filter', 'autoEventFilter'] as const) {
    for (const [index, { arg0 }] of (entity[field] ?? []).entries()) {
      if (!/^\{\{[^{}]+\}\}$/.test(arg0))
        yield [
          `has a condition on "${arg0}", which is not one variable`,
          'Write the left side as {{Variable}}.',
          [field, index],
        ];
    }
  }
}

function* checkTag(entity: Entity): Refusals {
  for (const field of ['setupTag', 'teardownTag'] as const) {
    if (entity[field] && !entity[field].tagName)
      yield [`has a ${field} with no tagName`, 'Name the tag.', [field]];
  }
}

function* checkTemplate({ gallery, templateData }: Entity): Refusals {
  if (gallery && !(gallery.owner && gallery.repository && gallery.version)) {
    yield [
      'needs gallery.owner, gallery.repository and gallery.version',
      'The version is a commit hash: it pins the code that was reviewed.',
      ['gallery'],
    ];
  }
  if (templateData === undefined) {
    if (!gallery || gallery.isModified)
      yield ['has no source', 'Add `file: x.tpl`, or `gallery: { owner, repository, version }`.'];
  } else if (templateData !== UNREADABLE && parseTemplate(templateData).info.type === undefined) {
    yield [
      'has no readable ___INFO___ section',
      'Export the template from the GTM editor as a .tpl file.',
      ['file'],
    ];
  }
}

export function* refusalsOf(entity: Entity): Refusals {
  if (entity.kind === 'builtInVariable') return;
  yield* checkName(entity);
  if (KINDS[entity.kind].typed) yield* checkType(entity);
  yield* checkParameters(entity);
  if (entity.kind === 'variable') yield* checkVariable(entity);
  if (entity.kind === 'trigger') yield* checkTrigger(entity);
  if (entity.kind === 'tag') yield* checkTag(entity);
  if (entity.kind === 'gtagConfig' && entity.type === 'googtag') {
    yield ['cannot be created through the API', 'Declare it under `tags`, with `type: googleTag`.'];
  }
  if (entity.kind === 'template') yield* checkTemplate(entity);
}
