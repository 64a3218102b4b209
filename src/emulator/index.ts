import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { newContainer, PUBLIC_ID } from './state/container.js';
import type { Emulator, EmulatorOptions } from './options.js';
import { galleryIn, storeSeed, readSeed } from './storage/seed.js';
import { apiServer } from './http/server.js';
import { Store } from './storage/store.js';
import { switchSchema } from './switches.js';

export type { EmulatorOptions, Exchange, Fault } from './options.js';
export { USAGE_CONTEXTS } from './http/messages.js';
export { PUBLIC_ID } from './state/container.js';
export { switchSchema, type Switches } from './switches.js';

/** Serves a stand-in for the Tag Manager API v2 on 127.0.0.1. */
export async function startEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  const { port = 0, pageSize = 200, autoCreate = () => 'web' } = options;
  const switches = switchSchema.parse(options.switches ?? {});
  const gallery = [...(options.gallery ?? [])];
  const store = new Store(options.stateDir);
  // Read every state file now, so that a corrupt one fails at startup and not during a deploy.
  store.all();

  const server = apiServer({ store, switches, gallery, pageSize, autoCreate }, options);
  await once(server.listen(port, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    switches,
    seed(publicId, version, { publish = true } = {}) {
      if (!PUBLIC_ID.test(publicId)) throw new Error(`${publicId} is not a GTM-XXXXXXX id.`);
      const seed = readSeed(version);
      if (!store.get(publicId)) {
        const usageContext = seed.container?.usageContext?.[0] ?? autoCreate(publicId) ?? 'web';
        store.add(newContainer(publicId, usageContext, switches));
      }
      store.changeNow(publicId, (container) => storeSeed(container, seed, publish));
      gallery.push(...galleryIn(seed));
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
