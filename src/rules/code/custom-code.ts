/** What Custom HTML and Custom JavaScript call and contact. The parsers load on first use. */
import type { Entity, Path } from '../../model/entity.js';
import { parameterText } from '../../model/parameter.js';
import type { Call } from '../../scripting/calls.js';
import type { HostUse } from '../../scripting/hosts.js';
import type { Scope } from '../scope.js';

/** The Custom HTML tags that run, and the Custom JavaScript variables. */
export const scriptedEntities = (scope: Scope) => [
  ...scope.all('tag', 'html').filter(({ paused }) => !paused),
  ...scope.all('variable', 'jsm'),
];

export const languageOf = ({ kind }: Entity) => (kind === 'tag' ? 'html' : 'javascript');
export const codeOf = (entity: Entity) => parameterText(entity, languageOf(entity)) ?? '';
export const codePath = (entity: Entity): Path => ['parameter', languageOf(entity)];

async function readCalls(entity: Entity): Promise<Call[]> {
  const { callsIn } = await import('../../scripting/calls.js');
  return callsIn(codeOf(entity), languageOf(entity));
}

async function readHosts(entity: Entity): Promise<HostUse[]> {
  const { contactedHosts } = await import('../../scripting/hosts.js');
  return contactedHosts(codeOf(entity), languageOf(entity));
}

/** Code that does not match `mention` cannot have the calls that are wanted, and is not parsed. */
export const callsOf = async (scope: Scope, entity: Entity, mention: RegExp) =>
  mention.test(codeOf(entity)) ? scope.once(readCalls, entity) : [];

export const hostsOf = (scope: Scope, entity: Entity) => scope.once(readHosts, entity);
