// What stands at the end of an edge (`iterate`, `retain`, `combine` and `writeTo`), under random scripts of
// emits, waits and pauses on a fake clock. What each must give follows from the order of the emits alone.

import { Writable } from 'node:stream';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import {
  combine,
  createScheduler,
  delay,
  idle,
  iterate,
  limit,
  Node,
  pause,
  rate,
  resume,
  retain,
  send,
  trace,
  writeTo,
} from '../../src/index';
import { watch } from '../support/helpers.js';
import { FakeHost } from './chain-time.js';
import { checkEach, maybe, oneOf, record } from './random.js';

const host = new FakeHost();

beforeAll(() => {
  for (const [name, value] of Object.entries(host.globals)) vi.stubGlobal(name, value);
});
afterAll(() => vi.unstubAllGlobals());

const sleep = (ms) => new Promise((resolve) => host.after(ms, resolve));

/** Chains that keep the order of their events, and drop none. */
const CHAINS = {
  none: () => [],
  delay: () => [delay(15)],
  limit: () => [limit()],
  rate: () => [rate({ count: 1, ms: 15 })],
};

/** A script has the given kinds of step besides those that every script has. `which` picks a node. */
function scriptsOf(kinds, fields) {
  const step = record({ kind: oneOf(...kinds, 'wait', 'tick', 'pause', 'resume'), which: fc.nat(1) });
  return record({
    scheduler: oneOf('task', 'microtask', 'custom', 'sync'),
    chain: oneOf('none', ...Object.keys(CHAINS)),
    isTraced: fc.boolean(),
    steps: fc.array(step, { maxLength: 20, size: 'max' }),
    ...fields,
  }).filter((script) => !mayOvertake(script));
}

/** The events of a `'sync'` node start during a pause, and so get ahead of those that it keeps. */
function mayOvertake({ scheduler, chain, steps }) {
  return scheduler === 'sync' && chain !== 'none' && steps.some(({ kind }) => kind === 'pause');
}

function nodeFor({ scheduler }, options) {
  const custom = () => createScheduler({ schedule: (run) => setImmediate(run), sliceEvents: 1 });
  return new Node({ scheduler: scheduler === 'custom' ? custom() : scheduler, ...options });
}

/** Takes the steps, and then resumes the nodes, which must come to rest. Each of `acts` gets its step's number. */
async function perform({ steps, isTraced }, nodes, acts) {
  const stopTrace = isTraced ? trace(() => {}) : undefined;
  async function takeSteps() {
    for (const [number, { kind, which }] of steps.entries()) {
      const node = nodes[which % nodes.length];
      if (kind === 'wait') await sleep(10);
      else if (kind === 'tick') await undefined;
      else ({ pause: () => pause(node), resume: () => resume(node), ...acts })[kind](number, which);
    }
    for (const node of nodes) resume(node);
    await idle(...nodes);
  }
  const outcome = watch(takeSteps());
  await host.run();
  stopTrace?.();
  expect(outcome).toEqual({ state: 'fulfilled' });
}

/** A failure prints its script. */
function check(name, scripts, play) {
  test(name, () =>
    checkEach(name, scripts, 150, (script) =>
      play(script).catch((error) => {
        error.message += `\n${JSON.stringify(script)}`;
        throw error;
      }),
    ),
  );
}

check(
  'iterate gives the items emitted before its ending, and then ends or rejects',
  scriptsOf(['item', 'item', 'item', 'item', 'end', 'fault'], {
    readMs: oneOf(0, 25),
    isDirect: fc.boolean(),
  }),
  async (script) => {
    const node = nodeFor(script);
    for (const middleware of CHAINS[script.chain]()) node.use(middleware);
    const iterator = iterate(node, 'item', { close: ['end'], rejectOn: ['fault'] });
    const [expected, seen] = [[], []];
    async function read() {
      for await (const [number] of iterator) {
        seen.push(`item ${number}`);
        if (script.readMs > 0) await sleep(script.readMs);
      }
    }
    read().then(
      () => seen.push('end'),
      (number) => seen.push(`fault ${number}`),
    );
    const emitting = (event) => (number) => {
      if (expected.every((line) => line.startsWith('item')))
        expected.push(event === 'end' ? event : `${event} ${number}`);
      // A direct ending overtakes one that is queued.
      const isFirstEnding =
        event !== 'item' && script.steps.findIndex(({ kind }) => ['end', 'fault'].includes(kind)) === number;
      node[script.isDirect && isFirstEnding ? 'emitSync' : 'emit'](event, number);
    };
    await perform(script, [node], { item: emitting('item'), end: emitting('end'), fault: emitting('fault') });
    expect(seen).toEqual(expected);
    await iterator.return();
  },
);

