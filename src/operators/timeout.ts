import { onAbort } from '../base/abort';
import { checkBoolean, checkDuration, checkOptions, place } from '../base/checks';
import { TickwireError } from '../base/errors';
import {
  abandon,
  type Args,
  Around,
  contextAt,
  type CoreEdge,
  type Failure,
  failureAt,
  Hold,
  type Keeping,
  openScope,
  operator,
  run,
} from '../core/index';
import type { Context } from '../scheduling/context';
import { clearTimer, setTimer } from '../scheduling/timer';

/** The frame's note stops its alarm, once that is set. */
type Timed = Around<(() => void) | undefined>;

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. With `cancel`, or with a
 * `withSignal` behind it, nothing more of the rest then starts. A handler that is running goes on.
 *
 * @example
 * node.on('request', timeout(2000, { cancel: true }), limit(), respond);
 */
export function timeout<In extends Args = any[]>(
  ms: number,
  options: { cancel?: boolean | undefined } = {},
): Keeping<In> {
  checkDuration('timeout', 'the time', ms);
  checkOptions('timeout', options, ['cancel']);
  const { cancel = false } = options;
  checkBoolean('timeout', 'cancel', cancel);
  return operator('timeout', {
    take(above, step, args): void {
      const frame = new Around<Timed['note']>(above, step, args, ended, undefined);
      if (
        cancel ||
        (step.edge === undefined ? above.delivery.edges.some(givesSignal) : givesSignal(step.edge))
      )
        openScope(frame);
      run(frame, step.next, args);
      if (!frame.isClosed && !step.slot.isRemoved) setAlarm(frame, ms);
    },
  });
}

function givesSignal({ slots }: CoreEdge): boolean {
  return slots.length > 0 && slots[slots.length - 1].isLast;
}

function ended(frame: Timed, failure: Failure | undefined): void {
  frame.note?.();
  frame.end(failure);
}

function setAlarm(frame: Timed, ms: number): void {
  const context = contextAt(frame);
  const timer = setTimer(() => ring(frame, ms, context), ms, true);
  frame.note = () => {
    clearTimer(timer);
    unwatch();
  };
  const unwatch = onAbort(frame.step.slot.signal, frame.note);
}

function ring(frame: Timed, ms: number, context: Context | undefined): void {
  const { delivery, step } = frame;
  const message = `${place(delivery.state, delivery.event)}: not finished after ${ms} ms. Allow a longer timeout.`;
  const error = new TickwireError('ERR_TIMEOUT', message);
  const failure = failureAt(frame, step.edge, error);
  const mark = delivery.enter();
  const alarm = new Hold(frame, step, frame.args, context);
  frame.note?.();
  // The rest is too late from now on, even if the report has to wait for the next slice.
  frame.isClosed = frame.hasFailed = true;
  if (frame.scope !== undefined) abandon(frame, error);
  delivery.leave(mark);
  alarm.releaseNow(() => frame.above.close(failure));
}
