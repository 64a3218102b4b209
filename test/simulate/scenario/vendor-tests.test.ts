import { describe, expect, it } from 'vitest';
import { project } from '../../support/cli.js';
import { template } from '../page/support.js';

const STALE = `${template('Vendor', 'return 2;', 'MACRO').templateData}
___TESTS___

scenarios:
- name: stale
  code: assertThat(runCode({})).isEqualTo(1);
`;

function vendoring(more = {}, text = STALE) {
  const gallery = { owner: 'vendor', repository: 'thing', version: 'a'.repeat(40), ...more };
  const templates = [{ name: 'Vendor', gallery, file: 'vendor.tpl' }];
  return project({
    'containers/c.yaml': { container: 'GTM-AAAAAAA', templates },
    'containers/vendor.tpl': text,
  });
}

describe("a gallery template's own failing test", () => {
  it.each(['text', 'json', 'markdown', 'junit'])(
    'is reported without failing, as %s',
    async (format) => {
      const { code, stdout } = await vendoring().run(`test --format ${format}`);
      expect(code).toBe(0);
      expect(stdout).toContain("The gallery template's own test fails, which blocks nothing");
      expect(stdout).not.toContain('<failure');
    },
  );

  it.each([
    ['text', /✗ stale \(not blocking\)[^]*1 test: 0 passed, 0 failed, 1 failed without blocking/],
    ['markdown', /\*\*Failed, not blocking:\*\* `stale`/],
    ['junit', /<skipped message="The gallery template/],
    ['json', /"passed": true,\s+"failedWithoutBlocking": true/],
  ])('is not shown as a pass, as %s', async (format, expected) => {
    expect((await vendoring().run(`test --format ${format}`)).stdout).toMatch(expected);
  });

  it('does not fail when it is found from a folder further up', async () => {
    expect((await vendoring().run('test .')).code).toBe(0);
  });

  it('does not fail when the tests cannot be read, either', async () => {
    const { code, stdout } = await vendoring({}, `${STALE}- [`).run('test containers/c.yaml');
    expect(code).toBe(0);
    expect(stdout).toContain('blocks nothing');
  });

  it('fails when the file is named, or the template is modified', async () => {
    expect((await vendoring().run('test containers containers/vendor.tpl')).code).toBe(1);
    expect((await vendoring({ isModified: true }).run('test')).stdout).toContain('✗ stale\n');
  });
});
