import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  bridge,
  delay,
  forward,
  idle,
  Node,
  pause,
  resume,
  retain,
  send,
  trace,
  waitFor,
} from '../../src/index';
import { errorsOf, expectRefusal, recorder, thrower, turns } from '../support/helpers.js';
import { describeVariants, QUEUED } from '../support/variants.js';

describeVariants(QUEUED, ({ create, via }) => {
  const late = (options) => create({ lateBinding: true, ...options });

  test('an event goes to the listener that has taken the place of another', async () => {
    const [old, fresh] = [recorder(), recorder()];
    const node = late().on('a', ...via, old);
    node.emit('a', 1);
    node.emit('a', 2, 3);
    node.off('a', old).on('a', ...via, fresh);
    await idle();
    expect([old.calls, fresh.calls]).toEqual([[], [[1], [2, 3]]]);
  });

  test('an event that had no listener reaches those wired since, in their order', async () => {
    const seen = [];
    const node = late();
    node.emit('a');
    node.onAny(() => void seen.push('any')).on('a', ...via, () => void seen.push('second'));
    node.prependListener('a', () => void seen.push('first'));
    await idle();
    expect(seen).toEqual(['first', 'second', 'any']);
  });

  test('a once that wires itself again gets each event of a burst, once', async () => {
    const seen = [];
    const node = late();
    const arm = () => node.once('a', ...via, (value) => seen.push(value) && arm());
    arm();
    for (const value of [1, 2, 3]) node.emit('a', value);
    await idle();
    expect(seen).toEqual([1, 2, 3]);
  });

  test("an emitted 'error' reaches a listener that comes just after", async () => {
    const node = late();
    node.emit('error', 'early');
    const errors = errorsOf(node);
    await idle();
    expect(errors).toEqual(['early']);
  });

  test("an emitted 'error' and a failure reach the listener that has replaced another", async () => {
    const old = recorder();
    const node = late().on('error', old);
    node.emit('error', 'emitted');
    node.emit('a');
    node.off('error', old).on('a', ...via, thrower('thrown'));
    const errors = errorsOf(node);
    await idle();
    expect([old.values, errors]).toEqual([[], ['emitted', 'thrown']]);
  });

  test('a paused event goes to the edges that exist at resume', async () => {
    const [old, fresh] = [recorder(), recorder()];
    const node = late().on('a', ...via, old);
    await pause(node);
    node.emit('a', 1);
    await turns();
    node.off('a', old).on('a', ...via, fresh);
    resume(node);
    await idle();
    expect([old.values, fresh.values]).toEqual([[], [1]]);
  });

  test('a new edge gets a retained event once, and before the queued ones', async () => {
    const [first, second] = [recorder(), recorder()];
    const node = late();
    retain(node, 'a');
    node.emit('a', 1);
    node.on('a', ...via, first);
    await idle();
    node.on('a', ...via, second).emit('a', 2);
    await idle();
    expect([first.values, second.values]).toEqual([
      [1, 2],
      [1, 2],
    ]);
  });

  test('a new edge gets no retained event after a newer one', async () => {
    const listener = recorder();
    const node = late();
    retain(node, 'a');
    node.emit('a', 1);
    await idle();
    node.emit('a', 2);
    node.emit('a', 3);
    node.on('a', ...via, listener);
    await idle();
    expect(listener.values).toEqual([2, 3]);
  });

  test('events that were sent, or waited for room, bind late too', async () => {
    const listener = recorder();
    const node = late({ capacity: 1 });
    const sent = [1, 2, 3].map((value) => send(node, 'a', value));
    node.on('a', ...via, listener);
    await Promise.all([...sent, idle()]);
    expect(listener.values).toEqual([1, 2, 3]);
  });

  test('waitFor and forward get an event that was queued before them', async () => {
    const listener = recorder();
    const node = late();
    node.emit('a', 1);
    forward(node, 'a', new Node().on('a', listener));
    expect(await waitFor(node, 'a')).toEqual([1]);
    await idle();
    expect(listener.values).toEqual([1]);
  });
});

test.each([true, false])(
  'a trace that is on at emit (%s) and not at delivery, or the reverse, changes nothing',
  async (isOn) => {
    const listener = recorder();
    const node = new Node({ lateBinding: true });
    const stop = isOn ? trace(() => {}) : undefined;
    node.emit('a', 1);
    if (isOn) stop();
    else onTestFinished(trace(() => {}));
    node.on('a', listener);
    await idle();
    expect(listener.values).toEqual([1]);
  },
);

test('a trace tells of the edges that the event went to, and of no other', async () => {
  const told = new Set();
  onTestFinished(trace(({ edge }) => edge && told.add(edge.name)));
  const node = new Node({ lateBinding: true }).on('a', () => {}, { name: 'old' });
  node.emit('a');
  node.removeAllListeners('a').on('a', () => {}, { name: 'fresh' });
  await idle();
  expect([...told]).toEqual(['fresh']);
});

test("an event that the node's middleware holds goes to the edges that exist when it is let go", async () => {
  const [old, fresh] = [recorder(), recorder()];
  const node = new Node({ lateBinding: true, scheduler: 'sync' }).use(delay(1)).on('a', old);
  node.emit('a', 1);
  node.off('a', old).on('a', fresh);
  await idle();
  expect([old.values, fresh.values]).toEqual([[], [1]]);
});

test('an event that a constructor emits reaches the listener of its caller', async () => {
  class Job extends Node {
    constructor() {
      super({ lateBinding: true });
      this.emit('start', 1);
    }
  }
  expect(await waitFor(new Job(), 'start')).toEqual([1]);
});

test('an event crosses a bridge that is made after its emit, and is not sent back', async () => {
  const { port1, port2 } = new MessageChannel();
  const [here, there] = [recorder(), recorder()];
  const [near, far] = [here, there].map((listener) => new Node({ lateBinding: true }).on('a', listener));
  near.emit('a', 1);
  const names = { send: ['a'], receive: ['a'] };
  const bridges = [bridge(near, port1, names), bridge(far, port2, names)];
  await vi.waitUntil(() => there.values.length > 0, { timeout: 30_000 });
  far.emit('a', 2);
  await vi.waitUntil(() => here.values.includes(2), { timeout: 30_000 });
  await idle();
  await Promise.all(bridges.map((each) => each.close()));
  port1.close();
  expect([here.values, there.values]).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

test('lateBinding must be true or false', () => {
  expectRefusal(() => new Node({ lateBinding: 'yes' }));
});
