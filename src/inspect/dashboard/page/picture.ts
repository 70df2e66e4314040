import { Drawing } from '../../view/drawing';
import { type Backlog, type Counts, MOST_BOXES, MOST_EDGES } from '../../view/scene';
import { byId, write } from './dom';
import type { BoxItem, EdgeItem, Model } from './model';

interface Part {
  readonly boxes: BoxItem[];
  readonly edges: EdgeItem[];
  readonly isWhole: boolean;
}

/** The view, of the graph's start or of what follows a node that the reader has chosen. */
export class Picture {
  private readonly drawing = new Drawing(document);
  private model: Model | undefined = undefined;
  private start: BoxItem | undefined = undefined;
  /** What is drawn now. Rewiring elsewhere makes new items, but should not cost a layout. */
  private shape = '';
  private nodes: { backlog: Backlog; counts: Counts }[] = [];
  private edges: Counts[] = [];

  constructor() {
    byId('picture').append(this.drawing.element);
    byId('reset').addEventListener('click', () => this.startAt(undefined));
  }

  startAt(node: BoxItem | undefined): void {
    this.start = node;
    this.show(this.model as Model);
    this.scrollToStart();
    this.drawing.element.closest('section')?.scrollIntoView({ block: 'nearest' });
  }

  show(model: Model): void {
    if (this.start !== undefined && model !== this.model)
      this.start = likeOf(this.start, this.model as Model, model);
    this.model = model;
    byId('reset').hidden = this.start === undefined;

    const { boxes, edges, isWhole } = partFrom(this.start === undefined ? model.nodes : [this.start]);
    const hint = isWhole ? '' : 'Only a part is drawn. Click a name in the table to draw from there.';
    write(byId('start'), this.start === undefined ? hint : `from ${this.start.name}`);
    const ids = new Map(boxes.map((box, position) => [box, `n${position}`]));
    const idOf = (box: BoxItem): string => ids.get(box) as string;
    const graph = {
      nodes: boxes.map((box) => ({ ...box.node, id: idOf(box) })),
      edges: edges.map(({ edge, source, target }) => ({
        ...edge,
        source: idOf(source),
        target: idOf(target),
      })),
    };
    const nodes = boxes.map(({ capacity, pending, own }) => ({
      backlog: { capacity, pending },
      counts: { ...own },
    }));
    const counts = edges.map(({ delivered, dropped, failed }) => ({ delivered, dropped, failed }));

    const shape = JSON.stringify([graph, isWhole, boxes.map(({ capacity }) => capacity)]);
    if (shape === this.shape) {
      for (const [position, { backlog, counts }] of nodes.entries()) {
        Object.assign(this.nodes[position].backlog, backlog);
        Object.assign(this.nodes[position].counts, counts);
      }
      for (const [position, each] of counts.entries()) Object.assign(this.edges[position], each);
      return this.drawing.update();
    }
    const isFirst = this.shape === '';
    this.shape = shape;
    this.nodes = nodes;
    this.edges = counts;
    this.drawing.draw({ graph, isWhole, nodeAt: (at) => nodes[at], edgeAt: (at) => counts[at] });
    if (isFirst) this.scrollToStart();
  }

  /** In a tall picture the first box may be anywhere. */
  private scrollToStart(): void {
    const { element } = this.drawing;
    const box = element.querySelector('[role="listitem"]')?.getBoundingClientRect();
    if (box === undefined) return;
    const { top, height } = element.getBoundingClientRect();
    element.scrollTo(0, element.scrollTop + box.top + box.height / 2 - top - height / 2);
  }
}

/** Breadth first from each start in turn, so that a thousand starts do not leave the edges out. */
function partFrom(starts: BoxItem[]): Part {
  const boxes = new Set<BoxItem>();
  const edges: EdgeItem[] = [];
  const end = (isWhole: boolean): Part => ({ boxes: [...boxes], edges, isWhole });
  for (const start of starts) {
    if (boxes.has(start)) continue;
    if (boxes.size === MOST_BOXES) return end(false);
    boxes.add(start);
    // An array's iterator also visits what is added on the way.
    const reached = [start];
    for (const box of reached) {
      for (const edge of box.edges) {
        const isNew = !boxes.has(edge.target);
        if (edges.length === MOST_EDGES || (isNew && boxes.size === MOST_BOXES)) return end(false);
        if (isNew) reached.push(edge.target);
        boxes.add(edge.target);
        edges.push(edge);
      }
    }
  }
  return end(true);
}

/** Ids do not outlast rewiring, so a node is known again by its label and its place among those that share it. */
function likeOf(box: BoxItem, before: Model, after: Model): BoxItem | undefined {
  const namesakes = ({ nodes }: Model): BoxItem[] =>
    nodes.filter(({ node }) => node.label === box.node.label);
  return namesakes(after)[namesakes(before).indexOf(box)];
}
