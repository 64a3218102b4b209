import { describe, expect, test } from 'vitest';
import { ACCESS } from '../../src/emulator/http/access.js';
import { ENUMS, MESSAGES } from '../../src/emulator/http/messages.js';
import { findRoute } from '../../src/emulator/http/router.js';
import { discovery, discoveryMethods, discoveryViolations } from '../support/discovery.js';

const tags = '/tagmanager/v2/accounts/1/containers/2/workspaces/3/tags';
const good = { verb: 'POST', url: tags, body: { name: 'A' }, status: 200, response: { name: 'A' } };

describe.skipIf(!discovery)('the discovery document', () => {
  test('accepts a correct exchange', () => expect(discoveryViolations(good)).toEqual([]));

  test.each([
    [{ verb: 'PATCH' }, 'no such method'],
    [{ url: tags.replace('/tags', ':bulk_update') }, 'no such method'],
    [{ url: `${tags}?pageSize=5` }, 'query.pageSize: unknown parameter'],
    [{ url: `${tags}?parent=x` }, 'query.parent: unknown parameter'],
    [{ url: `${tags}?alt=json&alt=json` }, 'query.alt: repeated'],
    [{ url: `${tags}?prettyPrint=1` }, 'query.prettyPrint: expected boolean'],
    [{ url: `${tags}?alt=xml` }, 'query.alt: "xml" is not in the enum'],
    [{ body: { constructor: 'A' } }, 'request.constructor: unknown field'],
    [{ body: { notes: null } }, 'request.notes: expected string, found null'],
    [{ body: { scheduleEndMs: 'soon' } }, 'is not an int64'],
    [{ body: { parameter: [{ list: [{ type: 'MAP' }] }] } }, 'parameter[0].list[0].type: "MAP"'],
    [{ response: { paused: 'true' } }, 'response.paused: expected boolean, found string'],
    [{ verb: 'DELETE', url: `${tags}/4`, response: {} }, 'request.name: unknown field'],
  ])('catches %j', (mistake, violation) => {
    expect(discoveryViolations({ ...good, ...mistake })).toEqual([
      expect.stringContaining(violation),
    ]);
  });

  test('has the fields and the enum values of each message of the emulator', () => {
    for (const [name, fields] of Object.entries(MESSAGES)) {
      const id = name === 'VersionOptions' ? `CreateContainerVersionRequest${name}` : name;
      const properties = Object.entries(discovery!.schemas[id].properties!).map(([field, p]) => {
        const item = p.items ?? p;
        const number = item.format?.startsWith('int') ? item.format : undefined;
        return [field, [!!p.items, item.enum?.toSorted() ?? item.$ref ?? number ?? item.type]];
      });
      const ours = [...fields].map(([field, type]) => {
        const item = type.replace('[]', '');
        return [field, [item !== type, ENUMS[item]?.toSorted() ?? item]];
      });
      expect(Object.fromEntries(ours), name).toEqual(Object.fromEntries(properties));
    }
  });

  test('has the name and the scopes of each method of the emulator', () => {
    const served = discoveryMethods.flatMap((method) => {
      const match = findRoute(method.httpMethod, `/${method.flatPath.replace(/\{\w+\}/g, '1')}`);
      return match ? [{ method, route: match[0] }] : [];
    });
    expect(served).toHaveLength(76);
    for (const { method, route } of served) {
      expect(method.id.split('.').slice(-2).join('.')).toBe(route.method);
      const scopes = method.scopes.map((scope) => scope.split('tagmanager.')[1]);
      expect(ACCESS[route.access].scopes.toSorted(), route.method).toEqual(scopes.sort());
    }
  });
});
