import { fitArguments } from '../base/arguments';
import { checkFunction, isThenable } from '../base/checks';
import { lend } from '../base/lend';
import { named } from '../base/named';
import {
  type AnyFunction,
  type Args,
  callEdge,
  callNode,
  conclude,
  deliver,
  deliverSync,
  keepOpen,
  type Listener,
  report,
} from '../core/index';

/** What the adapters borrow, to run the listeners of callback-style libraries. */
const TOOLS = { callEdge, callNode, conclude, deliver, deliverSync, keepOpen, report };
export type AdapterTools = typeof TOOLS;

type Done = (error?: unknown, result?: unknown) => void;

/**
 * Makes a handler of a function that ends by calling an error-first `done`, its last parameter. Only the
 * first call of `done` counts.
 *
 * @example
 * node.on('load', callback((path, done) => readFile(path, 'utf8', done)));
 */
export const callback: typeof withCallback = /* @__PURE__ */ lend('callback', withCallback, TOOLS);

function withCallback<In extends Args = any[]>(
  run: (...args: number extends In['length'] ? any[] : [...In, done: Done]) => unknown,
): Listener<In, unknown, any>;
function withCallback(run: AnyFunction): AnyFunction {
  checkFunction('callback', 'its argument', run);

  function handler(this: unknown, ...args: unknown[]): unknown {
    let outcome: (() => unknown) | undefined;
    let onDone: (() => void) | undefined;
    const done: Done = (error, result) => {
      outcome ??= () => {
        if (error !== undefined && error !== null) throw error;
        return result;
      };
      onDone?.();
    };
    const returned = run.call(this, ...fitArguments(args, run.length), done);
    // A `done` that has come already needs no promise, so `emitSync` and `series` stay synchronous.
    if (outcome !== undefined && !isThenable(returned)) return outcome();
    const called = new Promise<void>((resolve) => {
      onDone = resolve;
      if (outcome !== undefined) resolve();
    });
    const result = called.then(() => outcome?.());
    return Promise.all([result, returned]).then(([value]) => value);
  }

  return named(run.name, handler);
}
