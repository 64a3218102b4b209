/** The rows of a tracking plan's tables. */
import { referencedTrigger } from '../../model/built-ins.js';
import { typeInfo } from '../../model/catalogue.js';
import type { JsonSchema } from '../../model/contract.js';
import { fieldsOf, type ContractField } from '../../model/contract-fields.js';
import { ofKind, type Condition, type Entity } from '../../model/entity.js';
import { literalSecrets } from '../../model/looks-secret.js';
import { referencesOf } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { describeCondition } from '../../plan/leaves.js';
import { clip } from '../format/fit.js';
import { groupBy } from '../format/group-by.js';
import { code, prose, table } from '../format/markdown.js';
import { settingLines, type Market } from './settings.js';

const lines = (items: (string | false | undefined)[]) => items.filter(Boolean).join('<br>');

/** A literal that the plan shows, unless it would look like a secret in a constant of this name. */
function unlessSecret(value: string, name = ''): string {
  const parameter = { value: { type: 'template' as const, value } };
  return literalSecrets({ kind: 'variable', type: 'c', name, parameter }).length > 0
    ? '(hidden)'
    : value;
}

function typeText(entity: Entity): string {
  if (entity.template !== undefined) return `Template ${code(entity.template)}`;
  return typeInfo(entity)?.title ?? code(entity.type ?? '');
}

function consentText({ consent }: Entity): string[] {
  if (consent === undefined) return ['**not set**'];
  return consent === 'notNeeded' || consent.length === 0 ? ['not needed'] : consent.map(code);
}

export function tagRow(tag: Entity, market: Market): string[] {
  const { firingTriggers = [], blockingTriggers = [], setupTag, teardownTag } = tag;
  const trigger = (reference: string) => code(referencedTrigger(reference));
  const firing = [
    tag.paused && '**paused**',
    ...firingTriggers.map(trigger),
    ...blockingTriggers.map((one) => `not on ${trigger(one)}`),
    setupTag && `after ${code(setupTag.tagName)}`,
    teardownTag && `before ${code(teardownTag.tagName)}`,
  ];
  return [
    code(tag.name),
    typeText(tag),
    lines(firing) || 'no trigger of its own',
    lines(settingLines(tag, market)),
    ...(market.target.usageContext === 'web' ? [lines(consentText(tag))] : []),
  ];
}

function conditionText(condition: Condition): string {
  return code(
    describeCondition({ ...condition, arg1: unlessSecret(condition.arg1, condition.arg0) }),
  );
}

export function triggerRow(trigger: Entity, market: Market): string[] {
  const { customEventFilter = [], filter = [], autoEventFilter = [] } = trigger;
  const members = referencesOf(trigger).filter(({ kind }) => kind === 'trigger');
  const conditions = [
    ...members.map(({ name }) => `${code(name)} has fired`),
    ...[...customEventFilter, ...filter, ...autoEventFilter].map(conditionText),
    ...settingLines(trigger, market),
  ];
  return [code(trigger.name), typeText(trigger), lines(conditions) || 'always'];
}

export const variableRow = (variable: Entity, market: Market) => [
  code(variable.name),
  typeText(variable),
  lines(settingLines(variable, market)),
];

/** Each of a market's own values, as the other tables cite them. */
export const valueRows = ({ target, ownValues }: Market) =>
  ownValues.map((name) => [
    code(`\${${name}}`),
    code(clip(unlessSecret(target.values.get(name) ?? '', name))),
  ]);

/** Each consent type, with the tags that wait for it. */
export function consentRows({ entities }: Target): string[][] {
  const pairs = ofKind(entities, 'tag')
    .filter(({ paused }) => !paused)
    .flatMap((tag) => consentText(tag).map((type) => ({ type, name: code(tag.name) })));
  return groupBy(pairs, ({ type }) => type).map((same) => [
    same[0].type,
    same.map(({ name }) => name).join(', '),
  ]);
}

const CONSTRAINTS =
  'const enum pattern format minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems'.split(
    ' ',
  );

function fieldRow({ path, required, schemas }: ContractField): string[] {
  const stated = (keyword: string) => [
    ...new Set(schemas.flatMap((schema) => (keyword in schema ? [schema[keyword]].flat() : []))),
  ];
  const text = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
  const constraints = CONSTRAINTS.map((keyword) => {
    const values = stated(keyword).map((value) => code(text(value)));
    return values.length > 0 && `${keyword === 'enum' ? 'one of' : keyword} ${values.join(', ')}`;
  });
  const description = stated('description').map((one) => prose(text(one)));
  return [
    code(path),
    stated('type').map(text).join(' or '),
    required ? 'yes' : 'no',
    lines([...description, ...constraints]),
  ];
}

export function fieldsTable(schema: JsonSchema): string | undefined {
  const fields = fieldsOf(schema);
  return fields.length > 0
    ? table(['Field', 'Type', 'Required', 'Notes'], fields.map(fieldRow))
    : undefined;
}
