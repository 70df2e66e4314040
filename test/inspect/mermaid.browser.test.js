import { createRequire } from 'node:module';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { graph, Node, toMermaid } from '../../src/index';
import { launchChromium } from '../support/chromium.js';
import { AWKWARD_LABELS, labelledWith } from './graphs.js';
import { STORED_ARROWS, STORED_BOXES, storedGraph } from './stored.js';

let browser;
let page;

beforeAll(async () => {
  browser = await launchChromium();
  page = await browser.newPage({ offline: true });
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('mermaid/dist/mermaid.min.js') });
});

afterAll(() => browser?.close());

/** Renders a graph with Mermaid, and reads back its labels and every kind of element within them. */
function draw(described, securityLevel = 'strict') {
  return page.evaluate(
    async ([source, securityLevel]) => {
      mermaid.initialize({ startOnLoad: false, securityLevel });
      document.body.innerHTML = '';
      document.body.innerHTML = (await mermaid.render('picture', source)).svg;
      const all = (selector) => [...document.querySelectorAll(selector)];
      const markup = all('foreignObject span *:not(p, br, wbr)').map(({ localName }) => localName);
      for (const lineBreak of all('br')) lineBreak.replaceWith('\n');
      return {
        boxes: all('g.node').map(({ textContent }) => textContent),
        arrows: all('g.edgeLabel').map(({ textContent }) => textContent),
        links: all('path.flowchart-link').map(
          ({ id, classList }) =>
            id.match(/n\d+_n\d+/)[0] + (classList.contains('edge-thickness-thick') ? ' thick' : ''),
        ),
        markup,
      };
    },
    [toMermaid(described), securityLevel],
  );
}

async function expectSameText(texts, securityLevel) {
  const parts = texts.map(labelledWith);
  const { boxes, arrows, markup } = await draw(graph(...parts.map(({ node }) => node)), securityLevel);
  expect(boxes.toSorted()).toEqual(parts.flatMap((part) => part.boxes).sort());
  expect(arrows.toSorted()).toEqual(parts.flatMap((part) => part.arrows).sort());
  expect(markup).toEqual([]);
}

describe('Mermaid', () => {
  test('draws the stored graph, with each arrow at its target and a forward thick', async () => {
    expect(await draw(storedGraph())).toEqual({
      boxes: STORED_BOXES,
      arrows: STORED_ARROWS,
      links: ['n0_n1 thick', 'n0_n2', 'n1_n3', 'n1_n0 thick', 'n1_n4'],
      markup: [],
    });
  });

  test('draws an empty graph, an empty label and an empty event name', async () => {
    expect((await draw(graph())).boxes).toEqual([]);
    const { boxes, arrows } = await draw(graph(new Node({ label: '' }).on('', function run() {})));
    expect([...boxes, ...arrows].map((text) => text.trim())).toEqual(['', 'run', '']);
  });

  test.each(AWKWARD_LABELS)('keeps %j as text', (text) => expectSameText([text]));

  test('keeps markup as text where HTML is allowed', async () => {
    await expectSameText(
      AWKWARD_LABELS.filter((text) => /[<&]/.test(text)),
      'loose',
    );
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });

  test('keeps mixes of awkward text as text', () => {
    const mix = fc.array(fc.constantFrom(...AWKWARD_LABELS), { minLength: 2, maxLength: 4 });
    return expectSameText(fc.sample(mix, { seed: 5, numRuns: 25 }).map((parts) => parts.join('')));
  });

  test('gets a replacement for what an SVG cannot hold', async () => {
    const { boxes } = await draw(graph(new Node({ label: 'a\0b\ud800c\td\r\ne' })));
    expect(boxes).toEqual(['a\ufffdb\ufffdc d\ne']);
  });
});
