import queueMicrotask from 'queue-microtask';
import { checkCount, checkDuration, checkOptions } from '../base/checks';
import {
  type Args,
  Around,
  contextAt,
  type Failure,
  goOn,
  Hold,
  type Middleware,
  operator,
  run,
} from '../core/index';
import type { Context } from '../scheduling/context';
import { Sleeper } from './sleep';
import type { Tries } from './tries';

interface Note extends Tries {
  failures: number;
  /** That of the first try, whatever context a failure comes back in. */
  readonly context: Context | undefined;
  /** An earlier try got as far as the handler. */
  hadReachedHandler: boolean;
}

/**
 * Runs the rest of the chain again when it fails, up to `times` more times (3 by default), after `delay`
 * milliseconds (none by default). Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: 500 }), timeout(5000), upload);
 */
export function retry<In extends Args = any[]>(
  options: { times?: number | undefined; delay?: number | undefined } = {},
): Middleware<In> {
  checkOptions('retry', options, ['times', 'delay']);
  const { times = 3, delay = 0 } = options;
  checkCount('retry', 'times', times, 0);
  checkDuration('retry', 'delay', delay);

  function tryEnded(frame: Around<Note>, failure: Failure | undefined): void {
    const { note } = frame;
    if (failure === undefined && !note.isRefused) return conclude(frame, undefined);
    if (failure !== undefined) {
      note.lastFailure = failure;
      note.isRefused = false;
      note.failures++;
    }
    // What follows a failure never runs on its stack.
    const hold = new Hold(frame, frame.step, frame.args, note.context);
    queueMicrotask(() => hold.resume(tryAgain));
  }

  function tryAgain(hold: Hold): void {
    const frame = hold.above as Around<Note>;
    const { note, chain, step, args } = frame;
    if (note.isRefused || note.failures > times || isGone(frame)) return conclude(frame, note.lastFailure);
    if (chain !== undefined) {
      note.hadReachedHandler ||= chain.hasReachedHandler;
      chain.hasReachedHandler = false;
    }
    if (delay > 0) new Sleeper(frame, step, args, note.context, delay, goOn).keep();
    else new Hold(frame, step, args, note.context).keep().release(goOn);
  }

  return operator('retry', {
    take(above, step, args): void {
      const context = contextAt(above);
      const note = {
        lastFailure: undefined,
        isRefused: false,
        failures: 0,
        context,
        hadReachedHandler: false,
      };
      run(new Around<Note>(above, step, args, tryEnded, note), step.next, args);
    },
  });
}

function isGone({ step }: Around): boolean {
  return step.slot.isRemoved || step.gate?.connected === false;
}

function conclude(frame: Around<Note>, failure: Failure | undefined): void {
  const { chain, note } = frame;
  // A further try that loses its edge is a drop, however far the tries before it got.
  if (chain !== undefined && note.hadReachedHandler && (failure !== undefined || !isGone(frame)))
    chain.hasReachedHandler = true;
  frame.end(failure);
}
