import { once } from 'node:events';
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { describe, expect, onTestFinished, test } from 'vitest';
import { feed, graph, idle, invoke, Node, writeTo } from '../../src/index';
import {
  blocker,
  errorsOf,
  expectRefusal,
  isPending,
  range,
  recorder,
  turns,
  withCode,
} from '../support/helpers.js';

const failure = new Error('failed');

function nodeStream(sink, highWaterMark) {
  const write = (chunk, _encoding, done) => Promise.resolve(sink(chunk)).then(() => done(), done);
  return new Writable({ objectMode: true, highWaterMark, write });
}

const webStream = (sink, highWaterMark) =>
  new WritableStream({ write: (chunk) => sink(chunk) }, { highWaterMark });

function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tickwire-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe.each([
  { kind: 'Node', create: nodeStream, end: (stream) => once(stream.end(), 'finish') },
  { kind: 'web', create: webStream, end: (stream) => stream.close() },
])('to a $kind stream', ({ create, end }) => {
  function start(sink, mark, options) {
    const stream = create(sink, mark);
    const node = new Node(options).on('row', writeTo(stream));
    const reports = [];
    node.on('error', (error, { event, args }) => void reports.push([error, event, args[0]]));
    return { stream, node, reports };
  }

  test('writes the first argument, and never ends the stream', async () => {
    const seen = recorder();
    const { stream, node, reports } = start(seen, 16);
    node.emit('row', 1, 'more');
    await idle(node);
    await turns();
    node.emit('row', 2);
    await idle(node);
    await end(stream);
    expect([seen.calls, reports]).toEqual([[[1], [2]], []]);
  });

  test('an event is unfinished only while the stream is over its mark', async () => {
    const slow = blocker();
    const { node } = start(slow, 3);
    node.emit(['row', 'row'], 1);
    expect(await isPending(idle(node))).toBe(false);
    node.emit('row', 2);
    expect(await isPending(idle(node))).toBe(true);
    slow.open();
    expect(await isPending(idle(node))).toBe(false);
  });

  test('an event finishes once it is written, though the mark is 0', async () => {
    const seen = recorder();
    const { node } = start(seen, 0);
    node.emit('row', 1);
    expect([await isPending(idle(node)), seen.values]).toEqual([false, [1]]);
  });

  test.each([1, 16])(
    '5,000 rows never run further ahead than the capacity and a mark of %i',
    async (mark) => {
      const written = [];
      let mostAhead = 0;
      const { stream, node, reports } = start((row) => turns(1).then(() => written.push(row)), mark, {
        capacity: 10,
      });
      node.on('row', (row) => {
        mostAhead = Math.max(mostAhead, row + 1 - written.length);
      });
      await feed(node, 'row', range(5000));
      await idle(node);
      await end(stream);
      expect([written, reports]).toEqual([range(5000), []]);
      expect(mostAhead).toBeLessThanOrEqual(mark + 10);
    },
  );

  test.each([
    ['that wait', 1],
    ['that had finished', 16],
    ['of either kind', 3],
  ])(
    'its failure is reported once for each unwritten chunk of events %s, and for later ones',
    async (_title, mark) => {
      const slow = blocker();
      const { node, reports } = start(slow, mark);
      for (const row of range(4)) node.emit('row', row);
      await turns();
      slow.fail(failure);
      await turns();
      node.emit('row', 4);
      await idle(node);
      await turns();
      expect(reports.sort((a, b) => a[2] - b[2])).toEqual(range(5).map((row) => [failure, 'row', row]));
    },
  );

  test('an event fails, once, if the stream has ended', async () => {
    const seen = recorder();
    const { stream, node, reports } = start(seen, 16);
    await end(stream);
    await expect(invoke(node, 'row', 1)).rejects.toBeInstanceOf(Error);
    await turns();
    expect([seen.calls, reports]).toEqual([[], []]);
  });

  test('a chunk that fails late is reported under the name of its own event', async () => {
    const slow = blocker();
    const node = new Node().on(['row', 'footer'], writeTo(create(slow, 16)));
    const events = [];
    node.on('error', (_error, { event }) => void events.push(event)).emit('footer', 1);
    await idle(node);
    await turns();
    slow.fail(failure);
    await turns();
    expect(events).toEqual(['footer']);
  });

  test('graph names the handler', () => {
    expect(graph(new Node().on('row', writeTo(create(recorder(), 1)))).nodes[1].label).toBe('writeTo');
  });
});

