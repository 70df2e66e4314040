// The payload along an edge's middleware.

import { batch, callback, compose, debounce, delay, distinct, type Edge, filter, forward, intercept, limit, type Middleware, map, Node, pipe, retry, take, tap, throttle, timeout, withSignal } from 'tickwire';
import { exactly } from './exactly.js';

type Job = { id: string; size: number };
const node = new Node<{ reading: [number]; moved: [number, string]; job: [Job]; note: [text: string, level?: number] }>();
const sink = new Node<{ reading: [number]; text: [string] }>();
const loose = new Node();
const display = { show(_text: string) {}, plot(_value: number) {} };
declare const positive: Middleware<[number]>;
declare const anything: Middleware;

// Any number of operators that keep it
node.on('reading', delay(1), debounce(1), throttle(1), take(1), (celsius) => exactly<number>()(celsius));
node.once('moved', delay(1), debounce(1), throttle(1), take(1), retry(), timeout(1), limit(), distinct(), delay(1), delay(1), delay(1), delay(1), (...args) => exactly<[number, string]>()(args), { name: 'long' });
node.on('reading', map(String), delay(1), delay(1), filter((text) => exactly<string>()(text)), delay(1), (text) => exactly<string>()(text));
node.on('reading', positive, positive, positive, positive, positive, (celsius) => exactly<number>()(celsius));
node.on('reading', delay(1), delay(1), delay(1), delay(1), filter(Boolean), tap((celsius) => exactly<number>()(celsius)), (celsius) => exactly<number>()(celsius));
exactly<Edge<[number]>>()(pipe(node, 'reading', delay(1), delay(1), delay(1), delay(1), delay(1), (celsius) => exactly<number>()(celsius)));
exactly<Edge<[number]>>()(pipe(node, 'reading', display, 'plot', delay(1), delay(1), delay(1), delay(1), delay(1), { once: true }));
exactly<Edge<[number]>>()(forward(node, 'reading', sink, delay(1), delay(1), delay(1), delay(1), delay(1)));
// @ts-expect-error: the listener gets a number
node.on('reading', delay(1), delay(1), delay(1), delay(1), delay(1), (text: string) => text);
// @ts-expect-error: the method takes a string
pipe(node, 'reading', display, 'show', delay(1), delay(1), delay(1), delay(1), delay(1));
// @ts-expect-error: the target's event takes a string
forward(node, 'reading', sink, 'text', delay(1), delay(1), delay(1), delay(1));

// A change after the third is never mistaken for the old payload
node.on('reading', delay(1), delay(1), delay(1), delay(1), map(String), filter((text) => text.trim()), (text) => exactly<any>()(text));
node.on('reading', delay(1), delay(1), delay(1), delay(1), anything, (value) => exactly<any>()(value));
node.on('reading', delay(1), delay(1), delay(1), delay(1), (value, next) => next(null, value + 1), (value) => exactly<number>()(value));
node.on('reading', delay(1), delay(1), delay(1), withSignal(), (...args) => exactly<[number, AbortSignal]>()(args));
node.on('reading', limit(), retry(), timeout(1), delay(1), map((celsius) => exactly<number>()(celsius) ?? 'text'), (text) => exactly<any>()(text));
// @ts-expect-error: past the eighth, a middleware must keep the payload
node.on('reading', positive, positive, positive, positive, positive, positive, positive, positive, map(String), () => {});
forward(node, 'reading', sink, 'text', delay(1), delay(1), delay(1), delay(1), map(String));

// Made ahead and shared
const shared = limit({ concurrency: 2 });
node.on('moved', shared, (...args) => exactly<[number, string]>()(args));
node.on('reading', shared, filter((celsius) => exactly<number>()(celsius)), shared, shared, shared, (celsius) => exactly<number>()(celsius));
node.on('reading', map(String), shared, (text, next) => exactly<string>()(text) ?? next(), (text) => exactly<string>()(text));
node.use('reading', shared);
node.use(shared);
loose.on('anything', shared, (...args) => exactly<any[]>()(args));
// @ts-expect-error: the method takes a string
pipe(node, 'reading', display, 'show', shared);
// @ts-expect-error: the target's event takes a string
forward(node, 'reading', sink, 'text', shared);

