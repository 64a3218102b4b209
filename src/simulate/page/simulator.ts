/**
 * Replays a visit against a web container. The whole simulator is guest code (./guest), because
 * any part of it may run a user's script or regular expression.
 */
import { ofKind, type Entities } from '../../model/entity.js';
import { moduleUrl } from '../../model/package-files.js';
import { parseTemplate } from '../../model/template.js';
import { findResources } from '../../scripting/html.js';
import { matchSelector } from '../../scripting/selector.js';
import { createRealm, LimitError } from '../sandbox/realm.js';
import { compileTemplate } from '../template/compile.js';
import { hostServices } from '../template/host-services.js';
import type { Host } from './guest/state.js';
import { scriptEffects, templateEffects } from './effects.js';
import { splitHtml, splitJavaScript } from './scripts.js';
import type { StepTrace, Trace, Visit } from './visit.js';

type Guest = typeof import('./guest/browser.js');

export const NO_ID = 'GTM-XXXXXXX';

export interface PageContainer {
  entities: Entities;
  id?: string;
}

function hostOf(entities: Entities, running: Host['running']): Host {
  const templates = new Map(ofKind(entities, 'template').map((one) => [one.name, one]));
  return {
    ...hostServices,
    resolveUrl: (text, base) => (URL.canParse(text, base) ? new URL(text, base).href : text),
    findResources,
    matchSelector,
    splitHtml,
    splitJavaScript,
    scriptEffects,
    template(name) {
      const text = templates.get(name)?.templateData;
      if (!text) return undefined;
      const template = parseTemplate(text);
      return { compiled: compileTemplate(template), effects: templateEffects(template) };
    },
    running,
  };
}

type Simulate = (visit: Visit) => Promise<Trace>;

/** Each visit starts with a clean browser. Errors in the container or the visit go in the trace. */
export function simulator(entities: Entities, id?: string): Simulate {
  return pageSimulator([{ entities, id }]);
}

/** For pages that load several containers, in this order, on one data layer. */
export function pageSimulator(containers: readonly PageContainer[]): Simulate {
  let running = '';

  async function open() {
    const realm = await createRealm();
    const guest = realm.load<Guest>(moduleUrl('simulate/page/guest/browser.js'));
    return guest.openBrowser(
      containers.map(({ entities, id = NO_ID }) => ({
        entities: [...entities.values()].filter(({ kind }) => kind !== 'template'),
        id,
        host: hostOf(entities, (label) => void (running = label)),
      })),
    );
  }

  let browser: Awaited<ReturnType<typeof open>> | undefined;
  return async ({ steps, ...settings }) => {
    const done: StepTrace[] = [];
    browser ??= await open();
    try {
      browser.begin(settings);
      for (const step of steps) {
        running = '';
        done.push(browser.perform(step));
      }
      return { steps: done };
    } catch (error) {
      browser = undefined;
      const where = error instanceof LimitError && running ? ` It was in ${running}.` : '';
      return { steps: done, stopped: (error as Error).message + where };
    }
  };
}
