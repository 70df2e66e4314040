import { callWith, fitArguments, listOf } from './arguments';
import { Chain } from './chain';
import { isThenable } from './checks';
import { Dispatch } from './dispatch';
import type { CoreEdge } from './edge';
import { FINISHED, Frame } from './frame';
import type { Step } from './step';
import type { EventName } from './types';

/**
 * The fast path through middleware, for the usual kind that either calls `next()` once before it returns,
 * or never. Two numbers then say all that a chain's frames would, at a third of the cost.
 *
 *     step      0         1         2         3
 *               running   running   returned  not started      firstReturned = 2, lastStarted = 2
 *
 * It decides nothing else. At the first promise, failure or other use of `next`, it builds the frames
 * that a Chain would have by now, and leaves the rest to that.
 */
export class StraightRun {
  /** Set once a Chain has taken over. If that was before `start` returned, it has been entered. */
  private dispatch: Dispatch | undefined = undefined;
  private frames: Frame[] | undefined = undefined;
  private lastStarted = 0;
  private firstReturned: number;
  private readonly steps: readonly Step[];

  /** `edge` must be straight. */
  constructor(
    private readonly edge: CoreEdge,
    private readonly args: unknown[],
  ) {
    this.steps = edge.steps;
    this.firstReturned = this.steps.length + 1;
  }

  /** Returns the Dispatch that took over, if one did. The caller must `leave` it. */
  start(): Dispatch | undefined {
    this.run(0);
    return this.dispatch;
  }

  private run(index: number): void {
    const { edge, steps, args } = this;
    const isHandler = index === steps.length;
    let hasFailed = false;
    let value: unknown;
    this.lastStarted = index;
    try {
      if (isHandler) value = callWith(edge.handler, edge.source, args);
      else {
        const { middleware, arity } = steps[index];
        const next = (...given: unknown[]): Promise<void> => this.next(index, ...given);
        if (arity === 2) value = middleware.call(edge.source, args[0], next);
        else value = middleware.call(edge.source, ...fitArguments(args, arity), next);
      }
      if (this.frames === undefined && (value === FINISHED || !isThenable(value))) {
        this.firstReturned = index;
        return;
      }
    } catch (error) {
      hasFailed = true;
      value = error;
    }
    const frame = this.frameAt(index);
    (frame.owner as Chain).returned(frame, isHandler, hasFailed, value);
  }

  private next(index: number, ...given: unknown[]): Promise<void> {
    const { edge } = this;
    const isFirstCallInTime = index === this.lastStarted && index < this.firstReturned;
    if (
      !isFirstCallInTime ||
      given.length > 0 ||
      this.frames ||
      !edge.connected ||
      edge.steps !== this.steps
    ) {
      const frame = this.frameAt(index);
      return (frame.owner as Chain).next(frame, index, this.args, listOf(...given));
    }
    this.run(index + 1);
    return this.frames === undefined ? FINISHED : this.frameAt(index).follow(this.frameAt(index + 1));
  }

  private frameAt(index: number): Frame {
    this.frames ??= this.handOver();
    return this.frames[index];
  }

  private handOver(): Frame[] {
    const { edge, args, lastStarted, firstReturned } = this;
    this.dispatch = new Dispatch(edge.state, edge.event as EventName, args, []);
    if (firstReturned > 0) this.dispatch.enter();
    const chain = new Chain(this.dispatch, edge, this.steps, edge.handler, false);
    const frames = [chain.root];
    for (let index = 0; index < lastStarted; index++) {
      frames[index].rest = FINISHED;
      frames.push(new Frame(chain, frames[index]));
    }
    for (let index = lastStarted; index >= firstReturned; index--) frames[index].end(false, false, undefined);
    return frames;
  }
}
