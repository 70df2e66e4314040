import { intercept, type Middleware, type Next, Node, pipe } from 'tickwire';
import { exactly } from './exactly.js';

const sensor = new Node<{ reading: [number]; moved: [number, string]; reset: [] }>();
const loose = new Node();
declare const toText: Middleware<[number], [string]>;
declare const toLength: Middleware<[string], [number]>;
declare const positive: Middleware<[number]>;
declare const anything: Middleware;

// Inline middleware is inferred, with and without options
sensor.on(
  'reading',
  (celsius, next) => {
    exactly<number>()(celsius);
    exactly<Next<[number]>>()(next);
    // @ts-expect-error: the payload must stay a number
    next(null, 'hot');
  },
  (celsius) => exactly<number>()(celsius),
);
sensor.on(
  'moved',
  (_x, y, next) => next(null, 1, y),
  async (x, _y, next) => exactly<number>()(x) ?? (await next()),
  (_x, y) => exactly<string>()(y),
  { once: true },
);
sensor.on('reset', (next) => next(), console.log);
sensor.use('reading', (celsius, next) => exactly<number>()(celsius) ?? next());
sensor.use((...args) => args.at(-1)());
sensor.use((_first, next) => next());
loose.on('anything', (a, b, next) => next(null, a, b), console.log);
loose.on('anything', (text: string, next: Next) => next(null, text), console.log);
// @ts-expect-error: on a typed event a middleware declares every argument
sensor.on('moved', (_x: number, next: Next) => next(), console.log);

// A changed payload is followed through three, and loosely beyond
sensor.on('reading', toText, (text) => exactly<string>()(text));
sensor.on('reading', toText, toLength, toText, (text) => exactly<string>()(text), { name: 'three' });
sensor.on('reading', toText, (text, next) => next(null, text.trim()), (text) => exactly<string>()(text));
sensor.on(
  'reading',
  (value: number, next: Next<[string]>) => next(null, value.toFixed()),
  (text) => exactly<string>()(text),
);
sensor.on('reading', positive, positive, positive, toText, toLength, (value) => exactly<any>()(value));
sensor.on('reading', positive, positive, positive, toText, (value) => exactly<any>()(value), { once: true });
sensor.on('reading', anything, (value) => value.toFixed());
loose.on('anything', toText, (text) => exactly<string>()(text));
sensor.on('reading', ...[positive, positive], (value) => exactly<number>()(value));
// @ts-expect-error: the listener gets a string
sensor.on('reading', toText, (value: number) => value);
// @ts-expect-error: the second gets a string
sensor.on('reading', toText, positive, () => {});
// @ts-expect-error: the event has a number
sensor.on('reading', toLength, () => {});
// @ts-expect-error: a node's middleware keeps the payload's type
sensor.use('reading', toText);

// intercept
const timed = intercept(async (_event, next) => await next());
sensor.on('moved', timed, () => {});
sensor.use(timed);
sensor.on(
  'reading',
  intercept((event, next) => exactly<number>()(event.args[0]) ?? next()),
  (celsius) => exactly<number>()(celsius),
);

// pipe
const alarm = { ring(_celsius: number) {}, say(_text: string) {}, stop() {}, volume: 3 };
pipe(sensor, 'reading', alarm, 'ring');
pipe(sensor, 'reading', alarm, 'stop', { once: true });
pipe(sensor, 'reading', alarm, 'ring', (celsius, next) => exactly<number>()(celsius) ?? next());
pipe(sensor, 'reading', alarm, 'ring', (_a, next) => next(), (_b, next) => next(), { once: true });
pipe(sensor, 'reading', alarm, 'say', toText);
pipe(sensor, 'reading', alarm, 'say', toText, toLength, toText, { name: 'three' });
pipe(sensor, 'reading', alarm, 'say', positive, positive, positive, toText);
pipe(sensor, 'reading', (celsius) => exactly<number>()(celsius));
pipe(sensor, 'reading', (celsius, next) => next(null, celsius + 1), (celsius) => exactly<number>()(celsius));
pipe(sensor, 'reading', toText, positive as Middleware, toText, (text) => exactly<string>()(text), {
  once: true,
});
pipe(sensor, 'reading', (_a, next) => next(), (_b, next) => next(), (_c, next) => next(), (d) => exactly<number>()(d));
pipe(loose, 'anything', alarm, 'say');
pipe(loose, 'anything', {}, 'assignedLater', (value, next) => next(null, value));
pipe(sensor, 'reading', alarm as any, 'whatever');
// @ts-expect-error: no such event
pipe(sensor, 'raeding', alarm, 'ring');
// @ts-expect-error: no such method
pipe(sensor, 'reading', alarm, 'rnig');
// @ts-expect-error: no such method
pipe(sensor, 'reading', alarm, 'rnig', positive);
// @ts-expect-error: not a method
pipe(sensor, 'reading', alarm, 'volume');
// @ts-expect-error: the method takes a string
pipe(sensor, 'reading', alarm, 'say');
// @ts-expect-error: the method takes a string
pipe(sensor, 'reading', alarm, 'say', (_celsius, next) => next());
// @ts-expect-error: the method takes a number
pipe(sensor, 'reading', alarm, 'ring', toText);
// @ts-expect-error: the method needs an argument
pipe(sensor, 'reset', alarm, 'ring');

class Station extends Node<{ reading: [number] }> {
  wire(): void {
    pipe(sensor, 'reading', this, 'record');
    pipe(this, 'reading', this, 'record', positive);
  }
  record(_celsius: number): void {}
}
pipe(sensor, 'reading', new Station(), 'record');

{
  using edge = pipe(sensor, 'reading', alarm, 'ring');
  edge.use((celsius, next) => exactly<number>()(celsius) ?? next());
}

// A listener may leave out arguments
sensor.on('moved', (_x, _y, next) => next(), (x) => exactly<number>()(x));
