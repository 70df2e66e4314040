import { stateOf } from '../../core/index';
import { type Walk, walk } from '../walk';
import type { Counter } from './counting';
import { MOST_BOXES, MOST_EDGES, type Scene } from './scene';

/** The part of the graph that the view draws. Its cost does not grow with the rest. */
export function survey(roots: readonly object[]): Walk {
  return walk(roots, MOST_BOXES, MOST_EDGES);
}

/** The scene of a graph in this page, whose numbers are read from the nodes themselves. */
export function sceneOf({ graph, isWhole, objects, edges }: Walk, counter: Counter): Scene {
  return {
    graph,
    isWhole,
    nodeAt(position) {
      const state = stateOf(objects[position]);
      const backlog = {
        capacity: state.capacity - state.admitted,
        get pending() {
          return state.pending;
        },
      };
      return { backlog, counts: counter.of(objects[position]) };
    },
    edgeAt: (position) => counter.of(edges[position].face),
  };
}

/** An edge that was replaced by its like is a change too, since it has counts of its own. */
export function isSameWiring(before: Walk, after: Walk): boolean {
  return (
    before.isWhole === after.isWhole &&
    before.edges.every((edge, position) => edge === after.edges[position]) &&
    JSON.stringify(before.graph) === JSON.stringify(after.graph)
  );
}
