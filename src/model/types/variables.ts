import {
  asWritten,
  choice,
  flag,
  hidden,
  integer,
  list,
  matching,
  off,
  rows,
  table,
  text,
  words,
} from './parameter-info.js';
import {
  configTable,
  defaultValue,
  ELEMENT,
  element,
  eventTable,
  onScreenRatio,
  TO_GA4,
  universal,
  userProperties,
} from './shared.js';
import { AMP, APP, SERVER, WEB, type Types } from './type-info.js';

const web = { contexts: WEB };
const server = { contexts: SERVER };
const URL_PARTS = 'URL PROTOCOL HOST PORT PATH EXTENSION QUERY FRAGMENT';

/** `shown` is the part that the example reads. */
const urlPart = (parts: string, shown?: 'QUERY' | 'HOST') => [
  choice('component', parts, 'The part of the address', { default: 'URL', example: shown }),
  text('queryKey', 'The query key to read. None: the whole query', {
    when: { component: 'QUERY' },
    example: shown === 'QUERY' ? 'utm_source' : undefined,
    guesses: ['key', 'name', 'query', 'queryParameter'],
  }),
  off('stripWww', 'Leave out www.', { when: { component: 'HOST' } }),
];

const defaultPages = () =>
  list('defaultPages', 'File names to drop from the path', { when: { component: 'PATH' } });

const lookup = (key: string, meaning: string) => [
  text('input', 'The variable to look up', { required: true, example: '{{Container ID}}' }),
  table('map', 'key value', meaning, {
    needed: true,
    example: { [key]: 'shop' },
    guesses: ['table', 'rows'],
  }),
  ...defaultValue(),
];

const USER_DATA = {
  email: 'email address',
  phone_number: 'phone number',
  first_name: 'first name',
  last_name: 'last name',
  street: 'street',
  city: 'city',
  region: 'region',
  postal_code: 'postal code',
  country: 'country',
};

