import { join } from 'node:path';
import { io as connect } from 'socket.io-client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../../examples/socket-guard.mjs';
import { linesOf, outputOf, ROOT } from '../package/commands.js';

const RAN = 'server: the handler ran';
const MALFORMED = 'server: expected one request and a callback';

test('the example runs to its end, and the handler runs for the one sound request', async () => {
  expect(linesOf(await outputOf(process.execPath, [join(ROOT, 'examples/socket-guard.mjs')]))).toEqual([
    "guest: { error: 'access denied' }",
    MALFORMED,
    MALFORMED,
    RAN,
    'member: { secret: 42 }',
  ]);
});

describe.each([
  ['no token', undefined, { error: 'access denied' }, []],
  ['a wrong token', 'wrong', { error: 'access denied' }, []],
  ['the right token', 'right', { secret: 42 }, [RAN]],
])('a client with %s', (_, token, answer, logged) => {
  async function start() {
    const lines = [];
    const { url, close } = await serve({ token: 'right', log: (line) => lines.push(line) });
    const client = connect(url, { forceNew: true, transports: ['websocket'], auth: { token } });
    onTestFinished(() => client.close() && close());
    return { client, lines };
  }

  test('is answered through the callback', async () => {
    const { client, lines } = await start();
    expect(await client.emitWithAck('secret', {})).toEqual(answer);
    expect(lines).toEqual(logged);
  });

  // A socket's events keep their order, so the answer to a later one shows that the first was dealt with.
  test.each([
    ['no callback', () => [{}]],
    ['nothing', () => []],
    ['only a callback', (callback) => [callback]],
    ['an extra argument', (callback) => [{}, 'extra', callback]],
    ['many extra arguments', (callback) => [{}, 1, 2, 3, callback]],
    ['extra arguments and no callback', () => [{}, null, {}]],
  ])('that sends %s does not reach the handler, and the server carries on', async (_, argumentsWith) => {
    const { client, lines } = await start();
    const callback = vi.fn();
    client.emit('secret', ...argumentsWith(callback));
    expect(await client.emitWithAck('secret', {})).toEqual(answer);
    expect(lines).toEqual([MALFORMED, ...logged]);
    expect(callback).not.toHaveBeenCalled();
  });

  test("that emits 'error' does not stop the server", async () => {
    const { client, lines } = await start();
    client.emit('error').emit('error', { toString: 1, message: { toString: 1 } });
    expect(await client.emitWithAck('secret', {})).toEqual(answer);
    expect(lines).toEqual([...Array(2).fill('server: a client sent "error"'), ...logged]);
  });
});
