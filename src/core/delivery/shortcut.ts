// The one shortcut. Most events meet only bare edges with synchronous handlers, and for those these loops
// allocate nothing. At the first edge that needs more, a Delivery takes the event from there.

import { callWith, listOf } from '../../base/arguments';
import type { EventName } from '../../base/types';
import type { Job } from '../../scheduling/queue';
import { realm, STAMP_STEP } from '../realm';
import { Channel } from '../wiring/channel';
import type { CoreEdge } from '../wiring/edge';
import { Delivery } from './delivery';
import { deliver, endSync, runEdges } from './dispatch';
import { HAS_CONTEXT, IS_DIRECT, IS_SYNC, WAS_COUNTED } from './flags';
import { bareRoute } from './route';
import { fail, handlerGoesOn, isUnfinished } from './runner';
import type { NodeState } from './state';

// A queued event's tag is the realm's stamp plus one of these, which says what its payload slot holds.
export const NO_ARGUMENT = 0;
export const ONE_ARGUMENT = 1;
export const ARGUMENT_LIST = 2;

/** A channel is also the job that a scheduler holds for its events, so a delivery starts without a lookup. */
export class EventChannel extends Channel<NodeState> implements Job {
  /** Delivers an event that a scheduler has taken off its queue. */
  run(payload: unknown, tag: number): void {
    const { state } = this;
    const shape = tag & (STAMP_STEP - 1);
    const stamp = tag - shape;
    const mark = realm.serial;
    if (!state.isPlain) return this.runInFull(payload, tag);
    // It stops counting while it runs, so that its handlers may emit even at a capacity of one.
    state.addPending(-1);

    const edges = this.edges(stamp);
    for (let position = 0; position < edges.length; position++) {
      const edge = edges[position];
      const handler = edge.direct;
      let result: unknown;
      if (handler !== undefined) {
        try {
          if (shape === ONE_ARGUMENT) result = handler.call(state.node, payload);
          else if (shape === NO_ARGUMENT) result = handler.call(state.node);
          else result = callWith(handler, state.node, payload as unknown[]);
          if (result === undefined || !isUnfinished(result)) {
            edge.delivered++;
            continue;
          }
        } catch (error) {
          this.fail(edge, error, payload, tag);
          continue;
        }
      }
      return goOnFrom(this.takeQueued(payload, tag, edges), position, result, mark);
    }
    state.finished(undefined);
  }

  // These are apart from the loops, which then stay small enough for the engine to inline.
  private runInFull(payload: unknown, tag: number): void {
    const { state } = this;
    if (state.gate?.stops(this, payload, tag)) return;
    state.addPending(-1);
    deliver(this.takeQueued(payload, tag, state.edgesAt(this, stampOf(tag))));
  }

  private fail(edge: CoreEdge, error: unknown, payload: unknown, tag: number): void {
    edge.extras.failed++;
    this.state.report(error, { event: this.event as EventName, args: toArguments(payload, tag), edge });
  }

  private takeQueued(payload: unknown, tag: number, edges: readonly CoreEdge[]): Delivery {
    const flags = this.state.carriesContext ? WAS_COUNTED | HAS_CONTEXT : WAS_COUNTED;
    return new Delivery(this, toArguments(payload, tag), edges, stampOf(tag), flags);
  }

  takeNow(args: unknown[], edges: readonly CoreEdge[]): Delivery {
    return new Delivery(this, args, edges, this.state.stampNow(), HAS_CONTEXT | IS_DIRECT | IS_SYNC);
  }
}

/** Delivers for `emitSync`. `args` is only ever spread, which lets the engine do without the array. */
export function deliverNow(channel: EventChannel, ...args: unknown[]): void {
  const { state } = channel;
  const edges = channel.edges(realm.stamp);
  const mark = realm.serial;
  for (let position = 0; position < edges.length; position++) {
    const edge = edges[position];
    const handler = edge.direct;
    let result: unknown;
    if (handler !== undefined) {
      // Not a `catch`, so that an uncaught failure is still shown at the line that threw it.
      let hasFailed = true;
      try {
        result = handler.call(state.node, ...args);
        hasFailed = false;
      } finally {
        if (hasFailed) edge.extras.failed++;
      }
      if (result === undefined || !isUnfinished(result)) {
        edge.delivered++;
        continue;
      }
    }
    return goOnSync(channel.takeNow(listOf(...args), edges), position, result, mark);
  }
}

function goOnSync(delivery: Delivery, position: number, result: unknown, mark: number): void {
  goOnFrom(delivery, position, result, mark);
  endSync(delivery);
}

/** Goes on at the edge at `position`. If its handler has been called already, `result` is what it gave. */
function goOnFrom(delivery: Delivery, position: number, result: unknown, mark: number): void {
  delivery.enter();
  if (result !== undefined) {
    const step = bareRoute(delivery.edges[position]);
    try {
      handlerGoesOn(delivery, step, delivery.args, result);
    } catch (error) {
      fail(delivery, step, error);
    }
  }
  const next = result === undefined ? position : position + 1;
  if (next < delivery.edges.length) runEdges(delivery, undefined, delivery.args, next);
  delivery.leave(mark);
}

export function stampOf(tag: number): number {
  return tag - (tag & (STAMP_STEP - 1));
}

export function toArguments(payload: unknown, tag: number): unknown[] {
  const shape = tag & (STAMP_STEP - 1);
  if (shape === ARGUMENT_LIST) return payload as unknown[];
  return shape === ONE_ARGUMENT ? [payload] : [];
}
