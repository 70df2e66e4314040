import { named } from '../../base/named';
import { Chain } from '../delivery/chain';
import { HAS_CONTEXT } from '../delivery/flags';
import { bareRoute, ownSlot, type Taker } from '../delivery/route';
import { run } from '../delivery/runner';
import type { NodeState } from '../delivery/state';
import type { AnyFunction, EventName } from '../types';
import type { CoreEdge, EdgeSettings } from '../wiring/edge';
import { wire } from '../wiring/wire';

/** A handler of our own that can keep its event waiting without a promise. */
export interface HoldingHandler extends Taker {
  /** The name that pictures show. */
  readonly name: string;
  /** By default the edge leads to a listener. */
  readonly target?: object;
  readonly method?: PropertyKey;
  /** Handles the event now, or returns `HOLD` to have `take` called. */
  readonly handle: AnyFunction;
}

export function wireHolding(
  state: NodeState,
  event: EventName,
  own: HoldingHandler,
  middleware: unknown[],
  settings: EdgeSettings,
): CoreEdge {
  // `listeners` gives this out, so it must work as a plain function too.
  const handler = named(own.name, (...args: unknown[]) => callAlone(state, edge, args));
  const end = ownSlot(own, own.handle);
  const destination = { target: own.target ?? handler, method: own.method, handler, end };
  const [edge] = wire(state, [event], destination, middleware, settings);
  return edge;
}

function callAlone(state: NodeState, edge: CoreEdge, args: unknown[]): Promise<unknown> {
  const delivery = state.createDelivery(edge.event as EventName, args, state.stampNow(), HAS_CONTEXT);
  return new Promise((resolve, reject) => {
    const settled = ({ failure }: Chain): void => (failure ? reject(failure.error) : resolve(undefined));
    const mark = delivery.enter();
    run(new Chain(delivery, edge, { settled }), bareRoute(edge), args);
    delivery.leave(mark);
  });
}
