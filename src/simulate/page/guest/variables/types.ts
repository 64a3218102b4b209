/** GTM's own types of variable. */
import type { Entity, Parameter } from '../../../../model/entity.js';
import { parameterText } from '../../../../model/parameter.js';
import { own } from '../../../../model/objects.js';
import { decodeCookie } from '../../../template/guest/common-apis.js';
import { URL_COMPONENTS, urlComponent } from '../../../template/guest/url.js';
import type { Fields } from '../../../template/guest/values.js';
import { builtInValue } from './built-in.js';
import { runJavaScript } from '../code/custom-code.js';
import { noteEmptyRead } from '../data-layer/messages.js';
import type { PageState } from '../state.js';
import { missingTemplate, templateOf } from '../code/templates.js';
import { requireKnown, Unknown } from '../unknown.js';
import { evaluate, resolve, resolveFields, withTables } from './evaluate.js';

/** `field` resolves one parameter, so that an unknown in an unused one is ignored. */
type Evaluator = (page: PageState, field: (key: string) => unknown, variable: Entity) => unknown;

const ALIASES = { e: 'event', cid: 'containerId', ctv: 'containerVersion', dbg: 'debugMode' };
const AUTO_EVENT: Record<string, string> = {
  ELEMENT: 'clickElement',
  CLASSES: 'clickClasses',
  ID: 'clickId',
  TARGET: 'clickTarget',
  TEXT: 'clickText',
  URL: 'clickUrl',
  HISTORY_NEW_URL_FRAGMENT: 'newHistoryFragment',
  HISTORY_OLD_URL_FRAGMENT: 'oldHistoryFragment',
  HISTORY_NEW_STATE: 'newHistoryState',
  HISTORY_OLD_STATE: 'oldHistoryState',
  HISTORY_CHANGE_SOURCE: 'historySource',
};

const fallback = (field: (key: string) => unknown) =>
  field('setDefaultValue') === true ? field('defaultValue') : undefined;

function rowsOf({ parameter }: Entity): Record<string, Parameter>[] {
  const table = own(parameter, 'map');
  return table?.type === 'list' ? table.list.flatMap((row) => ('map' in row ? [row.map] : [])) : [];
}

function partOf(page: PageState, url: string, field: (key: string) => unknown) {
  const component = (field('component') as string | undefined) ?? 'URL';
  if (component !== 'URL' && !URL_COMPONENTS.includes(component))
    return new Unknown(`the URL component ${component} is not simulated`);
  const options = ['component', 'stripWww', 'defaultPages', 'queryKey'].map((k) => [k, field(k)]);
  return urlComponent(page.container.host, url, Object.fromEntries(options) as Fields);
}

/** Whether a link leads off the page's domain, its subdomains and the listed ones. */
function isOutbound({ container, url }: PageState, link: string, affiliates: string): boolean {
  const domainOf = (text: string) =>
    urlComponent(container.host, /^https?:\/\//i.test(text) ? text : `http://${text}`, {
      component: 'HOST',
      stripWww: true,
    }) ?? '';
  const target = domainOf(link);
  const isAt = (domain: string) =>
    domain !== '' && (target.includes(domain) || `.${target}`.endsWith(`.${domainOf(domain)}`));
  return link !== '' && ![url, ...affiliates.replace(/\s/g, '').split(',')].some(isAt);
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
    return value !== undefined && field('decodeCookie') === true ? decodeCookie(value) : value;
  },
  j: (_page, field) =>
    String(field('name'))
      .split('.')
      .reduce<unknown>((value, key) => value && (value as Fields)[key], globalThis),
  u(page, field) {
    const source = field('customUrlSource') as string | undefined;
    const url = source ? page.container.host.resolveUrl(String(source), page.url) : page.url;
    return partOf(page, url, field);
  },
  f: (page, field) => (page.referrer ? partOf(page, page.referrer, field) : ''),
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
      const pattern = String((requireKnown(resolve(page, row.key)) as string | undefined) ?? '');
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
  aev(page, field) {
    const part = String(field('varType'));
    const value = requireKnown(
      builtInValue(page, { type: own(AUTO_EVENT, part) ?? 'clickElement' }),
    );
    const component = part === 'URL' && (field('component') ?? 'URL');
    if (component === 'IS_OUTBOUND') {
      const affiliates = String((field('affiliatedDomains') as string | undefined) ?? '');
      return isOutbound(page, (value as string | undefined) ?? '', affiliates);
    }
    if (!value) return fallback(field);
    // Unlike a URL variable, it keeps the fragment of a whole address.
    if (component && component !== 'URL') return partOf(page, value as string, field);
    if (own(AUTO_EVENT, part)) return value;
    const element = value as { tagName: string; getAttribute(name: unknown): unknown };
    if (part === 'ATTRIBUTE') return element.getAttribute(field('attribute')) ?? fallback(field);
    return part === 'TAG_NAME' ? element.tagName : new Unknown(`${part} is not simulated`);
  },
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
