/** `loadOrder`: the containers that a scenario's pages load, first to last. */
import { child, itemsOf, textOf, type Node } from '../../../definition/node.js';
import { boundsOf, resolvePath } from '../../../definition/read/paths.js';
import type { Entities } from '../../../model/entity.js';
import { UserError } from '../../../model/problem.js';
import { matchesContainer, targetLabel, type Target } from '../../../model/target.js';
import { didYouMean, listOf } from '../../../model/text.js';
import type { WrittenScenario } from './file.js';

/** `self` is the container under test. */
export type LoadOrder = readonly (Target | 'self')[];

interface Sources {
  /** The targets of the definition under test. */
  siblings: readonly Target[];
  cwd: string;
  targetsOf(definition: string): Promise<Target[]>;
}

/** `agency.yaml`, or `agency.yaml#DE` for one of its containers. */
const DEFINITION = /^(.+\.(?:ya?ml|jsonc?))(?:#(.+))?$/i;

async function resolveItem(item: Node, sources: Sources): Promise<Target | 'self'> {
  const written = textOf(item) ?? '';
  if (written === 'self') return written;
  const [, path, name = path ? undefined : written] = DEFINITION.exec(written) ?? [];
  const file = path && resolvePath(path, item.at, boundsOf(item.at.file, sources.cwd));
  const isOther = file && file !== sources.siblings[0]?.file;
  const targets = isOther ? await sources.targetsOf(file) : sources.siblings;
  const [found, second] = targets.filter((one) => !name || matchesContainer(one, name));
  if (found && !second) return found;
  const labels = listOf(targets.map(targetLabel));
  if (!name) {
    const hint = `Write "${written}#NAME", with the id or name of one of ${labels}.`;
    throw new UserError(`"${written}" does not have just one container.`, hint, item.at);
  }
  const known = targets.flatMap((one) => [one.id ?? [], one.name ?? []].flat());
  const hint = didYouMean(name, known) ?? `It has ${labels}. Name another definition by its path.`;
  throw new UserError(`The definition has no container "${name}".`, hint, item.at);
}

/** The scenario as it runs on one of the siblings: not at all, if its pages do not load that one. */
export async function withLoadOrder(
  scenario: WrittenScenario,
  target: Target,
  sources: Sources,
): Promise<WrittenScenario[]> {
  const list = child(scenario.node, 'loadOrder') ?? child(scenario.root, 'loadOrder');
  if (!list) return [scenario];
  const items: (Target | 'self')[] = [];
  for (const item of itemsOf(list)) items.push(await resolveItem(item, sources));
  if (!items.some((item) => item === 'self' || sources.siblings.includes(item))) {
    const hint = 'Add `self` where the container under test loads.';
    throw new UserError('`loadOrder` has no container of this definition.', hint, list.at);
  }
  // As on a real page, a container that is named twice loads once.
  const loadOrder = [...new Set(items.map((item) => (item === target ? 'self' : item)))];
  return loadOrder.includes('self') ? [{ ...scenario, loadOrder }] : [];
}

export const otherContainers = ({ loadOrder = [] }: WrittenScenario) =>
  loadOrder.filter((item) => item !== 'self');

/** The entities of all the page's containers. Where names are the same, `own` wins. */
export const pageEntities = (scenario: WrittenScenario, own: Entities): Entities =>
  new Map([...otherContainers(scenario).flatMap(({ entities }) => [...entities]), ...own]);
