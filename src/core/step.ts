import { place, refuse } from './checks';
import { TickwireError } from './errors';
import type { AnyFunction, EventName } from './types';

/** Where `intercept` keeps the function that it was given. */
export const INTERCEPTOR: unique symbol = Symbol.for('tickwire.1.interceptor');

/** Middleware nest on the stack. This many fit on Node's default one, even if all are operators. */
const LONGEST_CHAIN = 1000;

export const NO_STEPS: readonly Step[] = [];

/** One middleware in one place: on an edge or on a node. */
export class Step {
  readonly interceptor: AnyFunction | undefined;
  /** Read once, because `length` is slow to read. */
  readonly arity: number;
  isRemoved = false;
  private controller: AbortController | undefined = undefined;

  constructor(readonly middleware: AnyFunction) {
    this.interceptor = (middleware as { [INTERCEPTOR]?: AnyFunction })[INTERCEPTOR];
    this.arity = middleware.length;
  }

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

export function createSteps(
  node: { label: string },
  event: EventName | undefined,
  middleware: unknown[],
): Step[] {
  return middleware.map((each) =>
    typeof each === 'function'
      ? new Step(each as AnyFunction)
      : refuse(place(node, event), 'a middleware', 'a function', each),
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
