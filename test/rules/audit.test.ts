import { describe, expect, it } from 'vitest';
import { contactedHosts } from '../../src/scripting/hosts.js';
import { templateText, variable } from '../support/definitions.js';
import { dataLayer, findings, findingsWith, ga4, html, onEvent, tag, validate } from './support.js';

const script = (name, code, more) =>
  tag(name, { type: 'html', parameter: { html: `<script>${code}</script>` }, ...more });
const jsm = (javascript) => ({ name: 'V', type: 'customJavaScript', parameter: { javascript } });
const ads = (name, parameter, more) =>
  tag(name, {
    type: 'adsConversion',
    parameter: { conversionId: '123', conversionLabel: 'a', ...parameter },
    ...more,
  });
const fromTemplate = (name, more) =>
  tag(name, { type: undefined, parameter: undefined, template: name, ...more });
const named = async (...args) =>
  (await findings(...args)).map((message) => /"(.*?)"/.exec(message)[1]);

describe('consent', () => {
  const banner = {
    type: 'html',
    parameter: { html: '<script src="https://consent.cookiebot.com/uc.js"></script>' },
  };
  const templates = [
    {
      name: 'Pixel',
      gallery: { owner: 'tiktok', repository: 'gtm-template-pixel', version: 'ab12' },
    },
  ];

  it("fits a vendor's tag", async () => {
    const gate = {
      name: 'Gate',
      type: 'pageview',
      filter: [{ variable: 'Consent', equals: 'no' }],
    };
    const tags = [
      script('Meta', "fbq('track', 'Lead')"),
      tag('Hotjar', { type: 'hotjar', parameter: { hotjar_site_id: '1' } }),
      tag('Image', { parameter: { url: 'https://px.ads.linkedin.com/collect' } }),
      fromTemplate('Pixel'),
      ads('Wrong type', {}, { consent: ['analytics_storage'] }),
      tag('Banner waits', { ...banner, consent: ['analytics_storage'] }),
      tag('Banner', banner),
      ga4({}),
      script('Comment', "// fbq('init') at https://connect.facebook.net/"),
      script('Revokes', "fbq('consent', 'revoke'); fbq('init', '1')"),
      script('Own type', "fbq('init', '1')", { consent: ['vendor_89'] }),
      script('Gated', "fbq('init', '1')", { blockingTriggers: ['Gate'] }),
    ];
    const definition = { tags, templates, triggers: [gate], variables: [dataLayer('Consent')] };
    expect(await named('vendor-consent', definition)).toEqual(
      tags.slice(0, 6).map(({ name }) => name),
    );
  });

  it('that is missing gets advice for the tag', async () => {
    const tags = [tag('Banner', banner), ga4({}), fromTemplate('Pixel'), tag('Other')];
    const { problems } = await validate({
      templates,
      tags: tags.map((one) => ({ ...one, consent: undefined })),
    });
    expect(
      problems.filter(({ rule }) => rule === 'consent-missing').map(({ hint }) => hint),
    ).toEqual([
      expect.stringMatching(/^Set `consent: notNeeded`: this tag collects consent/),
      expect.stringMatching(/^Set `consent: notNeeded`: Google tags .*advanced consent mode/),
      expect.stringMatching(/^Set `consent: \[ad_storage\]`, so that TikTok/),
      expect.stringMatching(/^List the types it needs/),
    ]);
  });

  it('defaults must come from a template, on Consent Initialization', async () => {
    const tags = [
      script('Window', 'window.g("consent", "default", {})'),
      script('Array', "dataLayer.push(['consent', 'default', {}])"),
      script('Unnamed', "(function () { dataLayer.push(arguments) })('consent', 'default', {})"),
      fromTemplate('CMP'),
      script('Microsoft', "uetq.push('consent', 'default', {})"),
      script('Update', "gtag('consent', 'update', {}) // gtag('consent', 'default')"),
    ];
    const files = {
      'containers/cmp.tpl': templateText('CMP', "require('setDefaultConsentState')({});"),
    };
    const javascript = "function () { gtag('consent', 'default', {}); return 1; }";
    const variables = [{ name: 'Variable', type: 'jsm', parameter: { javascript } }];
    const definition = { tags, variables, templates: [{ name: 'CMP', file: 'cmp.tpl' }] };
    expect(await named('consent-default-late', definition, files)).toEqual([
      'Window',
      'Array',
      'Unnamed',
      'CMP',
      'Variable',
    ]);
  });

  it('cannot be needed only before it is given', async () => {
    const early = (name, ...firingTriggers) =>
      tag(name, { consent: ['ad_storage'], firingTriggers });
    const definition = {
      triggers: [{ name: 'First', type: 'consentInit' }, onEvent('granted')],
      tags: [
        early('A', 'First'),
        early('B', 'Initialization - All Pages'),
        early('C', 'First', 'granted'),
      ],
    };
    expect(await named('consent-too-early', definition)).toEqual(['A']);
    expect(
      await named('consent-too-early', { ...definition, base: 'gtmctl:consent-mode' }),
    ).toEqual(['A', 'B']);
  });
});

