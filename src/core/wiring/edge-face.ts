import { refuse } from '../../base/checks';
import { Seal, unseal } from '../../base/seal';
import type { EventName } from '../../base/types';
import type { Node } from '../node/node';
import type { Edge } from '../types';
import type { CoreEdge } from './edge';

const CORE: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.edge');

/** The edge behind what `pipe` has returned. */
export function coreOf(face: object): CoreEdge {
  if ((face as { [CORE]?: unknown } | undefined)?.[CORE] === undefined)
    refuse('An edge method', 'this', 'an edge (call it on the edge)', face);
  return unseal(face, CORE);
}

/**
 * An edge as users see it, made when one first does. It has no field that leads anywhere, so it can be frozen,
 * logged or kept in a store without harm to the graph.
 */
class EdgeFace {
  /** Bound, so that it can be an effect's clean-up. */
  declare readonly disconnect: () => void;

  constructor(edge: CoreEdge) {
    Object.defineProperties(this, {
      [CORE]: { value: new Seal(edge) },
      disconnect: { value: () => edge.disconnect(), writable: true, configurable: true },
    });
  }

  get source(): Node {
    return coreOf(this).state.node;
  }

  get event(): EventName | undefined {
    return coreOf(this).event;
  }

  get target(): object {
    return coreOf(this).target;
  }

  get method(): PropertyKey | undefined {
    return coreOf(this).method;
  }

  get name(): string | undefined {
    return coreOf(this).name;
  }

  get connected(): boolean {
    return coreOf(this).connected;
  }

  use(...middleware: unknown[]): this {
    coreOf(this).use(...middleware);
    return this;
  }

  unuse(middleware: unknown): this {
    coreOf(this).unuse(middleware);
    return this;
  }

  toJSON(): object {
    const { state, event, target, method, name, connected } = coreOf(this);
    const listener = method === undefined ? (target as () => void).name || 'anonymous' : undefined;
    const text = (key: PropertyKey | undefined): string | undefined => key?.toString();
    const all = { source: state.label, event: text(event), listener, method: text(method), name, connected };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  }
}

/** Apart from the class, since a bundler keeps any class that has a computed key. */
function withSymbols(): typeof EdgeFace {
  const { prototype } = EdgeFace;
  const method = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  Object.defineProperties(prototype, {
    // A host without the symbol gets the one that transpilers fall back on.
    [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: method(function dispose(this: EdgeFace): void {
      this.disconnect();
    }),
    [Symbol.for('nodejs.util.inspect.custom')]: method(prototype.toJSON),
  });
  return EdgeFace;
}

const Face = /* @__PURE__ */ withSymbols();

export function createFace(edge: CoreEdge): Edge {
  return new Face(edge) as unknown as Edge;
}
