import type { Channel } from './channel';
import type { Link } from './link';
import type { NodeState } from './state';
import { checkChainLength, createSteps, type Step } from './step';
import type { Node } from './node';
import type { AnyFunction, EventName } from './types';

// A host without the symbol gets the one that transpilers fall back on.
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** What an edge leads to. */
export interface Destination {
  readonly kind: 'listener' | 'method' | 'forward';
  /** The listener, the object whose method is called, or the node that is forwarded to. */
  readonly target: object;
  /** The method's name, or the event to emit on the target. */
  readonly method: PropertyKey | undefined;
  /** Called with the source node as `this`. */
  readonly handler: AnyFunction;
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

/** An edge as the core sees it. Users see the part that the `Edge` type lists. */
export class CoreEdge {
  readonly source: Node;
  readonly target: object;
  readonly method: PropertyKey | undefined;
  readonly name: string | undefined;
  readonly kind: Destination['kind'];
  readonly handler: AnyFunction;
  /** What the fast paths call, where nobody awaits the result. A bridge has a cheaper handler for that. */
  plainHandler: AnyFunction;
  /** Connected, not `once`, and with no middleware from `intercept`: a StraightRun can deliver to it. */
  isStraight = false;
  /** Where it is while connected. */
  channel: Channel | undefined = undefined;
  link: Link | undefined = undefined;
  private cleanups: (() => void)[] | undefined = undefined;

  constructor(
    readonly state: NodeState,
    /** `undefined` for `onAny`. */
    readonly event: EventName | undefined,
    destination: Destination,
    /** Replaced, never changed, so a running chain keeps its own. */
    public steps: readonly Step[],
    readonly settings: EdgeSettings,
  ) {
    this.source = state.node;
    this.target = destination.target;
    this.method = destination.method;
    this.name = settings.name;
    this.kind = destination.kind;
    this.handler = this.plainHandler = destination.handler;
  }

  get connected(): boolean {
    return this.channel !== undefined;
  }

  /** Connected, with no middleware and not `once`: to deliver is to call the handler, and no more. */
  get isPlain(): boolean {
    return this.link?.plainHandler !== undefined;
  }

  use(...middleware: unknown[]): this {
    const { state, event } = this;
    const steps = [...this.steps, ...createSteps(state, event, middleware)];
    checkChainLength(state, event, steps.length + (state.steps?.longest(event) ?? 0));
    this.steps = steps;
    this.relink(this.link);
    return this;
  }

  unuse(middleware: unknown): this {
    createSteps(this.state, this.event, [middleware]);
    const removed = this.steps.findLast((step) => step.middleware === middleware);
    this.steps = this.steps.filter((step) => step !== removed);
    this.relink(this.link);
    removed?.remove();
    return this;
  }

  disconnect(): void {
    this.detach();
    this.release();
  }

  [DISPOSE](): void {
    this.disconnect();
  }

  /** The first half of `disconnect`: no further event reaches the handler. */
  detach(): void {
    this.channel?.remove(this);
  }

  /** The second half: whatever holds an event or a resource for this edge lets go. */
  release(): void {
    const { cleanups = [] } = this;
    this.cleanups = undefined;
    for (const step of this.steps) step.remove();
    for (const cleanup of cleanups) cleanup();
  }

  onRelease(cleanup: () => void): void {
    this.cleanups ??= [];
    this.cleanups.push(cleanup);
  }

  /** Moves to a new link, or to none. A delivery that still holds the old one will look at the edge itself. */
  relink(link: Link | undefined): void {
    if (this.link !== undefined) this.link.plainHandler = undefined;
    this.link = link;
    this.isStraight =
      link !== undefined && !this.settings.once && !this.steps.some((step) => step.interceptor);
    if (link !== undefined && this.isStraight && this.steps.length === 0)
      link.plainHandler = this.plainHandler;
  }
}
