import { isObject, refuse } from '../core/checks';
import type { Graph, GraphEdge, GraphNode } from './walk';

/** What the text formats draw. Ids are made afresh, so that nothing from a stored graph goes in unescaped. */
export interface Picture {
  readonly boxes: { id: string; kind: GraphNode['kind']; text: string }[];
  readonly arrows: { source: string; target: string; kind: GraphEdge['kind']; text: string }[];
}

export function toPicture(where: string, graph: Graph): Picture {
  if (![graph?.nodes, graph?.edges].every((list) => Array.isArray(list) && list.every(isObject))) {
    refuse(where, 'its argument', 'the result of graph()', graph);
  }
  const ids = new Map(graph.nodes.map((node, position) => [node.id, `n${position}`]));
  const idOf = (id: string): string =>
    ids.get(id) ?? refuse(where, "each of an edge's ends", "a node's id", id);
  return {
    boxes: graph.nodes.map((node, position) => ({
      id: `n${position}`,
      kind: node.kind,
      text: boxText(node),
    })),
    arrows: graph.edges.map((edge) => ({
      source: idOf(edge.source),
      target: idOf(edge.target),
      kind: edge.kind,
      text: arrowText(edge),
    })),
  };
}

function boxText({ label, middleware = [] }: GraphNode): string {
  const uses = middleware.map(({ event, name }) =>
    event === null ? `use ${name}` : `use ${name} on ${event}`,
  );
  return [label, ...uses].join('\n');
}

function arrowText({ kind, event, method, name, middleware = [] }: GraphEdge): string {
  let route = event ?? '(any event)';
  if (kind === 'method') route += ` → ${method}()`;
  else if (kind === 'forward' && method !== event) route += ` → ${method}`;
  if (name) route += ` (${name})`;
  return middleware.length > 0 ? `${route}\nvia ${middleware.join(', ')}` : route;
}

/** Splits text into lines, and replaces what no SVG may contain: control characters and half surrogates. */
export function toLines(text: string): string[] {
  return text
    .split(/\r\n|\r|\n/)
    .map((line) => line.replaceAll('\t', ' ').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd'));
}
