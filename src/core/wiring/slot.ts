import { isFromOldRelease, place, refuse, refuseOldRelease } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { unseal } from '../../base/seal';
import type { AnyFunction, EventName } from '../../base/types';

/** Where an operator, and whatever `intercept` makes, keeps its workings. */
export const OPERATOR: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.operator');

/** Marks a function that makes operators, or handlers. */
export const FACTORY: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.factory');

/** Where a listener of our own keeps the function that makes its stand-in for one edge. */
export const FOR_EDGE: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.for-edge');

/** Middleware nest on the stack. This many fit on Node's default one, even if all are operators. */
const LONGEST_CHAIN = 1000;

export const NO_SLOTS: readonly Slot[] = [];

/** What wiring needs to know of an operator. */
export interface Placing {
  /** It stands for these. */
  readonly parts?: readonly AnyFunction[];
  /** It must come straight before a listener or a method. */
  readonly isLast?: boolean;
}

/** `undefined` for a users' middleware. */
export function workingsOf<Workings = Placing>(middleware: AnyFunction): Workings | undefined {
  return Object.hasOwn(middleware, OPERATOR) ? unseal(middleware, OPERATOR) : undefined;
}

export function partsOf(middleware: AnyFunction): readonly AnyFunction[] {
  return workingsOf(middleware)?.parts ?? [middleware];
}

/** One middleware in one place: on an edge or on a node. */
export class Slot {
  isRemoved = false;
  /** The events that it holds. Wiring only keeps the list. */
  holds: { readonly size: number } | undefined = undefined;
  readonly isLast: boolean;
  private controller: AbortController | undefined = undefined;

  constructor(
    readonly middleware: AnyFunction,
    /** What was given to `use`: the middleware itself, or a `compose`, which all its parts share. */
    readonly given: { readonly middleware: unknown } = { middleware },
  ) {
    this.isLast = workingsOf(middleware)?.isLast === true;
  }

  /** Aborts when the middleware is taken off or its edge is disconnected. */
  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.isRemoved) this.controller.abort();
    return this.controller.signal;
  }

  remove(): void {
    this.isRemoved = true;
    this.controller?.abort();
  }
}

/** Middleware in order. The list is replaced, never changed, so an event on its way keeps its own. */
export interface Lineup {
  readonly slots: readonly Slot[];
  /** What has been worked out from `slots`, if anything. Wiring only clears it. */
  route: unknown;
}

export function createSlots(
  node: { label: string },
  event: EventName | undefined,
  middleware: unknown[],
): Slot[] {
  return middleware.flatMap((each) => {
    if (typeof each !== 'function') refuse(place(node, event), 'a middleware', 'a function', each);
    const given = { middleware: each };
    return partsOf(each as AnyFunction).map((part) => {
      if (isFromOldRelease('interceptor', part)) refuseOldRelease(place(node, event), 'a middleware');
      checkWasCalled(node, event, part);
      return new Slot(part, given);
    });
  });
}

/** Refuses `debounce` where `debounce(100)` was meant. */
export function checkWasCalled(node: { label: string }, event: EventName | undefined, given: object): void {
  if ((given as { [FACTORY]?: unknown })[FACTORY] !== true) return;
  const { name } = given as AnyFunction;
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${place(node, event)}: ${name} was given without being called. Write ${name}(…).`,
  );
}

/** The slots of the latest use of `middleware`. */
export function findUse(slots: readonly Slot[], middleware: unknown): Slot[] {
  const given = slots.findLast((slot) => slot.given.middleware === middleware)?.given;
  return slots.filter((slot) => slot.given === given);
}

/** Refuses any of `slots` that may only come last. */
export function checkNoneIsLast(
  node: { label: string },
  event: EventName | undefined,
  slots: readonly Slot[],
): void {
  if (!slots.some((slot) => slot.isLast)) return;
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${place(node, event)}: withSignal goes last on an edge to a listener or a method. Move it there.`,
  );
}

export function checkChainLength(
  node: { label: string },
  event: EventName | undefined,
  length: number,
): void {
  if (length <= LONGEST_CHAIN) return;
  throw new TickwireError(
    'ERR_CHAIN_TOO_LONG',
    `${place(node, event)}: ${length} middleware on one delivery is over the limit of ${LONGEST_CHAIN}. Spread them over several nodes.`,
  );
}
