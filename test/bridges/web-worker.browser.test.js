import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { range } from './helpers.js';

const built = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url));

const graph = (port) => `
  const node = new Tickwire.Node({ capacity: 1 });
  node.on('job', (value) => Tickwire.send(node, 'result', value));
  node.on('flood', (count) => { Tickwire.feed(node, 'result', Array(count).keys()); });
  node.on('stall', () => new Promise(() => {}));
  Tickwire.bridge(node, ${port}, { send: ['result'], receive: ['job', 'flood', 'noise', 'stall'] });`;

const FILES = {
  '/': '<!doctype html><script src="/tickwire.js"></script>',
  '/tickwire.js': built('tickwire.global.min.js'),
  '/tickwire.mjs': built('tickwire.mjs'),
  // A classic worker's own functions become properties of its scope.
  '/classic.js': `
    importScripts('/tickwire.js');
    function start() { throw new Error('not for the bridge to call'); }
    function on() {}
    function off() {}
    onmessage = ({ data }) => data === 'ping' && postMessage('pong');
    ${graph('self')}`,
  // The browser drops what is posted to a worker that is still awaiting something.
  '/late.js': `
    import * as Tickwire from '/tickwire.mjs';
    await new Promise((resolve) => { onmessage = ({ data }) => data === 'go' && resolve(); postMessage('waiting'); });
    ${graph('self')}`,
  '/broken-import.js': `import '/absent.js';`,
  '/broken-syntax.js': 'export const = 1;',
  '/throwing.js': `
    importScripts('/tickwire.js');
    onmessage = ({ data }) => { if (data === 'go') { ${graph('self')} } if (data === 'throw') throw null; };
    throw new Error('the worker lives on');`,
  '/channel.js': `
    importScripts('/tickwire.js');
    onmessage = ({ ports }) => { ${graph('ports[0]')} };`,
};

let browser;
let server;
let page;

beforeAll(async () => {
  server = createServer(({ url }, response) => {
    response.writeHead(url in FILES ? 200 : 404, {
      'content-type': url === '/' ? 'text/html' : 'text/javascript',
    });
    response.end(FILES[url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  browser = await launchChromium();
  page = await browser.newPage();
});

afterAll(async () => {
  await browser?.close();
  server.close();
});

beforeEach(async () => {
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.evaluate(() => {
    window.join = (port, options) => {
      const node = new Tickwire.Node(options);
      const results = [];
      const failures = [];
      node.on('result', (value) => results.push(value));
      node.on('error', (error, { args }) => failures.push([error.name, error.code, args[0]]));
      const link = Tickwire.bridge(node, port, {
        send: ['job', 'flood', 'noise', 'stall'],
        receive: ['result'],
      });
      const resultsUpTo = async (count) => {
        while (results.length < count) await Tickwire.waitFor(node, 'result');
        return results;
      };
      return { node, link, failures, resultsUpTo };
    };
  });
});

it('keeps events for a module worker that is late, and delivers them in order', async () => {
  const results = await page.evaluate(() => {
    const worker = new Worker('/late.js', { type: 'module' });
    worker.onmessage = ({ data }) => data === 'waiting' && worker.postMessage('go');
    const { node, resultsUpTo } = join(worker);
    for (let number = 0; number < 200; number++) node.emit('job', number);
    return resultsUpTo(200);
  });
  expect(results).toEqual(range(200));
});

it('works on a MessagePort that was handed to the worker', async () => {
  const results = await page.evaluate(() => {
    const { port1, port2 } = new MessageChannel();
    new Worker('/channel.js').postMessage(null, [port2]);
    const { node, resultsUpTo } = join(port1);
    node.emit('job', 'over a port');
    return resultsUpTo(1);
  });
  expect(results).toEqual(['over a port']);
});

it('lets page and worker flood each other at a capacity of 1', async () => {
  const results = await page.evaluate(async () => {
    const { node, resultsUpTo } = join(new Worker('/classic.js'), { capacity: 1 });
    node.emit('flood', 200);
    await Tickwire.feed(node, 'noise', Array(200).keys());
    return resultsUpTo(200);
  });
  expect(results).toEqual(range(200));
});

it('fails a DOM node alone, and leaves other traffic untouched', async () => {
  const outcome = await page.evaluate(async () => {
    const worker = new Worker('/classic.js');
    const answered = new Promise((resolve) => {
      worker.onmessage = ({ data }) => typeof data === 'string' && resolve(data);
    });
    const { node, failures, resultsUpTo } = join(worker);
    node.emit('job', 1);
    node.emit('job', 2, document.body);
    node.emit('job', 3);
    worker.postMessage('ping');
    return { results: await resultsUpTo(2), failures, answer: await answered };
  });
  expect(outcome).toEqual({ results: [1, 3], failures: [['DataCloneError', 25, 2]], answer: 'pong' });
});

it('fails the events for a terminated worker when the bridge is closed', async () => {
  const failures = await page.evaluate(async () => {
    const worker = new Worker('/classic.js');
    const { node, link, failures } = join(worker);
    await Tickwire.invoke(node, 'stall', 0);
    node.emit('job', 1);
    worker.terminate();
    node.emit('job', 2);
    await link.close();
    await Tickwire.idle(node);
    return failures;
  });
  expect(failures).toEqual([1, 2].map((number) => ['TickwireError', 'ERR_CLOSED', number]));
});

it.each([
  ['is missing', '/absent.js', 'classic'],
  ['is a missing module', '/absent.js', 'module'],
  ['imports one that is missing', '/broken-import.js', 'module'],
  ['is a module that cannot be parsed', '/broken-syntax.js', 'module'],
])('fails waiting and later events for a worker whose script %s', async (_, url, type) => {
  const outcome = await page.evaluate(
    async ([url, type]) => {
      const { node, failures } = join(new Worker(url, { type }));
      node.emit('job', 1);
      await Tickwire.idle(node);
      return { failures, later: await Tickwire.invoke(node, 'job', 2).catch(({ message }) => message) };
    },
    [url, type],
  );
  expect(outcome).toEqual({
    failures: [['TickwireError', 'ERR_CLOSED', 1]],
    later: expect.stringContaining('failed to load'),
  });
});

it('goes on after uncaught errors in a worker that lives on', async () => {
  const outcome = await page.evaluate(async () => {
    const worker = new Worker('/throwing.js');
    const nextError = () => new Promise((resolve) => worker.addEventListener('error', resolve));
    const { node, failures, resultsUpTo } = join(worker);
    node.emit('job', 1);
    await nextError();
    worker.postMessage('go');
    worker.postMessage('throw');
    await nextError();
    node.emit('job', 2);
    return { results: await resultsUpTo(2), failures };
  });
  expect(outcome).toEqual({ results: [1, 2], failures: [] });
});

it('gives each event its own copy of pixels that several share', async () => {
  const results = await page.evaluate(async () => {
    const { node, resultsUpTo } = join(new Worker('/classic.js'));
    const { port1, port2 } = new MessageChannel();
    const source = new Tickwire.Node();
    Tickwire.bridge(source, port1, { send: ['image'] });
    Tickwire.bridge(node, port2, { receive: ['image'] });
    node.on('image', ({ data }) => node.emit('job', ++data[0]));
    const pixels = new Uint8ClampedArray(4);
    for (let count = 0; count < 3; count++) source.emit('image', new ImageData(pixels, 1));
    return resultsUpTo(3);
  });
  expect(results).toEqual([1, 1, 1]);
});
