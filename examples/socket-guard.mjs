// Middleware for one event of a socket.io socket. Run it with: node examples/socket-guard.mjs
// It needs the packages socket.io and socket.io-client, and talks only to itself, on loopback.

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { Server } from 'socket.io';
import { io as connect } from 'socket.io-client';
import { from } from 'tickwire';

/** Starts a server that tells its secret only to clients that connect with `token`. */
export async function serve({ token, log }) {
  const server = createServer();
  const io = new Server(server);

  io.on('connection', (socket) => {
    // `next` is always the last declared parameter, so a client cannot shift it by sending more or less.
    function hasAccess(_request, reply, next) {
      // The client decides what `reply` is: with the callback left out, or after extra arguments, it is data.
      if (typeof reply !== 'function') next(new TypeError('expected one request and a callback'));
      else if (socket.handshake.auth.token === token) next();
      else reply({ error: 'access denied' });
    }

    function handler(_request, reply) {
      log('server: the handler ran');
      reply({ secret: 42 });
    }

    from(socket)
      .on('secret', hasAccess, handler)
      // Without this listener a failure is uncaught and ends the process. It must not fail itself, and a
      // client can emit 'error' too, with any arguments.
      .on('error', (error) =>
        log(`server: ${error instanceof Error ? error.message : 'a client sent "error"'}`),
      );
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => io.close() };
}

async function main() {
  const token = randomUUID();
  const { url, close } = await serve({ token, log: console.log });
  const guest = connect(url, { forceNew: true });
  const member = connect(url, { forceNew: true, auth: { token } });

  console.log('guest:', await guest.emitWithAck('secret', {}));

  member.emit('secret', {});
  member.emit('secret', {}, 'extra', () => console.log('member: this is never answered'));
  console.log('member:', await member.emitWithAck('secret', {}));

  guest.close();
  member.close();
  await close();
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) await main();
