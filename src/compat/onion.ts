// The steps of middleware-wrap-emitter. They cannot be an edge's middleware: their `next` gives the result
// of the step after, in a promise of whatever class is global, and a chain may have any length.

import { isThenable } from '../base/checks';
import { createLoop } from './loop';

type Watched = Promise<unknown> & { isSubscribed?: boolean };
type Step = (next: () => Promise<unknown>) => unknown;

const watchedClasses = new WeakMap<object, PromiseConstructor>();

/** A subclass of today's global `Promise` that notices a subscriber. `await` reads only `constructor`. */
function watchedClass(): PromiseConstructor {
  const Base = Promise;
  let found = watchedClasses.get(Base);
  if (found === undefined) {
    found = class extends Base<unknown> {} as PromiseConstructor;
    for (const key of ['constructor', 'then'] as const) {
      Object.defineProperty(found.prototype, key, {
        get(this: Watched): unknown {
          this.isSubscribed = true;
          return Base.prototype[key];
        },
      });
    }
    watchedClasses.set(Base, found);
  }
  return found;
}

/** A promise library has methods that subscribe unseen, so there a step that returns a promise is trusted. */
function isIgnored(rest: Watched, returned: unknown): boolean {
  const isNative = Object.prototype.isPrototypeOf.call(Object.getPrototypeOf((async () => {})()), rest);
  return !rest.isSubscribed && (isNative || !isThenable(returned));
}

/**
 * Runs each step inside the one before. When all that started have settled, it settles as the first did.
 * A failure behind a `next()` whose promise was ignored can reach no step, and goes to `onStray`.
 */
export async function runOnion(steps: readonly Step[], onStray: (error: unknown) => void): Promise<unknown> {
  const loop = createLoop();
  const open: Promise<unknown>[] = [];

  function runAt(position: number): Promise<unknown> {
    let rest: Watched | undefined;
    let returned: unknown;

    function next(): Promise<unknown> {
      if (rest !== undefined) return rest;
      let start!: () => void;
      const promise: Watched = new (watchedClass())((resolve, reject) => {
        start = () => runAt(position + 1).then(resolve, reject);
      });
      const checked = promise.then(undefined, async (error) => {
        // A step may keep the promise and come back to it, so only its end tells.
        await own.catch(() => {});
        if (isIgnored(promise, returned)) onStray(error);
      });
      promise.isSubscribed = false;
      rest = promise;
      open.push(checked);
      loop(start);
      return promise;
    }

    const own = (async () => {
      returned = steps[position]?.(next);
      return await returned;
    })();
    return own;
  }

  try {
    return await runAt(0);
  } finally {
    // The list may grow while it is read.
    for (const checked of open) await checked;
  }
}
