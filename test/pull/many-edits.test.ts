import { expect, test } from 'vitest';
import { text } from '../import/containers.js';
import { ID } from '../support/gtm.js';
import { deployed, inUi, SHOP } from './support.js';

const item = (name, value) => `  - name: '${name}'
    type: c # kept
    parameter:
      value: ${value}
`;

test.for(['\n', '\r\n'])(
  'many edits, additions and removals keep the style of a file with %j',
  async (lineBreak) => {
    const file = (items) =>
      `container: ${ID}\nvariables:\n${items.map(([name, value]) => item(name, value)).join('\n')}`;
    const written = file([...'BDEFGH'].map((name) => [name, 'old']));
    const gtm = await deployed({ [SHOP]: written.replaceAll('\n', lineBreak) });
    const ui = await inUi(gtm);
    for (const name of 'BH') await ui.set('variable', name, 'value', `${name}: new`);
    for (const name of 'EF') await ui.delete('variable', name);
    for (const name of ['A', 'C1', 'C2'])
      await ui.create('variable', { name, type: 'c', parameter: [text('value', name)] });
    await ui.version({ publish: true });

    expect((await gtm.run('pull')).code).toBe(0);
    const result = gtm.read(SHOP);
    expect(result.split(lineBreak).join('')).not.toMatch(/[\r\n]/);
    const items = result
      .replaceAll(lineBreak, '\n')
      .split('variables:\n')[1]
      .split(/(?<=\n)\n/);
    expect(items.map((one) => /name: '?(\w+)/.exec(one)[1])).toEqual([
      'A',
      'B',
      'C1',
      'C2',
      'D',
      'G',
      'H',
    ]);
    expect(items).toEqual(
      expect.arrayContaining([
        item('B', "'B: new'"),
        item('D', 'old'),
        item('G', 'old'),
        item('H', "'H: new'"),
      ]),
    );
    expect((await gtm.run('plan --exit-code')).code).toBe(0);
  },
);
