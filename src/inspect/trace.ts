import {
  type Chain,
  type CoreEdge,
  type Delivery,
  type Edge,
  type EventName,
  type Failure,
  IS_AWAITED,
  type Node,
  realm,
  watch,
  type Watcher,
} from '../core/index';
import { checkFunction, isThenable } from '../base/checks';
import { now } from '../scheduling/slice';
import { refreshTracer } from './observers';
import { slotName } from './walk';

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
      readonly reason: 'middleware' | 'disconnected' | 'no-edge' | 'cleared';
      /** The name of the middleware that stopped the event, or that saw it last before the edge went. */
      readonly middleware: string | undefined;
    }
  | { readonly type: 'error'; readonly error: unknown };

interface Subscriber {
  /** `undefined` once stopped, since events that are still on their way keep the subscriber. */
  listener: ((record: TraceRecord) => unknown) | undefined;
  hasThrown: boolean;
}

/** It is kept in the realm with its subscribers, so that all builds add to one. */
interface Tracer {
  (delivery: Delivery): void;
  /** Replaced, never changed: an event reports to those who were there at its `emit`. */
  subscribers: readonly Subscriber[];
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
  realm.traces ??= createTracer();
  refreshTracer();
  const tracer = realm.traces as Tracer;
  const subscriber: Subscriber = { listener, hasThrown: false };
  tracer.subscribers = [...tracer.subscribers, subscriber];
  return stopper(tracer, subscriber);
}

function stopper(tracer: Tracer, subscriber: Subscriber): () => void {
  return () => {
    if (subscriber.listener === undefined) return;
    subscriber.listener = undefined;
    tracer.subscribers = tracer.subscribers.filter((each) => each !== subscriber);
    if (tracer.subscribers.length === 0) realm.traces = undefined;
    refreshTracer();
  };
}

function createTracer(): Tracer {
  const follow = (delivery: Delivery): void => {
    if (!tracer.isPublishing) new EventTrace(tracer, delivery).begin();
  };
  const tracer: Tracer = Object.assign(follow, { subscribers: [], isPublishing: false });
  return tracer;
}

/** Turns the course of one event into records. */
class EventTrace implements Watcher {
  private readonly subscribers: readonly Subscriber[];
  /** A copy, since the event's own list is what its handlers will get. */
  private readonly args: readonly unknown[];
  private hasOutcome = false;
  private edgeFailures: Set<unknown> | undefined = undefined;

  constructor(
    private readonly tracer: Tracer,
    private readonly delivery: Delivery,
  ) {
    this.subscribers = tracer.subscribers;
    this.args = delivery.args.slice();
  }

  begin(): void {
    watch(this.delivery, this);
    this.publish({ type: 'emit' }, undefined, 0);
  }

  started(chain: Chain): void {
    chain.startedAt = now();
  }

  settled(chain: Chain): void {
    const { failure, edge, lastSlot } = chain;
    let detail: Detail;
    if (failure !== undefined) {
      if (edge === undefined && this.isFromEdges(failure.error)) return;
      this.edgeFailures ??= new Set();
      this.edgeFailures.add(failure.error);
    }
    if (failure !== undefined && failure.silence === undefined)
      detail = { type: 'error', error: failure.error };
    else if (failure === undefined && chain.hasReachedHandler) {
      if (edge === undefined) return;
      detail = { type: 'deliver' };
    } else {
      const stopped = edge === undefined || edge.connected ? 'middleware' : 'disconnected';
      const reason = failure?.silence === 'cleared' ? 'cleared' : stopped;
      detail = { type: 'drop', reason, middleware: lastSlot && slotName(lastSlot) };
    }
    this.hasOutcome = true;
    this.publish(detail, edge, now() - chain.startedAt);
  }

  strayed({ error, edge, silence }: Failure): void {
    if (silence === undefined) this.publish({ type: 'error', error }, edge, 0);
    else if (silence === 'cleared') {
      this.hasOutcome = true;
      this.publish({ type: 'drop', reason: 'cleared', middleware: undefined }, edge, 0);
    }
  }

  finished(): void {
    if (this.hasOutcome) return;
    this.hasOutcome = true;
    this.publish({ type: 'drop', reason: 'no-edge', middleware: undefined }, undefined, 0);
  }

  /** In `series` and its kin an edge's failure goes on through the node's middleware. It has its record. */
  private isFromEdges(error: unknown): boolean {
    const { edgeFailures } = this;
    if (edgeFailures === undefined || !(this.delivery.flags & IS_AWAITED)) return false;
    if (edgeFailures.has(error)) return true;
    return error instanceof AggregateError && error.errors.every((each) => edgeFailures.has(each));
  }

  private publish(detail: Detail, core: CoreEdge | undefined, duration: number): void {
    const edge = core?.face;
    const { tracer, delivery, args } = this;
    const { state, event } = delivery;
    const record = { type: detail.type, node: state.node, event, args, edge, duration } as TraceRecord;
    // Most records have no more than that, and copying costs as much as the rest of a traced delivery.
    if (detail.type === 'drop' || detail.type === 'error') Object.assign(record, detail);
    const wasPublishing = tracer.isPublishing;
    tracer.isPublishing = true;
    for (const subscriber of this.subscribers) tell(subscriber, record);
    tracer.isPublishing = wasPublishing;
  }
}

function tell(subscriber: Subscriber, record: TraceRecord): void {
  const { listener } = subscriber;
  try {
    const result = listener?.(record);
    if (isThenable(result)) result.then(undefined, (error) => logOnce(subscriber, error));
  } catch (error) {
    logOnce(subscriber, error);
  }
}

/** To throw a listener's error on would end the program that is being watched. */
function logOnce(subscriber: Subscriber, error: unknown): void {
  if (subscriber.hasThrown) return;
  subscriber.hasThrown = true;
  console.error('A trace listener threw. Its later errors are not shown.', error);
}
