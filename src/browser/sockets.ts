/** WebSockets cannot be intercepted, so those to other sites are sent to a proxy that refuses them. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Env } from '../model/secrets.js';

export async function refuseSockets(hosts: string[], env: Env, onSocket: (url: URL) => void) {
  const server = createServer((_request, response) => response.destroy());
  server.on('connect', ({ url = '' }, socket) => {
    socket.destroy();
    if (URL.canParse(`wss://${url}`)) onSocket(new URL(`wss://${url}`));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;

  // These flags replace the system's proxy settings, so the usual variables are passed on.
  const variable = (name: string) => env[name] || env[name.toUpperCase()];
  const proxyFor = (scheme: string) =>
    variable(`${scheme}_proxy`)?.replace(/(?<=\/\/).*@|\/$/g, '') ?? 'direct://';
  const rules = (schemes: string[], names: string[]) =>
    schemes.flatMap((scheme) => names.map((name) => `${scheme}://${name}`));
  const withSubdomains = (name: string) => [name, `*.${name.replace(/^\*?\./, '')}`];
  const unproxied = ['localhost', '127.0.0.1', ...(variable('no_proxy')?.match(/[^\s,]+/g) ?? [])];
  const bypass = [
    '<-loopback>',
    ...rules(['ws', 'wss'], hosts.flatMap(withSubdomains)),
    ...rules(['http', 'https'], unproxied.flatMap(withSubdomains)),
  ];
  return {
    args: [
      // Chromium sends WebSockets to the `socks` entry, whatever kind of proxy that is.
      `--proxy-server=http=${proxyFor('http')};https=${proxyFor('https')};socks=http://127.0.0.1:${port}`,
      `--proxy-bypass-list=${bypass.join(';')}`,
      // The two other ways out that are not HTTP requests: WebTransport and WebRTC.
      '--disable-quic',
      '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
      '--webrtc-ip-handling-policy=disable_non_proxied_udp',
    ],
    close: () => void server.close(),
  };
}
