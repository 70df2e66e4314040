import { drawArrow } from './arrow';
import { drawBox, placeBox } from './box';
import type { Gauge } from './gauge';
import { layOut } from './layout';
import { AMBER, Pen, setAttributes } from './pen';
import type { Scene } from './scene';
import { PLAIN_TEXT, ROUTE, toLine } from './text';

/** In a narrow element the picture shrinks this far, and then scrolls. */
const SMALLEST_SCALE = 0.75;
const NOTICE_HEIGHT = 32;

/** The picture: built afresh when the wiring changes, and otherwise updated in place. */
export class Drawing {
  readonly element: HTMLElement;
  private readonly pen: Pen;
  private readonly svg: SVGElement;
  private gauges: Gauge[] = [];

  constructor(document: Document) {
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
  }

  isStale(): boolean {
    return this.gauges.some((gauge) => gauge.isStale);
  }

  update(): void {
    for (const gauge of this.gauges) gauge.update();
  }

  draw(scene: Scene): void {
    const { pen, svg } = this;
    const { graph } = scene;
    const positions = new Map(graph.nodes.map(({ id }, position) => [id, position]));
    const boxes = graph.nodes.map((_, position) => drawBox(pen, scene, position));
    const arrows = graph.edges.map((edge, position) => {
      const [source, target] = [edge.source, edge.target].map((id) => positions.get(id) as number);
      const ends = `${toLine(graph.nodes[source].label)} to ${toLine(graph.nodes[target].label)}`;
      return { ...drawArrow(pen, edge, ends, scene.edgeAt(position)), source, target };
    });

    const layout = layOut(boxes, arrows);
    for (const [position, box] of boxes.entries()) placeBox(box, layout.corners[position]);
    for (const [position, arrow] of arrows.entries()) arrow.place(layout.courses[position]);
    this.gauges = [...boxes, ...arrows].flatMap(({ gauges }) => gauges);
    this.update();

    const notice = noticeFor(scene);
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

function noticeFor({ graph: { nodes, edges }, isWhole }: Scene): string | undefined {
  if (nodes.length === 0) return 'No nodes were given.';
  if (isWhole) return undefined;
  return `This graph is too large to draw whole. Boxes shown: ${nodes.length}. Edges shown: ${edges.length}.`;
}
