import { checkEventName, place, refuse } from '../base/checks';
import {
  type ArgsOf,
  checkNode,
  type CoreEdge,
  deliverToEdges,
  Delivery,
  type Edge,
  type EmittedName,
  type EventName,
  handlerEnded,
  HAS_CONTEXT,
  HOLD,
  IS_DIRECT,
  isOlder,
  type NodeJob,
  type NodeState,
  type Outlet,
  realm,
  resumer,
  type Source,
  type Step,
  takeSettings,
  watchWiring,
  wireHolding,
} from '../core/index';

/**
 * Remembers the last event of this name, and gives it first to each edge that is wired later. It returns an
 * edge, and disconnecting that forgets the event.
 *
 * @example
 * retain(settings, 'theme');
 * settings.emit('theme', 'dark');
 * settings.on('theme', applyTheme); // gets 'dark'
 */
export function retain<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
): Edge<ArgsOf<Events, Name>>;
export function retain(node: Source, event: unknown): Edge {
  const state = checkNode('retain', node);
  const name = checkEventName(state, event);
  if (name === 'error')
    refuse(place(state), 'a retained event', 'other than "error", whose failures would go unheard', name);
  const retainers = retainersOf(state);
  if (!retainers.has(name)) {
    const retainer = new Retainer(state, name);
    retainers.set(name, retainer);
    retainer.edge.onDisconnect(() => retainers.delete(name));
  }
  return (retainers.get(name) as Retainer).edge.face;
}

function retainersOf(state: NodeState): Map<EventName, Retainer> {
  const known = state.extras.retainers as Map<EventName, Retainer> | undefined;
  if (known !== undefined) return known;
  const retainers = new Map<EventName, Retainer>();
  state.extras.retainers = retainers;
  watchWiring(state, (edge) => retainers.get(edge.event as EventName)?.owe(edge));
  return retainers;
}

/**
 * An edge that keeps what it gets. A new edge is paid when its turn in the queue comes, since by then all that
 * was emitted before its wiring has passed by here.
 */
class Retainer {
  readonly edge: CoreEdge;
  private last: { args: unknown[]; stamp: number; serial: number } | undefined = undefined;
  /** The edges whose turn has not come. */
  private readonly owed = new Set<CoreEdge>();
  /** The stamp of the newest edge whose turn has. */
  private paidUpTo = 0;

  constructor(
    private readonly state: NodeState,
    private readonly event: EventName,
  ) {
    const own = {
      name: 'retain',
      handle: () => HOLD,
      take: this.take.bind(this),
      facts: { kind: 'retain' },
    } as const;
    this.edge = wireHolding(state, event, own, [], takeSettings(state, event, [{ prepend: true }]));
    this.edge.onDisconnect(() => {
      this.last = undefined;
    });
  }

  owe(edge: CoreEdge): void {
    const { state, owed } = this;
    const end = (isDue: boolean): void => {
      state.addPending(-1);
      if (owed.delete(edge) && isDue) this.pay(edge);
      state.finished(undefined);
    };
    const turn: NodeJob = {
      state,
      run(): void {
        if (state.scheduler === undefined || !state.gate?.stops(turn, undefined, 0)) end(true);
      },
      cancel: () => end(false),
    };
    owed.add(edge);
    this.keepFirst();
    state.addPending(1);
    if (state.scheduler === undefined) resumer().soon(turn);
    else state.scheduler.push(turn, undefined, 0);
  }

  /** So that it can pay an edge before a newer event reaches that. */
  private keepFirst(): void {
    const { edge } = this;
    const { channel, stamp } = edge;
    if (channel === undefined || channel.first === edge) return;
    channel.remove(edge);
    channel.add(edge, realm.stamp);
    edge.stamp = stamp;
  }

  private take(above: Outlet, step: Step, args: unknown[]): void {
    const { stamp, serial, edges } = above.delivery;
    const isLate = this.state.rare?.bindsLate === true;
    // With `lateBinding` the event itself reaches edges that were wired after it.
    if (isLate) for (const edge of edges) if (edge.stamp > stamp) this.owed.delete(edge);
    // `emitSync` has overtaken their turn. They still get the older event first.
    if (this.owed.size > 0 && stamp >= (this.owed.values().next().value as CoreEdge).stamp) {
      for (const edge of edges) if (this.owed.delete(edge)) this.pay(edge);
    }
    if (this.edge.connected && (this.last === undefined || !isOlder({ stamp, serial }, this.last))) {
      this.last = { args, stamp, serial };
      // The node's middleware kept it back until after the turn of edges that it was emitted before.
      if (this.paidUpTo > stamp && !isLate) {
        for (const edge of this.state.edges(this.event))
          if (edge.stamp > stamp && !this.owed.has(edge)) this.pay(edge);
      }
    }
    handlerEnded(above, step, args, false, undefined);
  }

  private pay(edge: CoreEdge): void {
    const { last } = this;
    this.paidUpTo = Math.max(this.paidUpTo, edge.stamp);
    if (last === undefined || !edge.connected) return;
    const delivery = new Delivery(
      edge.channel as Delivery['channel'],
      last.args,
      [edge],
      last.stamp,
      // Like every event of a 'sync' node, it starts even during a pause.
      this.state.scheduler === undefined ? HAS_CONTEXT | IS_DIRECT : HAS_CONTEXT,
    );
    delivery.serial = last.serial;
    realm.tracer?.(delivery);
    deliverToEdges(delivery);
  }
}
