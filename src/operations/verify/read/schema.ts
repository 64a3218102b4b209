/** The schema of a journey file. */
import { z } from 'zod';
import * as scenario from '../../../simulate/scenario/read/schema.js';

const text = z.union([z.string(), z.number(), z.boolean()], { error: 'text' });
const data = z.record(z.string(), z.unknown());
const oneOrList = (item: z.ZodType, error: string) => z.union([z.array(item), item], { error });

const actions = {
  load: z.string().min(1),
  banner: z.string().pipe(z.enum(['accept', 'reject'])),
  fill: z.record(z.string(), text),
  click: z.string().min(1),
  push: scenario.actions.push,
  scroll: scenario.actions.scroll,
  wait: z.int().min(0).max(60_000),
};

export const ACTIONS = Object.keys(actions);

const hit = z.strictObject({
  vendor: z.string(),
  event: text.optional(),
  id: text.optional(),
  url: z.string().optional(),
  params: data.optional(),
  consent: scenario.expect.shape.consent,
  times: z.int().min(0).optional(),
});

const expect = scenario.expect.extend({
  pushed: z.array(data).optional(),
  hits: z.array(hit).optional(),
  noTracking: z.literal(true).optional(),
});

const settings = scenario.settings.pick({ containers: true, region: true, stubs: true });

const journey = settings.extend({
  name: text,
  steps: z.array(z.strictObject({ ...actions, expect, contract: z.boolean() }).partial()).min(1),
  expect: expect.optional(),
});

export const journeyFileSchema = settings.extend({
  $schema: z.string().optional(),
  formatVersion: z.literal(1).optional(),
  definition: z.string().optional(),
  site: z.string().optional(),
  allow: oneOrList(z.string(), 'a host or a list of hosts').optional(),
  journeys: z.array(journey).min(1),
});
