import { onAbort } from '../base/abort';
import { checkDuration, place } from '../base/checks';
import { TickwireError } from '../base/errors';
import { type Args, Around, type Failure, failureAt, type Middleware, operator, run } from '../core/index';

/** The frame's note stops its alarm, once that is set. */
type Timed = Around<(() => void) | undefined>;

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. It cannot stop the
 * handler, so the event stays unfinished until that returns.
 *
 * @example
 * node.on('request', timeout(2000), respond);
 */
export function timeout<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('timeout', 'the time', ms);
  return operator('timeout', {
    take(above, step, args): void {
      const frame = new Around<Timed['note']>(above, step, args, ended, undefined);
      run(frame, step.next, args);
      if (!frame.isClosed && !step.slot.isRemoved) setAlarm(frame, ms);
    },
  });
}

function ended(frame: Timed, failure: Failure | undefined): void {
  frame.note?.();
  frame.end(failure);
}

function setAlarm(frame: Timed, ms: number): void {
  const timer = setTimeout(() => {
    const { delivery, step } = frame;
    const message = `${place(delivery.state, delivery.event)}: not finished after ${ms} ms. Allow a longer timeout.`;
    const mark = delivery.enter();
    ended(frame, failureAt(frame, step.edge, new TickwireError('ERR_TIMEOUT', message)));
    delivery.leave(mark);
  }, ms);
  frame.note = () => {
    clearTimeout(timer);
    unwatch();
  };
  const unwatch = onAbort(frame.step.slot.signal, frame.note);
}
