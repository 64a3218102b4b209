/** A fully merged definition becomes a target. */
import { triggerReference } from '../../model/built-ins.js';
import { keyOf, type Entity, type Key } from '../../model/entity.js';
import { KIND_NAMES, KINDS, label, parseKey } from '../../model/kinds.js';
import { error, warning, type Problem } from '../../model/problem.js';
import { own } from '../../model/objects.js';
import type { Declaration, Environment, Target } from '../../model/target.js';
import { didYouMean } from '../../model/text.js';
import {
  child,
  entriesOf,
  isTrue,
  itemsOf,
  nodeAt,
  textOf,
  textsOf,
  type Mapping,
  type Node,
} from '../node.js';
import type { Ownership } from '../ownership.js';
import { identityField, identityOf, LISTED_KINDS } from '../schema.js';
import type { Values } from '../values.js';
import type { CompileContext } from './entity.js';
import { compileBuiltIn, inferredFrom, likelyContext } from './inferred.js';
import { compileCached, withDefaults, type EntityNodes } from './cache.js';

function readEntities(definition: Mapping, values: Values, problems: Problem[]) {
  const declared = new Map<Key, EntityNodes>();
  const removed = new Map<Key, Node>();
  for (const kind of LISTED_KINDS) {
    const defaults = child(child(definition, 'defaults'), KINDS[kind].list);
    for (const [, node] of entriesOf(child(definition, KINDS[kind].list))) {
      const written = child(node, identityField(kind)) ?? node;
      const inName = new Set<string>();
      const name = identityOf(kind, textOf(values.fill(written, inName)) ?? '');
      const key = keyOf({ kind, name });
      if (inName.size > 0) {
        const message = 'A name cannot hold ${env:…}: names are shown in every plan.';
        problems.push(error(message, 'Use a value instead.', written.at));
      }
      const first = declared.get(key);
      if (first) {
        const message = `Duplicate name: ${label(first)} is also on line ${first.merged.at.line}.`;
        problems.push(error(message, 'Rename one of them.', node.at));
      }
      const merged = defaults ? withDefaults(defaults, node, kind) : node;
      const secrets = new Set<string>();
      if (isTrue(child(node, 'remove'))) removed.set(key, node);
      else declared.set(key, { kind, name, merged, filled: values.fill(merged, secrets), secrets });
    }
  }
  // A market may remove `Pixel DE`, which its base calls `Pixel ${market}`.
  for (const key of removed.keys()) declared.delete(key);
  return { declared, removed };
}

/** The model's names for what a definition may write another way. */
const MODEL_NAMES: Record<string, string> = {
  event: 'customEventFilter',
  consentSettings: 'consent',
  triggers: 'parameter.triggerIds',
  file: 'templateData',
};

function declarationOf({ filled, secrets }: EntityNodes): Declaration {
  const [renamedFrom, ...earlierNames] = textsOf(child(filled, 'renamedFrom'));
  const ignoreChanges = textsOf(child(filled, 'ignoreChanges')).map(
    (path) => own(MODEL_NAMES, path) ?? path,
  );
  const exempt = entriesOf(child(filled, 'exempt')).map(
    ([rule, reason]) => [rule, textOf(reason) ?? ''] as const,
  );
  const file = textOf(child(filled, 'file'));
  return {
    at: filled.at,
    ...(renamedFrom !== undefined && { renamedFrom }),
    ...(earlierNames.length > 0 && { earlierNames }),
    ...(ignoreChanges.length > 0 && { ignoreChanges }),
    ...(secrets.size > 0 && { secrets: [...secrets] }),
    ...(exempt.length > 0 && { exempt: Object.fromEntries(exempt) }),
    ...(file && { file }),
  };
}

function keyPatterns(node: Node | undefined, problems: Problem[]): string[] {
  return itemsOf(node).flatMap((item) => {
    const pattern = textOf(item) ?? '';
    if (parseKey(pattern) || pattern.startsWith('*')) return [pattern];
    const hint =
      didYouMean(pattern.split(':')[0] ?? '', KIND_NAMES) ?? 'Write it as "tag:Agency - *".';
    problems.push(error(`"${pattern}" does not start with a kind and a colon.`, hint, item.at));
    return [];
  });
}

function environmentsOf(node: Node | undefined): Environment[] {
  return entriesOf(node)
    .filter(([, item]) => !isTrue(child(item, 'remove')))
    .map(([name, item]) => ({
      name,
      url: textOf(child(item, 'url')),
      description: textOf(child(item, 'description')),
    }));
}

