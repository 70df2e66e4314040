import { checkNode, type Source } from '../core/index';
import { type Graph, walk } from './walk';

/**
 * Describes these nodes and all that their edges lead to, as plain JSON.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
export function graph(...nodes: Source[]): Graph {
  return walk(nodes.map((node) => checkNode('graph', node, 'each argument').node)).graph;
}
