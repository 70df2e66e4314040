import type { Chain } from '../core/chain';
import { checkFunction } from '../core/checks';
import type { Dispatch, Watcher } from '../core/dispatch';
import { realm } from '../core/realm';
import type { Edge, EventName, Node } from '../core/types';
import { now } from '../scheduling/slice';
import { stepName } from './walk';

/** What `trace` reports. */
export type TraceRecord = {
  readonly node: Node;
  readonly event: EventName;
  /** The arguments as they were emitted. */
  readonly args: readonly unknown[];
  /** `undefined` if the record concerns no single edge. */
  readonly edge: Edge | undefined;
  /** Milliseconds from the start of the edge's middleware to its outcome. 0 where nothing ran. */
  readonly duration: number;
} & Detail;

type Detail =
  | { readonly type: 'emit' | 'deliver' }
  | {
      readonly type: 'drop';
      readonly reason: 'middleware' | 'disconnected' | 'no-edge';
      /** The name of the middleware that stopped the event, or that held it when the edge went. */
      readonly middleware: string | undefined;
    }
  | { readonly type: 'error'; readonly error: unknown };

interface Subscriber {
  readonly listener: (record: TraceRecord) => unknown;
  hasThrown: boolean;
}

/** It is kept in the realm with its subscribers, so that all builds add to one. */
interface Tracer {
  (dispatch: Dispatch): void;
  readonly subscribers: Set<Subscriber>;
  isPublishing: boolean;
}

/**
 * Reports what becomes of each event that any node emits from now on, and returns the function that stops
 * this. Events that the listener itself emits are not reported.
 *
 * @example
 * const stop = trace((record) => {
 *   if (record.type === 'drop') console.log(record.event, 'stopped by', record.middleware);
 * });
 */
export function trace(listener: (record: TraceRecord) => unknown): () => void {
  checkFunction('trace', 'the listener', listener);
  realm.tracer ??= createTracer();
  const { subscribers } = realm.tracer as Tracer;
  const subscriber: Subscriber = { listener, hasThrown: false };
  subscribers.add(subscriber);
  return () => {
    if (subscribers.delete(subscriber) && subscribers.size === 0) realm.tracer = undefined;
  };
}

function createTracer(): Tracer {
  const follow = (dispatch: Dispatch): void => {
    if (!tracer.isPublishing) dispatch.watch(new EventTrace(tracer, dispatch));
  };
  const tracer: Tracer = Object.assign(follow, { subscribers: new Set<Subscriber>(), isPublishing: false });
  return tracer;
}

/** Turns the course of one event into records. */
class EventTrace implements Watcher {
  private hasOutcome = false;
  private hasEdgeFailed = false;

  constructor(
    private readonly tracer: Tracer,
    private readonly dispatch: Dispatch,
  ) {
    this.publish({ type: 'emit' }, undefined, 0);
  }

  started(chain: Chain): void {
    chain.startedAt = now();
  }

  settled(chain: Chain): void {
    const { root, edge, lastStep } = chain;
    let detail: Detail;
    if (root.hasFailed) {
      // In `series` and its kin an edge's failure goes on through the node's middleware.
      if (edge === undefined && this.hasEdgeFailed && this.dispatch.isAwaited) return;
      this.hasEdgeFailed ||= edge !== undefined;
      detail = { type: 'error', error: root.error };
    } else if (chain.hasReachedHandler) {
      if (edge === undefined) return;
      detail = { type: 'deliver' };
    } else {
      const reason = edge === undefined || edge.connected ? 'middleware' : 'disconnected';
      detail = { type: 'drop', reason, middleware: lastStep && stepName(lastStep) };
    }
    this.hasOutcome = true;
    this.publish(detail, edge, now() - chain.startedAt);
  }

  strayed(error: unknown, edge: Edge | undefined): void {
    this.publish({ type: 'error', error }, edge, 0);
  }

  finished(): void {
    if (this.hasOutcome) return;
    this.hasOutcome = true;
    this.publish({ type: 'drop', reason: 'no-edge', middleware: undefined }, undefined, 0);
  }

  private publish(detail: Detail, edge: Edge | undefined, duration: number): void {
    const { tracer, dispatch } = this;
    const { state, event, args } = dispatch;
    const record = Object.assign(
      { type: detail.type, node: state.node, event, args, edge, duration },
      detail,
    );
    const wasPublishing = tracer.isPublishing;
    tracer.isPublishing = true;
    for (const subscriber of tracer.subscribers) {
      try {
        subscriber.listener(record);
      } catch (error) {
        // To throw it on would end the program that is being watched.
        if (!subscriber.hasThrown)
          console.error('A trace listener threw. Its later errors are not shown.', error);
        subscriber.hasThrown = true;
      }
    }
    tracer.isPublishing = wasPublishing;
  }
}
