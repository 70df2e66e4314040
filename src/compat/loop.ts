/** How many listeners may be on the stack at once, each inside the `next` of the one before. */
const DEEPEST = 100;

export type Loop = (step: () => unknown) => unknown;

/**
 * Makes the function through which one run takes each of its steps. Programs rely on `next()` running the
 * rest before it returns, so steps nest as far as is safe. Past that a step waits until the one that asked
 * for it has returned, and the call gives `undefined`. Either way all is done before the stack unwinds.
 *
 * @example
 * const loop = createLoop();
 * const from = (position) => loop(() => listeners[position]?.(() => from(position + 1)));
 */
export function createLoop(): Loop {
  const waiting: (() => unknown)[] = [];
  let depth = 0;

  function drain(): void {
    // A listener may throw after it has called `next`, and the step that it asked for is still due.
    const thrown: unknown[] = [];
    for (let step = waiting.shift(); step !== undefined; step = waiting.shift()) {
      try {
        step();
      } catch (error) {
        thrown.push(error);
      }
    }
    if (thrown.length > 1) throw new AggregateError(thrown, `${thrown.length} listeners threw.`);
    if (thrown.length === 1) throw thrown[0];
  }

  return (step) => {
    depth++;
    try {
      if (depth <= DEEPEST) return step();
      waiting.push(step);
      if (depth === DEEPEST + 1) drain();
      return undefined;
    } finally {
      depth--;
    }
  };
}
