// The fast paths. Most events meet only plain edges with synchronous handlers, and for those these loops
// allocate nothing. At the first promise, `once` or `intercept` they hand the rest to a Dispatch.

import { callWith, listOf } from './arguments';
import type { Channel } from './channel';
import { isThenable } from './checks';
import { Dispatch } from './dispatch';
import { collectEdges, type Link } from './link';
import { StraightRun } from './straight-run';
import type { EventName } from './types';

// A queued event's tag is the node's stamp plus one of these, which says what its payload slot holds.
// Stamps go up in steps of four, so a tag compares with a link's stamp as the stamp itself would.
export const NO_ARGUMENT = 0;
export const ONE_ARGUMENT = 1;
export const ARGUMENT_LIST = 2;
export const STAMP_STEP = 4;

/** Delivers an event that a scheduler has taken off its queue. */
export function deliverQueued(channel: Channel, payload: unknown, tag: number): void {
  const { state } = channel;
  const shape = tag & (STAMP_STEP - 1);
  // It stops counting while it runs, so that its handlers may emit even at a capacity of one.
  state.addPending(-1);

  if (!state.isPlain || channel.isError) {
    new Dispatch(
      state,
      channel.event as EventName,
      toArguments(payload, shape),
      state.edgesAt(channel, tag),
    ).run();
  } else {
    for (let link = channel.first; link !== undefined; link = link.next) {
      const handler = link.plainHandler;
      if (link.stamp > tag) {
        if (link.wasAppended) break;
        continue;
      }
      if (handler === undefined) {
        if (deliverToMiddleware(channel, link, toArguments(payload, shape), tag)) continue;
        break;
      }
      try {
        let result: unknown;
        if (shape === ONE_ARGUMENT) result = handler.call(state.node, payload);
        else if (shape === NO_ARGUMENT) result = handler.call(state.node);
        else result = callWith(handler, state.node, payload as unknown[]);
        if (result !== undefined && isThenable(result)) {
          handOver(channel, toArguments(payload, shape), link.next, tag).runEdges(link.edge, result);
          break;
        }
      } catch (error) {
        state.report(error, {
          event: channel.event as EventName,
          args: toArguments(payload, shape),
          edge: link.edge,
        });
      }
    }
  }
  state.finished();
}

/** Returns whether the later edges are still the caller's to deliver to. If not, a Dispatch has seen to them. */
function deliverToMiddleware(channel: Channel, link: Link, args: unknown[], stamp: number): boolean {
  if (!link.edge.isStraight) {
    handOver(channel, args, link, stamp).runEdges();
    return false;
  }
  const dispatch = new StraightRun(link.edge, args).start();
  if (dispatch === undefined) return true;
  dispatch.edges = collectEdges(link.next, stamp);
  dispatch.runEdges();
  dispatch.leave();
  return false;
}

/** Delivers for `emitSync`. `args` is only ever spread, which lets the engine do without the array. */
export function deliverNow(channel: Channel, ...args: unknown[]): void {
  const { node, stamp } = channel.state;
  for (let link = channel.first; link !== undefined; link = link.next) {
    const handler = link.plainHandler;
    if (link.stamp > stamp) continue;
    if (handler === undefined) {
      handOver(channel, listOf(...args), link, stamp).runSync(true);
      return;
    }
    const result = handler.call(node, ...args);
    if (result !== undefined && isThenable(result)) {
      handOver(channel, listOf(...args), link.next, stamp).runSync(true, link.edge, result);
      return;
    }
  }
}

function toArguments(payload: unknown, shape: number): unknown[] {
  if (shape === ARGUMENT_LIST) return payload as unknown[];
  return shape === ONE_ARGUMENT ? [payload] : [];
}

function handOver(channel: Channel, args: unknown[], rest: Link | undefined, stamp: number): Dispatch {
  return new Dispatch(channel.state, channel.event as EventName, args, collectEdges(rest, stamp));
}
