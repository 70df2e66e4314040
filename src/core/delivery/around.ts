import type { Scope } from './abandon';
import type { Delivery } from './delivery';
import { stray } from './failures';
import type { Batch, Failure, Outlet } from './outlet';
import type { Step } from './route';

/** The frame of an operator that wraps the rest of the chain. `note` is the operator's own. */
export class Around<Note = any> implements Outlet {
  readonly delivery: Delivery;
  isClosed = false;
  hasFailed = false;
  scope: Scope | undefined = undefined;
  batch: Batch | undefined = undefined;

  constructor(
    readonly above: Outlet,
    readonly step: Step,
    readonly args: unknown[],
    /** Takes the outcome of each run that is started on this frame. */
    private readonly onOutcome: (frame: Around<Note>, failure: Failure | undefined) => void,
    public note: Note,
  ) {
    this.delivery = above.delivery;
  }

  close(failure: Failure | undefined): void {
    this.onOutcome(this, failure);
  }

  /** Gives its own outcome. After the first, a failure is a stray. */
  end(failure: Failure | undefined): void {
    if (!this.isClosed) {
      this.isClosed = true;
      this.hasFailed = failure !== undefined;
      this.above.close(failure);
    } else if (failure !== undefined) stray(this.delivery, this.step.edge, failure);
  }
}
