// Each test starts one browser, and takes several journeys through it.
import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { ID } from '../support/gtm.js';
import { DEFINITION, itemsOf, page, said, shopProject, snippet } from './shop.js';

const PURCHASE = 'GA4 - purchase';
const accepted = (path = '/') => [{ load: path }, { banner: 'accept' }];
const GOOD = [
  { load: '/', expect: { noTracking: true, consent: { ad_storage: 'denied' } } },
  { banner: 'accept', expect: { consent: { ad_storage: 'granted' } } },
  { fill: { '#quantity': '2' } },
  {
    click: '#buy',
    expect: {
      pushed: [{ event: 'purchase', ecommerce: { value: 20 } }],
      only: [PURCHASE],
      times: { [PURCHASE]: 1 },
      hits: [
        {
          vendor: 'ga4',
          event: 'purchase',
          params: { currency: 'EUR', items: [{ item_id: 'A~1' }] },
          times: 1,
        },
      ],
    },
  },
];
const findings = ({ failures, warnings, differences, notChecked }) =>
  said([...failures, ...warnings, ...differences, ...notChecked]);

browserTest(
  "on the site's own container, a sound journey passes and each wrong expectation fails",
  async () => {
    const shop = await shopProject({
      '/renamed': page({ container: snippet(ID, '&l=shopLayer') }).replaceAll(
        'dataLayer',
        'shopLayer',
      ),
      '/offline': page({
        body: `<script src="http://gone.invalid/gtag/js?id=G-1"></script><script src="/down.js?id=AW-1"></script>
          <script src="/gone.js?id=DC-1"></script><script src="http://gone.invalid/slider.js"></script>
          <iframe srcdoc="<meta http-equiv=content-security-policy content=script-src><script src=/refused.js?id=G-2></script>"></iframe>`,
      }),
      '/down.js': (response) => response.writeHead(503).end(),
      '/gone.js': (response) => response.writeHead(404).end(),
      '/late': page({
        script: `buy = () => setTimeout(() => gtag('event', 'login', { plan: 'a' }), 300)`,
      }),
    });
    await shop.gtm.deploy();
    const wrong = {
      pushed: [{ event: 'purchase', ecommerce: { value: 99 } }, { event: 'refund' }],
      fired: ['GA4 - login'],
      notFired: [PURCHASE],
      hits: [
        { vendor: 'ga4', params: { currency: 'USD' } },
        { vendor: 'meta' },
        { vendor: 'ga4', times: 0 },
      ],
      noTracking: true,
      sends: { [PURCHASE]: { eventName: 'purchase' } },
    };
    const { code, of, requests } = await shop.run({
      good: GOOD,
      wrong: [...accepted(), { click: '#buy', expect: wrong }],
      renamed: [
        ...accepted('/renamed'),
        { push: { event: 'login' }, expect: { fired: 'GA4 - login' } },
      ],
      offline: [
        { load: '/offline', expect: { noTracking: true, hits: [{ vendor: 'ga4', times: 0 }] } },
      ],
      late: [
        ...accepted('/late'),
        {
          click: '#buy',
          expect: { pushed: [{ event: 'login', plan: 'a' }], fired: 'GA4 - login' },
        },
      ],
    });

    expect([of.good, of.renamed, of.late].map(findings)).toEqual([[], [], []]);
    expect(itemsOf(of.good, 'tag')).toMatchObject([{ name: PURCHASE, status: 'success', step: 4 }]);
    const { containerVersionId } = await shop.gtm.live();
    expect(of.good.running).toEqual([{ id: ID, version: containerVersionId }]);
    expect(itemsOf(of.good, 'history')).toMatchObject([{ url: 'http://shop.test/thanks' }]);
    expect(said(of.wrong.failures)).toEqual([
      expect.stringContaining('ecommerce.value is 10, not 99'),
      expect.stringContaining('"refund" was not pushed. The events were purchase.'),
      expect.stringContaining(
        '"GA4 - login" did not fire. The trigger "login" waits for the event "login".',
      ),
      expect.stringContaining(`"${PURCHASE}" fired, and should not have.`),
      expect.stringContaining('params.currency is "EUR", not "USD"'),
      expect.stringContaining('No hit Meta was sent. The hits were GA4 purchase.'),
      expect.stringContaining('The hit GA4 was sent 1 time, not 0.'),
      expect.stringMatching(/There was tracking.*GA4 purchase.*cookie _ga/),
    ]);
    expect(of.wrong.failures[0]).toMatchObject({ step: 3, file: 'containers/shop.journey.yaml' });
    expect(said(of.wrong.notChecked)).toEqual([expect.stringContaining('`sends`')]);
    expect(of.offline.notChecked.map(({ message }) => message).sort()).toEqual([
      'It is unknown whether there is tracking.',
      'The hit ga4.',
      'What the scripts that did not load would send.',
    ]);
    expect(of.offline.notChecked[0].details.sort()).toEqual([
      'http://gone.invalid/gtag/js?id=G-1 could not be loaded: net::ERR_NAME_NOT_RESOLVED.',
      'http://shop.test/down.js?id=AW-1 could not be loaded: status 503.',
    ]);
    expect([code, shop.arrived]).toEqual([1, []]);
    // The names of the tags are read once, for all journeys.
    expect(requests.filter((method) => method.includes('live'))).toHaveLength(1);
  },
);

