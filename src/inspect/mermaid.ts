import { toLines, toPicture } from './picture';
import type { Graph } from './walk';

/**
 * Writes a graph as a Mermaid flowchart. A `forward` is a thick arrow.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
export function toMermaid(graph: Graph): string {
  const { boxes, arrows } = toPicture('toMermaid', graph);
  return [
    'flowchart LR',
    ...boxes.map(({ id, kind, text }) => {
      if (kind === 'function') return `  ${id}([${quote(text)}])`;
      return kind === 'object' ? `  ${id}[${quote(text)}]` : `  ${id}(${quote(text)})`;
    }),
    ...arrows.map(
      ({ source, target, kind, text }) =>
        `  ${source} ${kind === 'forward' ? '==>' : '-->'}|${quote(text)}| ${target}`,
    ),
    '',
  ].join('\n');
}

// Mermaid reads Markdown, HTML, icons, maths and some of its own keywords even inside quotes. So all is
// written as entity codes but words, single spaces between them, and marks where they can mean nothing.
const PLAIN =
  /[\p{L}\p{N}→(,]|(?<=[\p{L}\p{N}])(?<!www)[._-](?=[\p{L}\p{N}])|(?<=\S)(?<!direction) (?=\S)|(?<!^\d+)\)/iuy;

// In a label of several lines Mermaid undoes the codes, and then looks for maths, icons, `\n` and its own
// stand-ins for entities. An element that shows nothing splits each of those at these places.
const INSIDE_MARK = /(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=\\)(?=n)|(?<=\ufb02)(?=°)|(?<=¶)(?=ß)/;

function quote(text: string): string {
  const lines = toLines(text).map((line) => line.split(INSIDE_MARK).map(encode).join('<wbr>'));
  return `"${lines.join('<br>') || '#32;'}"`;
}

function encode(text: string): string {
  return text.replace(/./gsu, (character, position: number) => {
    PLAIN.lastIndex = position;
    return PLAIN.test(text) ? character : `#${character.codePointAt(0)};`;
  });
}