export const VARIABLES: Types = {
  v: {
    alias: 'dataLayer',
    title: 'Data Layer Variable',
    contexts: [...WEB, ...APP],
    complete: true,
    parameters: () => [
      text('name', 'The key in the data layer', {
        required: true,
        formats: [
          ...matching(/^(?!.*\[\d+\])/s, 'a path with a dot before an index, as in items.0.price'),
          ...matching(/^(?!(window\.)?dataLayer\.)/, 'written without "dataLayer." in front'),
        ],
        example: 'ecommerce.value',
      }),
      integer('dataLayerVersion', 'With 2, dots lead into objects. None means 1', {
        choices: words('1 2'),
        example: 2,
        guesses: ['version'],
      }),
      ...defaultValue(),
    ],
  },
  c: {
    alias: 'constant',
    title: 'Constant',
    complete: true,
    parameters: () => [text('value', 'Its text', { required: true, example: 'EUR' })],
  },
  jsm: {
    alias: 'customJavaScript',
    title: 'Custom JavaScript',
    ...web,
    complete: true,
    parameters: () => [
      text('javascript', 'One function, in ES5, that returns the value', {
        required: true,
        example: 'function () { return document.title; }',
      }),
    ],
  },
  j: {
    alias: 'javaScriptVariable',
    title: 'JavaScript Variable',
    ...web,
    complete: true,
    parameters: () => [
      text('name', 'The path of a global variable', { required: true, example: 'document.title' }),
    ],
  },
  k: {
    alias: 'cookie',
    title: '1st Party Cookie',
    names: ['First-Party Cookie'],
    ...web,
    complete: true,
    parameters: () => [
      text('name', "The cookie's name", { required: true, example: 'language' }),
      off('decodeCookie', 'Decode %20 and the like'),
    ],
  },
  u: {
    alias: 'url',
    title: 'URL',
    ...web,
    parameters: () => [
      ...urlPart(URL_PARTS, 'QUERY'),
      defaultPages(),
      text('customUrlSource', "A variable that gives the address, if not the page's"),
      ...asWritten(...hidden(flag, 'isUrlProvided')),
    ],
  },
  f: {
    alias: 'referrer',
    title: 'HTTP Referrer',
    ...web,
    parameters: () => [...urlPart(URL_PARTS, 'HOST'), defaultPages()],
  },
  smm: {
    alias: 'lookupTable',
    title: 'Lookup Table',
    complete: true,
    parameters: () => lookup('GTM-AAAAAAA', 'The value for each input'),
  },
  remm: {
    alias: 'regexTable',
    title: 'RegEx Table',
    complete: true,
    parameters: () => [
      ...lookup('^GTM-(AAAAAAA|BBBBBBB)$', 'The value for each pattern. The first match wins'),
      flag('fullMatch', 'A pattern must match the whole input'),
      flag('ignoreCase', 'Capitals do not matter'),
      flag('replaceAfterMatch', 'Replace the match in the input, so a value can use $1'),
    ],
  },
  aev: {
    alias: 'autoEvent',
    title: 'Auto-Event Variable',
    ...web,
    parameters: () => [
      choice(
        'varType',
        `ELEMENT TAG_NAME ATTRIBUTE CLASSES ID TARGET TEXT URL HISTORY_NEW_URL_FRAGMENT
        HISTORY_OLD_URL_FRAGMENT HISTORY_NEW_STATE HISTORY_OLD_STATE HISTORY_CHANGE_SOURCE`,
        "What it reads of the event's element, or of the history",
        { needed: true, example: 'ATTRIBUTE' },
      ),
      text('attribute', "The attribute's name", {
        when: { varType: 'ATTRIBUTE' },
        needed: true,
        example: 'data-name',
      }),
      ...urlPart(`${URL_PARTS} IS_OUTBOUND`),
      text('affiliatedDomains', 'Domains that are not outbound, with commas between', {
        when: { component: 'IS_OUTBOUND' },
      }),
      ...asWritten(defaultPages()),
      ...defaultValue(),
    ],
  },
  d: {
    alias: 'domElement',
    title: 'DOM Element',
    ...web,
    needsOneOf: ELEMENT,
    parameters: () => [
      ...element(),
      text('attributeName', 'The attribute to read. None: its text'),
    ],
  },
  vis: {
    alias: 'elementVisibility',
    title: 'Element Visibility',
    ...web,
    needsOneOf: ELEMENT,
    parameters: () =>
      asWritten(
        ...element(),
        text('outputMethod', 'BOOLEAN or PERCENT', { example: 'BOOLEAN' }),
        onScreenRatio(),
      ),
  },
  awec: {
    alias: 'userProvidedData',
    title: 'User-Provided Data',
    ...web,
    parameters: () => [
      choice(
        'mode',
        'MANUAL CODE AUTO',
        'From these keys, from one object, or by searching the page',
        {
          needed: true,
          example: 'AUTO',
        },
      ),
      ...Object.entries(USER_DATA).map(([key, noun]) =>
        text(key, `A variable that gives the ${noun}`, { when: { mode: 'MANUAL' } }),
      ),
      text('dataSource', 'A variable that gives the object', {
        when: { mode: 'CODE' },
        needed: true,
      }),
      flag('enableElementBlocking', 'Keep the search out of some elements'),
      ...asWritten(
        ...hidden(list, 'disabledElements'),
        ...hidden(flag, 'autoEmailEnabled autoPhoneEnabled autoAddressEnabled'),
      ),
    ],
  },
  gtes: {
    alias: 'googleTagEventSettings',
    title: 'Google Tag: Event Settings',
    ...web,
    complete: true,
    extrasGoIn: 'eventSettingsTable',
    parameters: () => [eventTable({ example: { page_type: 'checkout' } }), userProperties()],
  },
  gtcs: {
    alias: 'googleTagConfigSettings',
    title: 'Google Tag: Configuration Settings',
    ...web,
    complete: true,
    extrasGoIn: 'configSettingsTable',
    parameters: () => [configTable({ example: { send_page_view: false } })],
  },
  e: { alias: 'customEvent', title: 'Custom Event', contexts: [...WEB, ...APP] },
  r: { alias: 'randomNumber', title: 'Random Number', complete: true },
  uv: { alias: 'undefinedValue', title: 'Undefined Value', complete: true },
  cid: { alias: 'containerId', title: 'Container ID' },
  ctv: { alias: 'containerVersion', title: 'Container Version Number' },
  dbg: { alias: 'debugMode', title: 'Debug Mode' },
  ev: { alias: 'environmentName', title: 'Environment Name' },
  ampv: { alias: 'ampVariable', title: 'AMP Variable', contexts: AMP, partial: true },
  ed: {
    alias: 'eventData',
    title: 'Event Data',
    ...server,
    complete: true,
    parameters: () => [
      text('keyPath', 'The key in the event. Dots lead into objects', {
        needed: true,
        example: 'items.0.item_id',
        guesses: ['name', 'key'],
      }),
      ...defaultValue(),
    ],
  },
  qp: {
    alias: 'queryParameter',
    title: 'Query Parameter',
    ...server,
    parameters: () => [
      text('queryParamName', "A key in the request's query", { needed: true, example: 'tid' }),
    ],
  },
  rh: {
    alias: 'requestHeader',
    title: 'Request Header',
    ...server,
    parameters: () => [
      text('headerName', "The header's name", { needed: true, example: 'user-agent' }),
    ],
  },
  fs: {
    alias: 'firestoreLookup',
    title: 'Firestore Lookup',
    ...server,
    partial: true,
    parameters: () =>
      asWritten(
        text('operation', 'How the document is found, such as query', { example: 'query' }),
        text('collectionPath', 'The collection to query', { example: 'products' }),
        rows('queriesSimpleTable', 'queryKey queryOperator queryValue', "The query's conditions"),
        text('keyPath', 'The field of the document to read', { example: 'price' }),
        flag('setProjectId', "Use another Cloud project than the server's"),
        text('projectId', 'That project'),
      ),
  },
  sgtmk: { alias: 'serverCookie', title: 'Cookie Value', ...server, partial: true },
  vr: { alias: 'visitorRegion', title: 'Visitor Region', ...server, partial: true },
  cn: { alias: 'clientName', title: 'Client Name', ...server },
  qs: { alias: 'queryString', title: 'Query String', ...server },
  rm: { alias: 'requestMethod', title: 'Request Method', ...server },
  rp: { alias: 'requestPath', title: 'Request Path', ...server },
  gas: {
    alias: 'analyticsSettings',
    title: 'Google Analytics Settings',
    contexts: [...WEB, ...APP],
    retired: TO_GA4,
    partial: true,
    parameters: universal,
  },
};
