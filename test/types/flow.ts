import { Readable } from 'node:stream';
import { parentPort, Worker as Thread } from 'node:worker_threads';
import {
  bridge,
  callback,
  feed,
  invoke,
  iterate,
  Node,
  send,
  series,
  trace,
  waitFor,
  waterfall,
} from 'tickwire';
import { exactly } from './exactly.js';

const node = new Node<{ reading: [number]; moved: [number, string] }>();
const loose = new Node();

await send(node, 'moved', 1, 'a');
await send(loose, 'anything', 1, 2);
// @ts-expect-error: wrong payload
await send(node, 'reading', 'hot');
await feed(node, 'reading', [1, 2]);
await feed(node, 'reading', new ReadableStream<number>());
await feed(loose, 'anything', Readable.from([]), { signal: AbortSignal.abort() });
// @ts-expect-error: wrong items
await feed(node, 'reading', ['hot']);

exactly<[number, string]>()(await waitFor(node, 'moved', { filter: (x) => x > 0 }));
for await (const [celsius] of iterate(node, 'reading')) exactly<number>()(celsius);
// @ts-expect-error: no such event
iterate(node, 'raeding');

await series(node, 'reading', 1);
exactly<number>()(await waterfall(node, 'moved', 1, 'a'));
// @ts-expect-error: wrong payload
await invoke(node, 'reading', 'hot');

node.on('reading', callback((celsius, done) => done(null, celsius.toFixed())));
loose.on('anything', callback((a, b, done) => done(null, a + b)));

trace((record) => {
  if (record.type === 'drop') exactly<string | undefined>()(record.middleware);
});

bridge(node, new MessageChannel().port1, { send: ['reading'] });
bridge(node, new Worker('worker.js'), { receive: ['moved'] });
bridge(loose, new Thread('worker.js'), { send: ['anything'] });
if (parentPort) bridge(loose, parentPort, { receive: ['anything'] });
// @ts-expect-error: no such event
bridge(node, new Worker('worker.js'), { send: ['raeding'] });