export function compileTarget(
  identity: Pick<Target, 'id' | 'name' | 'file' | 'bases'> & Ownership,
  definition: Mapping,
  values: Values,
  problems: Problem[],
): Target {
  const { declared, removed } = readEntities(definition, values, problems);
  const context: CompileContext = {
    problems,
    trigger: (name) =>
      declared.has(`trigger:${name}`)
        ? triggerReference(name)
        : name.replace(/^builtIn:(?!\d+$)/, ''),
  };
  const entities = new Map<Key, Entity>();
  const declarations = new Map<Key, Declaration>();
  const nodes = new Map<Key, Node>();
  function add(entity: Entity, declaration: Declaration) {
    entities.set(keyOf(entity), entity);
    declarations.set(keyOf(entity), declaration);
  }
  /** A top-level key with its values filled in. Secrets are rejected: only entities mask them. */
  function setting(key: string): Node | undefined {
    const [node, secrets] = [child(definition, key), new Set<string>()];
    const filled = node && values.fill(node, secrets);
    if (secrets.size > 0)
      problems.push(error(`"${key}" cannot hold \${env:…}.`, 'Use a value instead.', node?.at));
    return filled;
  }

  for (const [key, entityNodes] of declared) {
    add(compileCached(entityNodes, context), declarationOf(entityNodes));
    nodes.set(key, entityNodes.merged);
  }
  const usageContext = textOf(child(definition, 'usageContext')) ?? likelyContext(entities);
  for (const item of itemsOf(setting('builtInVariables'))) {
    const builtIn = compileBuiltIn(item, usageContext, problems);
    if (builtIn) add(builtIn, { at: item.at });
  }
  for (const [entity, user] of [...inferredFrom(entities, usageContext)]) {
    const at = declarations.get(user)?.at ?? definition.at;
    if (!entities.has(keyOf(entity)) && !removed.has(keyOf(entity)))
      add(entity, { at, inferred: true });
  }
  for (const [key, node] of removed) {
    // Inherited entities bring their type along; without one, the name matched nothing.
    const { kind, name } = parseKey(key);
    if (child(node, 'type') ?? child(node, 'template')) continue;
    const names = [...declared.values()].filter((one) => one.kind === kind).map((one) => one.name);
    const hint = didYouMean(name, names);
    const message = `No base has the ${label({ kind, name })} that is removed here.`;
    if (hint) problems.push(warning(message, hint, node.at));
  }

  const prune = child(definition, 'prune');
  if (textOf(prune) === 'owned' && identity.owner === undefined) {
    const hint =
      'Add `owner: NAME` to the file that names the container. No other definition may use that name.';
    problems.push(error('`prune: owned` needs an `owner`.', hint, prune?.at));
  }

  const target: Omit<Target, 'values'> = {
    ...identity,
    usageContext,
    entities,
    declarations,
    remove: [...removed.keys()],
    prune: isTrue(prune),
    pruneOwned: textOf(prune) === 'owned',
    onDrift: textOf(child(definition, 'onDrift')) as Target['onDrift'],
    ignore: keyPatterns(setting('ignore'), problems),
    serverAdded: textOf(child(definition, 'serverAdded')) === 'keep' ? 'keep' : 'remove',
    environments: environmentsOf(setting('environments')),
    importedFaults: keyPatterns(setting('importedFaults'), problems),
    rules: textOf(child(definition, 'rules')),
    contract: textOf(child(definition, 'contract')),
    baseline: textOf(child(definition, 'baseline')),
    locate: locator(nodes, declarations),
  };
  values.finish();
  return { ...target, values: values.texts() };
}

/** Separate from compileTarget, so that the closure does not keep its trees in memory. */
function locator(
  nodes: ReadonlyMap<Key, Node>,
  declarations: Target['declarations'],
): Target['locate'] {
  return (key, path = [], line) => {
    const node = nodes.get(key);
    if (!node) return declarations.get(key)?.at;
    const alias = ['event', 'consentSettings'].find((name) => MODEL_NAMES[name] === path[0]);
    const written = alias && child(node, alias);
    if (written) return written.at;
    if (path[1] === 'triggerIds' && child(node, 'triggers'))
      return nodeAt(node, ['triggers', ...path.slice(2)]).at;
    const found = nodeAt(node, path);
    const starts = 'starts' in found && found.starts;
    return line && starts ? { ...starts, line: starts.line + line - 1 } : found.at;
  };
}
