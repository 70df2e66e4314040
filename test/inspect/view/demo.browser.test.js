import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { expectDrawn, read, watchForProblems } from './page.js';

const PATIENCE = { timeout: 30_000 };
let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

/** Opens the demo from disk, with no network. It runs on the built script-tag files. */
async function openDemo(options) {
  const page = await browser.newPage({ offline: true, ...options });
  const problems = watchForProblems(page);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(new URL('../../../examples/demo/index.html', import.meta.url).href);
  return page;
}

const backlogs = (pending) =>
  expect.arrayContaining(['sensor', 'monitor', 'archive'].map((label) => [label, `backlog ${pending} / 50`]));
const numberIn = (text) => Number(text.replace(/\D/g, ''));

test('a slow consumer fills every node and holds the source back, and a fast one drains them with nothing lost', async () => {
  const page = await openDemo();
  const pipeline = page.locator('#pipeline');
  await page.getByLabel('Source rate').fill('200');
  await page.getByLabel('Consumer delay').fill('200');
  await expectDrawn(pipeline, 'Nodes').toEqual(backlogs(50));
  await expect.poll(() => page.locator('#source-state').textContent(), PATIENCE).toBe('Source is held back');

  await page.getByLabel('Source rate').fill('0');
  await page.getByLabel('Consumer delay').fill('0');
  await expectDrawn(pipeline, 'Nodes').toEqual(backlogs(0));
  const edges = await read(pipeline, 'Edges');
  const countsOf = (route) =>
    edges
      .find(([first]) => first === route)
      .slice(-3)
      .map(numberIn);
  const [parsed, , garbled] = countsOf('line → reading');
  expect(parsed + garbled).toBe(await page.evaluate('sent'));
  expect(countsOf('row → save()')).toEqual([parsed, 0, 0]);
});

test('the page paints and takes input while the loop runs, and the picture follows its wiring', async () => {
  const page = await openDemo();
  const loop = page.locator('#loop');
  await page.getByRole('button', { name: 'Start the loop' }).click();
  await expect
    .poll(async () => numberIn(await page.locator('#ticks').textContent()), PATIENCE)
    .toBeGreaterThan(0);
  await expectDrawn(loop, 'Edges').toEqual([
    ['tick', 'via count', expect.stringMatching(/^[1-9].* delivered/), '0 dropped', '0 failed'],
  ]);
  await page.getByLabel('Consumer delay').fill('100');
  expect(await page.locator('#delay-value').textContent()).toBe('100 ms');
  await page.getByRole('button', { name: 'Stop the loop' }).click();
  await expectDrawn(loop, 'Edges').toEqual([]);
  await expectDrawn(loop, 'Nodes').toEqual([['loop', 'backlog 0 / 5M']]);
});

test('it fits the width of a phone', async () => {
  const page = await openDemo({ viewport: { width: 375, height: 700 } });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
