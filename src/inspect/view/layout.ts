import { Graph, layout } from '@dagrejs/dagre';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The room for an edge's label, through which the wire runs. */
export interface LabelSize {
  readonly width: number;
  readonly above: number;
  readonly below: number;
}

/** An edge to lay out, with the positions of its ends among the boxes. */
interface Span extends LabelSize {
  readonly source: number;
  readonly target: number;
}

/** The way that an edge takes. It starts and ends with a level stretch, and has one through its label. */
export interface Course {
  readonly points: Point[];
  /** The middle of that stretch. */
  readonly label: Point;
}

export interface Layout extends Size {
  readonly top: number;
  /** The top left corner of each box. */
  readonly corners: Point[];
  readonly courses: Course[];
}

type Rectangle = Point & Size;

/** An edge as dagre has placed it: its label, and a point in each column from its source to its target. */
type Placed = Rectangle & { points: Point[] };

const MARGIN = 8;
/** The gap between a column of boxes and a column of labels, where wires bend. */
const GAP = 34;
/** The level stretch beside a box, which has room for an arrowhead. */
const STUB = 9;
/** How much further out each loop of a box turns than the one inside it. */
const LOOP_STEP = 6;
/** How far a loop's turn bulges. */
const TURN = 15;
/** A wire against the flow joins its boxes this much lower, apart from those that go with it. */
const RETURN_SHIFT = 10;

/**
 * Places boxes in columns from left to right, with the labels in columns between them. Dagre chooses the
 * places. The wires are routed here, because its own cut through labels, and its loops do not meet their box.
 */
export function layOut(boxes: readonly Size[], spans: readonly Span[]): Layout {
  if (boxes.length === 0) return { top: 0, width: 0, height: 0, corners: [], courses: [] };
  const loops = boxes.map((_, box) => spans.filter(({ source, target }) => source === box && target === box));
  const plots = boxes.map((box, position) => plotFor(box, loops[position]));
  const { centres, placed, width } = place(plots, spans);
  const rectangles = boxes.map(({ width, height }, position) => ({
    x: centres[position].x - width / 2,
    y: centres[position].y + plots[position].height / 2 - height,
    width,
    height,
  }));

  const columns = new Map<number, number>();
  for (const { x, width } of [...centres, ...placed.values()]) {
    columns.set(x, Math.max(columns.get(x) ?? 0, width));
  }
  const courses = spans.map((span) => {
    const { source, target } = span;
    return source === target
      ? loopCourse(rectangles[source], plots[source], loops[source], span)
      : wireCourse(rectangles[source], rectangles[target], placed.get(span) as Placed, columns);
  });

  // Dagre's own height leaves out the wires, and takes in the empty half of a label.
  const levels = [
    ...rectangles.flatMap(({ y, height }) => [y, y + height]),
    ...courses.flatMap(({ points, label }, position) => [
      label.y - spans[position].above,
      label.y + spans[position].below,
      ...points.map(({ y }) => y),
    ]),
  ];
  const top = levels.reduce((least, y) => Math.min(least, y)) - MARGIN;
  const bottom = levels.reduce((most, y) => Math.max(most, y)) + MARGIN;
  return { top, width, height: bottom - top, corners: rectangles, courses };
}

/** All that is asked of dagre. Its `x` and `y` are centres. */
function place(
  plots: readonly Size[],
  spans: readonly Span[],
): { centres: Rectangle[]; placed: Map<Span, Placed>; width: number } {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'LR', ranksep: 2 * GAP, nodesep: 20, edgesep: 10, marginx: MARGIN });
  const centres = plots.map((plot) => ({ ...plot, x: 0, y: 0 }));
  for (const [position, centre] of centres.entries()) graph.setNode(`n${position}`, centre);
  const placed = new Map<Span, Placed>();
  for (const span of spans) {
    const { source, target, width, above, below } = span;
    if (source === target) continue;
    const edge = { width, height: 2 * Math.max(above, below), labelpos: 'c', x: 0, y: 0, points: [] };
    graph.setEdge(`n${source}`, `n${target}`, edge, `e${placed.size}`);
    placed.set(span, edge);
  }
  layout(graph);
  return { centres, placed, width: graph.graph().width };
}

/** A wire crosses each column level and bends only in the gaps, so it passes through no box and no label. */
function wireCourse(from: Rectangle, to: Rectangle, edge: Placed, columns: Map<number, number>): Course {
  const heading = Math.sign(to.x - from.x);
  const half = (x: number): number => (heading * (columns.get(x) ?? 0)) / 2;
  const [start, end] = [from, to].map(({ x, y, width, height }) => ({
    x: x + width / 2,
    y: y + height / 2 + (heading < 0 ? RETURN_SHIFT : 0),
  }));
  const points = [
    { x: start.x + (heading * from.width) / 2, y: start.y },
    { x: start.x + half(start.x) + heading, y: start.y },
    ...edge.points.slice(1, -1).flatMap(({ x, y }) => [
      { x: x - half(x), y },
      { x: x + half(x), y },
    ]),
    { x: end.x - half(end.x) - heading * STUB, y: end.y },
    { x: end.x - (heading * to.width) / 2, y: end.y },
  ];
  return { points, label: edge };
}

/** The room for a box and for its edges to itself, which are stacked above it. */
function plotFor(box: Size, loops: readonly Span[]): Size {
  const sides = loops.length === 0 ? 0 : 2 * (STUB + TURN + loops.length * LOOP_STEP);
  return {
    width: Math.max(box.width, ...loops.map(({ width }) => width)) + sides,
    height: box.height + heightOf(loops),
  };
}

function loopCourse(box: Rectangle, plot: Size, loops: readonly Span[], loop: Span): Course {
  const position = loops.indexOf(loop);
  const label = { x: box.x + box.width / 2, y: box.y - heightOf(loops.slice(0, position)) - loop.below };
  const reach = plot.width / 2 - TURN - (loops.length - position) * LOOP_STEP;
  const y = box.y + 16;
  const points = [
    { x: box.x + box.width, y },
    { x: label.x + reach, y },
    { x: label.x + reach, y: label.y },
    { x: label.x - reach, y: label.y },
    { x: label.x - reach, y },
    { x: box.x, y },
  ];
  return { points, label };
}

function heightOf(labels: readonly LabelSize[]): number {
  return labels.reduce((sum, { above, below }) => sum + above + below, 0);
}
