import {
  type CoreEdge,
  contextAt,
  failed,
  finished,
  HOLD,
  Hold,
  type NodeState,
  type Outlet,
  type Step,
  takeSettings,
  wireHolding,
} from '../core/index';

/** An event on its way out. It is unfinished until the transport calls one of the two methods, once. */
export interface Outbound {
  readonly event: string;
  readonly args: unknown[];
  resolve(): void;
  reject(error: unknown): void;
}

/** Takes an event for a transport, or throws. It may reject the event inside this call, but not resolve it. */
export type Transmit = (outbound: Outbound) => void;

/** Makes the edge that takes one event out through a bridge. It has the name `label` in pictures. */
export function wireOutbound(
  state: NodeState,
  label: string,
  event: string,
  transmit: Transmit,
  hasPeer: () => boolean,
): CoreEdge {
  function take(above: Outlet, step: Step, args: unknown[]): void {
    const outbound = new InTransit(above, step, args, contextAt(above));
    above.delivery.countRunning(step, 1);
    try {
      transmit(outbound);
    } catch (error) {
      outbound.resume(failed(error));
    }
  }
  return wireHolding(
    state,
    event,
    { name: label, handle: () => HOLD, take, facts: { kind: 'bridge', hasPeer } },
    [],
    takeSettings(state, event, []),
  );
}

/** It counts as running and not as held, since nothing can take it back from the transport. */
class InTransit extends Hold implements Outbound {
  get event(): string {
    return this.above.delivery.event as string;
  }

  resolve(): void {
    this.release(finished);
  }

  reject(error: unknown): void {
    this.release(failed(error));
  }

  override run(action: unknown, tag: number): void {
    this.above.delivery.countRunning(this.step, -1);
    super.run(action, tag);
  }
}
