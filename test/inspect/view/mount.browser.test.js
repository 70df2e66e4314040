import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { AWKWARD_LABELS } from '../graphs.js';
import { bundleSource, expectDrawn, openPage, read } from './page.js';

let browser;
let script;

beforeAll(async () => {
  script = await bundleSource();
  browser = await launchChromium();
});

afterAll(() => browser?.close());

const open = (options) => openPage(browser, script, options);
const counts = (delivered, dropped, failed) => [
  `${delivered} delivered`,
  `${dropped} dropped`,
  `${failed} failed`,
];

/**
 * Runs in the page. The gate delivers 1 and up, drops 0 and fails below that.
 *
 *   sensor ══reading, via gate══▶ store ──row──▶ Database.save
 */
function mountPipeline() {
  const { Node, createScheduler, forward, mount, pipe } = Tickwire;
  class Database {
    save() {}
  }
  function gate(value, next) {
    if (value !== 0) next(value < 0 ? new Error('negative') : null);
  }
  window.manual = createScheduler({ schedule() {} });
  window.sensor = new Node({ label: 'sensor' }).on('error', function warn() {});
  window.store = new Node({ label: 'store', capacity: 3, scheduler: manual });
  forward(sensor, 'reading', store, 'row', gate);
  window.saving = pipe(store, 'row', new Database(), 'save');
  window.unmount = mount(stage, sensor);
}

async function openPipeline(options) {
  const page = await open(options);
  await page.evaluate(mountPipeline);
  return page;
}

/** Runs in the page. Lists all that overlaps, sticks out of the picture or its box, or fails to meet a box. */
function findFlaws() {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const boundsOf = (element) => element.getBoundingClientRect();
  const holds = (outer, x, y, slack) =>
    x >= outer.left - slack &&
    x <= outer.right + slack &&
    y >= outer.top - slack &&
    y <= outer.bottom + slack;
  const covers = (outer, inner) =>
    holds(outer, inner.left, inner.top, 1) && holds(outer, inner.right, inner.bottom, 1);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const along = (path, length) => path.getPointAtLength(length).matrixTransform(path.getScreenCTM());
  const picture = boundsOf(document.querySelector('svg'));
  const boxes = all('[aria-label=Nodes] > g > rect:first-of-type').map(boundsOf);
  const solids = [...boxes, ...all('[aria-label=Edges] > g > g').map(boundsOf)];
  const words = all('[aria-label=Edges] text').map(boundsOf);
  const flaws = [];
  if (solids.some((a) => solids.some((b) => a !== b && meet(a, b)))) flaws.push('overlap');
  if (!all('svg > *').every((part) => !part.firstChild || covers(picture, boundsOf(part))))
    flaws.push('cut off');
  for (const [position, box] of all('[aria-label=Nodes] > g').entries()) {
    if (!covers(boxes[position], boundsOf(box))) flaws.push('text outside its box');
  }
  const names = all('[aria-label=Nodes] > g > text:first-of-type').map(({ textContent }) => textContent);
  for (const edge of all('[aria-label=Edges] > g')) {
    const [wire, head] = all('path', edge);
    const ends = edge.firstChild.textContent.match(/^(.*?) to (.*?):/).slice(1);
    for (const [position, { x, y }] of [along(wire, 0), along(head, 0)].entries()) {
      if (!holds(boxes[names.indexOf(ends[position])], x, y, 1)) flaws.push('loose end');
    }
    for (let length = wire.getTotalLength(); length > 0; length -= 15) {
      const { x, y } = along(wire, length);
      if ([...boxes, ...words].some((solid) => holds(solid, x, y, -1)))
        flaws.push('wire through a box or text');
    }
  }
  return [...new Set(flaws)];
}