describe('scripts', () => {
  it.each([
    ['var a = 1;\nfunction () { return a; }', 'script-shape'],
    ['<script>function () { return 1; }</script>', 'script-shape'],
    ['function () { return 1; }}', 'script-shape'],
    ['function () { return 1; }\nvar b;', 'script-shape'],
    ['(function () { return 1; })()', 'script-inert'],
    ['function () { return 1 +; }', 'script-syntax'],
    ['/* a */ function () { return 1; }; // b', undefined],
    ['(function () { return function () { return 1; }; })()', undefined],
  ])('Custom JavaScript %j gives %s', async (code, rule) => {
    const { problems } = await validate({ variables: [jsm(code)], tags: [html('{{V}}')] });
    expect(problems.map((problem) => problem.rule)).toEqual(rule ? [rule] : []);
  });

  it.each([
    ["if (a <b) document.write('<script src=x>');", 1],
    ['<!-- Pixel -->\nwindow.ready = true', 1],
    ['<script>a()</script>\nb({{Page Path}});', 1],
    ['<script src="https://a.example/a.js">\n  start({{Page Path}});\n</script>', 1],
    ['<script src="https://a.example/a.js">lang: en_US</script>', 0],
    ['<script src="https://a.example/a.js">// start();</script>', 0],
    ['{{Page Path}}', 0],
    ['Sale (today)', 0],
    ['<pre>a();</pre>', 0],
  ])('Custom HTML %j has %i scripts that never run', async (text, count) => {
    const { problems } = await validate({ tags: [html(text)] });
    expect(problems.map(({ rule }) => rule)).toEqual(Array(count).fill('script-inert'));
  });

  it('may nest deeper than the stack', async () => {
    const code = `function f() {} fbq('init'); a = 'https://a.example/'${' + b'.repeat(2000)}; a${'.b()'.repeat(3000)}`;
    expect(await named('vendor-consent', { tags: [script('Long', code)] })).toEqual(['Long']);
  });

  it('may not call Universal Analytics', async () => {
    const tags = [
      script('A', "window.ga('shop.send', 'event')"),
      script('B', "_gaq.push(['_trackPageview'])"),
      script('C', "gtag('config', 'UA-1-1')"),
      script('Comment', "// ga('send')\nomega('send'); x.ga('send')"),
      script('Own', 'function ga(a) {} ga(1)'),
    ];
    const variables = [jsm('function () { return ga.getAll()[0]; }')];
    expect(await named('dead-analytics-code', { tags, variables })).toEqual(['A', 'B', 'C', 'V']);
  });

  it('may offer Universal Analytics as an alternative to the data layer', async () => {
    const [push, send] = ["window[layer].push({ event: 'play' })", "ga('send', 'event')"];
    const tags = [
      script('Else', `if (window[layer]) ${push}; else if (window.ga) ${send}; else _gaq.push([])`),
      script('Switch', `switch (tool) { case 'ua': ${send}; break; case 'gtm': ${push} }`),
      script('Ternary', `tool === 'ua' ? ${send} : ${push}`),
      script('Both', `${push}; if (window.ga) ${send}`),
      script('Same branch', `if (ready) { ${send}; ${push} } else ${push}`),
      script('Other list', `if (window.ga) ${send}; else queue.push({ name: 'play' })`),
      script('Outside', `if (window[layer]) ${push}; else ${send}; ga('set', 'page', '/')`),
    ];
    expect(await named('dead-analytics-code', { tags })).toEqual([
      'Both',
      'Same branch',
      'Other list',
      'Outside',
    ]);
  });

  it('contact the hosts of their addresses, and not those that they mention', () => {
    const text = `<!-- https://comment.example -->
      <script src="//A.example/x.js"></script><a href="https://link.example">x</a>
      <noscript><img src="https://b.example/?u=https://query.example"></noscript>
      <script type="application/ld+json">{ "url": "https://data.example" }</script>
      <style>/* url(//note.example) */ a { background: url(https://c.example/a.png) }</style>
      <script>
        /*! Licence: https://opensource.example */
        var about = { license: 'https://licence.example' }, svg = 'http://www.w3.org/2000/svg';
        if (a === 'https://equal.example' || a.indexOf('https://part.example')) console.log('https://log.example');
        s.src = (secure ? 'https://ssl' : 'http://www') + '.d.example/ga.js';
        fetch('https:\\/\\/' + shop + '.e.example/' + {{Page Path}});
        fetch('https://f.example{{Page Path}}', 'https://{{Host}}/');
        document.write('<img src="https://g.example">');
      </script>`;
    expect(contactedHosts(text, 'html').map(({ host, line }) => `${line} ${host}`)).toEqual([
      '2 a.example',
      '3 b.example',
      '5 c.example',
      '10 ssl.d.example',
      '10 www.d.example',
      '11 *.e.example',
      '12 f.example',
      '13 g.example',
    ]);
  });
});

