/** The sources of an `import` as containers to write: each with its own name, and no known secret. */
import { basename, extname } from 'node:path';
import type { Original } from '../../definition/import/container.js';
import { envVariableName } from '../../definition/import/layout.js';
import { secretsIn } from '../../deploy/record/secrets.js';
import { unreadParts } from '../../gtm/export-file.js';
import { readSnapshot } from '../../gtm/wire/read.js';
import type { Entity, Path } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import { own } from '../../model/objects.js';
import { concealer, placeholder } from '../../model/secrets.js';
import { containerId } from '../../model/target.js';
import { plural } from '../../model/text.js';
import { walkEntity } from '../../model/walk.js';
import type { Leaf } from '../../plan/leaf.js';
import { leavesOf } from '../../plan/leaves.js';
import type { Version } from '../sources/version.js';

const PROBE = 'gtmctl0probe';

function replacing(entity: Entity, replace: (text: string, path: Path) => string): Entity {
  return walkEntity(entity, { text: replace, prose: replace });
}

/**
 * Notes name a secret's place as a plan shows it, and not where in a text or a list it stands. So
 * each text that shows in such a place is replaced whole; a probe tells which those are.
 */
function withoutSecrets(
  entity: Entity,
  fields: readonly string[],
  nameFor: (wanted: string) => string,
): Entity {
  const shown = (one: Entity) =>
    [...leavesOf(one).values()].filter(({ path }) => fields.includes(path.join('.')));
  if (entity.kind === 'template' && shown(entity).length > 0) {
    throw new UserError(
      `The code of the ${label(entity)} was deployed with a secret in it.`,
      'Use the definition that deployed it: an import cannot tell the secret from the code.',
    );
  }
  return replacing(entity, (text, path) => {
    if (/^(\{\{[^{}]+\}\})?$/.test(text)) return text;
    const probed = replacing(entity, (other, at) =>
      at.join('\0') === path.join('\0') && other === text ? PROBE : other,
    );
    const leaf = shown(probed).find(({ value }) => String(value).includes(PROBE));
    if (!leaf) return text;
    return placeholder(
      nameFor(entity.type === 'c' ? entity.name : `${entity.name} ${leaf.path.at(-1)}`),
    );
  });
}

/** The fields into which someone has copied a secret. */
function copiesIn(entity: Entity, values: readonly string[]): string[] {
  if (values.length === 0) return [];
  const hide = concealer(new Map(), values);
  if (hide(entity.name) !== entity.name) {
    throw new UserError(
      `The name of the ${hide(label(entity))} holds a value that was deployed as a secret.`,
      'Rename it in the GTM UI, publish, and import again.',
    );
  }
  const holdsOne = ({ value }: Leaf) => hide(String(value)) !== String(value);
  return [...leavesOf(entity).values()].filter(holdsOne).map(({ path }) => path.join('.'));
}

function idsOf(versions: readonly Version[], given: readonly string[]): (string | undefined)[] {
  const isUnique = (id: string | undefined, _: number, all: (string | undefined)[]) =>
    all.indexOf(id) === all.lastIndexOf(id);
  if (given.length === 0)
    return versions
      .map(({ id }) => id)
      .map((id, ...rest) => (isUnique(id, ...rest) ? id : undefined));
  if (given.length !== versions.length) {
    throw new UserError(
      `${plural(versions.length, 'source')} and ${plural(given.length, '--container flag')} do not pair up.`,
      'Give one --container for each source, in the same order.',
    );
  }
  const ids = given.map(containerId);
  if (ids.includes(undefined))
    throw new UserError(
      `"${given[ids.indexOf(undefined)]}" is not a container id.`,
      'Write it as GTM-XXXXXXX.',
    );
  if (!ids.every(isUnique))
    throw new UserError('--container gives one id twice.', 'Give each source its own.');
  return ids;
}

function unique(wanted: string, taken: Set<string>, separator: string): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}${separator}${n}`;
  taken.add(name);
  return name;
}

/** `given` holds the ids from --container. */
export function originalsOf(versions: readonly Version[], given: readonly string[]): Original[] {
  const ids = idsOf(versions, given);
  const [names, variables] = [new Set<string>(), new Set<string>()];
  return versions.map((version, index) => {
    const { wire, usageContext, notes, history = [] } = version;
    const id = ids[index];
    const isNamed = !versions.some((other) => other !== version && other.name === version.name);
    const fromFile = basename(version.label, extname(version.label));
    const name = unique((isNamed ? version.name : undefined) ?? id ?? fromFile, names, ' ');

    const snapshot = readSnapshot(wire, { usageContext });
    const known = secretsIn([{ snapshot, notes }], history);
    const secrets: string[] = [];
    function nameFor(wanted: string): string {
      const variable = unique(
        envVariableName(versions.length > 1 ? `${name} ${wanted}` : wanted),
        variables,
        '_',
      );
      secrets.push(variable);
      return variable;
    }
    const entities = new Map(
      Array.from(snapshot.entities, ([key, entity]) => {
        const fields = [...(own(known.fields, key) ?? []), ...copiesIn(entity, known.values)];
        return [key, fields.length > 0 ? withoutSecrets(entity, fields, nameFor) : entity];
      }),
    );
    return {
      id,
      name,
      usageContext,
      entities,
      secrets,
      leftOut: [...snapshot.leftOut, ...unreadParts(wire)],
    };
  });
}
