import { once } from 'node:events';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { linesOf, ROOT, temporaryFolder } from '../package/commands.js';
import { range } from '../support/helpers.js';

const EXAMPLE = join(ROOT, 'examples/link-checker.mjs');

let folder;
beforeEach(() => {
  folder = temporaryFolder();
});
afterEach(() => rmSync(folder, { recursive: true }));

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/**
 * A site on loopback. `answer(path, earlier)` gives `{ status, headers, links }`, or nothing for a request
 * that hangs. `earlier` are the requests for that path so far.
 */
async function serve(answer) {
  const site = { requests: [], mostOpen: 0 };
  const byPath = new Map();
  const open = new Set();
  const server = createServer(({ url: path, socket }, response) => {
    const earlier = byPath.get(path) ?? [];
    const reply = answer(path, earlier);
    const request = { path, at: performance.now(), status: reply && (reply.status ?? 200) };
    byPath.set(path, [...earlier, request]);
    site.requests.push(request);
    open.add(socket);
    // By then the server has also read the end of any request that was aborted before this one was made.
    setTimeout(() => {
      for (const other of open) if (!other.readable) open.delete(other);
      site.mostOpen = Math.max(site.mostOpen, open.size);
      if (reply === undefined) return;
      open.delete(socket);
      response.writeHead(request.status, { 'Content-Type': 'text/html', ...reply.headers });
      response.end(reply.links?.map((link) => `<a href="${link}">link</a>`).join('\n'));
    }, 2);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return Object.assign(site, { server, byPath, url: `http://127.0.0.1:${server.address().port}` });
}

function start(...args) {
  const child = spawn(process.execPath, [EXAMPLE, ...args.map(String)], { cwd: folder });
  onTestFinished(() => child.kill('SIGKILL'));
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[code, signal], stdout, stderr]) => ({ code: code ?? signal, lines: linesOf(stdout), stderr }),
  );
  return { child, ended };
}

const crawl = (...args) => start(...args).ended;

/** Checks one run's requests to one host against a rate. */
function expectRateKept(requests, startedAt, { rate, concurrency }) {
  const times = requests.map(({ at }) => at);
  expect(times.filter((at, index) => at - startedAt < Math.floor(index / rate) * 1000)).toEqual([]);
  // The requests that are on their way when a second begins arrive in it, but were made in the one before.
  expect(times.filter((at, index) => at - times[index - rate - concurrency] < 1000)).toEqual([]);
}

test('stopped at random points and resumed, it reports each of 2,000 pages once, within its limits', async () => {
  const PAGES = 2000;
  const limits = { concurrency: 8, rate: 250 };
  const random = seeded(2000);
  // Page n is the only way to pages 4n + 1 to 4n + 4, so one that is lost takes others with it.
  const childrenOf = (page) => [1, 2, 3, 4].map((nth) => 4 * page + nth).filter((child) => child < PAGES);
  const isMissing = (page) => childrenOf(page).length === 0 && page % 23 === 0;
  const troubles = [
    undefined,
    ...Array(4).fill({ status: 429, headers: { 'Retry-After': 1 } }),
    ...Array(8).fill({ status: 503 }),
  ];
  const firstAnswers = range(PAGES).map((page) => (page < 21 ? troubles.length : random(200)));
  const site = await serve((path, earlier) => {
    const page = Number(path.slice(1));
    if (earlier.length === 0 && firstAnswers[page] < troubles.length) return troubles[firstAnswers[page]];
    if (isMissing(page)) return { status: 404 };
    return { links: [...childrenOf(page), 0, `${page >> 1}#top`].map((link) => `/${link}`) };
  });

  const lines = [];
  const codes = [];
  // The stops add up to fewer requests than there are pages, so each finds work left.
  for (const stopAt of [1, 1 + random(100), ...range(3).map(() => 250 + random(250)), Infinity]) {
    const [before, startedAt] = [site.requests.length, performance.now()];
    const flags = Object.entries(limits).map(([name, value]) => `--${name}=${value}`);
    const { child, ended } = start(`${site.url}/0`, '--all', '--timeout=2000', ...flags);
    const interrupt = () => site.requests.length - before === stopAt && child.kill('SIGINT');
    site.server.on('request', interrupt);
    const run = await ended;
    site.server.off('request', interrupt);
    lines.push(...run.lines);
    codes.push(run.code);

    expect(linesOf(run.stderr).filter((line) => !/^(Checked|Saved) \d+ /.test(line))).toEqual([]);
    expect(run.stderr).toContain(`Checked ${lines.length} of `);
    expect(existsSync(join(folder, 'link-checker.json'))).toBe(stopAt !== Infinity);
    expectRateKept(site.requests.slice(before), startedAt, limits);
  }

  expect(codes).toEqual([130, 130, 130, 130, 130, 1]);
  expect(lines.map((line) => line.split(' (')[0]).sort()).toEqual(
    range(PAGES)
      .map((page) => `${isMissing(page) ? 404 : 200} ${site.url}/${page}`)
      .sort(),
  );
  expect(site.mostOpen).toBeLessThanOrEqual(limits.concurrency);
  expect(site.mostOpen).toBeGreaterThan(1);
  expect(new Set(site.requests.map(({ status }) => status))).toEqual(
    new Set([200, 404, 429, 503, undefined]),
  );
});

