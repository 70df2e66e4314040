import queueMicrotask from 'queue-microtask';
import { checkCount, checkDuration, checkOptions } from '../base/checks';
import {
  type Args,
  Around,
  chainAt,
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
import type { FurtherTry } from './tries';

interface Note {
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
    if (failure === undefined) return conclude(frame, undefined);
    const { note, step, args } = frame;
    const chain = chainAt(frame);
    decideLater(frame, () => {
      if (++note.failures > times || isGone(frame)) return conclude(frame, failure);
      if (chain !== undefined) {
        note.hadReachedHandler ||= chain.hasReachedHandler;
        chain.hasReachedHandler = false;
      }
      const further = new Around<FurtherTry>(frame, step, args, furtherTryEnded, {
        isFurtherTry: true,
        lastFailure: failure,
        isRefused: false,
      });
      if (delay > 0) new Sleeper(further, step, args, note.context, delay, goOn).keep();
      else new Hold(further, step, args, note.context).keep().release(goOn);
    });
  }

  return operator('retry', {
    take(above, step, args): void {
      const note = { failures: 0, context: contextAt(above), hadReachedHandler: false };
      run(new Around<Note>(above, step, args, tryEnded, note), step.next, args);
    },
  });
}

function furtherTryEnded(further: Around<FurtherTry>, failure: Failure | undefined): void {
  const frame = further.above as Around<Note>;
  const { isRefused, lastFailure } = further.note;
  further.note.lastFailure = undefined;
  if (failure === undefined && isRefused) decideLater(frame, () => conclude(frame, lastFailure));
  else further.end(failure);
}

/** What follows a failure never runs on its stack. It does not wait for a slice, or it might miss the edge. */
function decideLater(frame: Around<Note>, decide: () => void): void {
  const hold = new Hold(frame, frame.step, frame.args, frame.note.context);
  queueMicrotask(() => hold.resume(decide));
}

function isGone({ step }: Around): boolean {
  return step.slot.isRemoved || step.gate?.connected === false;
}

function conclude(frame: Around<Note>, failure: Failure | undefined): void {
  const chain = frame.note.hadReachedHandler ? chainAt(frame) : undefined;
  // A further try that loses its edge is a drop, however far the tries before it got.
  if (chain !== undefined && (failure !== undefined || !isGone(frame))) chain.hasReachedHandler = true;
  frame.end(failure);
}