const META = `pixel('http://meta.test/tr/?id=1&ev=PageView')`;
const FAULTS = {
  'a push that breaks the contract': [
    { script: `dataLayer.push({ event: 'purchase', ecommerce: { value: '20' } })` },
    [],
    /^contract: .*ecommerce.value is "20", but must be number/,
  ],
  'a hit before consent': [{ script: META }, [], /^consent: Meta got a hit before consent/],
  'a cookie before consent': [
    { script: `document.cookie = '_fbp=1'` },
    [],
    /^consent: Meta set a cookie before consent/,
  ],
  'a hit after a refusal': [
    { script: `notice.onclick = () => pixel('http://ads.test/p.gif')` },
    [{ banner: 'reject' }],
    /^consent: ads.test got a hit after a refusal/,
  ],
  'personal data': [
    {
      script: `notice.onclick = () => pixel('http://meta.test/tr/?id=1&ev=Lead&dl=' + encodeURIComponent('/?u=ann%40example.com'))`,
    },
    [{ banner: 'accept' }],
    /^personal-data: Personal data went to Meta, in Lead. dl holds an email address/,
  ],
  'a hit sent twice': [
    {},
    [{ banner: 'accept' }, { click: '#buy' }, { click: '#buy' }],
    /^duplicate-hit: GA4 got purchase 2 times, with the same transaction id/,
  ],
  'an overwritten data layer': [
    { script: 'dataLayer = [{ a: 1 }]' },
    [],
    /^data-layer: The page overwrites dataLayer/,
  ],
  'a miscased data layer': [
    { script: 'var datalayer = [{ a: 1 }]' },
    [],
    /^data-layer: The page has a "datalayer"/,
  ],
  'a push to dataLayer where the snippet names another array': [
    {
      container: `<script>shopLayer = [{ event: 'gtm.js' }]</script>${snippet(ID, '&l=shopLayer')}`,
      script: `dataLayer.push({ event: 'login' })`,
    },
    [],
    /^data-layer: The page has a "dataLayer", which GTM does not read/,
  ],
  'a container loaded twice': [
    { body: snippet() },
    [],
    new RegExp(`^loaded-twice: The page loads ${ID} 2 times`),
  ],
  'a value read before it is pushed': [
    {},
    [{ banner: 'accept' }, { push: { event: 'login' } }, { push: { plan: 'gold' } }],
    /^read-before-push: "GA4 - login" fired on login while {{Plan}} was undefined/,
  ],
  'a value that another container pushes too late': [
    { body: snippet('GTM-BBBBBBB') },
    [{ banner: 'accept' }, { push: { event: 'login' } }],
    /^read-before-push: "GA4 - login" fired on login while {{Plan}} was undefined/,
  ],
};

