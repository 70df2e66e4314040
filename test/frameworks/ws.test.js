import assert from 'node:assert/strict';
import { once } from 'node:events';
import { after, before, test } from 'node:test';
import { from, idle, iterate, waitFor } from 'tickwire';
import { WebSocket, WebSocketServer } from 'ws';

let server;
before(async () => {
  server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  // Corked, the greetings leave in one packet with the handshake, and the client has them as it opens.
  server.on('headers', (_headers, request) => request.socket.cork());
  server.on('connection', (socket, request) => {
    for (const text of ['first', 'second']) socket.send(text);
    request.socket.uncork();
    from(socket).on('message', (data) =>
      String(data) === 'bye' ? socket.close() : socket.send(`echo ${data}`),
    );
  });
  await once(server, 'listening');
});
after(() => {
  for (const socket of server.clients) socket.terminate();
  server.close();
});

const connect = () => new WebSocket(`ws://127.0.0.1:${server.address().port}`);

for (const [title, options, expected] of [
  ['misses the greetings without events', {}, []],
  ['gets the greetings with events', { events: ['message'] }, ['first', 'second']],
  ['gets them on microtasks too', { events: ['message'], scheduler: 'microtask' }, ['first', 'second']],
]) {
  test(`a client that wires 'message' inside 'open' ${title}`, async () => {
    const socket = connect();
    const node = from(socket, options);
    const seen = [];
    node.on('open', () => {
      node.on('message', (data) => void seen.push(String(data)));
      socket.send('bye');
    });
    await waitFor(node, 'close');
    assert.deepEqual(seen, expected);
  });
}

test('a signal takes every listener off the socket', async () => {
  const socket = connect();
  const controller = new AbortController();
  const node = from(socket, { events: ['message', 'close'], signal: controller.signal });
  const seen = [];
  for await (const [data] of iterate(node, 'message')) {
    if (seen.push(String(data)) === 1) socket.send('hello');
    if (seen.length === 3) break;
  }
  assert.deepEqual([seen, socket.listenerCount('message')], [['first', 'second', 'echo hello'], 1]);
  controller.abort();
  assert.deepEqual(socket.eventNames(), []);
  socket.terminate();
  await idle(node);
});
