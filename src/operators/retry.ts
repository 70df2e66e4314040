import {
  checkBoolean,
  checkCount,
  checkDuration,
  checkFunction,
  checkOptions,
  isThenable,
  place,
} from '../base/checks';
import {
  type Args,
  Around,
  chainAt,
  contextAt,
  type Failure,
  failureAt,
  goOn,
  Hold,
  isAbandoned,
  type Keeping,
  operator,
  run,
  stray,
  wait,
} from '../core/index';
import type { Context } from '../scheduling/context';
import { microtask } from '../scheduling/microtask';
import { Sleeper } from './sleep';
import { type FurtherTry, mindDrops } from './tries';

type RetryOptions = {
  /** How many more tries to make. By default 3. */
  times?: number | undefined;
  /** Milliseconds before each, or a function that gives them. `attempt` is 1 after the first failure. */
  delay?: number | ((attempt: number, error: any) => number) | undefined;
  /** Whether to try again after this failure. It may be async. */
  when?: ((error: any, attempt: number) => unknown) | undefined;
  /** Reports the last failure if a further try is dropped, as by a disconnect during the delay. */
  reportDropped?: boolean | undefined;
};

interface Note {
  readonly isRetry: true;
  failures: number;
  /** That of the first try, whatever context a failure comes back in. */
  readonly context: Context | undefined;
  /** An earlier try got as far as the handler. */
  hadReachedHandler: boolean;
}

type Tries = Around<Note>;

/**
 * Runs the rest of the chain again when it fails. Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: backoff(), when: (error) => error.status !== 404 }), upload);
 */
export function retry<In extends Args = any[]>(options: RetryOptions = {}): Keeping<In> {
  checkOptions('retry', options, ['times', 'delay', 'when', 'reportDropped']);
  const { times = 3, delay = 0, when, reportDropped = false } = options;
  checkCount('retry', 'times', times, 0);
  if (typeof delay !== 'function') checkDuration('retry', 'delay', delay);
  if (when !== undefined) checkFunction('retry', 'when', when);
  checkBoolean('retry', 'reportDropped', reportDropped);

  function tryEnded(frame: Tries, failure: Failure | undefined): void {
    if (failure === undefined) conclude(frame, undefined);
    else decideLater(frame, () => decide(frame, failure));
  }

  function decide(frame: Tries, failure: Failure): void {
    const attempt = ++frame.note.failures;
    if (attempt > times || failure.silence !== undefined || isOver(frame)) return conclude(frame, failure);
    let verdict: unknown;
    try {
      verdict = when === undefined || when(failure.error, attempt);
      if (isThenable(verdict)) {
        return wait(frame, frame.step, frame.args, verdict, (_frame, _step, _args, hasFailed, value) =>
          hasFailed ? giveUp(frame, failure, value) : tryAgain(frame, failure, value && !isOver(frame)),
        );
      }
    } catch (error) {
      return giveUp(frame, failure, error);
    }
    tryAgain(frame, failure, verdict);
  }

  function tryAgain(frame: Tries, failure: Failure, isWanted: unknown): void {
    if (!isWanted) return conclude(frame, failure);
    const { note, step, args, delivery } = frame;
    let ms = delay as number;
    try {
      if (typeof delay === 'function') {
        ms = delay(note.failures, failure.error);
        checkDuration(place(delivery.state, delivery.event), 'the delay of retry', ms);
      }
    } catch (error) {
      return giveUp(frame, failure, error);
    }
    const chain = chainAt(frame);
    if (chain !== undefined) {
      note.hadReachedHandler ||= chain.hasReachedHandler;
      chain.hasReachedHandler = false;
    }
    if (reportDropped) mindDrops(delivery);
    const own: FurtherTry = {
      isFurtherTry: true,
      reportsDrop: reportDropped,
      lastFailure: failure,
      isRefused: false,
    };
    const further = new Around(frame, step, args, furtherTryEnded, own);
    if (ms > 0) new Sleeper(further, step, args, note.context, ms, goOn).keep();
    else {
      const hold = new Hold(further, step, args, note.context).keep();
      if (hold.isHeld) hold.release(goOn);
    }
  }

  return operator('retry', {
    take(above, step, args): void {
      const note: Note = { isRetry: true, failures: 0, context: contextAt(above), hadReachedHandler: false };
      run(new Around(above, step, args, tryEnded, note), step.next, args);
    },
  });
}

function furtherTryEnded(further: Around<FurtherTry>, failure: Failure | undefined): void {
  const frame = further.above as Tries;
  const { isRefused, reportsDrop, lastFailure } = further.note;
  further.note.lastFailure = undefined;
  // The echo of an abort is how a handler answers a drop.
  const keepsFailure = failure === undefined ? isRefused : failure.silence === 'echo' && reportsDrop;
  if (keepsFailure) decideLater(frame, () => conclude(frame, lastFailure));
  else further.end(failure);
}

/** What follows a failure never runs on its stack. It does not wait for a slice, or it might miss the edge. */
function decideLater(frame: Tries, decide: () => void): void {
  const { delivery, step } = frame;
  let hold: Hold | undefined;
  // In this order, a stack that overflows here leaves nothing counted.
  microtask(() => {
    if (hold === undefined) return;
    delivery.countRunning(step, -1);
    hold.resume(decide);
  });
  hold = new Hold(frame, step, frame.args, frame.note.context);
  delivery.countRunning(step, 1);
}

/** No further try could start. */
function isOver(frame: Tries): boolean {
  return frame.step.slot.isRemoved || frame.step.gate?.connected === false || isAbandoned(frame);
}

/** `when` or `delay` has failed. That is reported beside the failure that it was asked about. */
function giveUp(frame: Tries, failure: Failure, error: unknown): void {
  conclude(frame, failure);
  stray(frame.delivery, frame.step.edge, failureAt(frame, frame.step.edge, error));
}

function conclude(frame: Tries, failure: Failure | undefined): void {
  const chain = frame.note.hadReachedHandler ? chainAt(frame) : undefined;
  // A further try that loses its edge is a drop, however far the tries before it got.
  if (chain !== undefined && (failure !== undefined || !isOver(frame))) chain.hasReachedHandler = true;
  frame.end(failure);
}
