import { callWith } from '../base/arguments';
import { checkCount, checkFunction, checkOptions, isThenable, place, refuse } from '../base/checks';
import { TickwireError } from '../base/errors';
import {
  type AnyFunction,
  type Args,
  Around,
  dropAt,
  fail,
  type Failure,
  type Given,
  type Hold,
  isOlder,
  type Keeping,
  mustWait,
  operator,
  type Outlet,
  run,
  type Step,
  wait,
} from '../core/index';
import { type Lane, Lanes } from './lanes';
import { isFurtherTry, Newest } from './tries';

type LimitOptions<In extends Args> = {
  /** How many events may be in the rest of the chain at once. By default 1, which keeps their order. */
  concurrency?: number | undefined;
  /** How many more may wait. By default any number. */
  capacity?: number | undefined;
  /** What happens to one too many. By default `'error'`: it fails with `ERR_QUEUE_FULL`. */
  overflow?: 'error' | 'drop-oldest' | 'drop-newest' | undefined;
  /** Called with the arguments of each event that `overflow` drops. */
  onDrop?: ((...args: In) => unknown) | undefined;
  /** Gives each key its own places and its own line. */
  key?: ((...args: In) => unknown) | undefined;
  /** Of the events that wait, a higher one leaves first. Those that tie keep their order. */
  priority?: ((...args: In) => number) | undefined;
};

/**
 * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
 * same `limit` share it.
 *
 * @example
 * crawler.on('url', limit({ concurrency: 8, key: (url) => url.host }), download);
 */
export function limit<In extends Args = any[]>(options: LimitOptions<Given<In>> = {}): Keeping<In> {
  checkOptions('limit', options, ['concurrency', 'capacity', 'overflow', 'onDrop', 'key', 'priority']);
  const { concurrency = 1, capacity = Infinity, overflow = 'error' } = options;
  const { onDrop, key, priority } = options as Record<string, AnyFunction | undefined>;
  checkCount('limit', 'concurrency', concurrency, 1);
  checkCount('limit', 'capacity', capacity, 0);
  if (!['error', 'drop-oldest', 'drop-newest'].includes(overflow)) {
    refuse('limit', 'overflow', '"error", "drop-oldest" or "drop-newest"', overflow);
  }
  for (const [name, value] of Object.entries({ onDrop, key, priority })) {
    if (value !== undefined) checkFunction('limit', name, value);
  }

  const keepsOnlyNewest = overflow === 'drop-oldest' && capacity === 1 && concurrency === 1;
  const lanes = new Lanes(concurrency, key, start);

  function drop(above: Outlet, step: Step, args: unknown[]): void {
    try {
      const value = onDrop?.(...args);
      if (isThenable(value)) return wait(above, step, args, value, dropped);
    } catch (error) {
      return fail(above, step, error);
    }
    dropAt(above, step.edge);
  }

  function isOutdated(lane: Lane, above: Outlet): boolean {
    lanes.byKey.keepForTries(lane, above);
    lane.newest ??= new Newest();
    return lane.newest.outdates(above);
  }

  function overflowWith(
    lane: Lane,
    above: Outlet,
    step: Step,
    args: unknown[],
    rank: number | undefined,
  ): void {
    const { delivery } = above;
    const oldest = overflow === 'drop-oldest' && capacity > 0 ? lane.waiting.first : undefined;
    if (oldest !== undefined && !(isOlder(delivery, oldest.above.delivery) && isFurtherTry(above))) {
      lanes.forget(oldest);
      lanes.join(lane, above, step, args, rank);
      return oldest.resume((hold: Hold) => drop(hold.above, hold.step, hold.args));
    }
    lanes.byKey.release(lane);
    if (overflow !== 'error') return drop(above, step, args);
    throw new TickwireError(
      'ERR_QUEUE_FULL',
      `${place(delivery.state, delivery.event)}: ${capacity} ${capacity === 1 ? 'event waits' : 'events wait'} at this limit already. Raise its capacity, or choose an overflow that drops.`,
    );
  }

  return operator('limit', {
    take(above, step, args): void {
      const rank = priority && rankOf(priority, above, args);
      const lane = lanes.byKey.acquireFor(args);
      if (keepsOnlyNewest && isOutdated(lane, above)) {
        lanes.byKey.release(lane);
        return drop(above, step, args);
      }
      if (lanes.tryStart(lane, above, step, args)) return;
      // Those for whom a place is free already do not count, and nor does one that a pause will set aside.
      const isFull = lane.waiting.size - (concurrency - lane.taken) >= capacity && !mustWait(above);
      if (isFull) overflowWith(lane, above, step, args, rank);
      else lanes.join(lane, above, step, args, rank);
    },
    facts: { kind: 'limit', concurrency },
    forget: (hold) => lanes.forget(hold),
    rejoin: (hold) => lanes.rejoin(hold),
  });
}

function start(lane: Lane, above: Outlet, step: Step, args: unknown[]): void {
  run(new Around(above, step, args, ended, lane), step.next, args);
}

function ended(frame: Around<Lane>, failure: Failure | undefined): void {
  frame.note.lanes.giveBack(frame.note);
  frame.end(failure);
}

function rankOf(priority: AnyFunction, { delivery }: Outlet, args: unknown[]): number {
  const rank = callWith(priority, undefined, args);
  if (typeof rank === 'number' && !Number.isNaN(rank)) return rank;
  return refuse(
    place(delivery.state, delivery.event),
    'the priority of an event at a limit',
    'a number',
    rank,
  );
}

function dropped(above: Outlet, step: Step, _args: unknown[], hasFailed: boolean, error: unknown): void {
  if (hasFailed) fail(above, step, error);
  else dropAt(above, step.edge);
}