describe('a Node stream', () => {
  test('that is a file gets every line', async () => {
    const [file, lines] = [join(tempFolder(), 'out.txt'), range(2000).map((row) => `${row}\n`)];
    const stream = createWriteStream(file, { highWaterMark: 64 });
    const node = new Node({ capacity: 50 }).on('line', writeTo(stream));
    await feed(node, 'line', lines);
    await idle(node);
    await once(stream.end(), 'close');
    expect(readFileSync(file, 'utf8')).toBe(lines.join(''));
  });

  test('that cannot be opened fails the event', async () => {
    const stream = createWriteStream(join(tempFolder(), 'missing', 'out.txt'), { highWaterMark: 1 });
    await expect(invoke(new Node().on('line', writeTo(stream)), 'line', 'text')).rejects.toMatchObject({
      code: 'ENOENT',
    });
  });

  test('that is destroyed fails the events that wait, and later ones, with ERR_CLOSED', async () => {
    const stream = nodeStream(blocker(), 1);
    const node = new Node().on('row', writeTo(stream));
    const errors = errorsOf(node);
    node.emitSync('row', 1);
    stream.destroy();
    await idle(node);
    node.emit('row', 2);
    await idle(node);
    expect(errors).toEqual([withCode('ERR_CLOSED'), withCode('ERR_CLOSED')]);
  });

  test('that is ended while events wait finishes them', async () => {
    const slow = blocker();
    const stream = nodeStream(slow, 1);
    const node = new Node().on('row', writeTo(stream));
    const errors = errorsOf(node);
    for (const row of [1, 2]) node.emitSync('row', row);
    stream.end();
    slow.open();
    await idle(node);
    expect([slow.values, errors]).toEqual([[1, 2], []]);
  });

  test('that refuses a chunk fails that event alone', async () => {
    const written = [];
    const stream = new Writable({
      write: (chunk, _encoding, done) => done(void written.push(String(chunk))),
    });
    const node = new Node().on('row', writeTo(stream));
    const errors = errorsOf(node);
    for (const row of [{}, 'text']) node.emit('row', row);
    await idle(node);
    expect([written, errors.map(({ code }) => code)]).toEqual([['text'], ['ERR_INVALID_ARG_TYPE']]);
  });

  test('has one set of listeners however many events wait, and none afterwards', async () => {
    const slow = blocker();
    const stream = nodeStream(slow, 1);
    const node = new Node().on('row', writeTo(stream));
    const listeners = () => ['drain', 'error', 'close', 'finish'].map((name) => stream.listenerCount(name));
    for (const row of range(50)) node.emitSync('row', row);
    expect(Math.max(...listeners())).toBe(1);
    slow.open();
    await idle(node);
    await turns();
    expect(listeners()).toEqual([0, 0, 0, 0]);
  });
});

describe('a web stream', () => {
  test('is locked only while events wait', async () => {
    const slow = blocker();
    const stream = webStream(slow, 2);
    const node = new Node().on('row', writeTo(stream));
    const locks = range(2).map((row) => node.emitSync('row', row) && stream.locked);
    slow.open();
    await idle(node);
    expect([...locks, stream.locked]).toEqual([false, true, false]);
  });

  test('that another writer has locked fails the event, and serves again when it is free', async () => {
    const seen = recorder();
    const stream = webStream(seen, 1);
    const [node, writer] = [new Node().on('row', writeTo(stream)), stream.getWriter()];
    await expect(invoke(node, 'row', 1)).rejects.toThrow(/locked/);
    writer.releaseLock();
    await invoke(node, 'row', 2);
    expect(seen.values).toEqual([2]);
  });
});

test.each([[undefined], ['out.txt'], [{ write() {} }], [new ReadableStream()]])('refuses %o', (value) => {
  expectRefusal(() => writeTo(value));
});

test('a web stream that has closed fails the event with ERR_CLOSED', async () => {
  const stream = new WritableStream();
  await stream.close();
  await expect(invoke(new Node().on('row', writeTo(stream)), 'row', 1)).rejects.toMatchObject({
    code: 'ERR_CLOSED',
  });
});
