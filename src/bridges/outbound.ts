import type { CoreEdge } from '../core/edge';
import { named } from '../core/named';
import { pipe } from '../core/pipe';
import type { NodeState } from '../core/state';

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
export function wireOutbound(state: NodeState, label: string, event: string, transmit: Transmit): CoreEdge {
  const listener = (...args: unknown[]): unknown => sendWithPromise(transmit, event, args);
  const edge = pipe(state.node, event, named(label, listener)) as CoreEdge;
  // On these nodes, finishing an event may run handlers, or must happen in the emitter's context.
  if (state.scheduler === undefined || state.carriesContext) return edge;
  edge.plainHandler = (...args) =>
    edge.channel?.size === 1 ? sendCounted(transmit, edge, args) : sendWithPromise(transmit, event, args);
  edge.relink(edge.link);
  return edge;
}

/** Sends as any async handler would. */
function sendWithPromise(transmit: Transmit, event: string, args: unknown[]): Promise<void> {
  let outbound!: Outbound;
  const promise = new Promise<void>((resolve, reject) => {
    outbound = { event, args, resolve, reject };
  });
  transmit(outbound);
  return promise;
}

/**
 * The fast path, for an event that meets nothing but the bridge's edge: it keeps itself counted. A promise
 * and a Dispatch for each of a long backlog cost more in garbage collection than the sending does.
 */
function sendCounted(transmit: Transmit, edge: CoreEdge, args: unknown[]): void {
  transmit(new CountedOutbound(edge, args));
  edge.state.addPending(1);
}

class CountedOutbound implements Outbound {
  constructor(
    private readonly edge: CoreEdge,
    readonly args: unknown[],
  ) {}

  get event(): string {
    return this.edge.event as string;
  }

  resolve(): void {
    this.edge.state.addPending(-1);
    this.edge.state.finished();
  }

  /** Later, as with a promise, so that no `'error'` listener runs in the middle of the transport's work. */
  reject(error: unknown): void {
    Promise.resolve().then(() => {
      const { edge, event, args } = this;
      edge.state.addPending(-1);
      edge.state.report(error, { event, args, edge });
      edge.state.finished();
    });
  }
}
