/** What fires what, as Mermaid flowcharts. Names appear only in escaped labels, never as ids. */
import { getOrAdd } from '../../model/objects.js';
import { isBuiltInTrigger, referencedTrigger } from '../../model/built-ins.js';
import { keyOf, ofKind, type Entity, type Key } from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import type { Target } from '../../model/target.js';
import { codeBlock, mermaidLabel } from '../format/markdown.js';

type Edge = [from: Key, arrow: string, to: Key];

/** Mermaid refuses 500 edges, and nobody can follow that many. */
const EDGES_PER_GRAPH = 50;

/** For each trigger, the tags that it fires, directly or through a trigger group. */
export function tagsByTrigger({ entities }: Target): Map<Entity, string[]> {
  const found = new Map<Entity, string[]>();
  for (const { name, paused, firingTriggers = [] } of ofKind(entities, 'tag')) {
    const triggers = firingTriggers
      .filter((one) => !paused && !isBuiltInTrigger(one))
      .map(triggerKey);
    const queue = new Set(triggers);
    for (const key of queue) {
      const trigger = entities.get(key);
      if (!trigger) continue;
      getOrAdd(found, trigger, () => []).push(name);
      for (const member of membersOf(trigger)) queue.add(member);
    }
  }
  return found;
}

const triggerKey = (reference: string): Key => `trigger:${referencedTrigger(reference)}`;

function membersOf(trigger: Entity): Key[] {
  const members = trigger.parameter?.triggerIds;
  if (members?.type !== 'list') return [];
  return members.list.flatMap((member) => ('value' in member ? triggerKey(member.value) : []));
}

function edgesOf(entity: Entity): Edge[] {
  const { firingTriggers = [], blockingTriggers = [], setupTag, teardownTag, paused } = entity;
  const key = keyOf(entity);
  if (paused) return [];
  const edges = [
    ...membersOf(entity).map((member): Edge => [member, '-->|member|', key]),
    ...firingTriggers.map((trigger): Edge => [triggerKey(trigger), '-->', key]),
    ...blockingTriggers.map((trigger): Edge => [triggerKey(trigger), '-.->|blocks|', key]),
  ];
  if (setupTag) edges.push([`tag:${setupTag.tagName}`, '==>|runs before|', key]);
  if (teardownTag) edges.push([key, '==>|runs before|', `tag:${teardownTag.tagName}`]);
  return edges;
}

function flowchart(edges: readonly Edge[]): string {
  const ids = new Map<Key, string>();
  const idOf = (key: Key) => getOrAdd(ids, key, () => `n${ids.size}`);
  const arrows = edges.map(([from, arrow, to]) => `  ${idOf(from)} ${arrow} ${idOf(to)}`);
  const nodes = Array.from(ids, ([key, id]) => {
    const { kind, name } = parseKey(key);
    return kind === 'tag' ? `  ${id}[${mermaidLabel(name)}]` : `  ${id}([${mermaidLabel(name)}])`;
  });
  return codeBlock(['flowchart LR', ...nodes, ...arrows].join('\n'), 'mermaid');
}

/** A legend and the graphs, with the edges of all the targets. Nothing when there is no edge. */
export function firingGraphs(targets: readonly Target[]): string[] {
  const all = targets.flatMap(({ entities }) => [...entities.values()].flatMap(edgesOf));
  const edges = [...new Map(all.map((edge) => [edge.join('\n'), edge])).values()];
  const graphs = Array.from({ length: Math.ceil(edges.length / EDGES_PER_GRAPH) }, (_, index) =>
    flowchart(edges.slice(index * EDGES_PER_GRAPH, (index + 1) * EDGES_PER_GRAPH)),
  );
  const legend = 'Rounded boxes are triggers, and square ones are tags. Paused tags are left out.';
  return graphs.length > 0 ? [legend, ...graphs] : [];
}
