/**
 * A value is personal when the name it is sent under, or the key it is read from, suggests so, and
 * no variable on the way is named as hashed. Only names are checked: no code is run.
 */
import { z } from 'zod';
import { typeInfo } from '../../model/catalogue.js';
import type { Entity, Path } from '../../model/entity.js';
import { parameterText, rowsOf } from '../../model/parameter.js';
import { own } from '../../model/objects.js';
import { referencesOf } from '../../model/references.js';
import { rule, type Findings } from '../rule.js';
import { literalText, type Scope } from '../scope.js';

const ANALYTICS_TAGS = ['gaawe', 'googtag', 'gaawc', 'ua', 'ua_amp', 'ga', 'sgtmgaaw'];
/** Their rows are sent as if they were the tag's own. */
const SETTINGS_VARIABLES = ['gtes', 'gtcs', 'gas'];
/** The parameters that can hold the key which a type of variable reads. */
const SOURCE_KEYS: Record<string, string[]> = {
  v: ['name'],
  j: ['name'],
  k: ['name'],
  d: ['elementId', 'elementSelector'],
  ed: ['keyPath'],
  u: ['queryKey'],
  qp: ['queryParamName'],
};

const EMAIL_ADDRESS = /^[^\s@/]+@[^\s@/]+\.\p{L}+$/u;
const PERSONAL =
  /_(e_?mail(_?address)?|(tele|mobile_?)?phone(_?number)?|mobile_number|(first|last|full|given|family|sur|customer)_?name|street(_?address)?|address_?(line_?)?[12]|(date_?of_?birth|birth_?date|dob)|ssn|password)(_(raw|plain|unhashed))?$/;
/** `has_email` is a flag, and `store_phone` does not belong to a person. */
const IMPERSONAL =
  /_(has|is|via|by|store|shop|company|business|support|dealer|branch|click|clicked|link)_/;
const HASHED = /(?<!(un|not|non)[ _-]?)hash|sha_?-?(1|2|256|512)|md5/i;

/** `user.firstName` → `_user_first_name` */
const snakeCase = (name: string) =>
  `_${name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()}`
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/(?<=.)_$/, '');

export function looksPersonal(name: string): boolean {
  const snake = snakeCase(name);
  return PERSONAL.test(snake) && !IMPERSONAL.test(snake);
}

/** Follows these variables to the keys that they read. Stops at Custom JavaScript. */
function traceVariables(names: string[], scope: Scope): { keys: string[]; isHashed: boolean } {
  const keys: string[] = [];
  let isHashed = false;
  const reached = new Set(names);
  for (const name of reached) {
    const variable = scope.get('variable', name);
    const { type = '', template = '' } = variable ?? {};
    const textOf = (parameter: string) => (variable && parameterText(variable, parameter)) ?? '';
    const key = own(SOURCE_KEYS, type)?.map(textOf).find(Boolean) ?? '';
    const code = textOf('javascript');
    // Google's tags hash the fields of a user-provided data variable.
    if (type === 'awec' || [name, key, template, code].some((text) => HASHED.test(text)))
      isHashed = true;
    else if (key) keys.push(key);
    else if (variable && ['c', 'smm', 'remm'].includes(type)) {
      for (const reference of referencesOf(variable)) {
        const isOutput = reference.path[1] !== 'input' && reference.path[3] !== 'key';
        if (reference.kind === 'variable' && isOutput) reached.add(reference.name);
      }
    }
  }
  return { keys, isHashed };
}

function* personalDataSentBy(
  entity: Entity,
  scope: Scope,
  isPersonal: (name: string) => boolean,
): Findings {
  const rows = Object.keys(typeInfo(entity)?.tables ?? {}).flatMap((table) =>
    rowsOf(entity, table),
  );
  // user_data is Google's channel for personal fields, and never reaches reports as it is.
  const isUserData = (name: string) => /^user_data(\.|$)/.test(name);
  const hint =
    'Leave it out, send a hash of it, or pass it as `user_data` in a userProvidedData variable.';
  for (const { name, value, path } of rows) {
    const text = literalText(value);
    const message = `sends an email address to Google Analytics unhashed, as "${name}"`;
    if (isPersonal(name) && !isUserData(name) && EMAIL_ADDRESS.test(text))
      yield { entity, path, message, hint };
  }
  const rowAt = (path: Path) =>
    rows.find((row) => row.path[1] === path[1] && row.path[2] === path[2]);
  for (const { kind, name, path } of referencesOf(entity)) {
    if (kind !== 'variable' || path[0] !== 'parameter' || path[1] === 'userDataVariable') continue;
    const sentAs = rowAt(path)?.name ?? '';
    if (isUserData(sentAs)) continue;
    const { keys, isHashed } = traceVariables([name], scope);
    const field = keys.find(isPersonal) ?? (!isHashed && isPersonal(sentAs) && sentAs);
    if (!field) continue;
    yield {
      entity,
      path,
      message: `sends the personal field "${field}" to Google Analytics unhashed, in {{${name}}}`,
      hint,
    };
  }
}

export const personalData = rule({
  id: 'personal-data',
  severity: 'error',
  summary: 'An unhashed personal field, such as an email address, is sent to an analytics tag.',
  options: { fields: z.array(z.string().min(1)).describe('More field names that are personal.') },
  *check(scope, { fields = [] }) {
    const endings = fields.map(snakeCase);
    const isPersonal = (name: string) =>
      scope.once(looksPersonal, name) || endings.some((ending) => snakeCase(name).endsWith(ending));
    const senders = [
      ...scope.all('tag', ...ANALYTICS_TAGS).filter(({ paused }) => !paused),
      ...scope.all('variable', ...SETTINGS_VARIABLES).filter((one) => scope.isUsed(one)),
    ];
    for (const entity of senders) yield* personalDataSentBy(entity, scope, isPersonal);
    for (const entity of scope.all('tag', 'dest_ga').filter(({ paused }) => !paused)) {
      for (const finding of personalDataSentBy(entity, scope, isPersonal))
        yield { ...finding, isWarning: true };
    }
  },
});
