import { fitArguments } from '../base/arguments';
import { checkFunction, isThenable } from '../base/checks';
import { named } from '../base/named';
import type { AnyFunction, Args, Listener } from '../core/index';

type Done = (error?: unknown, result?: unknown) => void;

/**
 * Makes a handler of a function that ends by calling an error-first `done`, its last parameter. Only the
 * first call of `done` counts.
 *
 * @example
 * node.on('load', callback((path, done) => readFile(path, 'utf8', done)));
 */
export function callback<In extends Args = any[]>(
  run: (...args: number extends In['length'] ? any[] : [...In, done: Done]) => unknown,
): Listener<In>;
export function callback(run: AnyFunction): AnyFunction {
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
