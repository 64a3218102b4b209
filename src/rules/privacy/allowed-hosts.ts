import { isMatch } from 'matcher';
import { z } from 'zod';
import { withConstants } from '../../model/constants.js';
import type { Entity, Path } from '../../model/entity.js';
import { isScalar, parameterText, rowsOf } from '../../model/parameter.js';
import { VARIABLE_REFERENCE } from '../../model/references.js';
import { lineAt } from '../../model/text.js';
import { codeOf, codePath, hostsOf, scriptedEntities } from '../code/custom-code.js';
import { hostOf, templateFacts } from '../code/template-facts.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';

const ADDRESS_PARAMETERS = ['url', 'serverContainerUrl', 'transportUrl'];
const ADDRESS_SETTINGS = ['server_container_url', 'transport_url'];

const ANY_HOST = '*';

interface Contact {
  entity: Entity;
  host: string;
  path: Path;
  line?: number;
}

/** The addresses that a built-in type is given to send to. */
function* addressesOf(entity: Entity): Generator<[address: string, path: Path]> {
  if (entity.kind === 'tag' && entity.template === undefined) {
    for (const key of ADDRESS_PARAMETERS)
      yield [parameterText(entity, key) ?? '', ['parameter', key]];
  }
  for (const table of ['configSettingsTable', 'eventSettingsTable', 'fieldsToSet']) {
    for (const { name, value, path } of rowsOf(entity, table))
      if (ADDRESS_SETTINGS.includes(name) && value && isScalar(value)) yield [value.value, path];
  }
}

async function* contactsOf(scope: Scope): AsyncIterable<Contact> {
  for (const entity of scriptedEntities(scope)) {
    for (const use of await hostsOf(scope, entity))
      yield { entity, path: codePath(entity), ...use };
    const code = codeOf(entity);
    for (const { 0: reference, index } of code.matchAll(VARIABLE_REFERENCE)) {
      const slashes = code.endsWith('//', index) ? '//' : '';
      const host = hostOf(slashes + withConstants(reference, scope.entities));
      if (host) yield { entity, path: codePath(entity), line: lineAt(code, index), host };
    }
  }
  for (const entity of [...scope.all('tag'), ...scope.all('variable', 'gtcs', 'gtes')]) {
    for (const [address, path] of entity.paused ? [] : addressesOf(entity)) {
      const host = hostOf(withConstants(address, scope.entities));
      if (host) yield { entity, path, host };
    }
  }
  for (const entity of scope.all('template')) {
    const { hosts, contactsAnyHost } = templateFacts(scope, entity.name);
    for (const host of contactsAnyHost ? [...hosts, ANY_HOST] : hosts)
      yield { entity, path: ['templateData'], host };
  }
}

export const allowedHosts = rule({
  id: 'allowed-hosts',
  severity: 'warning',
  summary: 'A tag, script or template contacts a host that the rules file does not list.',
  options: {
    hosts: z
      .array(z.string().regex(/^[\w.*-]+$/, 'write a host alone, such as *.example.com'))
      .describe('The hosts that may be contacted. *.example.com covers example.com too.'),
  },
  async *check(scope, { hosts }) {
    if (!hosts) return;
    const patterns = hosts.flatMap((host) => [host, host.replace(/^\*\./, '')]);
    const hint = 'If it is approved, add it to `hosts` under allowed-hosts in the rules file.';
    for await (const { host, ...place } of contactsOf(scope)) {
      if (isMatch(host, patterns)) continue;
      const verb = place.entity.kind === 'template' ? 'has permission to contact' : 'contacts';
      yield host === ANY_HOST
        ? {
            ...place,
            message: `${verb} any host`,
            hint: 'Name the addresses in its permissions, or exempt it with a reason.',
          }
        : { ...place, message: `${verb} ${host}, which is not an allowed host`, hint };
    }
  },
});
