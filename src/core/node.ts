import { refuse } from './checks';
import { installMethods } from './methods';
import { attachState } from './state';
import { isNode, STATE } from './state-of';
import type { NodeConstructor, Node as NodeInstance, NodeOptions } from './types';

// A function and not a class, because a class cannot be inherited from with `Node.call(this)`.
function construct(this: unknown, options?: NodeOptions): void {
  if (!isNode(this)) refuse('Node', 'this', 'made with new, or inherit from Node.prototype', this);
  // A second call, as from two parent constructors, must not lose the edges made since the first.
  if (this[STATE].node !== (this as object)) attachState(this, options);
}

Object.defineProperty(construct, 'name', { value: 'Node' });
installMethods(construct.prototype);

/**
 * Emits events. They are queued, and delivered to its edges later.
 *
 * @example
 * const sensor = new Node<{ reading: [celsius: number] }>();
 * sensor.on('reading', (celsius) => console.log(celsius));
 * sensor.emit('reading', 21);
 */
export const Node = construct as unknown as NodeConstructor;
export type Node<Events = any> = NodeInstance<Events>;
