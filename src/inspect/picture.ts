import { isObject, refuse } from '../base/checks';
import type { Graph, GraphEdge, GraphNode } from './walk';

/** What the text formats draw. Ids are made afresh, so that nothing from a stored graph goes in unescaped. */
export interface Picture {
  readonly boxes: { id: string; kind: GraphNode['kind']; text: string }[];
  readonly arrows: { source: string; target: string; kind: GraphEdge['kind']; text: string }[];
}

export function toPicture(where: string, graph: Graph): Picture {
  checkGraph(where, graph);
  const ids = new Map(graph.nodes.map((node, position) => [node.id, `n${position}`]));
  const idOf = (id: string): string =>
    ids.get(id) ?? refuse(where, "each of an edge's ends", "a node's id", id);
  return {
    boxes: graph.nodes.map((node, position) => ({
      id: `n${position}`,
      kind: node.kind,
      text: [node.label, ...usesOf(node)].join('\n'),
    })),
    arrows: graph.edges.map((edge) => ({
      source: idOf(edge.source),
      target: idOf(edge.target),
      kind: edge.kind,
      text:
        edge.middleware.length > 0 ? `${routeOf(edge)}\nvia ${edge.middleware.join(', ')}` : routeOf(edge),
    })),
  };
}

/** A graph may come from a file. Fields that this release does not know are let through. */
function checkGraph(where: string, graph: Graph): void {
  if (![graph?.nodes, graph?.edges].every((list) => isListOf(list, isObject))) {
    refuse(where, 'its argument', 'the result of graph()', graph);
  }
  const ids = new Set<string>();
  graph.nodes.forEach(({ id, label, middleware }, position) => {
    const at = `nodes[${position}]`;
    if (!isText(id) || ids.has(id)) refuse(where, `${at}.id`, 'a string that no other node has', id);
    ids.add(id);
    if (!isText(label)) refuse(where, `${at}.label`, 'a string', label);
    if (!isListOf(middleware, (use) => isObject(use) && isText(use.name) && isTextOrNull(use.event))) {
      refuse(where, `${at}.middleware`, 'an array of { event, name }', middleware);
    }
  });
  graph.edges.forEach((edge, position) => {
    const at = `edges[${position}]`;
    for (const key of ['event', 'method', 'name'] as const) {
      if (!isTextOrNull(edge[key])) refuse(where, `${at}.${key}`, 'a string or null', edge[key]);
    }
    if (!isListOf(edge.middleware, isText))
      refuse(where, `${at}.middleware`, 'an array of names', edge.middleware);
  });
}

function isListOf(list: unknown, isItem: (item: unknown) => boolean): boolean {
  // `every` alone would skip the holes of a sparse array.
  return Array.isArray(list) && Array.from(list).every(isItem);
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isTextOrNull(value: unknown): boolean {
  return value === null || isText(value);
}

/** A line for each of a node's own middleware. */
export function usesOf({ middleware }: GraphNode): string[] {
  return middleware.map(({ event, name }) => (event === null ? `use ${name}` : `use ${name} on ${event}`));
}

/** The blocks of Unicode that are set aside for such scripts. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** An edge's event, what it becomes at the target, and the edge's name. */
export function routeOf({ kind, event, method, name }: GraphEdge): string {
  let route = event ?? '(any event)';
  // Two right-to-left names would swap places around the arrow, unless a left-to-right mark parts them.
  const arrow = RIGHT_TO_LEFT.test(route) ? '\u200e →' : ' →';
  if (kind === 'method') route += `${arrow} ${method}()`;
  else if (kind === 'forward' && method !== event) route += `${arrow} ${method}`;
  return name ? `${route} (${name})` : route;
}

/** Splits text into lines, and replaces what no SVG may contain: control characters and half surrogates. */
export function toLines(text: string): string[] {
  return text
    .split(/\r\n|\r|\n/)
    .map((line) => line.replaceAll('\t', ' ').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd'));
}