it('reports the hosts that the rules file does not allow', async () => {
  const definition = {
    variables: [variable('Server', 'https://sgtm.other.example')],
    tags: [
      script(
        'A',
        "fetch('https://shop.example'); fetch('https://a.shop.example'); fetch('//myshop.example')",
      ),
      script('Constant', 'fetch({{Server}})'),
      tag('B'),
      tag('Paused', { paused: true }),
      tag('C', {
        type: 'googleTag',
        parameter: { tagId: 'G-1', configSettingsTable: { server_container_url: '{{Server}}' } },
      }),
    ],
  };
  expect(await findings('allowed-hosts', definition)).toEqual([]);
  expect(await findingsWith('allowed-hosts', { hosts: ['*.shop.example'] }, definition)).toEqual([
    'The tag "A" contacts myshop.example, which is not an allowed host.',
    'The tag "Constant" contacts sgtm.other.example, which is not an allowed host.',
    'The tag "B" contacts pixel.example, which is not an allowed host.',
    'The tag "C" contacts sgtm.other.example, which is not an allowed host.',
  ]);
});

it('finds duplicates, whatever the order of keys and the names of triggers', async () => {
  const on = (name, trigger, more) => tag(name, { firingTriggers: [trigger], ...more });
  const definition = {
    triggers: [onEvent('a'), onEvent('Also a', 'a'), onEvent('b')],
    tags: [
      on('A', 'a'),
      on('B', 'b'),
      on('Copy', 'Also a', { folder: 'F' }),
      on('Paused', 'a', { paused: true }),
    ],
    variables: [
      { name: 'X', type: 'dataLayer', parameter: { name: 'x', dataLayerVersion: 2 } },
      {
        name: 'Y',
        type: 'dataLayer',
        parameter: { setDefaultValue: false, dataLayerVersion: 2, name: 'x' },
      },
      { name: 'Z', type: 'dataLayer', parameter: { name: 'x', dataLayerVersion: 1 } },
      variable('On', 'true'),
      variable('Debug', 'true'),
    ],
  };
  expect(await findings('duplicate-tag', definition)).toEqual([
    'The tag "Copy" repeats the tag "A", which fires on "a".',
  ]);
  expect(await findings('duplicate-variable', definition)).toEqual([
    'The variable "Y" repeats the variable "X".',
  ]);
});

