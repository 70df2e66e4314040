import { routeOf } from '../picture';
import type { GraphEdge } from '../walk';
import { countGauge, countWidth, Gauge } from './gauge';
import type { Course, LabelSize, Point } from './layout';
import { FAINT, FLOWING, INK, MUTED, type Pen } from './pen';
import type { Counts } from './scene';
import { DETAIL, firstLines, ROUTE, toLine, toTooltip } from './text';

const ROW = 14;
const MOST_MIDDLEWARE = 3;
const HEAD = 8;
const OUTCOMES = ['delivered', 'dropped', 'failed'] as const;

/** The picture of an edge. */
interface Arrow extends LabelSize {
  readonly element: SVGElement;
  readonly gauges: Gauge[];
  place(course: Course): void;
}

/** The event and the middleware stand above the wire, and the counts below. `ends` names both ends in words. */
export function drawArrow(pen: Pen, edge: GraphEdge, ends: string, counts: Counts): Arrow {
  const route = toLine(routeOf(edge));
  const steps = edge.middleware.map((name) => `via ${name}`);
  // A failure is counted on the edge that failed. Its report is no delivery, so a zero here would mislead.
  const takesFailures = edge.event === 'error';
  const details = firstLines(steps, MOST_MIDDLEWARE);
  const outcomeRows = OUTCOMES.length + (takesFailures ? 1 : 0);
  const width = Math.max(
    countWidth(pen),
    pen.measure(route, ROUTE),
    ...details.map((line) => pen.measure(line, DETAIL)),
  );
  const size = { width, above: (details.length + 1) * ROW + 8, below: outcomeRows * ROW + 10 };

  const above = (row: number): number => -7 - (details.length - row) * ROW;
  const below = (row: number): number => 2 + (row + 1) * ROW;
  const label = pen.shape(
    'g',
    { 'text-anchor': 'middle' },
    pen.text(route, 0, above(0), ROUTE, INK),
    ...details.map((line, row) => pen.text(line, 0, above(row + 1), DETAIL, MUTED)),
  );
  if (takesFailures) label.append(pen.text('hears failures', 0, below(0), DETAIL, MUTED));
  const gauges = OUTCOMES.map((outcome, row) => {
    const text = pen.text('', 0, below(takesFailures ? row + 1 : row), DETAIL, MUTED);
    label.append(text);
    return countGauge(text, counts, outcome, takesFailures);
  });

  const wire = pen.shape('path', { fill: 'none', 'stroke-width': edge.kind === 'forward' ? 2.5 : 1.25 });
  const head = pen.shape('path', {});
  const showUse = (isUsed: number): void => {
    wire.setAttribute('stroke', isUsed ? FLOWING : FAINT);
    head.setAttribute('fill', isUsed ? FLOWING : FAINT);
  };
  gauges.push(new Gauge(() => Math.sign(counts.delivered), showUse));

  function place({ points, label: centre }: Course): void {
    const [before, tip] = points.slice(-2);
    const neck = { x: tip.x - HEAD * Math.sign(tip.x - before.x), y: tip.y };
    wire.setAttribute('d', toPath([...points.slice(0, -1), neck]));
    head.setAttribute('d', `M${tip.x} ${tip.y}L${neck.x} ${neck.y - 4.5}v9z`);
    label.setAttribute('transform', `translate(${centre.x} ${centre.y})`);
  }

  const title = pen.shape('title', {}, toTooltip([`${ends}: ${routeOf(edge)}`, ...steps]));
  const element = pen.shape('g', { role: 'listitem' }, title, wire, head, label);
  return { element, ...size, gauges, place };
}

/** Joins points with curves that leave and arrive level. Between two that are one above the other it turns round. */
function toPath(points: readonly Point[]): string {
  const curves = points.slice(1).map(({ x, y }, position) => {
    const from = points[position];
    const isTurn = x === from.x && y !== from.y;
    const bend = isTurn ? x + 20 * Math.sign(x - points[position - 1].x) : (from.x + x) / 2;
    return `C${bend} ${from.y} ${bend} ${y} ${x} ${y}`;
  });
  return `M${points[0].x} ${points[0].y}${curves.join('')}`;
}
