import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../package/commands.js';
import { launchChromium } from '../support/chromium.js';

const PAGE = '/examples/search-box/index.html';
const FILES = [PAGE, '/examples/search-box/search-box.js', '/dist/tickwire.global.min.js'];
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(url) {
  const page = await browser.newPage();
  const uncaught = [];
  page.on('pageerror', (error) => uncaught.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(uncaught).toEqual([]);
  });
  await page.goto(url);
  await page.evaluate(() => {
    const status = document.getElementById('status');
    window.shown = [];
    new MutationObserver(() => window.shown.push(status.textContent)).observe(status, { childList: true });
  });
  return {
    box: page.getByRole('searchbox'),
    results: () => page.getByRole('listitem').allTextContents(),
    /** Every status that the page has shown. */
    shown: () => page.evaluate(() => window.shown),
  };
}

/** Opens the page on a server that leaves each search for the test to answer. */
async function openWithHeldSearches() {
  const searches = [];
  const server = createServer((request, response) => {
    const [path, query] = request.url.split('?');
    if (path === '/search') {
      const search = { text: new URLSearchParams(query).get('text'), response, isAborted: false };
      response.on('close', () => {
        search.isAborted = !response.writableEnded;
      });
      searches.push(search);
    } else if (FILES.includes(path)) {
      response.setHeader('Content-Type', path === PAGE ? 'text/html' : 'text/javascript');
      response.end(readFileSync(join(ROOT, path)));
    } else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const page = await open(`http://127.0.0.1:${server.address().port}${PAGE}`);
  async function searchFor(text) {
    await page.box.fill(text);
    await eventually(() => searches.at(-1)?.text).toBe(text);
    return searches.at(-1);
  }
  return { ...page, searches, searchFor };
}

test('a burst of typing makes one request, for the last text', async () => {
  const { box, searches, results } = await openWithHeldSearches();
  await box.evaluate((input) => {
    for (const letter of 'tick') {
      input.value += letter;
      input.dispatchEvent(new Event('input'));
    }
  });
  await eventually(() => searches.length).toBeGreaterThan(0);
  searches[0].response.end('["ticket"]');
  await eventually(results).toEqual(['ticket']);
  expect(searches.map(({ text }) => text)).toEqual(['tick']);
});

test('superseded requests are aborted, even halfway through an answer, and never shown', async () => {
  const { searchFor, results, shown } = await openWithHeldSearches();
  const unanswered = await searchFor('t');
  const halfAnswered = await searchFor('ti');
  halfAnswered.response.write('["tin"');
  const newest = await searchFor('tick');
  newest.response.end('["ticket"]');
  await eventually(results).toEqual(['ticket']);
  await eventually(() => [unanswered, halfAnswered, newest].map(({ isAborted }) => isAborted)).toEqual([
    true,
    true,
    false,
  ]);

  unanswered.response.end('["tea"]');
  halfAnswered.response.end(']');
  // A further search gives the late answers time to show.
  (await searchFor('wire')).response.end('["wired"]');
  await eventually(results).toEqual(['wired']);
  expect(await shown()).toEqual(['1 found for “tick”', '1 found for “wire”']);
});

test('emptying the box aborts the request and clears the results', async () => {
  const { box, searches, searchFor, results } = await openWithHeldSearches();
  (await searchFor('t')).response.end('["tea"]');
  await eventually(results).toEqual(['tea']);
  const pending = await searchFor('ti');
  await box.fill('');
  await eventually(() => pending.isAborted).toBe(true);
  await eventually(results).toEqual([]);
  expect(searches).toHaveLength(2);
});

test('a failure is shown, and the next search works', async () => {
  const { searchFor, shown, results } = await openWithHeldSearches();
  (await searchFor('t')).response.writeHead(503).end();
  await eventually(shown).toEqual(['The search failed: HTTP 503']);
  (await searchFor('ti')).response.end('["tin"]');
  await eventually(results).toEqual(['tin']);
});

test("the example's own server answers the page", async () => {
  const server = spawn(process.execPath, [join(ROOT, 'examples/search-box/server.mjs')]);
  onTestFinished(() => server.kill());
  const [url] = await once(createInterface(server.stdout), 'line');
  const { box, results } = await open(url);
  await box.pressSequentially('weakm');
  await eventually(results).toEqual(['WeakMap']);
});
