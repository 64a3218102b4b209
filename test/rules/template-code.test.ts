import { describe, expect, test } from 'vitest';
import { parseTemplate } from '../../src/model/template.js';
import { dialectProblems, permissionProblems } from '../../src/rules/template-code/index.js';
import { FIRST_CODE_LINE, templateText, type Parts } from '../simulate/template-text.js';

const template = (code: string, parts: Parts = {}) =>
  parseTemplate(templateText({ ...parts, code }));
const onSecondLine = (text: string) => [
  { line: FIRST_CODE_LINE + 1, message: expect.stringContaining(text) },
];

describe('dialectProblems', () => {
  test.each([
    ['new data.Thing();', 'The new keyword'],
    ['this.a = 1;', 'The this keyword'],
    ['data.a.match(/a/);', 'A regular expression literal'],
    ['data.a = `a`;', 'A template literal'],
    ['delete data.a;', 'The delete operator'],
    [`data.a = 'a' in data;`, 'The in operator'],
    ['data.a = data.b ?? 1;', 'The ?? operator'],
    ['data.a?.b;', 'The ?. operator'],
    [`throw 'a';`, 'The throw statement'],
    ['const {a} = data; data.b = a;', 'Destructuring'],
    ['data.a = [...data.b];', 'Spreading'],
    ['data.a = {data};', 'A shorthand property'],
    ['class A {} data.a = A;', 'A class'],
    ['data.a = async () => 1;', 'An async function'],
    ['if (', 'Syntax error'],
    ['window.a = 1;', 'window is not declared'],
    ['stray = 1;', 'stray is not declared'],
    [`data.a.includes('b');`, 'The method includes'],
    [`require('sendHttpRequest');`, 'no API named sendHttpRequest in web templates'],
  ])('reports %s', (code, message) => {
    expect(dialectProblems(template(`// first\n${code}`))).toMatchObject(onSecondLine(message));
  });

  test('says what to write instead', () => {
    const hints = dialectProblems(template(`require('sendPixle');\nJSON.parse('1');`));
    expect(hints.map(({ hint }) => hint)).toEqual([
      'Did you mean sendPixel?',
      "Add: const JSON = require('JSON');",
    ]);
  });

  test('accepts the dialect', () => {
    const code = `const tools = {includes: (list, item) => list.indexOf(item) >= 0, new: 'new this /a/'};
      for (const key in data) for (let item of data[key]) if (tools.includes(arguments, item)) break;
      try { later(typeof window); } catch (error) { return error; }
      function later(value) { return value === undefined ? data.tracker.find(1) : ~value; }`;
    expect(dialectProblems(template(code))).toEqual([]);
  });
});

describe('permissionProblems', () => {
  const permissions = {
    inject_script: { urls: ['https://a.example/'] },
    access_consent: { consentTypes: [{ consentType: 'ad_storage', read: true, write: true }] },
    access_local_storage: { keys: [{ key: 'a', read: true, write: false }] },
  };
  const head = `const load = require('injectScript'), OTHER = 'https://b.example/';\n`;

  test.each([
    [`const send = require('sendPixel');`, 'sendPixel needs the permission send_pixel'],
    [
      `load('https://b.example/');`,
      'inject_script does not allow injectScript with "https://b.example/"',
    ],
    ['load(OTHER);', 'inject_script does not allow'],
    [`require('localStorage').setItem('a', data.a);`, '"write", "a"'],
    [
      `require('updateConsentState')({ad_storage: data.a, ad_user_data: data.b});`,
      '"ad_user_data", "write"',
    ],
  ])('reports %s', (code, message) => {
    expect(permissionProblems(template(head + code, { permissions }))).toMatchObject(
      onSecondLine(message),
    );
  });

  test.each([
    `load('https://a.example/a.js'); load(data.url);`,
    `if (require('queryPermission')('inject_script', OTHER)) load(OTHER);`,
    `const wrap = (load) => load('text');`,
    `let url = OTHER; url = data.url; load(url);`,
    `require('updateConsentState')(data.settings);`,
  ])('accepts %s', (code) => {
    expect(permissionProblems(template(head + code, { permissions }))).toEqual([]);
  });
});
