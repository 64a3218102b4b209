/** Reads a definition's files, each once, and stacks them with their bases. */
import { basename } from 'node:path';
import { LIMITS } from './read/structure.js';
import { getOrAdd } from '../model/objects.js';
import { problemsIn, UserError, type Location, type Problem } from '../model/problem.js';
import { checkFile } from './layer.js';
import { mergeLayers } from './merge.js';
import { child, itemsOf, mapping, textOf, type Mapping, type Node } from './node.js';
import { readDocument, type Document } from './read/document.js';
import { resolvePath } from './read/paths.js';
import { readLayer } from './variants.js';

/** A file, or an item of its `containers`. Containers that share a layer get the same object. */
export interface Layer {
  /** As written. */
  source: Mapping;
  /** Ready to merge. */
  content: Mapping;
  /** For each value that chooses entities, the layer of each text that it may have. */
  variants: readonly { name: string; at: Location; choices: ReadonlyMap<string, Layer> }[];
}

export interface Stack {
  merged: Mapping;
  /** Lowest first. */
  layers: readonly Layer[];
  /** A base that is inherited twice is applied once, or it would undo the layers in between. */
  files: ReadonlySet<string>;
}

export class DefinitionFiles {
  private readonly documents = new Map<string, Promise<Document>>();
  private readonly checked = new Map<string, Mapping>();
  private readonly layers = new Map<Mapping, Map<string, Layer>>();

  constructor(private readonly problems: Problem[]) {}

  document(file: string, from?: Location): Promise<Document> {
    return getOrAdd(this.documents, file, () => readDocument(file, from));
  }

  /** The part of the file that fits the schema. */
  async read(file: string, from?: Location): Promise<Mapping> {
    const { root, problems } = await this.document(file, from);
    return getOrAdd(this.checked, file, () => {
      for (const problem of problems) this.problems.push(problem);
      return checkFile(root, this.problems);
    });
  }

  /** Whether the file was read as a definition or a base. */
  uses(file: string): boolean {
    return this.checked.has(file);
  }

  /** Merges a file's bases, and then the file itself, on top of a stack. */
  async stack(
    source: Mapping,
    bounds: readonly string[],
    below?: Stack,
    chain = [source.at.file],
  ): Promise<Stack> {
    let stack = below ?? { merged: mapping([], source.at), layers: [], files: new Set<string>() };
    const failures: Problem[] = [];
    for (const base of itemsOf(child(source, 'base'))) {
      try {
        stack = await this.stackBase(base, bounds, stack, chain);
      } catch (cause) {
        failures.push(...problemsIn(cause));
      }
    }
    const byBounds = getOrAdd(this.layers, source, () => new Map());
    const context = { bounds, problems: this.problems };
    const layer = getOrAdd(byBounds, bounds.join(), () => readLayer(source, context));
    // Stop here: with a base missing, most later errors would be false.
    if (failures.length > 0) throw new UserError(failures);
    const merged = mergeLayers(stack.merged, layer.content);
    return { merged, layers: [...stack.layers, layer], files: stack.files };
  }

  private async stackBase(base: Node, bounds: readonly string[], below: Stack, chain: string[]) {
    const { at } = base;
    const file = resolvePath(textOf(base) ?? '', at, bounds);
    if (chain.includes(file)) {
      const cycle = [...chain.slice(chain.indexOf(file)), file].map((step) => basename(step));
      throw new UserError(
        `These bases form a cycle: ${cycle.join(' → ')}.`,
        'Remove one `base`.',
        at,
      );
    }
    if (chain.length > LIMITS.baseDepth) {
      throw new UserError(
        `Bases nest past the limit of ${LIMITS.baseDepth} levels.`,
        'Join some of them.',
        at,
      );
    }
    if (below.files.has(file)) return below;
    const files = new Set(below.files).add(file);
    return this.stack(await this.read(file, at), bounds, { ...below, files }, [...chain, file]);
  }
}
