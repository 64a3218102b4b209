// Consent, and the container's version, are not always what the banner and the definition say.
import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { ID } from '../support/gtm.js';
import { BANNER, DEFINITION, page, said, shopProject, snippet } from './shop.js';

const META = `pixel('http://meta.test/tr/?id=1&ev=Lead&ts=' + Date.now())`;
const button = (id, code) => `<button id="${id}" onclick="${code}">${id}</button>`;
const accepted = (path) => [{ load: path }, { banner: 'accept' }];

browserTest('a hit is judged by what the visitor last said', async () => {
  const body = [
    button('track', `${META}; document.cookie = '_fbp=' + Date.now()`),
    button('withdraw', `consent('update', 'Denied')`),
    button('grant', `consent('update', 'granted')`),
    button('forget', `document.cookie = '_fbp=; max-age=0'`),
  ].join('');
  const copy = { 'fb.pixel_id': 1, event_name: 'Lead', email: 'ann@example.com' };
  const shop = await shopProject({
    '/': page({ body }),
    '/late': page({ script: `setTimeout(() => ${META}, 900)` }),
    '/unasked': page({ script: `consent('update', 'granted'); ${META}` }),
    '/cookie': page({ body, script: `document.cookie = '_fbp=1'` }),
    // No step waits for an interval, so both come while the next step looks for the banner.
    '/slow': page({
      script: `notice.hidden = true; const tick = setInterval(() => {
        if (!document.cookie) return (document.cookie = '_fbp=1');
        notice.hidden = false;
        clearInterval(tick);
      }, 500)`,
    }),
    '/leaving': page({ script: `onpagehide = () => (document.cookie = '_fbp=1')` }),
    '/opener': page({ body: '<a id="open" href="/tab" target="_blank">Open</a>' }),
    '/tab': page({
      script: `setTimeout(() => ${META}, 300); onpagehide = () => navigator.sendBeacon('http://ads.test/left')`,
    }),
    '/copy': page({
      script: `notice.onclick = () => ${META}.length && setTimeout(() => navigator.sendBeacon('http://gate.test/e', '${JSON.stringify(copy)}'), 200)`,
    }),
  });
  const [track, refuse] = [{ click: '#track' }, { banner: 'reject' }];
  const untracked = (step) => ({ ...step, expect: { noTracking: true } });
  const { of } = await shop.run(
    {
      withdrawn: [...accepted('/'), track, untracked({ click: '#withdraw' }), track],
      granted: [{ load: '/' }, refuse, { click: '#grant' }, track, track],
      late: accepted('/late'),
      unasked: [{ load: '/unasked' }],
      copy: accepted('/copy'),
      cookie: [{ load: '/cookie' }, untracked(refuse), untracked({ click: '#forget' })],
      slow: accepted('/slow'),
      leaving: [{ load: '/leaving' }],
      tab: [{ load: '/opener' }, untracked({ click: '#open' })],
    },
    ['--simulate'],
  );
  // On a busy machine a cookie can be noticed ahead of the hit that came with it.
  const warnings = Object.values(of).map((one) =>
    one.warnings.map(({ message }) => message).sort(),
  );
  expect(warnings).toEqual([
    ['Meta got a hit after a refusal.', 'Meta set a cookie after a refusal.'],
    [],
    ['Meta got a hit before consent.'],
    ['Meta got a hit before consent.'],
    ['Personal data went to Meta, in Lead.'],
    ['Meta set a cookie before consent.'],
    ['Meta set a cookie before consent.'],
    ['Meta set a cookie before consent.'],
    ['Meta got a hit before consent.', 'ads.test got a hit before consent.'],
  ]);
  expect(Object.values(of).flatMap(({ failures }) => said(failures))).toEqual([
    expect.stringContaining('The cookie _fbp of Meta, set without consent in step 1.'),
    expect.stringMatching(/There was tracking.*Meta Lead/),
  ]);
  expect(said(of.tab.notChecked)).toEqual([
    expect.stringContaining('The pushes and tags of http://shop.test/tab.'),
  ]);
});

