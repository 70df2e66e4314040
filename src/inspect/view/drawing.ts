import type { Walk } from '../walk';
import { drawArrow } from './arrow';
import { drawBox, placeBox } from './box';
import type { Counter } from './counting';
import type { Gauge } from './gauge';
import { layOut } from './layout';
import { AMBER, Pen, setAttributes } from './pen';
import { PLAIN_TEXT, ROUTE, toLine } from './text';

/** In a narrow element the picture shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.75;
const NOTICE_HEIGHT = 32;

/** The picture: built afresh when the wiring changes, and otherwise updated in place. */
export class Drawing {
  readonly element: HTMLElement;
  private readonly pen: Pen;
  private readonly svg: SVGElement;
  private objects = new Set<object>();
  private gauges: Gauge[] = [];

  constructor(
    document: Document,
    private readonly counter: Counter,
    /** What is drawn now. */
    public wiring: Walk,
  ) {
    this.pen = new Pen(document);
    this.svg = this.pen.shape('svg', { role: 'group', direction: 'ltr' });
    this.element = document.createElement('div');
    // It takes the focus so that a keyboard can scroll it.
    setAttributes(this.element, { role: 'figure', 'aria-label': 'Event graph', tabindex: 0 });
    // A content security policy forbids style in markup, and allows it through the object model.
    Object.assign(this.element.style, { overflow: 'auto', maxWidth: '100%', maxHeight: '100%' });
    Object.assign(this.svg.style, { display: 'block', maxWidth: '100%', height: 'auto', margin: 'auto' });
    Object.assign(this.svg.style, PLAIN_TEXT);
    this.element.append(this.svg);
    this.draw(wiring);
  }

  shows(node: object): boolean {
    return this.objects.has(node);
  }

  isStale(): boolean {
    return this.gauges.some((gauge) => gauge.isStale);
  }

  update(): void {
    for (const gauge of this.gauges) gauge.update();
  }

  draw(wiring: Walk): void {
    const { pen, counter, svg } = this;
    const { graph, objects, edges } = wiring;
    const positions = new Map(graph.nodes.map(({ id }, position) => [id, position]));
    const boxes = graph.nodes.map((node, position) =>
      drawBox(pen, node, objects[position], counter.of(objects[position])),
    );
    const arrows = graph.edges.map((edge, position) => {
      const [source, target] = [edge.source, edge.target].map((id) => positions.get(id) as number);
      const ends = `${toLine(graph.nodes[source].label)} to ${toLine(graph.nodes[target].label)}`;
      return { ...drawArrow(pen, edge, ends, counter.of(edges[position].face)), source, target };
    });

    const layout = layOut(boxes, arrows);
    for (const [position, box] of boxes.entries()) placeBox(box, layout.corners[position]);
    for (const [position, arrow] of arrows.entries()) arrow.place(layout.courses[position]);
    this.wiring = wiring;
    this.objects = new Set(objects);
    this.gauges = [...boxes, ...arrows].flatMap(({ gauges }) => gauges);
    this.update();

    const notice = noticeFor(wiring);
    const noticeHeight = notice === undefined ? 0 : NOTICE_HEIGHT;
    const width = Math.ceil(Math.max(layout.width, pen.measure(notice ?? '', ROUTE) + 16));
    const height = Math.ceil(layout.height + noticeHeight);
    setAttributes(svg, { width, height, viewBox: `0 ${layout.top - noticeHeight} ${width} ${height}` });
    svg.style.minWidth = `${width * SMALLEST_SCALE}px`;
    svg.replaceChildren(
      ...(notice === undefined ? [] : [pen.text(notice, 8, layout.top - 12, ROUTE, AMBER)]),
      pen.shape('g', { role: 'list', 'aria-label': 'Nodes' }, ...boxes.map(({ element }) => element)),
      pen.shape('g', { role: 'list', 'aria-label': 'Edges' }, ...arrows.map(({ element }) => element)),
    );
  }
}

function noticeFor({ objects, edges, isWhole }: Walk): string | undefined {
  if (objects.length === 0) return 'No nodes were given.';
  if (isWhole) return undefined;
  return `This graph is too large to draw whole. Boxes shown: ${objects.length}. Edges shown: ${edges.length}.`;
}
