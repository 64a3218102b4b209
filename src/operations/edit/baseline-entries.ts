import type { Edits } from '../../definition/edit/edits.js';
import { child, itemsOf, textOf, textsOf, type Node } from '../../definition/node.js';
import { matchesContainer, type Target } from '../../model/target.js';

interface BaselineEntry {
  node: Node;
  entity?: string;
  /** The containers that it applies to. */
  targets: Target[];
}

/** The entries of each baseline file that the containers name. */
export function baselineEntries(
  edits: Edits,
  targets: readonly Target[],
): Map<string, BaselineEntry[]> {
  const files = new Set(
    targets.flatMap(({ baseline }) => (baseline && edits.exists(baseline) ? baseline : [])),
  );
  const entriesOf = (file: string) =>
    itemsOf(child(edits.document(file).root, 'findings')).map((node) => {
      const listed = textsOf(child(node, 'containers'));
      const applies = (target: Target) =>
        target.baseline === file &&
        (listed.length === 0 || listed.some((name) => matchesContainer(target, name)));
      return { node, entity: textOf(child(node, 'entity')), targets: targets.filter(applies) };
    });
  return new Map(Array.from(files, (file) => [file, entriesOf(file)]));
}
