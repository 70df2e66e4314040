import type { Outlet } from './outlet';
import type { Step } from './route';

type Then<Above> = (above: Above, step: Step, args: unknown[], hasFailed: boolean, value: unknown) => void;

/** An event that waits for a promise of users' code. */
export interface Wait<Above extends Outlet = any> {
  readonly above: Above;
  step: Step;
  readonly args: unknown[];
  /** Called once the promise has settled, with the event entered. */
  readonly proceed: Then<Above>;
}

/** Keeps the event unfinished, and counted as running, until `promise` settles. */
export function wait<Above extends Outlet>(
  above: Above,
  step: Step,
  args: unknown[],
  promise: PromiseLike<unknown>,
  proceed: Then<Above>,
): void {
  const waiting = { above, step, args, proceed };
  subscribe(waiting, promise, fulfilled.bind(waiting), rejected.bind(waiting));
}

/** The same with callbacks that are bound already, for one who waits for many promises in turn. */
export function subscribe(
  { above: { delivery }, step }: Pick<Wait<Outlet>, 'above' | 'step'>,
  promise: PromiseLike<unknown>,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => void,
): void {
  // The test is the one that `resolve` makes, at less cost.
  (promise.constructor === Promise ? promise : Promise.resolve(promise)).then(onValue, onError);
  delivery.open++;
  delivery.countRunning(step, 1);
  delivery.channel.state.scheduler?.addPromise();
}

export function fulfilled(this: Wait, value: unknown): void {
  wake(this, false, value);
}

export function rejected(this: Wait, error: unknown): void {
  wake(this, true, error);
}

function wake(waiting: Wait<Outlet>, hasFailed: boolean, value: unknown): void {
  const { above, step, args } = waiting;
  const { delivery } = above;
  const mark = delivery.enter();
  delivery.open--;
  delivery.countRunning(step, -1);
  waiting.proceed(above, step, args, hasFailed, value);
  delivery.leave(mark);
}
