import { checkCount, checkDuration, checkOptions } from '../base/checks';
import { Waitlist } from '../base/waitlist';
import {
  type Args,
  contextAt,
  dropAt,
  Hold,
  isAbandoned,
  type Middleware,
  mustWait,
  type Outlet,
  operator,
  resumer,
  type Step,
} from '../core/index';
import { Hurry } from '../flow/hurry';
import { clearTimer, rescueTimers, setTimer, type Timer } from '../scheduling/timer';
import { carry } from './carry';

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
  const hurry = new Hurry(flush);
  let timer: Timer | undefined;
  /** The time of those that wait is up, and a job to send them is on its way. */
  let isDue = false;
  const dueJob = { run: () => isDue && flush() };

  function stop(): void {
    clearTimer(timer);
    timer = undefined;
    hurry.stop();
    isDue = false;
  }

  /** Those of a paused node stay held, and leave as soon as it resumes. */
  function takeMembers(): Hold[] {
    const members: Hold[] = [];
    stop();
    for (const member of waiting.takeAll()) {
      const { gate } = member.above.delivery.state;
      if (gate?.isPaused) gate.park(member, rejoin);
      else {
        member.commit();
        members.push(member);
      }
    }
    return members;
  }

  function flush(): void {
    const others = takeMembers();
    others.pop()?.run(({ above, step, args }: Hold) => carry(above, step, args, others, rejoin), 0);
  }

  function onTime(): void {
    isDue = true;
    resumer().now(dueJob);
  }

  function take(above: Outlet, step: Step, args: unknown[]): void {
    const isFull = waiting.size + 1 >= size;
    if (isFull && !mustWait(above)) return carry(above, step, args, takeMembers(), rejoin);
    if (waiting.size === 0) timer = setTimer(onTime, ms);
    else rescueTimers();
    const member = new Hold(above, step, args, contextAt(above));
    waiting.push(member);
    hurry.watch(above.delivery.state);
    member.keep();
    if (isFull) sendSoon();
  }

  /** For an event whose batch had been due already. Others of that batch may be about to follow. */
  function rejoin({ above, step, args }: Hold): void {
    if (step.slot.isRemoved || isAbandoned(above)) return dropAt(above, step.edge);
    take(above, step, args);
    sendSoon();
  }

  function sendSoon(): void {
    if (isDue || waiting.size === 0) return;
    isDue = true;
    resumer().soon(dueJob);
  }

  return operator('batch', {
    take,
    facts: { kind: 'batch', size, ms },
    forget(member): void {
      waiting.remove(member);
      if (waiting.size === 0) stop();
    },
  });
}
