import { LOST } from '../core/chain';
import { checkEventName, isEventName } from '../core/checks';
import type { Destination } from '../core/edge';
import { accept, queueFull } from '../core/emit';
import { realm } from '../core/realm';
import { checkNode } from '../core/state-of';
import type { Edge, EventName } from '../core/types';
import { takeSettings, wire } from '../core/wiring';
import { isOnCycle } from './cycles';
import type { Forward } from './forward-types';
import { hasRoom, waitToEmit } from './line';

/**
 * Emits an event again on another node, under the same name or a new one. While that node is full the
 * event stays unfinished on `source`, so pressure travels upstream.
 *
 * @example
 * forward(reader, 'line', parser);
 * forward(parser, 'record', store, 'insert', filter(isValid));
 */
export const forward: Forward = function forward(
  source: unknown,
  name: unknown,
  targetNode: unknown,
  ...rest: unknown[]
): Edge {
  const state = checkNode('forward', source, 'the source');
  const event = checkEventName(state, name);
  const target = checkNode('forward', targetNode, 'the target');
  const hasTargetEvent = rest[0] === undefined || isEventName(rest[0]);
  const targetEvent = (hasTargetEvent ? (rest.shift() as EventName | undefined) : undefined) ?? event;
  const settings = takeSettings(state, event, rest);
  const waiting = new Set<() => void>();

  function handler(...args: unknown[]): Promise<unknown> | undefined {
    if (!hasRoom(target)) {
      if (!isOnCycle(state, target)) return wait(args);
      if (target.pending >= target.capacity) {
        throw queueFull(
          target,
          targetEvent,
          'A forward on a cycle cannot wait for room. Raise the capacity.',
        );
      }
    }
    accept(target, targetEvent, args);
    return undefined;
  }

  function wait(args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        leaveLine();
        resolve(LOST);
      };
      const onAccepted = (): void => {
        waiting.delete(giveUp);
        resolve(undefined);
      };
      const onFailure = (error: unknown): void => {
        waiting.delete(giveUp);
        reject(error);
      };
      const leaveLine = waitToEmit(target, targetEvent, args, onAccepted, onFailure);
      waiting.add(giveUp);
    });
  }

  const destination: Destination = {
    kind: 'forward',
    target: targetNode as object,
    method: targetEvent,
    handler,
  };
  const [edge] = wire(state, [event], destination, rest, settings);
  if (edge.connected) {
    state.forwards ??= new Map();
    state.forwards.set(edge, target);
    realm.forwardVersion++;
    edge.onRelease(() => {
      state.forwards?.delete(edge);
      realm.forwardVersion++;
      for (const giveUp of waiting) giveUp();
      waiting.clear();
    });
  }
  return edge;
};
