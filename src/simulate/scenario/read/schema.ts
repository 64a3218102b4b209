/** The schema of a scenario file. */
import { z } from 'zod';

const text = z.union([z.string(), z.number(), z.boolean()], { error: 'text' });
const texts = z.union([z.array(text), text], { error: 'a name or a list of names' });
const mapOf = (value: z.ZodType) => z.record(z.string(), value);
const data = mapOf(z.unknown());
const count = z.int().min(0);
/** Checks for text first, so that a wrong word and a wrong type get different errors. */
const oneOf = (...words: [string, ...string[]]) => z.string().pipe(z.enum(words));
const state = oneOf('granted', 'denied');
/** A `${name}` is filled in later, and fails its expectation if it is neither state. */
const placeholder = z.string().regex(/^\$\{[^}]+\}$/, 'write granted, denied or a ${value}');
const expectedState = z.union([state, placeholder], { error: 'granted or denied' });
const textOr = (shape: z.ZodRawShape) =>
  z.union([z.string(), z.strictObject(shape)], { error: 'an address or a map' });

const element = z
  .strictObject({
    tag: text,
    id: text,
    classes: texts,
    text,
    url: text,
    target: text,
    attributes: mapOf(text),
    matches: mapOf(z.boolean()),
  })
  .partial();

const message = z.union([data, z.array(z.unknown())], { error: 'a map' });

export const actions = {
  load: textOr({
    url: z.string(),
    referrer: z.string().optional(),
    title: text.optional(),
    cookies: mapOf(text).optional(),
    localStorage: mapOf(text).optional(),
    globals: data.optional(),
    dataLayer: z.array(message).optional(),
  }),
  push: message,
  gtag: z.array(z.unknown()).min(1),
  consent: mapOf(state),
  click: element.extend({ link: element.optional() }),
  submit: element,
  history: textOr({
    url: z.string(),
    source: oneOf('pushState', 'replaceState', 'popstate', 'hashchange').optional(),
    state: z.unknown().optional(),
  }),
  scroll: z.number().min(0).max(100),
  wait: count,
};

export const ACTIONS = Object.keys(actions);

export const expect = z
  .strictObject({
    fired: texts,
    notFired: texts,
    only: texts,
    times: mapOf(count),
    sends: mapOf(z.union([data, z.array(data).min(1)], { error: 'a map, or a list of maps' })),
    consent: mapOf(expectedState),
    variables: data,
    requests: z.array(
      z.strictObject({
        url: z.string(),
        query: data.optional(),
        tag: text.optional(),
        times: count.optional(),
      }),
    ),
  })
  .partial();

/** A file gives these for all of its scenarios, and a scenario for itself. */
export const settings = z
  .strictObject({
    containers: texts,
    region: z.string(),
    now: z.string(),
    containerVersion: text,
    stubs: z.strictObject({ variables: data, tags: mapOf(oneOf('success', 'failure')) }).partial(),
  })
  .partial();

const loadOrder = z.array(text).min(1).optional();

const stubs = z.strictObject({ variables: data });

const scenario = settings.extend({
  name: text,
  when: mapOf(text).optional(),
  loadOrder,
  steps: z
    .array(z.strictObject({ ...actions, expect, stubs, contract: z.boolean() }).partial())
    .min(1),
  expect: expect.optional(),
});

export const scenarioFileSchema = settings.extend({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).optional(),
  definition: z.string().optional(),
  overrides: mapOf(text).optional(),
  include: texts.optional(),
  loadOrder,
  scenarios: z.array(scenario).optional(),
});
