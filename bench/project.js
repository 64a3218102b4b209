// A shop's folder and a fresh emulator. Each job gives its figures, or throws on a wrong result.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { startEmulator } from '../dist/emulator/index.js';
import { gtmctl, inFolder } from './measure.js';
import { marketsOf, writeShop } from './shop.js';

const total = ({ counts }, verb) =>
  Object.values(counts).reduce((sum, count) => sum + count[verb], 0);

class Project {
  /** Milliseconds that the emulator holds each request. */
  delay = 0;
  requests = [];

  constructor(folder, entities) {
    this.folder = folder;
    this.shop = { entities };
  }

  async intercept({ method }) {
    if (this.delay > 0) await setTimeout(this.delay);
    this.requests.push({ method, at: performance.now() });
  }

  /** A request of someone else's, as the GTM UI would make it. */
  async call(method, path, body) {
    const reply = await fetch(`${this.url}/tagmanager/v2/${path}`, {
      method,
      headers: { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    const text = await reply.text();
    if (!reply.ok) throw new Error(text);
    return text && JSON.parse(text);
  }

  lookUp({ id }) {
    return this.call('GET', `accounts/containers:lookup?tagId=${id}`);
  }

  /** Writes the definition again, with these changes to `writeShop`'s options. */
  edit(changes) {
    this.shop = { ...this.shop, ...changes };
    writeShop(this.folder, this.shop);
  }

  /** Publishes a version in each market. Of its Custom HTML tags, some get `notes` and some are `replaced`. */
  async editByHand(notes, edited, replaced = 0) {
    for (const market of this.shop.markets) {
      const container = await this.lookUp(market);
      const { tag } = await this.call('GET', `${container.path}/versions:live`);
      const chosen = tag.filter(({ type }) => type === 'html').slice(0, edited + replaced);
      assert.equal(chosen.length, edited + replaced);
      const { path } = await this.call('POST', `${container.path}/workspaces`, { name: notes });
      for (const one of chosen.slice(0, edited))
        await this.call('PUT', `${path}/tags/${one.tagId}`, { ...one, notes });
      for (const { tagId, name, type, parameter, firingTriggerId, consentSettings } of chosen.slice(
        edited,
      )) {
        await this.call('DELETE', `${path}/tags/${tagId}`);
        await this.call('POST', `${path}/tags`, {
          name: `New ${name}`,
          type,
          parameter,
          firingTriggerId,
          consentSettings,
        });
      }
      const made = await this.call('POST', `${path}:create_version`, { name: notes });
      await this.call('POST', `${made.containerVersion.path}:publish`);
    }
  }

  async run(...args) {
    this.requests = [];
    const run = await gtmctl([...args, '--endpoint', this.url, '--format', 'json'], this.folder);
    const published = this.requests.findLastIndex(({ method }) => method === 'versions.publish');
    return {
      ...run,
      outcomes: JSON.parse(run.stdout).containers,
      requests: this.requests.length,
      untilLive: published >= 0 && {
        requests: published + 1,
        seconds: (this.requests[published].at - run.start) / 1000,
        peakMB: run.peakMB,
      },
    };
  }

  async runChecked(args, isRight, markets = this.shop.markets.length) {
    const run = await this.run(...args);
    assert.equal(run.outcomes.length, markets);
    for (const one of run.outcomes) assert.ok(isRight(one), JSON.stringify(one).slice(0, 2000));
    return run;
  }

  emptyPlan(...flags) {
    return this.run('plan', '--exit-code', ...flags);
  }

  /** Expects this many changes in each of `markets`, which is all of them unless given. */
  plan({ changes, markets }, ...flags) {
    return this.runChecked(['plan', ...flags], (one) => one.changes.length === changes, markets);
  }

  /** `isAddedTo` says that GTM adds entities to this write, which the deploy must remove. */
  async deploy({ created = 0, updated = 0, isAddedTo = false }, ...flags) {
    const run = await this.runChecked(
      ['apply', '--publish', ...flags],
      (one) =>
        one.status === 'published' &&
        total(one, 'created') === created &&
        total(one, 'updated') === updated &&
        one.serverAdded.some(({ kept }) => !kept) === isAddedTo,
    );
    await this.emptyPlan();
    return run;
  }

  firstDeploy(...flags) {
    const { entities, templates = 0 } = this.shop;
    return this.deploy({ created: entities + templates, isAddedTo: true }, ...flags);
  }

  deployNothing() {
    return this.runChecked(['apply', '--publish'], ({ status }) => status === 'unchanged');
  }

  async pull() {
    const run = await this.run('pull');
    await this.emptyPlan();
    return run;
  }

  /** The figures until the last market is live. `earlier` is the shop as that version has it. */
  async rollback(earlier, ...flags) {
    const containers = this.shop.markets.map(({ id }) => `--container=${id}`);
    const args = ['rollback', ...containers, ...flags];
    const { untilLive } = await this.runChecked(args, ({ status }) => status === 'published');
    this.shop = earlier;
    writeShop(this.folder, earlier);
    await this.emptyPlan();
    return untilLive;
  }
}

export function withProject({ entities, markets = 1, hasPath = true }, work) {
  return inFolder(async (folder) => {
    const project = new Project(folder, entities);
    const emulator = await startEmulator({ intercept: (request) => project.intercept(request) });
    project.url = emulator.url;
    try {
      const known = [];
      for (const market of marketsOf(markets)) {
        // A lookup creates the container. Real ones exist before their first deploy.
        const { path } = await project.lookUp(market);
        known.push(hasPath ? { ...market, path } : market);
      }
      project.edit({ markets: known });
      return await work(project);
    } finally {
      await emulator.close();
    }
  });
}
