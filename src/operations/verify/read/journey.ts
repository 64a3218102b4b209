/** A journey with one container's values, and the secrets, filled in. */
import type { BrowserAction } from '../../../browser/recording.js';
import {
  child,
  entriesOf,
  itemsOf,
  mapEntries,
  textOf,
  type Node,
} from '../../../definition/node.js';
import { error, UserError, type Location, type Problem } from '../../../model/problem.js';
import { fillPlaceholders } from '../../../model/secrets.js';
import type { Target } from '../../../model/target.js';
import { dataOf, valuesOf } from '../../../simulate/scenario/read/scenario.js';
import type { Run } from '../../run.js';
import { ACTIONS } from './schema.js';

export interface Step {
  action: BrowserAction;
  /** `click #buy` */
  label: string;
  at?: Location;
  expect?: Node;
  checksContract: boolean;
}

export interface Journey {
  name: string;
  at?: Location;
  /** It may hold a login. */
  site: URL;
  steps: Step[];
  /** About all the steps together. */
  expect?: Node;
  target?: Target;
  /** For the simulator: the file's `stubs`, then its own. */
  stubs: Node[];
  region?: string;
}

export function pageUrl(text: string, base?: URL, at?: Location): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  const hint = at
    ? 'Give the file a `site`, or pass --site, such as https://shop.example.'
    : 'Write it in full: https://shop.example.';
  throw new UserError(`"${text.replace(/(?<=\/\/).*@/, '')}" is not a page's address.`, hint, at);
}

export const withoutLogin = (url: URL) => url.href.replace(/(?<=^\w+:\/\/)[^/]*@/, '');

function withSecrets(node: Node, run: Run, problems: Problem[]): Node {
  if (node.is === 'map') return mapEntries(node, (one) => withSecrets(one, run, problems));
  if (node.is === 'list')
    return { ...node, items: node.items.map((one) => withSecrets(one, run, problems)) };
  const text = fillPlaceholders(node.text, (name) => {
    const value = run.env[name];
    const hint = `Set ${name} in the environment that runs gtmctl.`;
    if (value) run.hide(new Map([[name, value]]));
    else
      problems.push(error(`The environment variable ${name} is not set, or empty.`, hint, node.at));
    return value;
  });
  return { ...node, text };
}

function labelOf(step: Node): string {
  const [name, details] = entriesOf(step).find(([key]) => ACTIONS.includes(key)) ?? [];
  const fields = name === 'fill' ? entriesOf(details).map(([selector]) => selector) : [];
  const subject = textOf(name === 'push' ? child(details, 'event') : details) ?? fields.join(', ');
  return `${name} ${subject.replace(/(?<=:\/\/)[^/]*@/, '')}`.trim();
}

function actionOf(step: Node, resolve: (load: Node) => URL): BrowserAction {
  const [name = '', details = step] = entriesOf(step).find(([key]) => ACTIONS.includes(key)) ?? [];
  if (name === 'load') return { load: withoutLogin(resolve(details)) };
  if (name !== 'fill') return { [name]: dataOf(details) } as BrowserAction;
  // As typed, for a postcode such as 01067.
  return {
    fill: Object.fromEntries(entriesOf(details).map(([key, one]) => [key, textOf(one) ?? ''])),
  };
}

/** `override` is `--site`. Throws a UserError. */
export function journeyFor(
  written: Node,
  root: Node,
  target: Target | undefined,
  override: URL | undefined,
  run: Run,
): Journey {
  const problems: Problem[] = [];
  const values = valuesOf({ values: target?.values ?? new Map() }, written.at, problems);
  const fill = (node?: Node) => node && withSecrets(values.fill(node), run, problems);
  // Labels come from before the secrets are filled in.
  const labels = itemsOf(child(values.fill(written), 'steps')).map(labelOf);
  const node = fill(written);
  const siteNode = override ? undefined : fill(child(root, 'site'));
  const stubs = [fill(child(root, 'stubs')) ?? [], child(node, 'stubs') ?? []].flat();
  const region = textOf(child(node, 'region') ?? fill(child(root, 'region')));
  if (problems.length > 0) throw new UserError(problems);

  let site = override ?? (siteNode && pageUrl(textOf(siteNode) ?? '', undefined, siteNode.at));
  function resolve(load: Node): URL {
    const url = pageUrl(textOf(load) ?? '', site, load.at);
    site ??= url;
    // An address in full, on the site that `--site` replaces, moves with it.
    const isMoved = override && textOf(child(root, 'site'))?.replace(/\/$/, '') === url.origin;
    return isMoved ? new URL(override.origin + url.href.slice(url.origin.length)) : url;
  }
  const steps = itemsOf(child(node, 'steps')).map((step, index) => ({
    action: actionOf(step, resolve),
    label: labels[index] ?? '',
    at: step.at,
    expect: child(step, 'expect'),
    checksContract: textOf(child(step, 'contract'))?.toLowerCase() !== 'false',
  }));
  const name = textOf(child(node, 'name')) ?? '';
  const expect = child(node, 'expect');
  // The first step is a `load`, so there is a site by now.
  return { name, at: written.at, site: site as URL, steps, expect, target, stubs, region };
}
