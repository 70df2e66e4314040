import { type Walk, walk } from '../walk';

// Layout takes more than linear time and cannot be paused, and a larger picture is past reading anyway.
const MOST_BOXES = 50;
const MOST_EDGES = 80;

/** The part of the graph that the view draws. Its cost does not grow with the rest. */
export function survey(roots: readonly object[]): Walk {
  return walk(roots, MOST_BOXES, MOST_EDGES);
}

/** An edge that was replaced by its like is a change too, since it has counts of its own. */
export function isSameWiring(before: Walk, after: Walk): boolean {
  return (
    before.isWhole === after.isWhole &&
    before.edges.every((edge, position) => edge === after.edges[position]) &&
    JSON.stringify(before.graph) === JSON.stringify(after.graph)
  );
}
