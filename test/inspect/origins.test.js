import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { delay, feed, forward, idle, Node, recordOrigins, send, trace } from '../../src/index';
import { blocker, thrower, turns } from '../support/helpers.js';
import { spawnProgram } from '../support/own-process.js';

let stop;
beforeEach(() => {
  stop = recordOrigins();
  return stop;
});

/** A node whose handler fails, and the `info` of each failure. */
function failing(options, ...middleware) {
  const infos = [];
  const node = new Node(options).on('x', ...middleware, thrower(new Error('down')));
  node.on('error', (_error, info) => void infos.push(info));
  return { node, infos };
}

const callers = (infos) => infos.map(({ origin }) => origin.trim().split(' ')[1]);

test.each([
  ['emit', (node) => node.emit('x')],
  ['an emit of several names', (node) => node.emit(['x'])],
  ['emitSync', (node) => node.emitSync('x')],
  ['send', (node) => send(node, 'x')],
  [
    'feed',
    (node) =>
      feed(
        node,
        'x',
        (async function* () {
          yield 1;
        })(),
      ),
  ],
])('the origin of %s starts at its caller', async (_how, emit) => {
  const { node, infos } = failing({}, delay(1));
  Object.defineProperty(emit, 'name', { value: 'produce' });
  await emit(node);
  await idle(node);
  expect(callers(infos)).toEqual(['produce']);
});

test('an event keeps its origin while it waits for room, and through forwards', async () => {
  const slow = blocker();
  const { node, infos } = failing({ capacity: 1 });
  const source = new Node();
  forward(source, 'x', node.on('filler', slow));
  node.emit('filler');
  (function sender() {
    send(node, 'x');
  })();
  function emitter() {
    source.emit('x');
  }
  emitter();
  await turns();
  slow.open();
  await idle(source, node);
  emitter();
  await idle(source, node);
  expect(callers(infos)).toEqual(['sender', 'emitter', 'emitter']);
});

test('lasts until each caller has stopped it, whatever a trace does', async () => {
  const { node, infos } = failing();
  const fail = () => node.emit('x') && idle(node);
  const stopOther = recordOrigins();
  trace(() => {})();
  stop();
  stop();
  await fail();
  const types = [];
  onTestFinished(trace(({ type }) => types.push(type)));
  stopOther();
  await fail();
  expect([infos.map((info) => 'origin' in info), types]).toEqual([
    [true, false],
    ['emit', 'error'],
  ]);
});

test.each([
  ['a failure', 'save'],
  ["an emitted 'error'", 'error'],
])('%s that is uncaught is preceded by its node, event and origin', (_what, event) => {
  const { status, stderr } = spawnProgram(
    ({ Node, recordOrigins }, _log, event) => {
      recordOrigins();
      const node = new Node({ label: 'store %s' }).on('save', (error) => Promise.reject(error));
      (function placeOrder() {
        node.emit(event, new RangeError('disk full'));
      })();
    },
    { input: event },
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(
    new RegExp(`^Node "store %s", event "${event}".* emitted at placeOrder [^]*RangeError: disk full`),
  );
});
