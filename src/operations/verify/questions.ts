/** What the simulator cannot know, and so asks of the real page. */
import type { Probe, Questions } from '../../browser/recording.js';
import { ofKind, type Entity } from '../../model/entity.js';
import { parameterText } from '../../model/parameter.js';
import type { Target } from '../../model/target.js';

const READS_PAGE = /\b(document|window|navigator|screen|jQuery|(local|session)Storage)\b|\$\(/;
/** It needs the container, or running it at every event would change the page. */
const NEEDS_MORE =
  /\{\{|dataLayer|google_tag|\.\w+\s*(\+\+|[+-]?=(?!=))|\b(setItem|removeItem|append\w*|push|click|addEventListener|sendBeacon|fetch)\s*\(|return\s+function/;

function probeOf(variable: Entity, runsCode: boolean): Probe[] {
  const { name, type } = variable;
  const field = (key: string) => parameterText(variable, key) ?? '';
  if (type === 'jsm') {
    const code = field('javascript');
    return runsCode && READS_PAGE.test(code) && !NEEDS_MORE.test(code) ? [{ name, code }] : [];
  }
  if (JSON.stringify(variable.parameter ?? {}).includes('{{')) return [];
  if (type === 'j')
    return /^(window\.)?(dataLayer|google_tag)/.test(field('name'))
      ? []
      : [{ name, global: field('name') }];
  if (type === 'k')
    return [{ name, cookie: field('name'), decode: field('decodeCookie') === 'true' }];
  if (type !== 'd') return [];
  const attribute = field('attributeName') || undefined;
  return field('selectorType') === 'CSS' || !field('elementId')
    ? [{ name, selector: field('elementSelector'), attribute }]
    : [{ name, elementId: field('elementId'), attribute }];
}

/** `runsCode`: the real container is held back, so the page can run a variable's code in its place. */
export function questionsOf(targets: readonly Target[], runsCode: boolean): Questions {
  const all = (kind: 'variable' | 'trigger') =>
    targets.flatMap(({ entities }) => ofKind(entities, kind));
  // Containers may differ in what a name means, so a probe goes by its container too.
  const probes = targets.flatMap((target) =>
    ofKind(target.entities, 'variable')
      .flatMap((variable) => probeOf(variable, runsCode))
      .map((probe) => ({ ...probe, name: probePrefix(target) + probe.name })),
  );
  const selectors = all('trigger')
    .flatMap(({ filter = [], autoEventFilter = [] }) => [...filter, ...autoEventFilter])
    .flatMap(({ type, arg1 }) => (type === 'cssSelector' ? arg1 : []));
  return { probes, selectors: [...new Set(selectors)] };
}

export const probePrefix = ({ id = '' }: Target) => `${id}:`;
