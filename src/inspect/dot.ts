import { toLines, toPicture } from './picture';
import type { Graph } from './walk';

/**
 * Writes a graph in Graphviz's DOT language. A `forward` is a bold arrow.
 *
 * @example
 * writeFileSync('graph.dot', toDot(graph(sensor)));
 */
export function toDot(graph: Graph): string {
  const { boxes, arrows } = toPicture('toDot', graph);
  return [
    'digraph {',
    '  rankdir=LR;',
    ...boxes.map(({ id, kind, text }) => {
      const shape =
        kind === 'function' ? 'shape=ellipse' : `shape=box${kind === 'object' ? '' : ', style=rounded'}`;
      return `  ${id} [label=${quote(text)}, ${shape}];`;
    }),
    ...arrows.map(
      ({ source, target, kind, text }) =>
        `  ${source} -> ${target} [label=${quote(text)}${kind === 'forward' ? ', style=bold' : ''}];`,
    ),
    '}',
    '',
  ].join('\n');
}

/** Graphviz expands backslash codes and HTML entities inside a quoted label. */
function quote(text: string): string {
  const lines = toLines(text).map((line) => line.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'));
  return `"${lines.join('\\n')}"`;
}
