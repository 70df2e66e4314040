import { instance } from '@viz-js/viz';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graph, Node, toDot } from '../../src/index';
import { AWKWARD_LABELS, labelledWith } from './graphs.js';
import { STORED_ARROWS, STORED_BOXES, storedGraph } from './stored.js';

const viz = await instance();

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** Has Graphviz draw a graph as SVG, and reads back the text. It draws no empty line. */
function draw(described) {
  const { status, output, errors } = viz.renderFormats(toDot(described), ['svg', 'json']);
  // This build of Graphviz has no fonts, and warns once that it must guess the width of what is not ASCII.
  const complaints = errors.filter(({ message }) => !message.includes('no value for width of non-ASCII'));
  expect({ status, complaints }).toEqual({ status: 'success', complaints: [] });
  const { objects = [], edges = [] } = JSON.parse(output.json);
  const textOf = (id) => {
    const [group] = output.svg.match(new RegExp(`<g id="${id}".*?</g>`, 's'));
    return [...group.matchAll(/<text[^>]*>([^<]*)</g)]
      .map(([, line]) =>
        line.replace(/&(?:#(\d+)|(\w+));/g, (_, code, name) => ENTITIES[name] ?? String.fromCodePoint(code)),
      )
      .join('\n')
      .replaceAll('\u00a0', ' ');
  };
  return {
    boxes: objects.map((_, position) => textOf(`node${position + 1}`)),
    arrows: edges.map((_, position) => textOf(`edge${position + 1}`)),
    objects,
    edges,
  };
}

function expectSameText(text) {
  const { node, boxes, arrows } = labelledWith(text);
  const visible = (label) => label.replace(/\n+/g, '\n');
  expect(draw(graph(node))).toMatchObject({ boxes: boxes.map(visible), arrows: arrows.map(visible) });
}

test('Graphviz draws the stored graph, with each arrow at its target and a forward in bold', () => {
  const { boxes, arrows, objects, edges } = draw(storedGraph());
  expect(boxes).toEqual(STORED_BOXES);
  expect(objects.map(({ shape, style }) => style || shape)).toEqual([
    'rounded',
    'rounded',
    'box',
    'box',
    'ellipse',
  ]);
  expect(arrows).toEqual(STORED_ARROWS);
  // The JSON lists edges in an order of its own.
  const drawn = edges.map(({ label, tail, head, style }) => [
    label.replace('\\n', '\n'),
    [tail, head, style === 'bold'],
  ]);
  expect(STORED_ARROWS.map((text) => new Map(drawn).get(text))).toEqual([
    [0, 1, true],
    [0, 2, false],
    [1, 3, false],
    [1, 0, true],
    [1, 4, false],
  ]);
});

test('Graphviz draws an empty graph and an empty label', () => {
  expect(draw(graph()).boxes).toEqual([]);
  expect(draw(graph(new Node({ label: '' }))).boxes).toEqual(['']);
});

test.each(AWKWARD_LABELS)('%j stays text', expectSameText);

test('any mix of awkward text stays text', () => {
  const mix = fc.array(fc.constantFrom(...AWKWARD_LABELS), { minLength: 2, maxLength: 4 });
  fc.assert(
    fc.property(mix, (parts) => expectSameText(parts.join(''))),
    { seed: 5, numRuns: 50 },
  );
});

test('what an SVG cannot hold is replaced', () => {
  expect(draw(graph(new Node({ label: 'a\0b\ud800c\td\r\ne' }))).boxes).toEqual(['a\ufffdb\ufffdc d\ne']);
});

test('a label of 20,000 characters is read whole', () => {
  const label = 'x'.repeat(20_000);
  const { objects } = JSON.parse(viz.renderString(toDot(graph(new Node({ label }))), { format: 'dot_json' }));
  expect(objects[0].label).toBe(label);
});
