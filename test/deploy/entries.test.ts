import { expect, test } from 'vitest';
import { Entries } from '../../src/deploy/write/entries.js';
import { readSnapshot } from '../../src/gtm/wire/read.js';

// The emulator refuses fields that the API does not have today, so this is tested below it.
test('an update keeps fields that are newer than gtmctl', () => {
  const snapshot = readSnapshot(
    { tag: [{ tagId: '1', name: 'A', type: 'html', future: 7 }] },
    { usageContext: 'web' },
  );
  const before = snapshot.entities.get('tag:A');
  const [entry] = new Entries(snapshot, new Map(), { usageContext: 'web', containerId: '1' }).of(
    [{ key: 'tag:A', before, after: { ...before, paused: true }, fields: [] }],
    () => {},
  );
  expect(entry.wire).toEqual({ tagId: '1', name: 'A', type: 'html', paused: true, future: 7 });
});
