import { checkEventName, isEventName } from '../base/checks';
import {
  accept,
  checkNode,
  contextAt,
  type CoreEdge,
  type Edge,
  type EventName,
  failed,
  finished,
  handlerEnded,
  Hold,
  HOLD,
  identityOf,
  keepRemovable,
  type NodeState,
  type Outlet,
  queueFull,
  realm,
  stateOf,
  type Step,
  takeSettings,
  wireHolding,
} from '../core/index';
import { isOnCycle } from './cycles';
import type { Forward } from './forward-types';
import { checkHurries } from './hurry';
import { acceptLate, contextToWait, type Entrant, hasRoom, lineOf } from './line';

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
  checkNode('forward', targetNode, 'the target');
  const hasTargetEvent = rest[0] === undefined || isEventName(rest[0]) || typeof rest[0] === 'number';
  const targetEvent = checkEventName(state, (hasTargetEvent ? rest.shift() : undefined) ?? event);
  return wireForward(state, event, targetNode as object, targetEvent, rest, (args) => args);
};

/** Gives the arguments to emit, at the moment that the target takes the event. */
type ArgumentsFor = (args: unknown[]) => unknown[];

/** `rest` is the middleware, and then any options of the edge. */
export function wireForward(
  state: NodeState,
  event: EventName,
  targetNode: object,
  targetEvent: EventName,
  rest: unknown[],
  argumentsFor: ArgumentsFor,
): Edge {
  const target = stateOf(targetNode);
  const settings = takeSettings(state, event, rest);

  /** An origin goes on with its event, and only `take` knows which event this is. */
  function handle(...args: unknown[]): unknown {
    return realm.origins === undefined ? pass(args) : HOLD;
  }

  function passFrom({ delivery }: Outlet, args: unknown[]): unknown {
    const { origins } = realm;
    return origins === undefined ? pass(args) : origins.lend(origins.of(delivery), () => pass(args));
  }

  function pass(args: unknown[]): unknown {
    if (!hasRoom(target)) {
      if (!isOnCycle(state, target)) return HOLD;
      if (target.pending >= target.capacity) {
        throw queueFull(
          target,
          targetEvent,
          'A forward on a cycle cannot wait for room. Raise the capacity.',
        );
      }
    }
    accept(target, targetEvent, argumentsFor(args));
    return undefined;
  }

  function take(above: Outlet, step: Step, args: unknown[]): void {
    if (realm.origins === undefined || passFrom(above, args) === HOLD) join(above, step, args);
    else handlerEnded(above, step, args, false, undefined);
  }

  function join(above: Outlet, step: Step, args: unknown[]): void {
    const waiting = new WaitingForward(above, step, args, contextToWait(target) ?? contextAt(above));
    if (edge.isSpent) keepRemovable(edge);
    lineOf(target).join(waiting);
    waiting.keep();
  }

  function forget(hold: Hold): void {
    if (hold.isWaiting) lineOf(target).leave(hold as WaitingForward);
  }

  function rejoin(hold: Hold): void {
    try {
      if (passFrom(hold.above, hold.args) === HOLD) return join(hold.above, hold.step, hold.args);
    } catch (error) {
      return failed(error)(hold);
    }
    finished(hold);
  }

  const own = {
    name: 'forward',
    target: identityOf(targetNode),
    method: targetEvent,
    handle,
    take,
    forget,
    rejoin,
    argumentsFor,
  };
  const edge = wireHolding(state, event, own, rest, settings);
  if (edge.connected) {
    state.extras.forwards ??= new Set();
    state.extras.forwards.add(edge);
    realm.forwardVersion++;
    checkHurries();
  }
  edge.onDisconnect(() => {
    state.rare?.forwards?.delete(edge);
    realm.forwardVersion++;
  });
  return edge.face;
}

/** An event that stands in the target's line. */
class WaitingForward extends Hold implements Entrant {
  readonly turn = ++realm.serial;

  admit(): void {
    const { target, method } = this.step.edge as CoreEdge;
    const { argumentsFor } = this.step.operator as unknown as { argumentsFor: ArgumentsFor };
    let action = finished;
    this.commit();
    try {
      acceptLate(
        stateOf(target),
        method as EventName,
        argumentsFor(this.args),
        this.context,
        realm.origins?.of(this.above.delivery),
      );
    } catch (error) {
      action = failed(error);
    }
    this.release(action);
  }
}
