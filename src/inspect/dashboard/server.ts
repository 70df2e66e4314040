import { createServer, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { createToken, isLoopback } from './access';
import { Broadcast } from './broadcast';
import { createRoutes } from './routes';

/** Those who have shown no token yet count too. */
const MOST_CONNECTIONS = 256;

export async function serve(
  roots: readonly object[],
  port: number,
  host: string,
): Promise<{ url: string; close(): Promise<void> }> {
  const server = createServer();
  server.maxConnections = MOST_CONNECTIONS;
  server.on('connection', (socket) => socket.unref());
  await listen(server, port, host);
  server.unref();

  const bound = server.address() as AddressInfo;
  const token = createToken();
  server.on(
    'request',
    createRoutes(new Broadcast(roots), token, isLoopback(bound.address) ? host : undefined),
  );
  return { url: `http://${nameFor(host, bound)}:${bound.port}/?token=${token}`, close: closer(server) };
}

function listen(server: Server, port: number, host: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // It stays, so that a connection that cannot be accepted later does not end the user's process.
    server.on('error', (cause: NodeJS.ErrnoException) => {
      const message =
        cause.code === 'EADDRINUSE'
          ? `port ${port} of ${show(host)} is taken. Choose another, or leave port out to get a free one.`
          : `cannot listen on port ${port} of ${show(host)} (${cause.code}). Choose another host or port.`;
      reject(new TickwireError('ERR_INVALID_ARGUMENT', `dashboard: ${message}`, { cause }));
    });
    // The workers of a cluster would otherwise share a port, though each has its own graph and token.
    server.listen({ port, host, exclusive: true }, resolve);
  });
}

/** An address that stands for every interface is not one that a browser opens. */
function nameFor(host: string, { address }: AddressInfo): string {
  if (address === '0.0.0.0') return '127.0.0.1';
  if (address === '::') return '[::1]';
  return isIPv6(host) ? `[${host}]` : host;
}

/** Apart from `serve`, so that a `close` that is kept holds no node once called. */
function closer(server: Server): () => Promise<void> {
  let closed: Promise<void> | undefined;
  return () => {
    closed ??= new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
      server.removeAllListeners('request');
    });
    return closed;
  };
}
