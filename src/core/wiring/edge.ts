import type { AnyFunction, EventName } from '../../base/types';
import type { Edge } from '../types';
import type { Channel } from './channel';
import { createFace } from './edge-face';
import {
  checkChainLength,
  checkNoneIsLast,
  createSlots,
  findUse,
  FOR_EDGE,
  type Lineup,
  NO_SLOTS,
  Slot,
} from './slot';
import type { Mishaps, Wiring } from './wiring';

/** What an edge leads to. */
export interface Destination {
  /** The listener, the object whose method is called, or the node that is forwarded to. */
  readonly target: object;
  /** The method's name, or the event to emit on the target. */
  readonly method: PropertyKey | undefined;
  /** Called with the source node as `this`. */
  readonly handler: AnyFunction;
  /** For a handler of our own that holds events, as a `forward` does: what is called in its place. */
  readonly end?: Slot;
}

/** Edge options once checked. */
export interface EdgeSettings {
  readonly signal: AbortSignal | undefined;
  readonly once: boolean;
  readonly prepend: boolean;
  readonly name: string | undefined;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** What few edges need, kept apart so that the others are small. */
interface Extras extends Mishaps {
  face: Edge | undefined;
  cleanups: ((isDone: boolean) => void)[] | undefined;
}

/** An edge as the core sees it. Users see its `face`. */
export class CoreEdge implements Lineup {
  readonly handler: AnyFunction;
  /** `undefined` if it leads to a plain listener, where the handler says all. */
  private readonly destination: Destination | undefined;
  slots: readonly Slot[] = NO_SLOTS;
  route: unknown = undefined;
  /** The function to call, for as long as to deliver is to call it and no more. */
  direct: AnyFunction | undefined = undefined;
  /** How many of its events wait for a promise of users' code. */
  running = 0;
  /** How many its handler has finished. */
  delivered = 0;
  /** It went because it had done its job, and not because someone removed it. */
  isSpent = false;
  /** Where it is while connected. The channel writes this and the next four. */
  channel: Channel | undefined = undefined;
  previous: CoreEdge | undefined = undefined;
  next: CoreEdge | undefined = undefined;
  /** The realm's stamp once it was wired. An event stamped lower was emitted before it existed. */
  stamp = 0;
  /** Whether every edge after it is newer. */
  wasAppended = false;
  /** For reading `extras` without making them. */
  rare: Extras | undefined = undefined;

  constructor(
    readonly state: Wiring,
    /** `undefined` for `onAny`. */
    readonly event: EventName | undefined,
    destination: Destination,
    readonly settings: EdgeSettings,
  ) {
    const { handler, target, end } = destination;
    this.handler = handler;
    this.destination = target === handler && end === undefined ? undefined : destination;
    if (Object.hasOwn(handler, FOR_EDGE))
      this.destination = { ...destination, end: new Slot(Reflect.get(handler, FOR_EDGE)(this)) };
  }

  get target(): object {
    return this.destination?.target ?? this.handler;
  }

  get method(): PropertyKey | undefined {
    return this.destination?.method;
  }

  get end(): Slot | undefined {
    return this.destination?.end;
  }

  get extras(): Extras {
    this.rare ??= { dropped: 0, failed: 0, face: undefined, cleanups: undefined };
    return this.rare;
  }

  get face(): Edge {
    this.extras.face ??= createFace(this);
    return this.extras.face;
  }

  get name(): string | undefined {
    return this.settings.name;
  }

  get connected(): boolean {
    return this.channel !== undefined;
  }

  use(...middleware: unknown[]): this {
    const { state, event } = this;
    const kept = this.slots.length - Number(this.slots.at(-1)?.isLast === true);
    const slots = this.slots
      .slice(0, kept)
      .concat(createSlots(state, event, middleware), this.slots.slice(kept));
    checkNoneIsLast(state, event, this.end === undefined ? slots.slice(0, -1) : slots);
    checkChainLength(state, event, slots.length + (state.slots?.longest(event) ?? 0));
    this.refresh(slots);
    return this;
  }

  unuse(middleware: unknown): this {
    createSlots(this.state, this.event, [middleware]);
    const removed = findUse(this.slots, middleware);
    this.refresh(this.slots.filter((slot) => !removed.includes(slot)));
    for (const slot of removed) slot.remove();
    return this;
  }

  disconnect(): void {
    this.letGo(false);
  }

  /** Disconnects an edge that has done its job. */
  retire(): void {
    this.isSpent = true;
    this.letGo(true);
  }

  private letGo(isDone: boolean): void {
    const { channel, rare } = this;
    const cleanups = rare?.cleanups ?? [];
    channel?.remove(this);
    if (rare !== undefined) rare.cleanups = undefined;
    for (const slot of this.slots) slot.remove();
    this.end?.remove();
    for (const cleanup of cleanups) cleanup(isDone);
    if (channel !== undefined) this.state.rare?.announce?.(this, false);
  }

  /** No further event reaches the handler. What holds an event or a resource lets go only at `retire`. */
  spend(): void {
    this.isSpent = true;
    if (this.channel === undefined) return;
    this.channel.remove(this);
    this.state.rare?.announce?.(this, false);
  }

  onDisconnect(cleanup: (isDone: boolean) => void): void {
    const { extras } = this;
    extras.cleanups ??= [];
    extras.cleanups.push(cleanup);
  }

  /** Keeps an edge that has gone where `stats` finds it, for as long as it has running events. */
  refreshLeaving(): void {
    if (this.running === 0) return void this.state.rare?.leaving?.delete(this);
    const { extras } = this.state;
    extras.leaving ??= new Set();
    extras.leaving.add(this);
  }

  /** Call it when the edge has come or gone, or with new middleware. */
  refresh(slots = this.slots): void {
    const isBare = this.connected && slots.length === 0 && !this.settings.once && this.event !== 'error';
    this.slots = slots;
    this.route = undefined;
    if (!this.connected) this.refreshLeaving();
    this.direct = isBare ? (this.end?.middleware ?? this.handler) : undefined;
  }
}

/** The function that the edge calls in the end. A method is looked up anew, and may be missing. */
export function handlerOf({ target, method, handler }: CoreEdge): AnyFunction | undefined {
  return method === undefined ? handler : (target as Record<PropertyKey, AnyFunction | undefined>)[method];
}