describe('the picture', () => {
  test('has each box, and each edge with its event and middleware, as soon as mount returns', async () => {
    const page = await open();
    expect(await page.evaluate(`(${mountPipeline})(), stage.querySelectorAll('svg title').length`)).toBe(7);
    expect(await read(page, 'Nodes')).toEqual([
      ['sensor', 'backlog 0 / 5M'],
      ['warn'],
      ['store', 'backlog 0 / 3'],
      ['Database'],
    ]);
    expect(await read(page, 'Edges')).toEqual([
      ['error', 'hears failures'],
      ['reading → row', 'via gate', ...counts(0, 0, 0)],
      ['row → save()', ...counts(0, 0, 0)],
    ]);
  });

  test('counts what each edge delivered, dropped and failed, and shows backlog come and go', async () => {
    const page = await openPipeline();
    await page.evaluate(() => [0, 0, -1, 1, 2, 3, 4, 5].map((value) => sensor.emit('reading', value)));
    await expectDrawn(page, 'Edges').toContainEqual(['reading → row', 'via gate', ...counts(3, 2, 1)]);
    await expectDrawn(page, 'Nodes').toEqual([
      ['sensor', 'backlog 2 / 5M'],
      ['warn'],
      ['store', 'backlog 3 / 3'],
      ['Database'],
    ]);
    await page.evaluate(() => [manual.flush(), manual.flush()]);
    await expectDrawn(page, 'Edges').toContainEqual(['row → save()', ...counts(5, 0, 0)]);
    await expectDrawn(page, 'Nodes').toContainEqual(['store', 'backlog 0 / 3']);
  });

  test("counts on a node what the node's own middleware stopped", async () => {
    const page = await openPipeline();
    await page.evaluate(() => {
      sensor.use('secret', function deny() {});
      sensor.emit(['secret', 'secret', 'unheard']);
    });
    await expectDrawn(page, 'Nodes').toContainEqual([
      'sensor',
      'use deny on secret',
      '2 dropped',
      '0 failed',
      'backlog 0 / 5M',
    ]);
  });

  test('follows a backlog that was queued before mount', async () => {
    const page = await open();
    await page.evaluate(() => {
      window.manual = Tickwire.createScheduler({ schedule() {} });
      const node = new Tickwire.Node({ scheduler: manual, capacity: Infinity });
      for (let count = 0; count < 1234; count++) node.emit('x');
      Tickwire.mount(stage, node);
    });
    expect(await read(page, 'Nodes')).toEqual([['Node', 'backlog 1,234 / ∞']]);
    await page.evaluate(() => manual.flush());
    await expectDrawn(page, 'Nodes').toEqual([['Node', 'backlog 0 / ∞']]);
  });

  test('follows rewiring with no event to prompt it, and keeps the counts of edges that stay', async () => {
    const page = await openPipeline();
    await page.evaluate(() => store.emitSync('row'));
    await expectDrawn(page, 'Edges').toContainEqual(['row → save()', ...counts(1, 0, 0)]);
    await page.evaluate(() => void saving.use(function audit() {}));
    await expectDrawn(page, 'Edges').toContainEqual(['row → save()', 'via audit', ...counts(1, 0, 0)]);
    await page.evaluate(() => saving.disconnect());
    await expectDrawn(page, 'Nodes').not.toContainEqual(['Database']);
    await page.evaluate(() => store.on('new', () => {}).emitSync('new'));
    await expectDrawn(page, 'Edges').toContainEqual(['new', ...counts(1, 0, 0)]);
    await page.evaluate(() =>
      store
        .removeAllListeners()
        .on('new', () => {})
        .emitSync(['new', 'new']),
    );
    await expectDrawn(page, 'Edges').toContainEqual(['new', ...counts(2, 0, 0)]);
  });

  test("keeps users' text as text", async () => {
    const page = await open();
    const texts = AWKWARD_LABELS.filter((text) => /[<&"]/.test(text) && text.length <= 36);
    await page.evaluate((texts) => {
      const named = (value) => Object.defineProperty(() => {}, 'name', { value });
      const nodes = texts.map((text) =>
        new Tickwire.Node({ label: text }).on(text, named(text), named('end')),
      );
      Tickwire.mount(stage, ...nodes);
    }, texts);
    expect((await read(page, 'Nodes')).slice(0, texts.length).map(([label]) => label)).toEqual(texts);
    expect((await read(page, 'Edges')).map((lines) => lines.slice(0, 2))).toEqual(
      texts.map((text) => [text, `via ${text}`]),
    );
    const kinds = await page.locator('svg *').evaluateAll((all) => all.map(({ localName }) => localName));
    expect(new Set(kinds)).toEqual(new Set(['g', 'title', 'rect', 'text', 'path']));
  });

  test('shortens long text and long lists of middleware, and keeps more in the tooltip', async () => {
    const page = await open();
    await page.evaluate(() => {
      const steps = Array.from({ length: 400 }, () => function step() {});
      const node = new Tickwire.Node({ label: '🚀'.repeat(1e6) }).use(...steps);
      Tickwire.mount(
        stage,
        node.on('two\nlines', ...steps, () => {}),
      );
    });
    expect((await read(page, 'Nodes'))[0].slice(0, 5)).toEqual([
      `${'🚀'.repeat(39)}…`,
      'use step',
      'use step',
      'use step',
      'and 397 more',
    ]);
    expect(await read(page, 'Edges')).toEqual([
      ['two lines', 'via step', 'via step', 'and 398 more', ...counts(0, 0, 0)],
    ]);
    expect([...(await page.locator('svg title').first().textContent())]).toHaveLength(1000);
    expect(await page.evaluate(findFlaws)).toEqual([]);
  });

  test('of any wiring, with cycles, loops and parallel edges, has no overlap and no loose end', async () => {
    const page = await open();
    const wire = fc.tuple(fc.nat(5), fc.nat(5), fc.nat(4));
    for (const wires of fc.sample(fc.array(wire, { minLength: 1, maxLength: 12 }), {
      seed: 5,
      numRuns: 30,
    })) {
      await page.evaluate((wires) => {
        const nodes = [0, 1, 2, 3, 4, 5].map((n) => new Tickwire.Node({ label: `${n}`.repeat(1 + 6 * n) }));
        for (const [from, to, size] of wires) {
          Tickwire.forward(nodes[from], 'x'.repeat(1 + 8 * size), nodes[to], ...Array(size).fill(() => {}));
        }
        window.unmount?.();
        window.unmount = Tickwire.mount(stage, ...nodes);
      }, wires);
      expect(await page.evaluate(findFlaws), JSON.stringify(wires)).toEqual([]);
    }
  });

  test('is laid out properly in an element that was not in the page', async () => {
    const page = await open();
    await page.evaluate(() => {
      const element = document.createElement('div');
      Tickwire.mount(
        element,
        new Tickwire.Node({ label: 'W'.repeat(30) }).on('x', () => {}),
      );
      stage.append(element);
    });
    expect(await page.evaluate(findFlaws)).toEqual([]);
  });

  test("keeps its text as written and inside its boxes, whatever the element's text style", async () => {
    const page = await open();
    const widthsUnder = (style) =>
      page.evaluate((style) => {
        Object.assign(stage.style, style);
        window.unmount ??= Tickwire.mount(
          stage,
          new Tickwire.Node({ label: 'a rather long label for a node' }).on(
            'user:login',
            function greet() {},
          ),
        );
        return [...stage.querySelectorAll('text')].map((text) => text.getComputedTextLength());
      }, style);
    const plain = await widthsUnder({});
    for (const style of [
      { textTransform: 'uppercase' },
      { letterSpacing: '2px' },
      { wordSpacing: '9px' },
      { fontVariant: 'small-caps' },
    ]) {
      expect(await widthsUnder(style), JSON.stringify(style)).toEqual(plain);
    }
    expect(await page.evaluate(findFlaws)).toEqual([]);
  });

  test.each([
    ['a chain of 50,000 nodes', 'chain', 50, 49],
    ['100,000 listeners', 'listeners', 50, 49],
    ['100,000 edges to one listener', 'parallel', 2, 80],
    ['50,000 roots', 'roots', 50, 0],
  ])('of %s is cut short, says so, and scrolls within its element', async (_, shape, boxes, edges) => {
    const page = await open();
    await page.evaluate((shape) => {
      const nodes = Array.from({ length: 50_000 }, () => new Tickwire.Node());
      const shared = () => {};
      if (shape === 'chain') for (let n = 1; n < 50_000; n++) Tickwire.forward(nodes[n - 1], 'x', nodes[n]);
      else if (shape !== 'roots')
        for (let n = 0; n < 1e5; n++) nodes[0].on('x', shape === 'parallel' ? shared : () => {});
      Tickwire.mount(stage, ...(shape === 'roots' ? nodes : [nodes[0]]));
    }, shape);
    expect(await page.locator('svg > text').textContent()).toBe(
      `This graph is too large to draw whole. Boxes shown: ${boxes}. Edges shown: ${edges}.`,
    );
    expect(await read(page, 'Nodes')).toHaveLength(boxes);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
  });

  test('of no nodes says so', async () => {
    const page = await open();
    await page.evaluate(() => void Tickwire.mount(stage));
    expect(await page.locator('svg').textContent()).toBe('No nodes were given.');
  });

  test('reads as a figure with two lists, and takes the focus', async () => {
    const page = await openPipeline();
    const list = (name) => page.getByRole('figure', { name: 'Event graph' }).getByRole('list', { name });
    expect(await list('Nodes').getByRole('listitem', { name: 'object Database' }).count()).toBe(1);
    const edge = list('Edges').getByRole('listitem', { name: 'sensor to store: reading → row, via gate' });
    expect(await edge.ariaSnapshot()).toContain('0 delivered');
    await page.keyboard.press('Tab');
    expect(await page.evaluate(() => document.activeElement.role)).toBe('figure');
  });

  test.each([
    ['#1f2328', '#ffffff'],
    ['#e6edf3', '#0d1117'],
  ])('has text with a contrast of 4.5 or more on a page of %s on %s', async (color, background) => {
    const page = await openPipeline();
    await page.evaluate(() => [0, -1, 1].map((value) => sensor.emit('reading', value)));
    await expectDrawn(page, 'Edges').toContainEqual(['reading → row', 'via gate', ...counts(1, 1, 1)]);
    const contrasts = await page.evaluate(
      ([color, background]) => {
        stage.style.color = color;
        const context = document.createElement('canvas').getContext('2d');
        const luminanceOf = (...layers) => {
          for (const layer of layers) Object.assign(context, { fillStyle: layer }).fillRect(0, 0, 1, 1);
          const [red, green, blue] = [...context.getImageData(0, 0, 1, 1).data].map((level) =>
            level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
          );
          return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
        };
        return [...document.querySelectorAll('text')].map((text) => {
          const ratio = luminanceOf(background, getComputedStyle(text).fill) / luminanceOf(background);
          return Math.max(ratio, 1 / ratio);
        });
      },
      [color, background],
    );
    expect(new Set(contrasts).size).toBeGreaterThanOrEqual(5);
    expect(Math.min(...contrasts)).toBeGreaterThanOrEqual(4.5);
  });
});

describe('painting', () => {
  test('happens at most once a frame through a flood of a million events, and misses none', async () => {
    const page = await open();
    const paints = await page.evaluate(async () => {
      const node = new Tickwire.Node();
      let left = 999_999;
      node.on('tick', () => --left > 0 && node.emit('tick'));
      Tickwire.mount(stage, node);
      // All callbacks of one frame are given the same time. Outside a frame there is none.
      const paints = [];
      const observer = new MutationObserver(() => paints.push(null));
      observer.observe(stage, { subtree: true, childList: true, attributes: true, characterData: true });
      const request = requestAnimationFrame;
      window.requestAnimationFrame = (callback) =>
        request((time) => {
          callback(time);
          if (observer.takeRecords().length > 0) paints.push(time);
        });
      node.emit('tick');
      await Tickwire.idle();
      return paints;
    });
    expect(paints.length).toBeGreaterThan(1);
    expect(paints).not.toContain(null);
    expect(new Set(paints).size).toBe(paints.length);
    await expectDrawn(page, 'Edges').toEqual([['tick', ...counts('999,999', 0, 0)]]);
  });

  /** Runs in the page. Counts frames asked for and changes to the picture from now on. */
  function watchWork() {
    window.work = 0;
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (callback) => {
      work++;
      return request(callback);
    };
    new MutationObserver(() => work++).observe(stage, { subtree: true, childList: true, attributes: true });
  }

  test('does not happen while nothing changes, or for events of nodes that are not drawn', async () => {
    const page = await open();
    await page.clock.install();
    await page.evaluate(mountPipeline);
    await page.evaluate(watchWork);
    await page.evaluate(() => new Tickwire.Node().on('x', () => {}).emitSync('x'));
    await page.clock.runFor(5000);
    expect(await page.evaluate(() => work)).toBe(0);
    await page.evaluate(() => store.emitSync('row'));
    await page.clock.runFor(5000);
    expect(await page.evaluate(() => work)).toBe(2);
  });

  test('of new wiring waits ten times as long as the last layout took, while the counts go on', async () => {
    const page = await open();
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(3_600_000);
    await page.evaluate(mountPipeline);
    await page.evaluate(() => {
      // The next layout seems to take a second.
      const now = performance.now.bind(performance);
      const svg = stage.querySelector('svg');
      svg.replaceChildren = (...children) => {
        delete svg.replaceChildren;
        svg.replaceChildren(...children);
        performance.now = () => now() + 1000;
      };
      store.on('first', () => {});
    });
    await page.clock.runFor(500);
    await page.evaluate(() => void store.on('second', () => {}).emitSync('first'));
    await page.clock.runFor(9000);
    expect((await read(page, 'Edges')).at(-1)).toEqual(['first', ...counts(1, 0, 0)]);
    await page.clock.runFor(2000);
    expect((await read(page, 'Edges')).at(-1)).toEqual(['second', ...counts(0, 0, 0)]);
  });

  test('ends with stop, along with the timer and the trace', async () => {
    const page = await open();
    await page.clock.install();
    await page.evaluate(() => stage.append('kept'));
    await page.evaluate(mountPipeline);
    await page.evaluate(() => {
      store.emitSync('row');
      unmount();
      unmount();
    });
    await page.evaluate(watchWork);
    const clockReadings = await page.evaluate(() => {
      let readings = 0;
      performance.now = () => readings++;
      store.emitSync('row');
      saving.disconnect();
      return readings;
    });
    await page.clock.runFor(5000);
    expect(clockReadings).toBe(0);
    expect(await page.evaluate(() => [work, stage.innerHTML])).toEqual([0, 'kept']);
  });
});

describe('mount', () => {
  test('holds neither nodes nor picture once stopped, even while the stop function is kept', async () => {
    const page = await openPipeline();
    await page.evaluate(() => {
      store.emitSync('row');
      window.references = [sensor, store, saving, stage.querySelector('svg')].map(
        (each) => new WeakRef(each),
      );
      window.sensor = window.store = window.saving = window.manual = undefined;
    });
    const survivors = async () => {
      await page.requestGC();
      return page.evaluate(() => references.filter((reference) => reference.deref()).length);
    };
    expect(await survivors()).toBe(4);
    await page.evaluate(() => unmount());
    await expect.poll(survivors, { timeout: 30_000 }).toBe(0);
  });

  test('can be used twice, and one view outlives the other', async () => {
    const page = await openPipeline();
    await page.evaluate(() => {
      Tickwire.mount(stage, store);
      unmount();
      store.emitSync('row');
    });
    await expectDrawn(page, 'Edges').toEqual([['row → save()', ...counts(1, 0, 0)]]);
  });

  test('refuses what is no HTML element or no node, and draws nothing', async () => {
    const page = await open();
    const messages = await page.evaluate(() => {
      const svg = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
      return [[null], ['#stage'], [svg], [stage, document.body]].map((args) => {
        try {
          return Tickwire.mount(...args);
        } catch (error) {
          return `${error.code} ${error.message}`;
        }
      });
    });
    expect(messages).toEqual([
      'ERR_INVALID_ARGUMENT mount: the first argument must be an HTML element, not null.',
      'ERR_INVALID_ARGUMENT mount: the first argument must be an HTML element, not "#stage".',
      'ERR_INVALID_ARGUMENT mount: the first argument must be an HTML element, not an object.',
      'ERR_INVALID_ARGUMENT mount: each argument after the element must be a node (see from and mixin), not an object.',
    ]);
    expect(await page.locator('#stage *').count()).toBe(0);
  });
});

test.each([
  ['Hebrew', 'אאא', 'ששש'],
  ['Arabic', 'ببب', 'سسس'],
])('an arrow between two %s names points at the target', async (_, event, targetEvent) => {
  const page = await open();
  const places = await page.evaluate(
    ([event, targetEvent]) => {
      const { Node, forward, mount } = Tickwire;
      mount(stage, forward(new Node(), event, new Node(), targetEvent).source);
      const text = stage.querySelector('[aria-label=Edges] text');
      return [event, '→', targetEvent].map((part) => text.getExtentOfChar(text.textContent.indexOf(part)).x);
    },
    [event, targetEvent],
  );
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