browserTest('a click beside a banner that still waits is not consent', async () => {
  const grant = `consent('update', 'granted'); ${META}`;
  const shop = await shopProject({
    '/': page({
      body: `${button('implied', grant)}<a id="on" href="/next">Next</a>`,
      banner: BANNER.replace('</div>', `${button('save', grant)}</div>`),
    }),
    '/next': page({ script: grant }),
  });
  const clicking = (selector) => [{ load: '/' }, { click: selector }];
  const { of } = await shop.run(
    { implied: clicking('#implied'), next: clicking('#on'), saved: clicking('#save') },
    ['--simulate'],
  );
  expect(Object.values(of).map((one) => one.warnings.map(({ message }) => message))).toEqual([
    ['Meta got a hit before consent.'],
    ['Meta got a hit before consent.'],
    [],
  ]);
});

browserTest(
  '--simulate hears what GTM hears, and says which tags fire before consent',
  async () => {
    const tag = (name, trigger, type = 'hjtc') => ({ name, type, firingTriggers: [trigger] });
    const definition = {
      container: ID,
      variables: [{ name: 'Odd', type: 'k', parameter: { name: 'odd', decodeCookie: true } }],
      triggers: ['historyChange', 'linkClick'].map((type) => ({ name: type, type })),
      tags: [
        { ...tag('Google', 'All Pages', 'googtag'), parameter: { tagId: 'G-SHOP000001' } },
        tag('Route', 'historyChange'),
        tag('Link', 'linkClick'),
      ],
    };
    const body = `<a onclick="history.replaceState(null, ''); location.hash = 'a'"><b>More</b></a>`;
    const script = `document.cookie = 'odd=100%'; pixel('http://ads.test:81/a/b')`;
    const withDefault = (code) =>
      page({ body, script }).replace(`consent('default', 'denied')`, code);
    const shop = await shopProject(
      {
        '/': withDefault(''),
        '/regional': withDefault(
          `gtag('consent', 'default', { analytics_storage: 'denied', region: ['DE'] })`,
        ),
      },
      { 'containers/shop.yaml': definition },
    );
    const hits = [{ vendor: 'ads.test:81', url: 'http://ads.test:81/a', times: 0 }];
    const heard = { times: { Route: 2, Link: 1 }, variables: { Odd: false } };
    const { of } = await shop.run(
      {
        one: [
          { load: '/', expect: { hits } },
          { click: 'a b', expect: heard },
        ],
        regional: [{ load: '/regional' }],
      },
      ['--simulate'],
    );
    expect(said(of.one.failures)).toEqual([expect.stringContaining('was sent 1 time, not 0')]);
    expect(said(of.one.warnings)).toContainEqual(
      expect.stringContaining('Google would get a hit before consent. "Google" fired'),
    );
    expect(said(of.regional.notChecked)).toEqual([
      expect.stringContaining('unknown whether analytics_storage was denied'),
    ]);
    expect(said(of.one.notChecked)).toEqual([
      expect.stringContaining('Whether tags send hits before consent. "Link" fired'),
    ]);
  },
);

browserTest(
  "tags are named by the version that the site's snippet loads, and follow a rename",
  async () => {
    const pages = {};
    const shop = await shopProject(pages);
    const { gtm } = shop;
    const [purchase, login] = DEFINITION.tags;
    const write = (...tags) =>
      gtm.write({
        'containers/shop.yaml': { ...DEFINITION, environments: [{ name: 'staging' }], tags },
      });
    write(purchase);
    await gtm.deploy();
    write(purchase, login);
    await gtm.run('apply --environment staging');
    const staging = (await gtm.environments()).find(({ name }) => name === 'staging');
    pages['/'] = page({ container: snippet(ID, `&gtm_preview=env-${staging.environmentId}`) });
    shop.version = () => gtm.version(staging.containerVersionId);
    write(purchase, { ...login, name: 'Login', renamedFrom: login.name });

    const { of } = await shop.run({
      one: [...accepted('/'), { push: { event: 'login' }, expect: { notFired: 'Login' } }],
    });
    expect(said([...of.one.failures, ...of.one.differences])).toEqual([
      expect.stringContaining('"Login" fired, and should not have.'),
    ]);
  },
);
