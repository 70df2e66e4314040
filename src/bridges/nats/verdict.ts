import {
  type Chain,
  type CoreEdge,
  type Delivery,
  type Failure,
  IS_AWAITED,
  type NodeState,
  type Watcher,
} from '../../core/index';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { report } from './tools';

/** A reason for a durable message to come again. */
export interface Setback {
  readonly error: unknown;
  readonly edge: CoreEdge | undefined;
  readonly silence?: Failure['silence'];
}

/** Returns a function that sends these setbacks to `'error'`. */
export function reporter(delivery: Delivery, setbacks: Setback[]): () => void {
  return () => {
    for (const setback of setbacks) report(delivery, setback);
  };
}

/** As `reporter`, but it does not keep the event's arguments alive. */
export function bareReporter(state: NodeState, event: string, setbacks: Setback[]): () => void {
  const failures = setbacks
    .filter(({ silence }) => silence === undefined)
    .map(({ error, edge }) => ({ error, edge }));
  return () => {
    for (const { error, edge } of failures) state.report(error, { event, args: [], edge });
  };
}

/** Follows the event of a durable message, and says once what stands in the way of acknowledging it. */
export class Verdict implements Watcher {
  private readonly setbacks: Setback[] = [];
  private unsettled = 0;
  private hasOutcome = false;
  private isGiven = false;

  constructor(
    private readonly delivery: Delivery,
    private readonly onVerdict: (setbacks: Setback[]) => void,
  ) {
    delivery.flags |= IS_AWAITED;
    delivery.extras.onFailure = (failure) => {
      if (this.isGiven) report(delivery, failure);
      // The echo of an abort on an edge that is still there is part of a drop, or follows a timeout.
      else if (failure.silence !== 'echo' || !failure.edge?.connected) this.setbacks.push(failure);
    };
  }

  started(): void {
    this.unsettled++;
  }

  settled({ hasFailed, edge, hasReachedHandler }: Chain): void {
    this.unsettled--;
    // The node's own middleware has an outcome only if it stops the event.
    if (edge !== undefined || !hasReachedHandler) this.hasOutcome = true;
    if (hasFailed) this.hasOutcome = true;
    else if (!hasReachedHandler && edge?.connected === false) {
      this.setBack('ERR_CLOSED', 'lost its edge. Close the bridge before you disconnect', edge);
    }
    // A handler that `timeout` gave up on may never finish, and its message must come again all the same.
    if (this.unsettled === 0 && (hasFailed || this.setbacks.length > 0)) {
      Promise.resolve().then(() => this.unsettled === 0 && this.give());
    }
  }

  finished(): void {
    if (!this.hasOutcome && this.setbacks.length === 0) {
      this.setBack(
        'ERR_LISTENER_COUNT',
        'found no edge. Add a listener, or take it out of receive',
        undefined,
      );
    }
    this.give();
  }

  private setBack(code: 'ERR_CLOSED' | 'ERR_LISTENER_COUNT', what: string, edge: CoreEdge | undefined): void {
    const { state, event } = this.delivery;
    const error = new TickwireError(code, `${place(state, event)}: a durable message ${what}.`);
    this.setbacks.push({ error, edge });
  }

  private give(): void {
    if (this.isGiven) return;
    this.isGiven = true;
    this.onVerdict(this.setbacks);
  }
}
