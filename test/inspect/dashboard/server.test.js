import { once } from 'node:events';
import { Server } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { idle, Node } from '../../../src/index';
import { dashboard } from '../../../src/inspect/dashboard/index';
import { blocker, errorsOf, expectRefusal, range, thrower, withCode } from '../../support/helpers.js';
import { runProgram } from '../../support/own-process.js';
import { ask, at, open, read, serve } from './client.js';

const PATHS = ['/', '/events', '/page.js', '/page.css', '/icon.svg'];
const BUILT = new URL('../../../dist/dashboard.mjs', import.meta.url).href;
/** Vitest rewrites a dynamic import, so a program that travels as text gets the subpath as a global. */
const WITH_DASHBOARD = [
  '--import',
  `data:text/javascript,import { dashboard } from '${BUILT}'; globalThis.dashboard = dashboard;`,
];

describe('the call', () => {
  test('listens on a free port of loopback, with a new token each time', async () => {
    const urls = [(await serve(new Node())).url, (await serve([new Node(), new Node()])).url];
    for (const url of urls) expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\da-f]{32}$/);
    expect(new URL(urls[0]).search).not.toBe(new URL(urls[1]).search);
  });

  test('takes a host by name', async () => {
    const { url } = await serve(new Node(), { host: 'localhost' });
    expect(new URL(url).hostname).toBe('localhost');
    expect((await ask(url)).status).toBe(200);
  });

  test.each([[undefined], [{}], [[new Node(), 1]], [new Array(1)]])('refuses the nodes %o', (nodes) => {
    expectRefusal(() => dashboard(nodes));
  });

  test.each([
    null,
    80,
    { port: '80' },
    { port: -1 },
    { port: 65_536 },
    { port: 1.5 },
    { host: '' },
    { host: 1 },
    { prot: 1 },
  ])('refuses the options %o', (options) => expectRefusal(() => dashboard(new Node(), options)));

  test('a port that is taken gives an error that names it and the way out', async () => {
    const port = Number(new URL((await serve(new Node())).url).port);
    const error = await dashboard(new Node(), { port }).catch((error) => error);
    expect(error).toEqual(withCode('ERR_INVALID_ARGUMENT'));
    expect(error.message).toContain(`port ${port} of "127.0.0.1" is taken. Choose another`);
    expect(error.cause.code).toBe('EADDRINUSE');
  });
});

describe('access', () => {
  test.each(PATHS)('%s gives nothing without the token', async (path) => {
    const { url } = await serve(new Node({ label: 'secret' }));
    const [address, token] = at(url, path).split('?token=');
    for (const wrong of [undefined, '', token.slice(1), `${token}0`, 'x'.repeat(32), 'é'.repeat(32), '%']) {
      const { status, body } = await ask(wrong === undefined ? address : `${address}?token=${wrong}`);
      expect({ status, body }).toEqual({
        status: 403,
        body: expect.stringMatching(/^The token is wrong[^\n]*\n$/),
      });
    }
  });

  test('on loopback it answers to an address or to localhost, on any port, and to no other name', async () => {
    const { url } = await serve(new Node());
    const statuses = (hosts) =>
      Promise.all(hosts.map(async (host) => (await ask(url, { headers: { host } })).status));
    expect(await statuses(['LocalHost:9', '127.0.0.1', '[::1]:9'])).toEqual([200, 200, 200]);
    expect(await statuses(['site.test', 'localhost.site.test:9', '127.0.0.1.site.test'])).toEqual([
      403, 403, 403,
    ]);
  });

  test('is read-only, and has no other pages', async () => {
    const { url } = await serve(new Node());
    for (const method of ['POST', 'PUT', 'DELETE']) {
      expect(await ask(at(url, '/events'), { method })).toMatchObject({
        status: 405,
        headers: { allow: 'GET' },
      });
    }
    for (const path of ['//', '/constructor', '/%']) expect((await ask(at(url, path))).status).toBe(404);
  });

  test.each(PATHS)('%s has a strict policy, is not cached and sends no referrer', async (path) => {
    const { statusCode, headers } = await open(at((await serve(new Node())).url, path));
    expect(statusCode).toBe(200);
    expect(headers).toMatchObject({ 'referrer-policy': 'no-referrer', 'cache-control': 'no-store' });
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; .*frame-ancestors 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*|:/);
  });

  test('sends no payload and no error, even of what is stuck', async () => {
    const node = new Node({ label: 'orders' });
    const block = blocker();
    errorsOf(node);
    node.on('order', block);
    node.on('order', thrower(new Error('hunter2')));
    node.emit('order', { password: 'hunter2' });
    const reader = await read((await serve(node)).url);
    while ((await reader.next('sample')).explanation === '');
    expect(JSON.stringify(reader.messages)).toContain('orders');
    expect(JSON.stringify(reader.messages)).not.toContain('hunter2');
    block.open();
    await idle();
  });
});

