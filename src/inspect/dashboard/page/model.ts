// The graph as the page knows it: an item for each box and edge, whose numbers each sample overwrites.

import { routeOf, usesOf } from '../../picture';
import type { Counts } from '../../view/scene';
import { toLine } from '../../view/text';
import type { Graph, GraphEdge, GraphNode } from '../../walk';
import type { EdgeRow, NodeRow, Sample } from '../messages';

const LONGEST_TEXT = 300;

/** From the least in need of attention to the most. */
export const STATES = ['', 'busy', 'full', 'paused', 'stuck'] as const;

/** What a row of the table shows. */
export abstract class Item implements Counts {
  readonly name: string;
  readonly detail: string;
  /** What a search looks through. */
  readonly words: string;
  state: (typeof STATES)[number] = '';
  /** These two are a node's alone. */
  queued: number | undefined = undefined;
  waiting: number | undefined = undefined;
  running = 0;
  held = 0;
  rate = 0;
  delivered = 0;
  dropped = 0;
  failed = 0;

  constructor(name: string, detail: string) {
    this.name = toLine(name, LONGEST_TEXT);
    this.detail = toLine(detail, LONGEST_TEXT);
    this.words = `${name} ${detail}`.toLowerCase();
  }
}

export class BoxItem extends Item {
  readonly edges: EdgeItem[] = [];
  /** What its own middleware has stopped. The item's counts take in those of its edges as well. */
  readonly own: Counts = { delivered: 0, dropped: 0, failed: 0 };
  capacity = Infinity;
  pending = 0;

  constructor(readonly node: GraphNode) {
    super(node.label, usesOf(node).join(', '));
  }

  read(row: NodeRow): void {
    const [isStuck, running, held, delivered, dropped, failed, rate, ...rest] = row;
    const [queued, unfinished, waiting, capacity, isPaused] = rest;
    Object.assign(this.own, { delivered, dropped, failed });
    Object.assign(this, this.own, { running, held, rate, queued, waiting });
    for (const edge of this.edges) {
      this.delivered += edge.edge.event === 'error' ? 0 : edge.delivered;
      this.dropped += edge.dropped;
      this.failed += edge.failed;
    }
    this.capacity = capacity ?? Infinity;
    this.pending = queued + unfinished;
    if (isPaused) this.state = 'paused';
    else if (isStuck) this.state = 'stuck';
    else if (this.pending >= this.capacity) this.state = 'full';
    else this.state = this.pending > 0 || rate > 0 ? 'busy' : '';
  }
}

export class EdgeItem extends Item {
  constructor(
    readonly edge: GraphEdge,
    readonly source: BoxItem,
    readonly target: BoxItem,
  ) {
    const via = edge.middleware.length > 0 ? ` via ${edge.middleware.join(', ')}` : '';
    super(routeOf(edge), `${source.node.label} to ${target.node.label}${via}`);
  }

  read([isStuck, running, held, delivered, dropped, failed, rate]: EdgeRow): void {
    Object.assign(this, { state: isStuck ? 'stuck' : '', running, held, delivered, dropped, failed, rate });
  }
}

export class Model {
  readonly boxes: BoxItem[];
  /** The boxes that are no objects or listeners. */
  readonly nodes: BoxItem[];
  readonly edges: EdgeItem[];

  constructor(readonly graph: Graph) {
    this.boxes = graph.nodes.map((node) => new BoxItem(node));
    this.nodes = this.boxes.filter(({ node }) => node.kind === 'node');
    const byId = new Map(this.boxes.map((box) => [box.node.id, box]));
    this.edges = graph.edges.map(
      (edge) => new EdgeItem(edge, byId.get(edge.source) as BoxItem, byId.get(edge.target) as BoxItem),
    );
    for (const edge of this.edges) edge.source.edges.push(edge);
  }

  read({ nodes, edges }: Sample): void {
    for (const [position, row] of edges.entries()) this.edges[position].read(row);
    for (const [position, row] of nodes.entries()) if (row !== null) this.boxes[position].read(row);
  }
}
