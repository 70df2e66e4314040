import { callWith } from '../base/arguments';
import { isObject } from '../base/checks';
import { type AnyFunction, type Outlet, watch } from '../core/index';
import { hasRetryAbove } from './tries';

/** What an operator keeps for one key. */
export class KeyState {
  /** How many events need it. */
  users = 0;

  constructor(readonly key: unknown) {}
}

/** An operator's state for each key, kept for as long as an event uses it. With no `keyOf` there is one for good. */
export class Keyed<State extends KeyState> {
  private readonly only: State | undefined;
  private readonly ofObjects = new WeakMap<object, State>();
  private readonly ofValues = new Map<unknown, State>();
  /** Unused entries of `ofValues`. In V8 a key that comes and goes in a large Map costs more each time. */
  private unused = 0;

  constructor(
    private readonly keyOf: AnyFunction | undefined,
    private readonly create: (key: unknown) => State,
  ) {
    this.only = keyOf === undefined ? create(undefined) : undefined;
  }

  /** The state for an event with these arguments. It must be given back by `release`. */
  acquireFor(args: unknown[]): State {
    return this.only ?? this.acquire(callWith(this.keyOf as AnyFunction, undefined, args));
  }

  acquire(key: unknown): State {
    if (this.only !== undefined) return this.only;
    const table = (isObject(key) ? this.ofObjects : this.ofValues) as Map<unknown, State>;
    let state = table.get(key);
    if (state === undefined) {
      state = this.create(key);
      table.set(key, state);
    } else if (state.users === 0) this.unused--;
    state.users++;
    return state;
  }

  release(state: State): void {
    if (state === this.only || --state.users > 0) return;
    const { ofValues } = this;
    if (isObject(state.key)) this.ofObjects.delete(state.key);
    else if (2 * ++this.unused > ofValues.size) {
      for (const [key, { users }] of ofValues) if (users === 0) ofValues.delete(key);
      this.unused = 0;
    }
  }

  /** Keeps `state` while the event may come again, so that a further try finds what has happened since. */
  keepForTries(state: State, above: Outlet): void {
    if (state === this.only || !hasRetryAbove(above)) return;
    let kept: State | undefined = this.acquire(state.key);
    const finished = (): void => {
      if (kept !== undefined) this.release(kept);
      kept = undefined;
    };
    watch(above.delivery, { finished });
  }
}
