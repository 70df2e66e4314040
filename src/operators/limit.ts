import { checkCount, checkFunction, checkOptions, isThenable, place, refuse } from '../base/checks';
import { TickwireError } from '../base/errors';
import { Waitlist } from '../base/waitlist';
import {
  type Args,
  Around,
  contextAt,
  type Failure,
  fail,
  type Given,
  Hold,
  IS_SYNC,
  type Middleware,
  type Outlet,
  operator,
  resumer,
  run,
  type Step,
  wait,
} from '../core/index';
import { isFurtherTry, isOlder, Newest } from './tries';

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

  const waiting = new Waitlist<Hold>();
  const newest = overflow === 'drop-oldest' && capacity === 1 && concurrency === 1 ? new Newest() : undefined;
  let running = 0;
  let isPumpDue = false;

  function start(above: Outlet, step: Step, args: unknown[]): void {
    running++;
    run(new Around(above, step, args, ended, undefined), step.next, args);
  }

  const startHeld = ({ above, step, args }: Hold): void => start(above, step, args);

  function ended(frame: Around, failure: Failure | undefined): void {
    running--;
    pumpSoon();
    frame.end(failure);
  }

  function pumpSoon(): void {
    if (isPumpDue || waiting.size === 0) return;
    isPumpDue = true;
    resumer().soon(pump);
  }

  const pump = {
    run(): void {
      while (running < concurrency && waiting.size > 0) {
        waiting.shift()?.run(startHeld, 0);
        if (!resumer().mayGoOn()) break;
      }
      isPumpDue = false;
      if (running < concurrency) pumpSoon();
    },
  };

  function drop(above: Outlet, step: Step, args: unknown[]): void {
    try {
      const value = onDrop?.(...(args as unknown as In));
      if (isThenable(value)) return wait(above, step, args, value, dropped);
    } catch (error) {
      return fail(above, step, error);
    }
    above.close(undefined);
  }

  return operator('limit', {
    take(above, step, args): void {
      if (newest?.outdates(above)) return drop(above, step, args);
      if (running < concurrency && waiting.size === 0) {
        start(above, step, args);
        // A handler that emits synchronously may have put events in line behind its own.
        while (
          running < concurrency &&
          waiting.size > 0 &&
          (above.delivery.flags & IS_SYNC || resumer().mayGoOn())
        )
          waiting.shift()?.resume(startHeld);
        return;
      }
      let oldest: Hold | undefined;
      // Those for whom a place is free already do not count.
      if (waiting.size - (concurrency - running) >= capacity) {
        if (overflow === 'error') {
          const { state, event } = above.delivery;
          throw new TickwireError(
            'ERR_QUEUE_FULL',
            `${place(state, event)}: ${capacity} events wait at this limit already. Raise its capacity, or choose an overflow that drops.`,
          );
        }
        oldest = overflow === 'drop-oldest' && capacity > 0 ? waiting.first : undefined;
        if (oldest === undefined || (isOlder(above.delivery, oldest.above.delivery) && isFurtherTry(above)))
          return drop(above, step, args);
        waiting.shift();
      }
      const hold = new Hold(above, step, args, contextAt(above));
      waiting.push(hold);
      hold.keep();
      oldest?.resume((each) => drop(each.above, each.step, each.args));
    },
    forget: (hold) => waiting.remove(hold),
  });
}

function dropped(above: Outlet, step: Step, _args: unknown[], hasFailed: boolean, error: unknown): void {
  if (hasFailed) fail(above, step, error);
  else above.close(undefined);
}