it('finds conversions with no currency or transaction id', async () => {
  const event = (name, parameter) => ({ ...ga4(parameter), name });
  const tags = [
    ads('Purchase', { conversionValue: 1 }),
    event('Bare', { eventSettingsTable: { value: 1 } }),
    script('Meta', "fbq('track', 'Purchase', { value: 1 })"),
    ads('Lead', { conversionValue: 1, currencyCode: 'EUR' }),
    ads('Order', { conversionValue: 1, currencyCode: 'EUR', orderId: '{{Page Path}}' }),
    event('Ecommerce', { sendEcommerceData: true }),
    event('Settings', { eventSettingsVariable: '{{Settings}}' }),
  ];
  const variables = [
    {
      name: 'Settings',
      type: 'googleTagEventSettings',
      parameter: { eventSettingsTable: { transaction_id: 1 } },
    },
  ];
  expect((await findings('incomplete-conversion', { tags, variables })).sort()).toEqual([
    expect.stringContaining('"Bare" sends purchase with no currency and no transaction_id'),
    expect.stringContaining('"Meta" sends Purchase to Meta with no currency'),
    expect.stringContaining('"Purchase" has a value but no currency'),
    expect.stringContaining('"Purchase" has no transaction id'),
  ]);
});

it('finds unused templates and code files', async () => {
  const definition = {
    templates: [{ name: 'P', file: 'code/p.tpl' }],
    tags: [html({ $file: 'code/used.html' })],
  };
  const files = {
    'containers/code/p.tpl': templateText('P'),
    'containers/code/used.html': '<i></i>',
    'containers/code/old.js': '',
    'containers/code/other market.js': '',
    'containers/bases/other.yaml': 'x-code: { $file: ../code/other market.js }\n# $file: old.js',
    'site/app.js': '',
  };
  const { problems } = await validate(definition, files);
  expect(problems.map(({ rule, file }) => `${rule} ${file}`)).toEqual([
    'unused-file containers/code/old.js',
    'unused-template containers/shop.yaml',
  ]);
});

describe('in an optimised container', () => {
  const destination = (destinationId, more) =>
    tag('Destination', { type: 'dest_ga', parameter: { destinationId }, ...more });
  const config = (parameter) => ({ gtagConfigs: [{ type: 'ogt_1p_data_v2', parameter }] });
  const linker = (parameter) => tag('Linker', { type: 'conversionLinker', parameter });
  const googleTag = tag('Google', { type: 'googleTag', parameter: { tagId: '{{Id}}' } });

  it.each([
    [{ tags: [destination('G-ABC123'), googleTag] }, 'error destination-clash'],
    [{ tags: [destination('{{Page Path}}')] }, 'error destination-id'],
    [{ tags: [destination('AW-123')] }, 'error destination-id'],
    [{ tags: [destination('G-ABC123', { consent: undefined })] }, 'warning vendor-consent'],
    [{ tags: [destination('G-ABC123'), linker()] }, 'warning needless-linker'],
    [
      {
        tags: [
          destination('G-ABC123', {
            parameter: {
              destinationId: 'G-ABC123',
              configSettingsTable: { email: '{{Page Path}}' },
            },
          }),
        ],
      },
      'warning personal-data',
    ],
    [config({ isEnabled: true }), 'warning automatic-user-data'],
    [
      {
        tags: [destination('{{Id}}'), linker({ enableUrlPassthrough: true })],
        ...config({ isAutoEnabled: false }),
      },
      undefined,
    ],
  ])('finds the mistake (%#)', async (definition, expected) => {
    const variables = [
      variable('Id', 'G-ABC123', { exempt: { 'unused-variable': 'Some cases use it' } }),
    ];
    const { problems } = await validate({ variables, ...definition });
    expect(problems.map(({ severity, rule }) => `${severity} ${rule}`)).toEqual(
      expected ? [expected] : [],
    );
  });
});
