import { checkCount, checkFunction, checkOptions, refuse } from '../core/checks';
import { TickwireError } from '../core/errors';
import type { Args, Given, InterceptedEvent, Middleware, Next } from '../core/types';
import { Fifo } from '../flow/fifo';
import { hasFinished, hold, operator, placeOf, type Release } from './operator';

type LimitOptions<In extends Args> = {
  /** How many events may be in the rest of the chain at once. By default 1, which keeps their order. */
  concurrency?: number | undefined;
  /** How many more may wait. By default any number. */
  capacity?: number | undefined;
  /** What happens to one too many. By default `'error'`: it fails with `ERR_QUEUE_FULL`. */
  overflow?: 'error' | 'drop-oldest' | 'drop-newest' | undefined;
  /** Called with the arguments of each event that `overflow` drops. */
  onDrop?: ((...args: In) => unknown) | undefined;
};

/**
 * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
 * same `limit` share it.
 *
 * @example
 * crawler.on('url', limit({ concurrency: 8 }), download);
 */
export function limit<In extends Args = any[]>(options: LimitOptions<Given<In>> = {}): Middleware<In> {
  checkOptions('limit', options, ['concurrency', 'capacity', 'overflow', 'onDrop']);
  const { concurrency = 1, capacity = Infinity, overflow = 'error', onDrop } = options;
  checkCount('limit', 'concurrency', concurrency, 1);
  checkCount('limit', 'capacity', capacity, 0);
  if (!['error', 'drop-oldest', 'drop-newest'].includes(overflow)) {
    refuse('limit', 'overflow', '"error", "drop-oldest" or "drop-newest"', overflow);
  }
  if (onDrop !== undefined) checkFunction('limit', 'onDrop', onDrop);

  const waiting = new Fifo<{ event: InterceptedEvent; next: Next; release: Release }>();
  let running = 0;

  function run(next: Next): Promise<void> {
    running++;
    const rest = next();
    if (hasFinished(rest)) running--;
    else rest.then(onFinished, onFinished);
    return rest;
  }

  function onFinished(): void {
    running--;
    runWaiting();
  }

  function runWaiting(): void {
    while (running < concurrency) {
      const oldest = waiting.shift();
      if (oldest === undefined) return;
      oldest.release(() => run(oldest.next));
    }
  }

  function drop(event: InterceptedEvent): unknown {
    return onDrop?.(...(event.args as In));
  }

  return operator('limit', (event, next) => {
    if (running < concurrency && waiting.size === 0) {
      const rest = run(next);
      // A handler that emits synchronously may have put events in line behind its own.
      runWaiting();
      return rest;
    }
    if (waiting.size >= capacity) {
      if (overflow === 'error') {
        throw new TickwireError(
          'ERR_QUEUE_FULL',
          `${placeOf(event)}: ${capacity} events wait at this limit already. Raise its capacity, or choose an overflow that drops.`,
        );
      }
      const oldest = overflow === 'drop-oldest' ? waiting.shift() : undefined;
      if (oldest === undefined) return drop(event);
      oldest.release(() => drop(oldest.event));
    }
    return hold(event, (release) => {
      const place = waiting.push({ event, next, release });
      return () => waiting.remove(place);
    });
  });
}