describe('readers', () => {
  /** A node that counts the samples that are taken of it. Each takes `ms` on a fake clock, which `tick` moves on. */
  function probe(ms = 0) {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => {
      clock.mockRestore();
      vi.useRealTimers();
    });
    const probed = { node: new Node(), samples: 0 };
    const listener = () => {};
    probed.node.on('event', listener);
    Object.defineProperty(listener, 'name', {
      get() {
        probed.samples++;
        now += ms;
        return 'listener';
      },
    });
    probed.tick = async (times = 1) => {
      for (const _ of range(times)) {
        now += 500;
        vi.advanceTimersByTime(500);
        await new Promise(setImmediate);
      }
    };
    return probed;
  }

  /** The server's side of each request from now on. */
  function watchResponses() {
    const emit = vi.spyOn(Server.prototype, 'emit');
    onTestFinished(() => emit.mockRestore());
    return () => emit.mock.calls.filter(([name]) => name === 'request').map(([, , response]) => response);
  }

  /** Gives the wiring more bytes than the system keeps for a socket. */
  const inflate = (node) => node.on('x'.repeat(30_000_000), () => {});

  test('it samples only while there is one, and once for all', async () => {
    const probed = probe();
    const responses = watchResponses();
    const { url } = await serve(probed.node);
    await probed.tick(4);
    expect(probed.samples).toBe(0);

    const readers = [await read(url), await read(url), await read(url)];
    await probed.tick(4);
    expect(probed.samples).toBe(5);
    for (const reader of readers) {
      for (const _ of range(5)) await reader.next('sample');
      expect(reader.messages.map(({ name }) => name)).toEqual(['wiring', ...range(5).map(() => 'sample')]);
    }

    const gone = responses().map((response) => once(response, 'close'));
    for (const { response } of readers) response.destroy();
    await Promise.all(gone);
    await probed.tick(4);
    expect(probed.samples).toBe(5);
  });

  test('a costly sample is followed by a long rest, which a new connection does not end', async () => {
    const probed = probe(1000);
    const responses = watchResponses();
    const { url } = await serve(probed.node);
    (await read(url)).response.destroy();
    await once(responses()[0], 'close');
    const reader = await read(url);
    await probed.tick(39);
    expect(probed.samples).toBe(1);
    await probed.tick();
    await reader.next('sample');
    expect(probed.samples).toBe(2);
    expect(reader.messages[0].name).toBe('beat');
  });

  test('a slow one has one sample on its way, holds up no other, and catches up', async () => {
    const { node, tick } = probe();
    const responses = watchResponses();
    inflate(node);
    const { url } = await serve(node);
    const slow = await open(at(url, '/events'));
    const [toSlow] = responses();
    toSlow.setTimeout(0);
    const waiting = toSlow.writableLength;
    expect(waiting).toBeGreaterThan(0);

    node.removeAllListeners();
    const quick = await read(url);
    await quick.next('sample');
    for (const round of range(5)) {
      node.on(`round ${round}`, () => {});
      await tick();
      expect((await quick.next('wiring')).edges).toHaveLength(round + 1);
    }
    expect(toSlow.writableLength).toBeLessThanOrEqual(waiting);

    let tail = '';
    slow.on('data', (chunk) => {
      tail = (tail + chunk).slice(-10_000);
    });
    while (!tail.includes('round 4')) await tick();
    expect(tail).toContain('round 0');
  });

  test('one that takes in nothing is cut off', async () => {
    const node = new Node();
    const responses = watchResponses();
    inflate(node);
    await open(at((await serve(node)).url, '/events'));
    await once(responses()[0], 'close');
    expect(responses()[0].destroyed).toBe(true);
  });

  test('the 33rd is turned away until another has left', async () => {
    const events = at((await serve(new Node())).url, '/events');
    const readers = await Promise.all(range(32).map(() => open(events)));
    expect((await ask(events)).status).toBe(503);
    readers[0].destroy();
    await expect.poll(async () => (await open(events)).statusCode, { timeout: 30_000 }).toBe(200);
  });
});

describe('the end', () => {
  test('close ends its connections and frees the port, and may be called twice', async () => {
    const { url, close } = await serve(new Node());
    const response = (await open(at(url, '/events'))).resume();
    const ended = new Promise((resolve) => response.once('close', resolve));
    await Promise.all([close(), close(), ended]);
    const again = await serve(new Node(), { port: Number(new URL(url).port) });
    expect((await ask(again.url)).status).toBe(200);
  });

  test('it does not keep the process alive, even with a reader', () => {
    const program = async ({ Node }, log) => {
      const { get } = process.getBuiltinModule('node:http');
      const { url } = await globalThis.dashboard(new Node());
      const response = await new Promise((resolve) => get(url.replace('?', 'events?'), resolve));
      log(response.statusCode);
      response.resume().socket.unref();
    };
    expect(runProgram(program, { flags: WITH_DASHBOARD })).toEqual([200]);
  });

  test('once closed it holds no node, though its result is kept', () => {
    const program = async ({ Node }, log) => {
      const start = async (node) => [new WeakRef(node), await globalThis.dashboard(node)];
      const [ref, served] = await start(new Node());
      await (await fetch(served.url.replace('?', 'events?'))).body.getReader().read();
      await served.close();
      for (let round = 0; round < 10; round++) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        gc();
      }
      log([ref.deref() === undefined, typeof served.close]);
    };
    expect(runProgram(program, { flags: [...WITH_DASHBOARD, '--expose-gc'] })).toEqual([[true, 'function']]);
  });
});
