import { peek } from '../base/checks';
import { type CoreEdge, hasState, type NodeState, type Slot, stateOf } from '../core/index';

/** A node, or an object or listener that an edge leads to. */
export interface GraphNode {
  /** Unique within one graph. */
  id: string;
  kind: 'node' | 'object' | 'function';
  label: string;
  /** A node's own middleware. `event` is `null` for one that sees every event. */
  middleware: { event: string | null; name: string }[];
}

/** An edge in a `Graph`. */
export interface GraphEdge {
  /** The `id` of the node that emits. */
  source: string;
  /** The `id` of what the edge leads to. */
  target: string;
  kind: 'listener' | 'method' | 'forward';
  /** `null` for `onAny`. A symbol is written `Symbol(description)`. */
  event: string | null;
  /** The method that is called or the event that is emitted on the target. `null` for a listener. */
  method: string | null;
  name: string | null;
  /** The names of its middleware, in order. */
  middleware: string[];
}

/** A graph as plain JSON. It may be stored: later releases only add to the format. */
export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

/** A graph, and at the same positions the live things that it describes. */
export interface Walk {
  readonly graph: Graph;
  readonly objects: object[];
  readonly edges: CoreEdge[];
  /** False if a limit ended the walk. */
  readonly isWhole: boolean;
}

/** Describes all that can be reached from `roots`, breadth first. It looks no further than the limits. */
export function walk(roots: readonly object[], mostObjects = Infinity, mostEdges = Infinity): Walk {
  const graph: Graph = { nodes: [], edges: [] };
  const ids = new Map<object, string>();
  const edges: CoreEdge[] = [];
  const end = (isWhole: boolean): Walk => ({ graph, objects: [...ids.keys()], edges, isWhole });

  /** `undefined` for one object too many. */
  function idOf(object: object): string | undefined {
    const identity = hasState(object) ? stateOf(object).node : object;
    let id = ids.get(identity);
    if (id === undefined && ids.size < mostObjects) {
      id = `n${ids.size}`;
      ids.set(identity, id);
      graph.nodes.push(describe(identity, id));
    }
    return id;
  }

  const hasAllRoots = roots.every((root) => idOf(root) !== undefined);
  // A Map's iterator also visits what is added on the way.
  for (const [object, source] of ids) {
    for (const edge of hasState(object) ? edgesOf(stateOf(object)) : []) {
      const target = edges.length < mostEdges ? idOf(edge.target) : undefined;
      if (target === undefined) return end(false);
      edges.push(edge);
      graph.edges.push({
        source,
        target,
        kind: kindOf(edge),
        event: text(edge.event),
        method: text(edge.method),
        name: text(edge.name),
        middleware: edge.slots.map(slotName),
      });
    }
  }
  return end(hasAllRoots);
}

/** As `state.edges()`, but one at a time, so that a walk with limits never lists a million of them. */
function* edgesOf(state: NodeState): Generator<CoreEdge> {
  for (const channel of state.channelsOf()) {
    for (let edge = channel.first; edge !== undefined; edge = edge.next) yield edge;
  }
}

export function slotName(slot: Slot): string {
  return nameOf(slot.middleware, 'anonymous');
}

function describe(object: object, id: string): GraphNode {
  if (hasState(object)) {
    const state = stateOf(object);
    return { id, kind: 'node', label: state.label, middleware: describeSlots(state) };
  }
  if (typeof object === 'function')
    return { id, kind: 'function', label: nameOf(object, 'anonymous'), middleware: [] };
  return {
    id,
    kind: 'object',
    label: nameOf(
      peek(() => Object.getPrototypeOf(object)?.constructor),
      'Object',
    ),
    middleware: [],
  };
}

function describeSlots({ slots }: NodeState): GraphNode['middleware'] {
  if (slots === undefined) return [];
  return [undefined, ...slots.byEvent.keys()].flatMap((event) =>
    slots.own(event).map((slot) => ({ event: text(event), name: slotName(slot) })),
  );
}

function kindOf({ method, end }: CoreEdge): GraphEdge['kind'] {
  if (method === undefined) return 'listener';
  return end === undefined ? 'method' : 'forward';
}

export function nameOf(named: unknown, fallback: string): string {
  const name = typeof named === 'function' && peek(() => named.name);
  return (typeof name === 'string' && name) || fallback;
}

export function text(key: PropertyKey | undefined): string | null {
  return key === undefined ? null : String(key);
}
