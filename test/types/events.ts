// What an event map can declare.

import { bail, callback, combine, delay, type EventName, type FailureInfo, invoke, limit, Node, parallel, pipe, send, series, waitFor, waterfall } from 'tickwire';
import { exactly } from './exactly.js';

// Results
const service = new Node<{
  add: (a: number, b: number) => number;
  load(id: string): Promise<Date>;
  find: (id: string) => string | undefined;
  done: () => void;
  plain: [number];
}>();
exactly<number>()(await invoke(service, 'add', 1, 2));
exactly<Date>()(await invoke(service, 'load', 'id'));
exactly<number[]>()(await series(service, 'add', 1, 2));
exactly<Date[]>()(await parallel(service, 'load', 'id'));
exactly<number | undefined>()(await bail(service, 'add', 1, 2));
exactly<number>()(await waterfall(service, 'add', 1, 2));
exactly<any>()(await invoke(service, 'plain', 1));
exactly<any>()(await bail(new Node(), 'anything'));
exactly<[a: number, b: number]>()(await waitFor(service, 'add'));
service.emit('add', 1, 2);
await send(service, 'load', 'id');
service.on('add', (a, b) => exactly<number>()(a) ?? a + b);
service.on('add', limit(), async (a, b) => a + b);
service.on('load', () => new Date());
service.on('find', () => undefined);
service.on('find', () => {});
service.on('done', () => 'not used');
service.on('add', callback((a, b, done) => done(null, a + b)));
const calculator = { sum: (a: number, b: number) => a + b, join: (a: number, b: number) => `${a}${b}` };
pipe(service, 'add', calculator, 'sum');
pipe(service, 'add', calculator, 'sum', delay(1));
// @ts-expect-error: wrong arguments
await invoke(service, 'add', 1, '2');
// @ts-expect-error: the result is a number
service.on('add', () => 'three');
// @ts-expect-error: the result is a number
service.once('add', delay(1), async () => 'three');
// @ts-expect-error: the result is missing
pipe(service, 'add', () => {});
// @ts-expect-error: the result is a number
pipe(service, 'add', calculator, 'join');
// @ts-expect-error: the result is a number
pipe(service, 'add', calculator, 'join', delay(1));

// Numbers
enum Opcode { Ping = 9, Pong = 10 }
const socket = new Node<{ 404: [url: string]; [Opcode.Ping]: [Date] }>();
socket.on(404, (url) => exactly<string>()(url)).emit(404, '/');
socket.on(Opcode.Ping, (sent) => exactly<Date>()(sent)).off(Opcode.Ping, () => {});
socket.onAny((event) => exactly<'404' | '9'>()(event));
combine({ url: [socket, 404] }).on('value', (values) => exactly<{ url: string }>()(values));
new Node().on(1, () => {}).emit([1, 'two']);
// @ts-expect-error: no such event
socket.emit(Opcode.Pong, new Date());

// 'error'
const declared = new Node<{ error: [RangeError] }>();
declared.on('error', (error, info) => exactly<RangeError>()(error) ?? exactly<FailureInfo>()(info));
declared.once('error', (error) => exactly<RangeError>()(error), { name: 'first' });
declared.on('error', (_error, next) => next(), (error) => exactly<RangeError>()(error));
pipe(declared, 'error', (_error, info) => exactly<FailureInfo>()(info));
declared.emit('error', new RangeError());
// @ts-expect-error: it is declared as a RangeError
declared.emit('error', 'text');
const withInfo = new Node<{ error: [error: Error, info: FailureInfo] }>();
withInfo.on('error', (_error, info) => exactly<FailureInfo>()(info)).emit('error', new Error());

// A node's own options and events
const watched = new Node<{ ready: [] }>({ listenerEvents: true, lateBinding: true });
watched.on('newListener', (event, listener) => exactly<EventName>()(event) ?? exactly<(...args: any[]) => unknown>()(listener));
watched.on('removeListener', (event) => exactly<EventName>()(event));
exactly<typeof watched>()(watched.setMaxListeners(20));
exactly<number>()(watched.getMaxListeners());
exactly<((...args: any[]) => unknown)[]>()(watched.rawListeners('ready'));
// @ts-expect-error: only the node emits it
watched.emit('newListener', 'ready', () => {});
// @ts-expect-error: no such event
watched.rawListeners('raedy');
// @ts-expect-error: it is a boolean
new Node({ lateBinding: 'yes' });

// onAny
const sensor = new Node<{ reading: [number]; moved: [x: number, y: string]; note: [string]; reset: [] }>();
sensor.onAny((event, first, second) => {
  if (event === 'note') exactly<string>()(first);
  if (event === 'moved') exactly<number>()(first) ?? exactly<string>()(second);
});
sensor.onAny((event, first) => {
  if (event === 'reading') exactly<number>()(first);
});
sensor.onAny(limit(), (...heard) => {
  if (heard[0] === 'moved') exactly<string>()(heard[2]);
}, { once: true });
// @ts-expect-error: no such event
sensor.onAny((event) => event === 'raeding');
// @ts-expect-error: the name is no number
sensor.onAny((event: number) => event);
