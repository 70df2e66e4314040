import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { explain, filter, forward, idle, limit, Node, pause, resume, send } from '../../../src/index';
import { launchChromium } from '../../support/chromium.js';
import { blocker, errorsOf, range, thrower, turns } from '../../support/helpers.js';
import { expectDrawn, watchForProblems } from '../view/page.js';
import { serve } from './client.js';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** The test fails if the page throws, breaches its policy, or loads anything from elsewhere. */
async function visit(url, options) {
  const page = await browser.newPage(options);
  const problems = watchForProblems(page);
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(problems.filter((text) => !/^Failed to load resource: (net::|.* 403)/.test(text))).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const show = async (nodes, options) => visit((await serve(nodes)).url, options);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const click = (page, name) => page.getByRole('button', { name, exact: true }).click();
const expectStatus = (page) => eventually(() => page.getByRole('status').textContent());

/** Each row by its headings. */
const rowsOf = (page) =>
  page.locator('table').evaluate(({ rows: [head, ...rows] }) =>
    rows.map((row) => ({
      ...Object.fromEntries([...row.cells].map((cell, at) => [head.cells[at].textContent, cell.textContent])),
      Name: row.querySelector('button').textContent,
    })),
  );
const expectNames = (page) => eventually(async () => (await rowsOf(page)).map(({ Name }) => Name));

/** A line to a dashboard that the test can cut or silence. */
async function relay(url) {
  const sockets = new Set();
  const line = { isUp: true };
  const server = createServer((near) => {
    if (!line.isUp) return near.destroy();
    const far = connect(new URL(url).port, '127.0.0.1');
    for (const socket of [near, far]) sockets.add(socket.on('error', () => {}));
    near
      .on('close', () => far.destroy())
      .pipe(far)
      .pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const each = (method) => () => {
    for (const socket of sockets) socket[method]();
  };
  onTestFinished(() => {
    each('destroy')();
    server.close();
  });
  const relayed = Object.assign(new URL(url), { port: server.address().port }).href;
  return Object.assign(line, {
    url: relayed,
    cut: each('destroy'),
    silence: each('cork'),
    speak: each('uncork'),
  });
}

test('it shows the view, and keeps its counts up to date', async () => {
  const [sensor, alarm] = [
    new Node({ label: 'sensor', capacity: 9 }),
    new Node({ label: 'alarm', capacity: 5 }),
  ];
  const block = blocker();
  forward(
    sensor,
    'reading',
    alarm,
    'hot',
    filter((celsius) => celsius > 90),
  );
  alarm.on('hot', block);
  const page = await show(sensor);
  await expectDrawn(page, 'Nodes').toEqual([
    ['sensor', 'backlog 0 / 9'],
    ['alarm', 'backlog 0 / 5'],
    ['block'],
  ]);
  for (const celsius of [20, 95, 99]) sensor.emit('reading', celsius);
  await expectDrawn(page, 'Nodes').toContainEqual(['alarm', 'backlog 2 / 5']);
  await expectDrawn(page, 'Edges').toContainEqual([
    'reading → hot',
    'via filter',
    '2 delivered',
    '1 dropped',
    '0 failed',
  ]);
  block.open();
});

test('the table has queued, running, held and waiting events, failures and events a second', async () => {
  const [work, resting] = [new Node({ label: 'work' }), new Node({ label: 'resting', capacity: 2 })];
  const block = blocker();
  work.on('job', limit({ concurrency: 2 }), block);
  work.on('bad', thrower(new Error('no')));
  errorsOf(work);
  resting.on('later', () => {});
  await pause(resting);
  for (const event of ['job', 'job', 'job', 'job', 'job', 'bad']) work.emit(event);
  for (const _ of range(3)) send(resting, 'later');
  const page = await show([work, resting]);
  await eventually(() => rowsOf(page)).toMatchObject([
    { Name: 'work', Queued: '0', Running: '2', Held: '3', Failed: '1', 'Events/s': '0' },
    { Name: 'job', Running: '2', Held: '3', Failed: '0' },
    { Name: 'bad', Running: '0', Failed: '1' },
    { Name: 'error' },
    { Name: 'resting', State: 'paused', Queued: '2', Waiting: '1' },
    { Name: 'later' },
  ]);
  expect(await page.locator('#totals dd').allTextContents()).toEqual(['0', '2', '2', '3', '1', '1']);

  block.open();
  resume(resting);
  const timer = setInterval(() => work.emit('job'), 10);
  onTestFinished(() => clearInterval(timer));
  await eventually(async () => Number((await rowsOf(page))[1]['Events/s'])).toBeGreaterThan(0);
});

test('it shows the text of explain while something is stuck', async () => {
  const node = new Node({ label: 'mailer' });
  const block = blocker();
  node.on('mail', block);
  const page = await show(node);
  const panel = page.getByRole('region', { name: 'Something is stuck' });
  await expectStatus(page).toBe('Live');
  expect(await panel.count()).toBe(0);
  node.emit('mail');
  expect(await panel.locator('pre').textContent()).toBe(explain(node));
  expect((await rowsOf(page)).map(({ State }) => State)).toEqual(['stuck', 'stuck']);
  block.open();
  await eventually(() => panel.count()).toBe(0);
});

test('the table is sorted by a click, and searched by any words of a row', async () => {
  const nodes = Object.entries({ n10: 2, n9: 1, n11: 3 }).map(([label, events]) => {
    const node = new Node({ label });
    node.on(`e${events}`, function save() {});
    for (const _ of range(events)) node.emit(`e${events}`);
    return node;
  });
  await idle(...nodes);
  const page = await show(nodes);
  await expectNames(page).toEqual(['n10', 'e2', 'n9', 'e1', 'n11', 'e3']);
  await click(page, 'Delivered');
  await expectNames(page).toEqual(['n11', 'e3', 'n10', 'e2', 'n9', 'e1']);
  expect(await page.locator('[aria-sort="descending"]').textContent()).toBe('Delivered');
  await click(page, 'Delivered');
  await expectNames(page).toEqual(['n9', 'e1', 'n10', 'e2', 'n11', 'e3']);
  await click(page, 'Delivered');
  await expectNames(page).toEqual(['n10', 'e2', 'n9', 'e1', 'n11', 'e3']);
  await click(page, 'Name');
  await expectNames(page).toEqual(['n9', 'e1', 'n10', 'e2', 'n11', 'e3']);

  await page.getByRole('searchbox').fill('N1');
  await expectNames(page).toEqual(['n10', 'e2', 'n11', 'e3']);
  await page.getByRole('searchbox').fill('save n9');
  await expectNames(page).toEqual(['e1']);
  await page.getByRole('searchbox').fill('.*');
  await expectNames(page).toEqual([]);
  expect(await page.getByText('None found').count()).toBe(1);
});

test('it is dark on light, or light on dark, as the system is', async () => {
  const page = await show(new Node());
  const shades = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.evaluate(() => {
      const { color, backgroundColor } = getComputedStyle(document.documentElement);
      return [color, backgroundColor].map((colour) => (colour.match(/\d+/)[0] > 128 ? 'light' : 'dark'));
    });
  };
  expect(await shades('light')).toEqual(['dark', 'light']);
  expect(await shades('dark')).toEqual(['light', 'dark']);
});

test('it follows rewiring', async () => {
  const [first, second] = [new Node({ label: 'first' }), new Node({ label: 'second' })];
  const page = await show(first);
  await expectNames(page).toEqual(['first']);
  const edge = forward(first, 'job', second);
  await expectNames(page).toEqual(['first', 'job', 'second']);
  await expectDrawn(page, 'Nodes').toHaveLength(2);
  edge.use(filter(Boolean));
  await expectDrawn(page, 'Edges').toEqual([expect.arrayContaining(['via filter'])]);
  edge.disconnect();
  await expectNames(page).toEqual(['first']);
  await expectDrawn(page, 'Edges').toEqual([]);
});

test('it says when the connection is lost, and comes back by itself with what has changed', async () => {
  const node = new Node({ label: 'node' });
  const line = await relay((await serve(node)).url);
  const page = await visit(line.url);
  await expectStatus(page).toBe('Live');
  line.isUp = false;
  line.cut();
  await expectStatus(page).toMatch(/^Connection lost/);
  node.on('meanwhile', () => {});
  line.isUp = true;
  await expectStatus(page).toBe('Live');
  await expectNames(page).toEqual(['node', 'meanwhile']);
});

test('a connection that falls silent counts as lost too', async () => {
  const line = await relay((await serve(new Node())).url);
  const page = await visit(line.url);
  await expectStatus(page).toBe('Live');
  line.silence();
  await expectStatus(page).toMatch(/^Connection lost/);
  line.speak();
  await expectStatus(page).toBe('Live');
});

test('after a restart on the same port, it says that there is a new URL', async () => {
  const { url, close } = await serve(new Node({ label: 'old' }));
  const page = await visit(url);
  await expectStatus(page).toBe('Live');
  await close();
  await expectStatus(page).toMatch(/^Connection lost/);
  await serve(new Node({ label: 'new' }), { port: Number(new URL(url).port) });
  await expectStatus(page).toContain('open its new URL');
  await expectNames(page).toEqual(['old']);
});

test('a hidden page stops reading, and starts again when it is shown', async () => {
  const node = new Node({ label: 'node' });
  const page = await show(node);
  await expectStatus(page).toBe('Live');
  const hide = (value) =>
    page.evaluate((value) => {
      Object.defineProperty(document, 'hidden', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  const [ended] = await Promise.all([page.waitForEvent('requestfailed'), hide(true)]);
  expect(ended.url()).toContain('/events');
  node.on('meanwhile', () => {});
  await hide(false);
  await expectNames(page).toEqual(['node', 'meanwhile']);
});

test('of 1,000 nodes, each can be paged to, found and drawn', async () => {
  const nodes = range(1000).map((n) => new Node({ label: `stage ${n}` }));
  for (const n of range(999)) forward(nodes[n], 'job', nodes[n + 1]);
  const page = await show(nodes[0]);
  await expectNames(page).toHaveLength(100);
  await expectDrawn(page, 'Nodes').toHaveLength(50);
  expect(await page.getByText('too large to draw whole').count()).toBe(1);
  expect(await page.locator('#range').textContent()).toBe('1 to 100 of 1,999');
  await click(page, 'Next');
  expect((await rowsOf(page))[0].Name).toBe('stage 50');

  await page.getByRole('searchbox').fill('998');
  await expectNames(page).toEqual(['job', 'stage 998', 'job']);
  await click(page, 'stage 998');
  const drawn = (...labels) => labels.map((label) => expect.arrayContaining([label]));
  await expectDrawn(page, 'Nodes').toEqual(drawn('stage 998', 'stage 999'));
  nodes[0].on('job', () => {});
  nodes[999].on('job', function last() {});
  await expectDrawn(page, 'Nodes').toEqual(drawn('stage 998', 'stage 999', 'last'));
  await click(page, 'Show from the start');
  await expectDrawn(page, 'Nodes').toHaveLength(50);
});

test('a picture that is taller than its frame opens at its first node', async () => {
  const hub = new Node({ label: 'hub' });
  for (const n of range(30)) forward(hub, 'job', new Node({ label: `spoke ${n}` }));
  const page = await show(hub);
  await expectDrawn(page, 'Nodes').toHaveLength(31);
  const figure = page.getByRole('figure');
  const [frame, box] = [await figure.boundingBox(), await figure.getByRole('listitem').first().boundingBox()];
  expect(await figure.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(0);
  expect(box.y).toBeGreaterThan(frame.y);
  expect(box.y + box.height).toBeLessThan(frame.y + frame.height);
});

test("users' text stays text in the view, the table and the explanation", async () => {
  const label = '</script><img src=x onerror=f()>';
  const node = new Node({ label });
  const block = blocker();
  node.on('<b>\n\ndata: 1', block, { name: '<i>&amp;' });
  node.emit('<b>\n\ndata: 1');
  await turns();
  const page = await show(node);
  await expectNames(page).toEqual([label, '<b>  data: 1 (<i>&amp;)']);
  await expectDrawn(page, 'Nodes').toContainEqual(expect.arrayContaining([label]));
  await eventually(() => page.locator('pre').textContent()).toContain(label);
  expect(await page.locator('main :is(img, script, b, i)').count()).toBe(0);
  block.open();
});

test('the browser enforces the policy: the page can parse no markup', async () => {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto((await serve(new Node())).url);
  const parse = () => document.body.insertAdjacentHTML('beforeend', '<b></b>');
  await expect(page.evaluate(parse)).rejects.toThrow('TrustedHTML');
});

test('a wrong token shows nothing of the graph', async () => {
  const page = await visit(`${(await serve(new Node({ label: 'secret' }))).url}0`);
  expect(await page.locator('body').textContent()).toMatch(/^The token is wrong[^\n]*\n$/);
});
