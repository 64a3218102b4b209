/** GTM's own types of variable. */
import type { Entity, Parameter } from '../../../../model/entity.js';
import { parameterText } from '../../../../model/parameter.js';
import { own } from '../../../../model/objects.js';
import type { Fields } from '../../../template/guest/values.js';
import { addressPart, pageAddress, referrerPart, type Field } from './address.js';
import { autoEventValue } from './auto-event.js';
import { builtInValue } from './built-in.js';
import { runJavaScript } from '../code/custom-code.js';
import { noteEmptyRead } from '../data-layer/races.js';
import type { PageState } from '../state.js';
import { missingTemplate, templateOf } from '../code/templates.js';
import { requireKnown, Unknown } from '../unknown.js';
import { evaluate, resolve, resolveFields, withTables } from './evaluate.js';

/** `field` resolves one parameter, so that an unknown in an unused one is ignored. */
type Evaluator = (page: PageState, field: Field, variable: Entity) => unknown;

const ALIASES = { e: 'event', cid: 'containerId', ctv: 'containerVersion', dbg: 'debugMode' };

const fallback = (field: Field) =>
  field('setDefaultValue') === true ? field('defaultValue') : undefined;

function rowsOf({ parameter }: Entity): Record<string, Parameter>[] {
  const table = own(parameter, 'map');
  return table?.type === 'list' ? table.list.flatMap((row) => ('map' in row ? [row.map] : [])) : [];
}

function fieldsOf(page: PageState, variable: Entity): Fields {
  const { fields, unknown } = resolveFields(page, variable);
  return withTables(variable, requireKnown(unknown ?? fields));
}

/** A settings variable is the map of its table. */
const settings: Evaluator = (page, _field, variable) => {
  const { eventSettingsTable, configSettingsTable, ...others } = fieldsOf(page, variable);
  return { ...((eventSettingsTable ?? configSettingsTable) as Fields), ...others };
};

const TYPES: Record<string, Evaluator> = {
  c: (_page, field) => field('value'),
  uv: () => undefined,
  r: () => new Unknown('it is a random number'),
  v(page, field, variable) {
    const key = String(field('name')).replaceAll('\\.', '.');
    const version = Number(field('dataLayerVersion')) === 2 ? 2 : 1;
    const value = page.model.get(key, version);
    if (value !== undefined) return value;
    const otherwise = fallback(field);
    if (otherwise === undefined) noteEmptyRead(page, variable, key, version);
    return otherwise;
  },
  k(page, field) {
    const value = page.visitor.cookies.get(String(field('name')));
    return value !== undefined && field('decodeCookie') === true
      ? decodeURIComponent(value)
      : value;
  },
  j: (_page, field) =>
    String(field('name'))
      .split('.')
      .reduce<unknown>((value, key) => value && (value as Fields)[key], globalThis),
  u: (page, field) =>
    addressPart(page, field('customUrlSource') || pageAddress(page, 'url'), field),
  f: referrerPart,
  smm(page, field, variable) {
    const input = String(field('input'));
    const row = rowsOf(variable).findLast(
      ({ key }) => String(requireKnown(resolve(page, key))) === input,
    );
    return row ? resolve(page, row.value) : fallback(field);
  },
  remm(page, field, variable) {
    const input = String(field('input'));
    for (const row of rowsOf(variable)) {
      const pattern = String((requireKnown(resolve(page, row.key)) as string) || '');
      page.container.host.running(`{{${variable.name}}}`);
      const regex = new RegExp(
        field('fullMatch') === true ? `^${pattern}$` : pattern,
        field('ignoreCase') === true ? 'gi' : 'g',
      );
      if (!regex.test(input)) continue;
      const value = requireKnown(resolve(page, row.value));
      return field('replaceAfterMatch') === true ? input.replace(regex, value as string) : value;
    }
    return fallback(field);
  },
  aev: (page, field) => autoEventValue(page, field, () => fallback(field)),
  jsm: (page, _field, variable) =>
    runJavaScript(page, variable.name, parameterText(variable, 'javascript') ?? '', evaluate),
  gtes: settings,
  gtcs: settings,
  gas: (page, _field, variable) => fieldsOf(page, variable),
  awec(page, field, variable) {
    const { mode, ...fields } = fieldsOf(page, variable);
    if (mode === 'CODE') return field('dataSource');
    return mode === 'MANUAL' ? fields : new Unknown('it searches a real page');
  },
};

/** Before `formatValue`. May give an unknown, or throw one. */
export function variableValue(page: PageState, variable: Entity): unknown {
  const { type = '', template } = variable;
  if (template !== undefined) {
    const run = templateOf(page, template);
    if (!run) return missingTemplate(template);
    const data = fieldsOf(page, variable);
    page.container.host.running(`{{${variable.name}}}`);
    return run({ ...data, gtmEventId: page.event.id });
  }
  const alias = own(ALIASES, type);
  if (alias) return builtInValue(page, { type: alias });
  const evaluator = own(TYPES, type);
  const field = (key: string) => requireKnown(resolve(page, own(variable.parameter, key)));
  if (evaluator) return evaluator(page, field, variable);
  const cause = ['d', 'vis'].includes(type)
    ? 'it reads a real page'
    : `type ${type} is not simulated`;
  return new Unknown(`${cause}; give it a value under \`stubs.variables\``);
}
