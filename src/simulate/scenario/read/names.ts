/** The names in a scenario. An unknown name is an error: otherwise `notFired` would pass on a typo. */
import { child, itemsOf, textOf, type Node } from '../../../definition/node.js';
import { ofKind } from '../../../model/entity.js';
import { error, type Location, type Problem } from '../../../model/problem.js';
import type { Target } from '../../../model/target.js';
import { didYouMean } from '../../../model/text.js';
import type { Scenario } from './scenario.js';

type NameAt = [name: string, at: Location];

export const pairsOf = (node: Node | undefined) => (node?.is === 'map' ? [...node.entries] : []);
const keysIn = (node?: Node) => pairsOf(node).map(([key, { at }]): NameAt => [key, at]);
export const namesIn = (node?: Node) =>
  itemsOf(node).map((item): NameAt => [textOf(item) ?? '', item.at]);

function namesOf({ entities }: Target, kind: 'tag' | 'variable'): string[] {
  const builtIns = kind === 'variable' ? ofKind(entities, 'builtInVariable') : [];
  return [...ofKind(entities, kind), ...builtIns].map(({ name }) => name);
}

/** Old name → new name. */
export function renamesOf({ declarations, entities }: Target, kind: 'tag' | 'variable') {
  return new Map(
    [...declarations].flatMap(([key, { renamedFrom }]) => {
      const entity = entities.get(key);
      return entity?.kind === kind && renamedFrom ? [[renamedFrom, entity.name] as const] : [];
    }),
  );
}

type Naming = Pick<Scenario, 'expect' | 'stubs' | 'inherited'> & {
  steps: readonly { expect?: Node; stubs?: Node }[];
};

/** A name may come from any target, since a scenario runs on all of a definition's containers. */
export function unknownNames(scenario: Naming, targets: readonly Target[]): Problem[] {
  const expects = [...scenario.steps.map(({ expect }) => expect), scenario.expect];
  const used = {
    tag: [
      ...scenario.stubs.flatMap((stubs) => keysIn(child(stubs, 'tags'))),
      ...expects.flatMap((expect) => [
        ...['fired', 'notFired', 'only'].flatMap((key) => namesIn(child(expect, key))),
        ...['times', 'sends'].flatMap((key) => keysIn(child(expect, key))),
        ...itemsOf(child(expect, 'requests')).flatMap((one) => namesIn(child(one, 'tag'))),
      ]),
    ],
    variable: [...scenario.stubs, ...scenario.steps.map(({ stubs }) => stubs), ...expects].flatMap(
      (one) => keysIn(child(one, 'variables')),
    ),
  };
  return (['tag', 'variable'] as const).flatMap((kind) => {
    const names = new Set(targets.flatMap((target) => namesOf(target, kind)));
    const isRemoved = (name: string) =>
      targets.some(({ remove }) => remove.includes(`${kind}:${name}`));
    return used[kind]
      .filter(([name]) => !names.has(name) && !isRemoved(name))
      .flatMap(([name, at]) => {
        const now = targets.map((target) => renamesOf(target, kind).get(name)).find(Boolean);
        if (now && scenario.inherited && kind === 'tag') return [];
        const hint = now ? `It is now "${now}".` : didYouMean(name, names);
        const message = `No ${kind} is named "${name}".`;
        return error(message, hint ?? 'Use its name in the definition.', at);
      });
  });
}
