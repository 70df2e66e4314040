import { createWriteStream } from 'node:fs';
import {
  backoff,
  batch,
  type ClearedEvent,
  clear,
  combine,
  compose,
  debounce,
  drain,
  type Edge,
  type EventName,
  filter,
  iterate,
  latest,
  limit,
  map,
  Node,
  pause,
  rate,
  resume,
  retain,
  retry,
  throttle,
  timeout,
  waitFor,
  withSignal,
  writeTo,
} from 'tickwire';
import { exactly } from './exactly.js';

const node = new Node<{ reading: [number]; moved: [number, string]; line: [string]; end: [] }>();
const loose = new Node();

node.on('reading', timeout(1, { cancel: true }), throttle(1, { trailing: true }), (celsius) => exactly<number>()(celsius));
node.on('reading', debounce(1, { leading: true, maxWait: 5 }), (celsius) => exactly<number>()(celsius));
// @ts-expect-error: cancel is a boolean
timeout(1, { cancel: 'yes' });
// @ts-expect-error: throttle has no such option
throttle(1, { maxWait: 5 });

node.on('moved', withSignal(), (x, y, signal) => exactly<number>()(x) ?? exactly<string>()(y) ?? exactly<AbortSignal>()(signal));
node.on('end', timeout(1), withSignal(), (signal) => exactly<AbortSignal>()(signal));
node.on('reading', map((celsius) => celsius.toFixed()), latest(), withSignal(), (text, signal) => exactly<string>()(text) ?? exactly<AbortSignal>()(signal));
loose.on('anything', withSignal(), (url: string, signal: AbortSignal) => fetch(url, { signal }));
// @ts-expect-error: the signal is no string
node.on('reading', withSignal(), (_celsius: number, _signal: string) => {});

exactly<number>()(backoff({ base: 1, max: 2, jitter: false })(1));
retry({ delay: backoff(), when: async (error, attempt) => error.status !== 404 && exactly<number>()(attempt), reportDropped: true });
retry({ delay: (attempt, error) => error.retryAfter ?? attempt * 100 });
// @ts-expect-error: a delay is a number
retry({ delay: () => '1s' });

node.on('moved', limit({ key: (_x, y) => exactly<string>()(y), priority: (x) => exactly<number>()(x) ?? x }), (x) => exactly<number>()(x));
node.on('moved', rate({ count: 1, ms: 1, key: (_x, y) => exactly<string>()(y) }), (x) => exactly<number>()(x));
node.on('moved', latest({ key: (_x, y) => exactly<string>()(y) }), (x) => exactly<number>()(x));
// @ts-expect-error: a priority is a number
node.on('moved', limit({ priority: (_x, y) => y }), () => {});
// @ts-expect-error: ms is required
rate({ count: 1 });

node.on('reading', compose(), (celsius) => exactly<number>()(celsius));
node.on('reading', compose(map((celsius) => celsius.toFixed())), (text) => exactly<string>()(text));
node.on('reading', compose(limit(), retry(), timeout(1)), (celsius) => exactly<number>()(celsius));
node.on('reading', compose(latest(), withSignal()), (celsius, signal) => exactly<number>()(celsius) ?? exactly<AbortSignal>()(signal));
node.on(
  'reading',
  compose(
    map((celsius) => celsius.toFixed()),
    filter((text) => exactly<string>()(text)),
    map((text) => text.length > 1),
    map((isLong) => ({ isLong })),
    limit({ key: (item) => exactly<{ isLong: boolean }>()(item) }),
    map(({ isLong }) => (isLong ? 1n : 0n) as bigint),
    batch({ ms: 1 }),
    map((items) => new Set(items)),
  ),
  (items) => exactly<Set<bigint>>()(items),
);
const trimmed = compose(map((text: string) => text.trim()), map((text) => text.length));
node.on('line', trimmed, (length) => exactly<number>()(length));
node.on('line', compose(trimmed, map((length) => length > 0)), (isFilled) => exactly<boolean>()(isFilled));
loose.on('anything', compose(retry(), retry(), retry(), retry(), retry(), retry(), retry(), retry(), retry()), () => {});
// @ts-expect-error: the payload is no string
node.on('reading', trimmed, () => {});
// @ts-expect-error: the second part does not take what the first gives
node.on('line', compose(map((text: string) => text.length), map((text: string) => text.trim())), () => {});

node.on('line', writeTo(createWriteStream('out.txt')));
node.on('line', writeTo(process.stdout));
node.on('moved', writeTo(new WritableStream<number>()));
// @ts-expect-error: the stream takes strings
node.on('reading', writeTo(new WritableStream<string>()));
// @ts-expect-error: it cannot be written to
writeTo(new ReadableStream());

exactly<[number]>()(await waitFor(node, 'reading', { rejectOn: ['error', 'end'] }));
for await (const [line] of iterate(node, 'line', { close: ['end'], rejectOn: ['error'] })) exactly<string>()(line);
iterate(loose, 'anything', { close: ['end', Symbol()] });
// @ts-expect-error: no such event
iterate(node, 'line', { close: ['edn'] });
// @ts-expect-error: no such event
waitFor(node, 'line', { rejectOn: ['failed'] });

exactly<Edge<[number]>>()(retain(node, 'reading'));
// @ts-expect-error: no such event
retain(node, 'raeding');

const both = combine({ celsius: [node, 'reading'], text: [node, 'line'] }, { capacity: 1, signal: AbortSignal.abort() });
both.on('value', (values) => exactly<{ celsius: number; text: string }>()(values));
combine({ anything: [loose, 'anything'] }).on('value', ({ anything }) => anything.goes);
// @ts-expect-error: no such event
combine({ celsius: [node, 'raeding'] });
// @ts-expect-error: it emits only 'value'
both.on('reading', () => {});

exactly<Promise<void>>()(pause(node));
exactly<void>()(resume(node));
exactly<Promise<void>>()(drain(node, loose, both));
exactly<ClearedEvent[]>()(clear(node));
for (const { event, args, edge } of clear(loose)) {
  exactly<EventName>()(event);
  exactly<unknown[]>()(args);
  exactly<Edge | undefined>()(edge);
}
// @ts-expect-error: it is no node
pause({});