test('lists only broken links, tries again only what may pass, and does not crawl another host', async () => {
  const other = await serve((path) => (path === '/' ? { links: ['/unvisited'] } : { status: 410 }));
  const pages = {
    '/': { links: ['missing', 'down', 'moved', 'mailto:nobody', 'http://[', other.url, `${other.url}/gone`] },
    '/moved': { status: 301, headers: { Location: '/nowhere' } },
    '/down': { status: 503 },
  };
  const site = await serve((path) => pages[path] ?? { status: 404 });
  const { code, lines } = await crawl(site.url);

  expect(code).toBe(1);
  expect(lines.sort()).toEqual(
    [
      `404 ${site.url}/missing (from ${site.url}/)`,
      `404 ${site.url}/nowhere (from ${site.url}/moved)`,
      `410 ${other.url}/gone (from ${site.url}/)`,
      `503 ${site.url}/down (from ${site.url}/)`,
    ].sort(),
  );
  expect(['/missing', '/down'].map((path) => site.byPath.get(path).length)).toEqual([1, 4]);
  expect([...other.byPath.keys()].sort()).toEqual(['/', '/gone']);
});

test('a page that always hangs has each try aborted, and is reported once', async () => {
  const site = await serve(() => undefined);
  expect(await crawl(site.url, '--timeout=200')).toMatchObject({
    code: 1,
    lines: [`ERR_TIMEOUT ${site.url}/ (from the command line)`],
  });
  expect(site.mostOpen).toBe(1);
});

test('waits for a Retry-After in seconds', async () => {
  const site = await serve((_path, earlier) =>
    earlier.length === 0 ? { status: 429, headers: { 'Retry-After': 1 } } : {},
  );
  await crawl(site.url);
  const [refused, again] = site.requests;
  expect(again.at - refused.at).toBeGreaterThanOrEqual(1000);
});

test('waits for a Retry-After that is a date, and exits with 0 when no link is broken', async () => {
  let due;
  const site = await serve(() => {
    due ??= new Date(Date.now() + 2500).toUTCString();
    // A timer may fire a little early by the wall clock.
    return Date.now() < Date.parse(due) - 50 ? { status: 429, headers: { 'Retry-After': due } } : {};
  });
  expect(await crawl(site.url)).toMatchObject({ code: 0, lines: [] });
  expect(site.requests.map(({ status }) => status)).toEqual([429, 200]);
});

test('gives up on a link whose Retry-After is days away, and reports it once', async () => {
  const site = await serve(() => ({ status: 429, headers: { 'Retry-After': 99_999_999 } }));
  expect(await crawl(site.url)).toMatchObject({
    code: 1,
    lines: [`429 ${site.url}/ (from the command line)`],
  });
  expect(site.requests).toHaveLength(1);
});

test.each([[[]], [['no-url']]])('given %j, it prints its usage', async (args) => {
  expect(await crawl(...args)).toEqual({ code: 2, lines: [], stderr: expect.stringMatching(/^Usage: /) });
});

test("refuses another crawl's saved state, and leaves it", async () => {
  const site = await serve(() => ({}));
  const state = join(folder, 'saved.json');
  writeFileSync(state, JSON.stringify({ start: `${site.url}/other`, checked: [], left: [] }));
  expect(await crawl(site.url, '--state', state)).toMatchObject({ code: 2 });
  expect([existsSync(state), site.requests]).toEqual([true, []]);
});

test('--dashboard prints the URL of a page that shows the crawl, and the crawl still ends by itself', async () => {
  const site = await serve(() => undefined);
  const child = spawn(process.execPath, [EXAMPLE, site.url, '--dashboard'], { cwd: folder });
  onTestFinished(() => child.kill('SIGKILL'));
  const [[line]] = await Promise.all([
    once(createInterface(child.stderr), 'line'),
    once(site.server, 'request'),
  ]);
  const [, url] = line.match(/^Dashboard: (http:\/\/127\.0\.0\.1:\S+)$/);
  expect(await (await fetch(url)).text()).toContain('<title>Tickwire</title>');

  const stream = (await fetch(url.replace('?', 'events?'))).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let sent = '';
  while (!sent.includes('event: sample')) sent += (await stream.read()).value;
  expect(sent).toMatch(/"label":"crawler".*"label":"report"/);

  site.server.removeAllListeners('request').on('request', (_, response) => response.end());
  site.server.closeAllConnections();
  expect(await once(child, 'close')).toEqual([0, null]);
});
