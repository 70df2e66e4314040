import { checkCount, checkDuration, checkOptions } from '../base/checks';
import { Waitlist } from '../base/waitlist';
import {
  type Args,
  Around,
  contextAt,
  type Failure,
  finished,
  Hold,
  type Middleware,
  type Outlet,
  operator,
  run,
  type Step,
} from '../core/index';

/**
 * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
 * `ms` milliseconds. Each event is unfinished until its batch has been handled.
 *
 * @example
 * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
 */
export function batch<In extends Args = any[]>(options: {
  size?: number | undefined;
  ms: number;
}): Middleware<In, [In[0][]]> {
  checkOptions('batch', options, ['size', 'ms']);
  const { size = Infinity, ms } = options;
  checkCount('batch', 'size', size, 1);
  checkDuration('batch', 'ms', ms);
  const waiting = new Waitlist<Hold>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  function takeMembers(): Hold[] {
    const members = waiting.takeAll();
    clearTimeout(timer);
    for (const member of members) member.commit();
    return members;
  }

  function onTime(): void {
    const others = takeMembers();
    others.pop()?.releaseNow(({ above, step, args }) => carry(above, step, args, others));
  }

  return operator('batch', {
    take(above, step, args): void {
      if (waiting.size + 1 >= size) return carry(above, step, args, takeMembers());
      if (waiting.size === 0) timer = setTimeout(onTime, ms);
      const member = new Hold(above, step, args, contextAt(above));
      waiting.push(member);
      member.keep();
    },
    forget(member): void {
      waiting.remove(member);
      if (waiting.size === 0) clearTimeout(timer);
    },
  });
}

/** The newest event carries the batch down its own route, and the others end as that does. */
function carry(above: Outlet, step: Step, args: unknown[], others: Hold[]): void {
  const frame = new Around(above, step, args, ended, others);
  const items = others.map((member) => member.args[0]);
  items.push(args[0]);
  frame.batch = () => [...others.map((member) => member.above), above];
  frame.delivery.extras.passengers += countPassengers(frame);
  run(frame, step.next, [items]);
}

function ended(frame: Around<Hold[]>, failure: Failure | undefined): void {
  let action = finished;
  if (failure !== undefined) {
    // Each member fails, so that a `retry` or a caller sees its own item fail.
    failure.shared ??= { isReported: false };
    action = ({ above, step }) => above.close({ ...failure, edge: step.edge, rest: undefined });
  }
  frame.delivery.extras.passengers -= countPassengers(frame);
  frame.end(failure);
  for (const member of frame.note) member.release(action);
}

function countPassengers({ note, delivery: { state } }: Around<Hold[]>): number {
  let count = 0;
  for (const member of note) if (member.above.delivery.state === state) count++;
  return count;
}
