import { expect, it } from 'vitest';
import { project } from '../support/cli.js';
import { html, tag, validate } from './support.js';

const brief = (problems) => problems.map(({ rule, file, line }) => `${rule} ${file}:${line}`);

it.each([
  ['<p>\n<script>\nvar a = ;\n</script>', ['script-syntax a.html:3']],
  [
    '<script>a()</script>\r\n<SCRIPT type="text/javascript">\r\nconst a = 1</SCRIPT>',
    ['script-es5 a.html:3'],
  ],
  ['<script>\nif (a) {\n  function b() {}\n}</script>', ['script-es5 a.html:3']],
  ['<script>\n/* uses\n{{Page URL}} */</script>', ['commented-variable a.html:3']],
  ['\n<script>a()', ['script-syntax a.html:2']],
  [
    '<script data-a="b>c">a({{Page URL}}, "// {{Page URL}}"); function b() { function c() {} }</script>',
    [],
  ],
  [
    '<script type="application/ld+json">{"a": 1}</script><script type=text/gtmscript>let a</script>',
    [],
  ],
  ['<!-- <script>(</script> --><script src="https://a.example/a.js"></script>', []],
])('reads the scripts in %j', async (text, expected) => {
  const { problems } = await validate({ tags: [html({ $file: '../a.html' })] }, { 'a.html': text });
  expect(brief(problems)).toEqual(expected);
});

it('finds the line inside a block of YAML, and takes a secret for a value', async () => {
  const { run } = project({
    'shop.yaml': `container: GTM-AAAAAAA
defaults: { variables: { type: customJavaScript, exempt: { unused-variable: a test } } }
variables:
  - name: New
    parameter:
      javascript: |
        function () {
          return [1].map((n) => n);
        }
  - name: Fine
    parameter: { javascript: "function () { return \${env:NUMBER}; }; // done" }
`,
  });
  const { problems } = (await run('validate --config shop.yaml --format json')).json();
  expect(brief(problems)).toEqual(['script-es5 shop.yaml:8']);
});

const TEMPLATE = `___INFO___

{ "type": "TAG" }

___TEMPLATE_PARAMETERS___

[{ "type": "GROUP", "name": "group", "subParams": [{ "type": "TEXT", "name": "pixelId" }] },
 { "type": "RADIO", "name": "mode", "radioItems": [{ "subParams": [{ "name": "nested" }] }] },
 { "type": "SIMPLE_TABLE", "name": "rows", "simpleTableColumns": [{ "name": "key" }] }]

___SANDBOXED_JS_FOR_WEB_TEMPLATE___

const sendPixel = require('sendPixel');
sendPixel(\`https://a.example\`);
`;

it("checks a template's code on its own lines, and its tags against its fields", async () => {
  const parameter = { pixelId: 1, nested: 2, pixel: 3, rows: [{ key: 'a', kee: 'b' }] };
  const { problems } = await validate(
    {
      templates: [{ name: 'P', file: '../p.tpl' }],
      tags: [tag('T', { type: undefined, template: 'P', parameter })],
    },
    { 'p.tpl': TEMPLATE },
  );
  expect(problems.slice(0, 2).map(({ message }) => message)).toEqual([
    'The tag "T" has the parameter "pixel", which its template does not declare.',
    'The tag "T" has the column "kee" in rows, which its template does not declare.',
  ]);
  expect(brief(problems.slice(2))).toEqual([
    'template-permission p.tpl:13',
    'template-never-reports p.tpl:13',
    'template-dialect p.tpl:14',
  ]);
});

it('says once that a file is missing', async () => {
  const { problems } = await validate({
    templates: [{ name: 'P', file: 'gone.tpl' }],
    tags: [html({ $file: 'gone.html' })],
  });
  expect(problems.map(({ message }) => message)).toEqual([
    'The file "gone.tpl" does not exist.',
    'The file "gone.html" does not exist.',
  ]);
});
