import events, { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { idle, mixin, Node, pipe } from '../../src/index';
import { errorsOf, expectRefusal, recorder, thrower } from '../support/helpers.js';

function first() {}
function second() {}

function spyOnWarnings(note) {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(note);
  onTestFinished(() => spy.mockRestore());
}

/** Notes each `'newListener'` and `'removeListener'`, with the count at that moment. */
function overhear(emitter, note) {
  for (const name of ['removeListener', 'newListener'])
    emitter.on(name, (event, { name: listener }) =>
      note(name, event, listener, emitter.listenerCount(event)),
    );
}

test.each(
  Object.entries({
    'adding and removing are announced': (emitter, note) => {
      overhear(emitter, note);
      emitter.on('a', first).prependListener('a', second).once('b', first).prependOnceListener('b', second);
      emitter.off('a', first).off('a', first).off('c', first);
    },
    'a once is announced as gone before it runs': (emitter, note) => {
      overhear(emitter, note);
      emitter.once('a', () => note('ran')).emit('a');
    },
    "removeAllListeners announces an event's listeners": (emitter, note) => {
      overhear(emitter, note);
      emitter.on('a', first).on('a', second).removeAllListeners('a');
    },
    'removeAllListeners announces all listeners': (emitter, note) => {
      overhear(emitter, note);
      emitter.on('a', first).on('b', first).on('a', second).removeAllListeners();
      note(emitter.eventNames());
    },
    "a listener that 'newListener' adds goes first": (emitter, note) => {
      emitter.once('newListener', () => emitter.on('a', second)).on('a', first);
      note(emitter.listeners('a'));
    },
    "a 'newListener' that throws keeps the listener out": (emitter, note) => {
      emitter.on('newListener', thrower(new Error('no')));
      expect(() => emitter.on('a', first)).toThrow('no');
      note(emitter.listenerCount('a'));
    },
    'rawListeners wraps a once alone': (emitter, note) => {
      const [plain, wrapper] = emitter.on('a', first).once('a', second).rawListeners('a');
      note(plain, wrapper.listener, emitter.rawListeners('b'));
    },
    'a wrapper runs once, on the emitter, and removes its listener': (emitter, note) => {
      emitter.once('a', function (value) {
        return [value, this === emitter];
      });
      const [wrapper] = emitter.rawListeners('a');
      note(wrapper(1), wrapper(2), emitter.listenerCount('a'));
    },
    'a wrapper removes its listener by off': (emitter, note) => {
      emitter.once('a', first).off('a', emitter.rawListeners('a')[0]);
      note(emitter.listenerCount('a'));
    },
    'listeners that are taken off and put back raw stay as they were': (emitter, note) => {
      const raw = emitter
        .on('a', () => note('on'))
        .once('a', () => note('once'))
        .rawListeners('a');
      emitter.removeAllListeners('a');
      for (const listener of raw) emitter.on('a', listener);
      for (const _ of [1, 2]) emitter.emit('a');
      note(emitter.listenerCount('a'));
    },
    'a limit warns once for each event': (emitter, note) => {
      spyOnWarnings((warning) =>
        note(warning.name, warning.type, warning.count, warning.emitter === emitter),
      );
      note(emitter.setMaxListeners(2) === emitter, emitter.getMaxListeners());
      for (const event of 'aabaabb') emitter.on(event, first);
      emitter.removeAllListeners('a');
      for (const event of 'aaa') emitter.once(event, first);
    },
    'a limit of 0 or Infinity is none': (emitter, note) => {
      spyOnWarnings(() => note('warned'));
      for (const most of [0, Infinity]) {
        note(emitter.setMaxListeners(1).setMaxListeners(most).getMaxListeners());
        for (let count = 0; count < 20; count++) emitter.on('a', first);
      }
    },
    'the functions of node:events set and read the limit': (emitter, note) => {
      events.setMaxListeners(20, emitter);
      note(events.getMaxListeners(emitter), events.getEventListeners(emitter.on('a', first), 'a'));
    },
  }),
)('as in EventEmitter, %s', (_title, script) => {
  const [actual, expected] = [new Node({ scheduler: 'sync', listenerEvents: true }), new EventEmitter()].map(
    (emitter) => {
      const note = recorder();
      script(emitter, note);
      return note.calls;
    },
  );
  expect(expected).not.toEqual([]);
  expect(actual).toEqual(expected);
});

test('by default there is no limit, and nothing is announced', async () => {
  const note = recorder();
  spyOnWarnings(note);
  const node = new Node();
  overhear(node, note);
  for (let count = 0; count < 20; count++) node.on('a', first);
  node.removeAllListeners('a');
  await idle();
  expect([node.getMaxListeners(), note.calls]).toEqual([Infinity, []]);
});

test('a queued node announces at once, also what pipe and a signal do', () => {
  const note = recorder();
  const node = new Node({ listenerEvents: true });
  const controller = new AbortController();
  overhear(node, note);
  pipe(node, 'a', first, { signal: controller.signal });
  controller.abort();
  pipe(node, 'a', second, { signal: controller.signal });
  expect(note.calls).toEqual([
    ['newListener', 'a', 'first', 0],
    ['removeListener', 'a', 'first', 0],
  ]);
});

test("a failure of 'removeListener' is reported, and the listener is gone", () => {
  const node = new Node({ listenerEvents: true }).on('a', first).on('removeListener', thrower('failed'));
  const errors = errorsOf(node);
  expect([node.off('a', first).listenerCount('a'), errors]).toEqual([0, ['failed']]);
});

test.each([-1, NaN, '3', undefined])('a limit of %s is refused', (most) => {
  expectRefusal(() => new Node().setMaxListeners(most));
});

test.each(['setMaxListeners', 'getMaxListeners', 'rawListeners'])(
  "mixin leaves a target's own %s",
  (name) => {
    expect(mixin({ [name]: first })[name]).toBe(first);
  },
);

test("mixin of an EventTarget keeps the target's events apart from the node's", async () => {
  const widget = new (mixin(class extends EventTarget {}))();
  const [dom, own] = [recorder(), recorder()];
  const event = new Event('a');
  widget.addEventListener('a', dom);
  widget.on('a', own).emit('a', 1);
  widget.dispatchEvent(event);
  widget.removeEventListener('a', dom);
  widget.dispatchEvent(event);
  await idle(widget);
  expect([dom.values, own.values]).toEqual([[event], [1]]);
});

test('mixin refuses an addEventListener that belongs to no EventTarget', () => {
  expectRefusal(() => mixin({ addEventListener: first }));
});
