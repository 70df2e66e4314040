import { usesOf } from '../picture';
import type { GraphNode } from '../walk';
import { countGauge, countWidth, Gauge } from './gauge';
import type { Point, Size } from './layout';
import { FAINT, FLOWING, FULL, INK, MUTED, type Pen, setAttributes } from './pen';
import type { Scene } from './scene';
import { DETAIL, firstLines, TITLE, toLine, toNumeral, toTooltip } from './text';

const PADDING = 12;
const ROW = 15;
const TITLE_BASELINE = 23;
const MOST_USES = 4;

/** The picture of a node, or of an object or listener that an edge leads to. */
export interface Box extends Size {
  readonly element: SVGElement;
  readonly gauges: Gauge[];
}

/** Draws it with its top left corner at the origin. */
export function drawBox(pen: Pen, scene: Scene, position: number): Box {
  const node = scene.graph.nodes[position];
  const box = node.kind === 'node' ? drawNode(pen, node, scene.nodeAt(position)) : drawTarget(pen, node);
  box.element.prepend(pen.shape('title', {}, toTooltip([`${node.kind} ${node.label}`, ...usesOf(node)])));
  box.element.setAttribute('role', 'listitem');
  return box;
}

export function placeBox({ element }: Box, { x, y }: Point): void {
  element.setAttribute('transform', `translate(${x} ${y})`);
}

/** As in the text formats, a function is round and an object is square. */
function drawTarget(pen: Pen, { kind, label }: GraphNode): Box {
  const title = toLine(label);
  const width = pen.measure(title, TITLE) + 32;
  const height = 36;
  const rx = kind === 'function' ? height / 2 : 2;
  const element = pen.shape(
    'g',
    {},
    pen.shape('rect', { width, height, rx, fill: INK, 'fill-opacity': 0.04, stroke: FAINT }),
    pen.text(title, 16, TITLE_BASELINE, TITLE, INK),
  );
  return { element, width, height, gauges: [] };
}

function drawNode(pen: Pen, node: GraphNode, { backlog, counts }: ReturnType<Scene['nodeAt']>): Box {
  const { capacity } = backlog;
  const title = toLine(node.label);
  const uses = firstLines(usesOf(node), MOST_USES);
  const backlogText = (pending: number): string => `backlog ${toNumeral(pending)} / ${toNumeral(capacity)}`;
  const inner = Math.max(
    pen.measure(title, TITLE),
    pen.measure(backlogText(Math.min(capacity * 10, 800_000)), DETAIL),
    ...uses.map((use) => Math.max(pen.measure(use, DETAIL), countWidth(pen))),
  );

  const rows: SVGElement[] = [];
  let y = TITLE_BASELINE + 3;
  const addRow = (text: string): SVGElement => {
    y += ROW;
    rows.push(pen.text(text, PADDING, y, DETAIL, MUTED));
    return rows[rows.length - 1];
  };
  for (const use of uses) addRow(use);
  // What a node's own middleware stops reaches no edge, so it is counted here.
  const outcomes = uses.length > 0 ? (['dropped', 'failed'] as const) : [];
  const gauges = outcomes.map((outcome) => countGauge(addRow(''), counts, outcome));
  const backlogRow = addRow('');

  const width = inner + 2 * PADDING;
  const height = y + 13 + PADDING;
  const outline = pen.shape('rect', { width, height, rx: 10, 'fill-opacity': 0.08, 'stroke-width': 1.5 });
  const track = { x: PADDING, y: y + 7, width: inner, height: 6, rx: 3 };
  const bar = pen.shape('rect', track);
  const showBacklog = (pending: number): void => {
    const colour = pending >= capacity ? FULL : FLOWING;
    backlogRow.textContent = backlogText(pending);
    backlogRow.setAttribute('fill', pending > 0 ? INK : MUTED);
    setAttributes(outline, { fill: colour, stroke: colour });
    // One event of a large capacity still shows, as a dot.
    const share = Math.max(track.height, Math.round(inner * Math.min(1, pending / capacity)));
    setAttributes(bar, { fill: colour, width: pending > 0 ? share : 0 });
  };
  gauges.push(new Gauge(() => backlog.pending, showBacklog));

  const element = pen.shape(
    'g',
    {},
    outline,
    pen.text(title, PADDING, TITLE_BASELINE, TITLE, INK),
    ...rows,
    pen.shape('rect', { ...track, fill: INK, 'fill-opacity': 0.12 }),
    bar,
  );
  return { element, width, height, gauges };
}