check(
  'with retain, each edge gets the last event before its wiring, and then all that follow',
  scriptsOf(['emit', 'emit', 'wire'], { isOnNode: fc.boolean() }),
  async (script) => {
    const node = nodeFor(script);
    const chain = CHAINS[script.chain];
    if (script.isOnNode) for (const middleware of chain()) node.use(middleware);
    retain(node, 'value');
    const [expected, seen, emitted] = [[], [], []];
    await perform(script, [node], {
      emit(number) {
        for (const list of [emitted, ...expected]) list.push(number);
        node.emit('value', number);
      },
      wire() {
        const own = [];
        seen.push(own);
        expected.push(emitted.slice(-1));
        node.on('value', ...(script.isOnNode ? [] : chain()), (number) => void own.push(number));
      },
    });
    // While the node's middleware holds the last event, an edge may be given earlier ones too.
    const mayHaveMore = script.isOnNode && script.chain !== 'none';
    for (const [position, own] of seen.entries()) {
      expect(mayHaveMore ? own.slice(-expected[position].length) : own).toEqual(expected[position]);
      expect(own).toEqual(emitted.filter((number) => own.includes(number)));
    }
  },
);

check(
  'combine changes one input at a time, never goes back, and ends with the latest of each',
  scriptsOf(['emit', 'emit', 'emit', 'emit'], { capacity: oneOf(1, 2, 100) }),
  async (script) => {
    const inputs = [nodeFor(script), nodeFor(script)];
    const { capacity } = script;
    const both = combine({ 0: [inputs[0], 'value'], 1: [inputs[1], 'value'] }, { capacity });
    const [emitted, seen] = [[[], []], []];
    let open = 0;
    let mostOpen = 0;
    both.on('value', ...CHAINS[script.chain](), async (values) => {
      seen.push([0, 1].map((which) => emitted[which].indexOf(values[which])));
      mostOpen = Math.max(mostOpen, ++open);
      await sleep(15);
      open--;
    });
    await perform(script, [...inputs, both], {
      emit(number, which) {
        emitted[which].push(number);
        inputs[which].emit('value', number);
      },
    });
    const last = emitted.map(({ length }) => length - 1);
    expect(seen.at(-1)).toEqual(last.includes(-1) ? undefined : last);
    expect(seen.flat()).not.toContain(-1);
    expect(mostOpen).toBeLessThanOrEqual(capacity);
    for (const [position, after] of seen.slice(1).entries()) {
      const moves = after.map((index, which) => index - seen[position][which]);
      if (script.scheduler === 'sync') expect(Math.min(...moves)).toBe(0);
      else expect(moves.sort()).toEqual([0, 1]);
    }
  },
);

/** Each makes a stream that gives its chunks to `write`. */
const STREAMS = {
  node(highWaterMark, write) {
    const stream = new Writable({
      objectMode: true,
      highWaterMark,
      write: (chunk, _encoding, done) => void write(chunk).then(() => done(), done),
    });
    return stream.on('error', () => {});
  },
  web: (highWaterMark, write) => new WritableStream({ write }, { highWaterMark }),
};

check(
  'writeTo writes each chunk in order or reports it once, and the capacity bounds the buffer',
  scriptsOf(['send', 'send', 'send', 'send'], {
    kind: oneOf('node', 'web'),
    mark: oneOf(1, 2, 4),
    capacity: oneOf(1, 2, 100),
    failsAt: maybe(fc.nat(5)),
  }),
  async (script) => {
    const { kind, mark, capacity, failsAt } = script;
    const [sent, written, reported] = [[], [], []];
    const stream = STREAMS[kind](mark, async (chunk) => {
      await sleep(7);
      if (written.length === failsAt) throw new Error('The disk is full.');
      written.push(chunk);
    });
    let given = 0;
    let mostBuffered = 0;
    function count(_chunk, next) {
      mostBuffered = Math.max(mostBuffered, ++given - written.length);
      return next();
    }
    const node = nodeFor(script, { capacity }).on('error', (_error, { args }) => void reported.push(args[0]));
    node.on('chunk', ...CHAINS[script.chain](), count, writeTo(stream));
    await perform(script, [node], {
      send(number) {
        sent.push(number);
        send(node, 'chunk', number).catch(() => reported.push(number));
      },
    });
    expect(written).toEqual(sent.slice(0, failsAt));
    const lost = sent.slice(written.length);
    expect(reported.filter((chunk) => lost.includes(chunk)).sort((a, b) => a - b)).toEqual(lost);
    expect(new Set(reported).size).toBe(reported.length);
    if (lost.length > 0) return;
    expect(reported).toEqual([]);
    expect(mostBuffered).toBeLessThanOrEqual(mark + capacity);
  },
);
