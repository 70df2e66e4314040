import { expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

test.each(['retry', 'retry with a delay', 'delay'])(
  'a stack that overflows beneath %s leaves nothing unfinished',
  (name) => {
    const logged = runProgram(
      async ({ Node, delay, idle, retry }, log, name) => {
        const operators = {
          retry: () => retry({ times: 1 }),
          'retry with a delay': () => retry({ times: 1, delay: 1 }),
          delay: () => delay(1),
        };
        const failures = new Set();
        const note = (error) => void failures.add(error.name);
        const create = () => new Node({ capacity: 1 }).on('error', note);

        /** Emits at each depth on the way back from an overflow, so that every call in turn is the one to fail. */
        function emitNearTheEnd(node) {
          let left = 300;
          (function descend() {
            try {
              descend();
            } catch {}
            if (left-- <= 0) return;
            try {
              node.emitSync('a');
            } catch (error) {
              note(error);
            }
          })();
        }
        const node = create().on('a', operators[name](), () => {});
        // A function's first call compiles it, which takes more stack than running it does.
        node.emitSync('a');
        await idle(node);
        emitNearTheEnd(node);
        await idle(node);

        let isDescending = true;
        const nested = create();
        nested.on('a', operators[name](), () => {}).on('a', () => isDescending && nested.emitSync('a'));
        nested.on('b', operators[name](), () => isDescending && nested.emitSync('b'));
        for (const event of ['a', 'b']) {
          try {
            nested.emitSync(event);
          } catch (error) {
            note(error);
          }
        }
        isDescending = false;
        await idle();
        // With a capacity of 1, these throw if anything is still counted.
        log([[...failures], node.emit('a'), nested.emit('a')]);
      },
      { input: name },
    );
    expect(logged).toEqual([[['RangeError'], true, true]]);
  },
);
