/** Pairs the journeys of a file with the containers that they run on. */
import { child, itemsOf, textOf, type Node } from '../../../definition/node.js';
import { selectTargets } from '../../../definition/select.js';
import { error, UserError, type Problem } from '../../../model/problem.js';
import { matchesContainer, type Target } from '../../../model/target.js';
import { didYouMean } from '../../../model/text.js';
import { groupBy } from '../../../report/format/group-by.js';
import { namesIn, unknownNames } from '../../../simulate/scenario/read/names.js';
import { isListed } from '../../../simulate/scenario/read/scenario.js';
import { Suites } from '../../../simulate/scenario/read/suites.js';
import type { Run } from '../../run.js';
import { unknownVendor } from '../judge/hits.js';
import { TAG_KEYS } from '../judge/tags.js';
import { hostOf, type JourneyFile } from './file.js';
import { journeyFor, type Journey } from './journey.js';

/** One visit to a site. Containers that would make the same visit share it: the page says which it loads. */
export type Visit = [Journey, ...Journey[]];

export interface Suite {
  visits: Visit[];
  allow: string[];
}

interface Selection {
  site?: URL;
  containers: readonly string[];
  simulate: boolean;
}

const NO_DEFINITION = 'Add `definition:` with its path, from this file.';

function unknownContainers(nodes: readonly Node[], targets: readonly Target[]): Problem[] {
  const known = targets.flatMap(({ id, name }) => [id ?? [], name ?? []].flat());
  return nodes
    .flatMap((node) => namesIn(child(node, 'containers')))
    .filter(([name]) => !targets.some((target) => matchesContainer(target, name)))
    .map(([name, at]) =>
      error(`The definition has no web container "${name}".`, didYouMean(name, known), at),
    );
}

function problemsOf(journey: Journey, targets: readonly Target[]): Problem[] {
  const expects = [...journey.steps.map(({ expect }) => expect), journey.expect];
  const vendors = expects.flatMap((one) => itemsOf(child(one, 'hits')).flatMap(unknownVendor));
  if (journey.target)
    return [...vendors, ...unknownNames({ ...journey, inherited: false }, targets)];
  const [onTags] = expects.flatMap((one) => TAG_KEYS.flatMap((key) => child(one, key) ?? []));
  const message = 'An expectation on tags needs a definition, and this file has none.';
  return [...vendors, ...(onTags ? [error(message, NO_DEFINITION, onTags.at)] : [])];
}

export async function suiteOf(
  { root, definition }: JourneyFile,
  selection: Selection,
  run: Run,
): Promise<Suite> {
  const { site, containers, simulate } = selection;
  if (simulate && !definition)
    throw new UserError(
      '--simulate needs a definition, and this file has none.',
      NO_DEFINITION,
      root.at,
    );
  const all = definition
    ? await run.once('loader', () => new Suites(run)).targetsOf(definition)
    : [];
  const targets = all.filter(({ usageContext }) => usageContext === 'web');
  if (definition && targets.length === 0)
    throw new UserError(
      'The definition has no web container.',
      'Only those run in a browser.',
      root.at,
    );

  const nodes = itemsOf(child(root, 'journeys'));
  // Another file's definition may be the one that has the container.
  const wanted = containers.filter((one) =>
    targets.some((target) => !target.id || matchesContainer(target, one)),
  );
  const picked = wanted.length > 0 || containers.length === 0 ? selectTargets(targets, wanted) : [];
  const visits = nodes.flatMap((node) => {
    const listed = picked.filter((target) => isListed(root, target) && isListed(node, target));
    const journeys = (definition ? listed : [undefined]).map((one) =>
      journeyFor(node, root, one, site, run),
    );
    return groupBy(journeys, ({ steps }) => JSON.stringify(steps.map(({ action }) => action)));
  });

  const problems = [
    ...unknownContainers([root, ...nodes], targets),
    ...visits.flat().flatMap((journey) => problemsOf(journey, targets)),
  ];
  const distinct = new Map(problems.map((one) => [JSON.stringify(one), one]));
  if (distinct.size > 0) throw new UserError([...distinct.values()]);
  const allow = itemsOf(child(root, 'allow')).map((one) => hostOf(textOf(one) ?? '', one.at));
  return { visits, allow };
}