browserTest(
  'each seeded fault is caught, with nothing else, and --strict fails on it',
  async () => {
    const cases = Object.entries(FAULTS).map(([name, fault], index) => [
      name,
      `/${index}`,
      ...fault,
    ]);
    const shop = await shopProject({
      ...Object.fromEntries(cases.map(([, path, parts]) => [path, page(parts)])),
      '/ping': page({
        script: `navigator.sendBeacon('http://ga.test/g/collect?v=2&tid=G-1&gcs=G100&en=page_view')`,
      }),
    });
    await shop.gtm.deploy();
    shop.runs.Plan = `event: 'login', run: () => dataLayer.push({ plan: 'gold' })`;
    const live = await shop.gtm.live();
    shop.version = (query) =>
      query.get('id') === ID ? live : { tag: [{ name: 'Plan', tagId: 1 }] };
    const { of, stdout } = await shop.run(
      {
        ...Object.fromEntries(
          cases.map(([name, path, , steps]) => [name, [{ load: path }, ...steps]]),
        ),
        ping: [{ load: '/ping', expect: { noTracking: true } }],
      },
      ['--strict'],
    );
    for (const [name, , , , pattern] of cases) {
      expect(said([...of[name].failures, ...of[name].warnings]), name).toEqual([
        expect.stringMatching(pattern),
      ]);
      expect(of[name].passed, name).toBe(false);
    }
    expect(itemsOf(of['a value that another container pushes too late'], 'tag')).toContainEqual(
      expect.objectContaining({ name: 'Tag 1 of GTM-BBBBBBB' }),
    );
    expect([of.ping.passed, itemsOf(of.ping, 'hit')[0].hit.cookieless]).toEqual([true, true]);
    expect([shop.arrived, stdout.includes('GA1.1.1.1')]).toEqual([[], false]);
  },
);

browserTest(
  '--environment runs that version, shows no code, and says where the simulator differs',
  async () => {
    const shop = await shopProject({
      // The site's own snippet has a code too, which an error and a hit repeat.
      '/': page({
        container: snippet(ID, '&gtm_auth=OwnSnippetCode123&gtm_preview=env-99'),
        script: `notice.onclick = () => { pixel('http://log.test/?at=' + encodeURIComponent(document.scripts[1].src)); throw new Error(document.scripts[1].src) }`,
      }),
    });
    const { gtm } = shop;
    const staged = { ...DEFINITION, environments: [{ name: 'staging' }] };
    gtm.write({ 'containers/shop.yaml': { ...staged, tags: [DEFINITION.tags[1]] } });
    await gtm.deploy();
    gtm.write({ 'containers/shop.yaml': staged });
    expect((await gtm.run('apply --environment staging')).code).toBe(0);
    const staging = (await gtm.environments()).find(({ name }) => name === 'staging');
    const code = staging.authorizationCode;
    shop.version = (query) =>
      query.get('gtm_auth') === code ? gtm.version(staging.containerVersionId) : gtm.live();
    // The container that runs has lost a tag's consent check.
    shop.runs['GA4 - login'] = `event: 'login'`;

    const { of, output, writes } = await shop.run(
      { good: GOOD, differs: [{ load: '/' }, { push: { event: 'login' } }] },
      ['--environment', 'staging', '--report', 'report.html', '--record', 'run.test.yaml'],
    );
    expect([findings(of.good), writes]).toEqual([[], []]);
    expect(shop.loads[0].get('gtm_preview')).toBe(`env-${staging.environmentId}`);
    expect(said(of.differs.differences)).toEqual([
      expect.stringMatching(
        /"GA4 - login" fired 1 time in the browser, and 0 times in the simulator.*analytics_storage/,
      ),
    ]);
    expect(itemsOf(of.good, 'error')[0].message).toContain('gtm_auth=hidden');
    for (const text of [output, gtm.read('report.html'), gtm.read('run.test.yaml')])
      expect([text.includes(code), text.includes('OwnSnippetCode123')]).toEqual([false, false]);

    const unknown = await shop.verify(['--environment', 'stagin']);
    expect([unknown.code, unknown.stderr]).toEqual([
      1,
      expect.stringContaining('Did you mean "staging"?'),
    ]);
  },
);

browserTest(
  'without access to GTM, expectations on tags are not checked, and never pass',
  async () => {
    const shop = await shopProject();
    await shop.gtm.deploy();
    const live = await shop.gtm.live();
    shop.version = () => live;
    shop.gtm.intercept = () => ({ status: 403, body: { error: { code: 403, message: 'No.' } } });
    shop.writeJourneys({
      blind: [...accepted(), { click: '#buy', expect: { notFired: [PURCHASE] } }],
    });
    const { code, stdout } = await shop.verify(['--format', 'junit']);
    expect(code).toBe(0);
    expect(stdout).toContain('tests="3" failures="0" skipped="2"');
    expect(stdout).toMatch(/It is unknown whether &#34;GA4 - purchase&#34; fires.*<skipped/);
  },
);