const hasId = filter((item: { id: string }) => item.id !== '');
node.on('job', hasId, (job) => exactly<Job>()(job));
loose.on('anything', hasId, (item) => exactly<{ id: string }>()(item));
node.on('moved', filter((x: number) => x > 0), tap(() => {}), (_x, y) => exactly<string>()(y));
node.on('moved', filter((_x, y) => exactly<string>()(y)), () => {});

const polite = compose(limit(), retry(), shared);
node.on('job', polite, (job) => exactly<Job>()(job));
node.on('job', compose(polite, hasId, map((job) => exactly<Job>()(job) ?? job.size)), (size) => exactly<number>()(size));
node.on('job', compose(anything, retry()), (value) => exactly<any>()(value));
node.on('reading', compose(limit(), shared, map((celsius) => exactly<number>()(celsius) ?? celsius.toFixed())), (text) => exactly<string>()(text));
node.on('reading', compose(shared, shared, shared, shared, shared, shared, shared, shared, map(String)), (text) => exactly<any>()(text));
const unknownChange = compose(retry(), anything, retry());
node.on('job', unknownChange, (value) => exactly<any>()(value));

// An operator after an inline middleware
node.on('reading', (_celsius, next) => next(), filter((celsius) => exactly<number>()(celsius)), (celsius) => exactly<number>()(celsius));

// Explicit type arguments, and operators kept as middleware
exactly<Middleware<[Job]>>()(limit<[Job]>());
node.on<'reading', [string]>('reading', map(String), (text) => exactly<string>()(text));
export function patient<In extends any[]>(): Middleware<In> {
  return retry<In>();
}
export function careful<Item>(): Middleware<[Item]> {
  return limit({ key: (item) => item });
}
export const list = [limit(), retry()];
list.push(anything, intercept((_event, next) => next()));
export const plain: Middleware[] = list;
node.on('reading', ...list, (celsius) => exactly<number>()(celsius));
pipe(node, 'reading', ...list, (celsius) => exactly<number>()(celsius));
// @ts-expect-error: the listener gets a number
node.on('reading', ...list, (text: string) => text);
node.on('reading', batch<[number]>({ ms: 1 }), (all) => exactly<number[]>()(all));
export { hasId, polite, shared };

// An event with an optional argument
node.on('note', filter((text, level) => exactly<string>()(text) ?? exactly<number | undefined>()(level)), delay(1), (_text, level) => exactly<number | undefined>()(level));
node.on('note', map((text) => text.length), (length, level) => exactly<number>()(length) ?? exactly<number | undefined>()(level));
node.on('note', intercept((event, next) => exactly<number | undefined>()(event.args[1]) ?? next()), (text) => exactly<string>()(text));
node.on('note', (text, level, next) => exactly<number | undefined>()(level) ?? next(null, text, level), (text) => exactly<string>()(text));
node.on('note', (text, _level, next) => next(null, text), (_text, level) => exactly<number | undefined>()(level));
node.on('note', shared, (_text, level) => exactly<number | undefined>()(level));
node.use('note', (text, _level, next) => next(null, text));
declare const tidy: Middleware<[text: string, level?: number]>;
node.on('note', tidy, tidy, (_text, level) => exactly<number | undefined>()(level));

// An operator that was not called
// @ts-expect-error: debounce is not called
node.on('reading', debounce, () => {});
// @ts-expect-error: retry is not called
loose.on('anything', retry, () => {});
// @ts-expect-error: withSignal is not called
pipe(loose, 'anything', display, 'show', withSignal);
// @ts-expect-error: limit is not called
loose.use(limit);
// @ts-expect-error: batch is not called
forward(loose, 'anything', loose, batch);
// @ts-expect-error: retry is not called
compose(limit(), retry);
// @ts-expect-error: retry is not called
loose.on('anything', shared, shared, shared, shared, retry, callback(() => {}));
