/** The part of a definition that shows a type, or a custom template, in use. */
import { typeName } from '../../model/catalogue.js';
import type { Kind, Parameter } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { FORBIDDEN_IN_NAME } from '../../model/references.js';
import { Settings } from '../../model/types/dependencies.js';
import type { ParameterInfo } from '../../model/types/parameter-info.js';
import { misfit } from '../../model/types/setting-problems.js';
import type { TypeInfo } from '../../model/types/type-info.js';

type Fields = Record<string, unknown>;
export type Example = Record<string, Fields[]>;

const SAMPLES = ['1234567890', 'example', 'https://example.com', '1', 'G-ABC123DEF4'];

function exampleOf(kind: Kind, info: TypeInfo, identity: Fields, fields: Fields): Example {
  const { title, contexts = [], example, exampleUses = {} } = info;
  const plain = title.replace(new RegExp(FORBIDDEN_IN_NAME, 'g'), '');
  const entity = {
    ...(kind !== 'gtagConfig' && { name: `My ${plain}` }),
    ...identity,
    ...(kind === 'tag' && { firingTriggers: ['All Pages'] }),
    ...(kind === 'tag' && contexts.includes('web') && { consent: ['ad_storage'] }),
    ...example,
    ...fields,
  };
  const { list } = KINDS[kind];
  return { ...exampleUses, [list]: [...(exampleUses[list] ?? []), entity] };
}

const asParameter = (values: Fields) => Object.keys(values).length > 0 && { parameter: values };

export function typeExample(kind: Kind, type: string, info: TypeInfo): Example {
  const shown = (isField: boolean) =>
    Object.fromEntries(
      info.parameters
        .filter((one) => one.example !== undefined && Boolean(one.isField) === isField)
        .map(({ key, example }) => [key, example]),
    );
  const identity = { type: typeName({ kind, type }) };
  return exampleOf(kind, info, identity, { ...shown(true), ...asParameter(shown(false)) });
}

/**
 * What the template's editor would save: each default, since the API fills in none, and a value for
 * each required field. `standIn` gives a variable where no sample passes the field's validators.
 */
function templateValues(declared: readonly ParameterInfo[], standIn: (key: string) => string) {
  const values = new Map<string, unknown>();
  const sent: Record<string, Parameter> = Object.create(null) as Record<string, Parameter>;
  for (const info of declared) {
    const { key, type, columns, choices = [], example } = info;
    const settings = new Settings(declared, sent);
    if (info.hidden || values.has(key) || settings.hold(info.when) === false) continue;
    const isRequired = info.required && settings.hold(info.requiredWhen) !== false;
    if (type === 'list') {
      const isEmptyRefused = info.formats?.some((format) => !format.accepts('0'));
      const row = () => (columns ? templateValues(columns, standIn) : 'example');
      if (isRequired || isEmptyRefused) values.set(key, [row()]);
      continue;
    }
    const samples = isRequired ? [...choices, example, ...SAMPLES] : [];
    const fitting = [info.default, ...samples].find(
      (one): one is string => typeof one === 'string' && one !== '' && !misfit(one, info, settings),
    );
    const value = fitting ?? (isRequired ? standIn(key) : undefined);
    if (value === undefined) continue;
    sent[key] = { type: 'template', value };
    values.set(
      key,
      type === 'boolean' && fitting ? value === 'true' : value.replaceAll('${', '$$${'),
    );
  }
  return Object.fromEntries(values);
}

export function templateExample(kind: Kind, name: string, info: TypeInfo): Example {
  const constants = new Map<string, Fields>();
  const values = templateValues(info.parameters, (key) => {
    const variable = `${name} ${key}`.replace(new RegExp(FORBIDDEN_IN_NAME, 'g'), '');
    constants.set(variable, {
      name: variable,
      type: 'constant',
      parameter: { value: 'REPLACE ME' },
    });
    return `{{${variable}}}`;
  });
  const exampleUses = constants.size > 0 ? { variables: [...constants.values()] } : undefined;
  return exampleOf(kind, { ...info, exampleUses }, { template: name }, { ...asParameter(values) });
}
