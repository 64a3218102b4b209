/** What a definition need not state: its type of container, and the folders and built-ins in use. */
import {
  BUILT_IN_VARIABLES,
  builtInVariablesOf,
  UNNAMED_BUILT_INS,
} from '../../model/built-in-variables.js';
import type { Entities, Entity, Key } from '../../model/entity.js';
import { error, type Problem } from '../../model/problem.js';
import { own } from '../../model/objects.js';
import { referencesOf, resolverOf } from '../../model/references.js';
import { camelCase, didYouMean } from '../../model/text.js';
import { hasOnlyServerTemplates } from '../check/template.js';
import { child, textOf, type Node } from '../node.js';

/** Types of tag and variable that need a browser. */
const WEB_ONLY = ['html', 'gaawe', 'gaawc', 'googtag', 'awct', 'ua', 'v', 'jsm', 'j'];

/** An item of `builtInVariables`: a display name, a type, or `{ type, name }`. */
export function compileBuiltIn(
  node: Node,
  usageContext: string,
  problems: Problem[],
): Entity | undefined {
  const written = textOf(child(node, 'type') ?? node) ?? '';
  const type =
    builtInVariablesOf(usageContext).get(written) ??
    Object.keys(BUILT_IN_VARIABLES).find((one) => BUILT_IN_VARIABLES[one] === written) ??
    camelCase(written);
  const name = textOf(child(node, 'name')) ?? own(BUILT_IN_VARIABLES, type);
  if (name !== undefined || UNNAMED_BUILT_INS.includes(type))
    return { kind: 'builtInVariable', name: name ?? type, type };
  const known = [...Object.entries(BUILT_IN_VARIABLES).flat(), ...UNNAMED_BUILT_INS];
  const hint = didYouMean(written, known) ?? 'Write it as { type, name }.';
  problems.push(error(`Unknown built-in variable "${written}".`, hint, node.at));
  return undefined;
}

/** Each folder and built-in that is used and not declared, with an entity that uses it. */
export function* inferredFrom(entities: Entities, usageContext: string): Generator<[Entity, Key]> {
  const resolve = resolverOf(entities);
  const builtIns = builtInVariablesOf(usageContext);
  for (const [key, entity] of entities) {
    for (const reference of referencesOf(entity)) {
      if (resolve(reference)) continue;
      const { kind, name } = reference;
      const type = kind === 'variable' ? builtIns.get(name) : undefined;
      // `missing:12` is an imported dangling reference. Creating a folder would not fix it.
      if (kind === 'folder' && !name.startsWith('missing:')) yield [{ kind, name }, key];
      else if (type) yield [{ kind: 'builtInVariable', name, type }, key];
    }
  }
}

/** The type of container, for a definition that does not say. */
export function likelyContext(entities: Entities): string {
  const all = [...entities.values()];
  const isServerOnly = ({ kind, type }: Entity) =>
    kind === 'client' || kind === 'transformation' || type?.startsWith('sgtm');
  if (all.some(isServerOnly)) return 'server';
  if (all.some(({ type = '' }) => WEB_ONLY.includes(type))) return 'web';
  const resolve = resolverOf(entities);
  const used = all
    .flatMap(referencesOf)
    .filter((reference) => reference.kind === 'variable' && !resolve(reference));
  const [web, server] = [builtInVariablesOf('web'), builtInVariablesOf('server')];
  const needs = (one: typeof web, other: typeof web) =>
    used.some(({ name }) => one.has(name) && !other.has(name));
  const needsServer = needs(server, web) || hasOnlyServerTemplates(entities);
  return needsServer && !needs(web, server) ? 'server' : 'web';
}
