import { expect, it } from 'vitest';
import { project } from '../../support/cli.js';
import { on, tag } from '../page/support.js';
import { files, LOAD, withSteps } from './shop.js';

const definition = {
  container: 'GTM-AAAAAAA',
  triggers: [
    on('buy'),
    on('other'),
    { ...on('buy'), name: 'cart', filter: [{ variable: 'Page Path', equals: '/cart' }] },
    { name: 'seen', type: 'elementVisibility', parameter: { selectorType: 'ID', elementId: 'a' } },
  ],
  tags: [
    tag('Sale <b>', 'buy'),
    tag('Cart', 'cart'),
    tag('Ads', 'buy', { consent: ['ad_storage'] }),
    tag('Blocked', 'buy', { blockingTriggers: ['buy'] }),
    tag('Deaf', 'other'),
    tag('Banner', 'seen'),
  ],
};
const steps = [{ consent: { ad_storage: 'denied' } }, LOAD, { push: { event: 'buy' } }];
const run = (args) => project(files(definition, withSteps(steps))).run(args);

it('shows for each event which tags fired, and why the others that listen to it did not', async () => {
  const { stdout } = await run('test --trace');
  expect(stdout).toContain(`
    step 1 (consent): no event
    step 2 (load https://shop.example/checkout)
      gtm.init_consent: no tag listens to it
      gtm.init: no tag listens to it
      gtm.js: no tag listens to it
      gtm.dom: no tag listens to it
      gtm.load: no tag listens to it
      events that are not simulated
        unknown    Banner: which elements are visible depends on a real page
    step 3 (push buy)
      buy
        not fired  Blocked: the trigger "buy" blocks it
        fired      Sale <b>, by the trigger "buy"
        not fired  Ads: it needs consent for ad_storage, which is denied
        not fired  Cart: the trigger "cart" needs {{Page Path}} equals "/cart", and saw "/checkout"

`);
});

it('puts the trace in every format, and only when asked', async () => {
  const [{ trace }] = (await run('test --trace --format json')).json().tests;
  expect(trace[2].events[0].tags[1]).toEqual({
    tag: 'Sale <b>',
    outcome: 'fired',
    reason: 'by the trigger "buy"',
  });
  expect((await run('test --trace --format markdown')).stdout).toContain('not fired  Ads:');
  expect((await run('test --trace --format junit')).stdout).toContain(
    'fired      Sale &#60;b&#62;',
  );
  expect((await run('test --format json')).json().tests[0]).not.toHaveProperty('trace');
});
