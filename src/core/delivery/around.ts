import type { Chain } from './chain';
import type { Delivery } from './delivery';
import type { Failure, Outlet } from './outlet';
import type { Step } from './route';

/** What must let go when the frame above it abandons: a hold, or a signal. */
export interface Abandonable {
  abandon(reason: unknown): void;
}

/** The frame of an operator that wraps the rest of the chain. `note` is the operator's own. */
export class Around<Note = any> implements Outlet {
  readonly delivery: Delivery;
  readonly chain: Chain | undefined;
  isClosed = false;
  hasFailed = false;
  /** Only for a frame that may abandon: see `abandon.ts`. */
  scope: { isAbandoned: boolean; reason: unknown; beneath: Set<Abandonable> | undefined } | undefined =
    undefined;
  /** Only for a frame that carries several events: gives the outlet of each, oldest first. */
  batch: (() => Outlet[]) | undefined = undefined;

  constructor(
    readonly above: Outlet,
    readonly step: Step,
    readonly args: unknown[],
    /** Takes the outcome of each run that is started on this frame. */
    private readonly onOutcome: (frame: Around<Note>, failure: Failure | undefined) => void,
    public note: Note,
  ) {
    this.delivery = above.delivery;
    this.chain = above.chain;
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
    } else if (failure !== undefined) this.delivery.stray(failure, this.step.edge);
  }
}

/** The arguments, as emitted, of the events in the nearest batch at or above `outlet`, if there is one. */
export function batchAt(outlet: Outlet | undefined): unknown[][] | undefined {
  let at = outlet;
  while (at !== undefined && (at as Around).batch === undefined) at = at.above;
  return (at as Around | undefined)?.batch?.().flatMap((member) => batchAt(member) ?? [member.delivery.args]);
}
