import {
  batch,
  debounce,
  delay,
  distinct,
  filter,
  forward,
  limit,
  map,
  match,
  Node,
  pipe,
  retry,
  take,
  tap,
  throttle,
  timeout,
  validate,
} from 'tickwire';
import * as v from 'valibot';
import { z } from 'zod';
import { exactly } from './exactly.js';

const node = new Node<{
  reading: [number];
  moved: [number, string];
  mixed: [number | string];
  raw: [unknown];
}>();
const loose = new Node();

node.on('reading', filter((celsius) => celsius > 90), (celsius) => exactly<number>()(celsius));
node.on('mixed', filter((value) => typeof value === 'string'), (text) => exactly<string>()(text));
node.on('reading', map((celsius) => celsius.toFixed()), (text) => exactly<string>()(text));
node.on('reading', map(async (celsius) => [celsius]), (list) => exactly<number[]>()(list));
node.on('moved', map((x) => x > 0), (isRight, y) => exactly<boolean>()(isRight) ?? exactly<string>()(y));
node.on(
  'reading',
  map((celsius) => celsius.toFixed()),
  filter((text) => text.length > 1),
  batch({ size: 2, ms: 1 }),
  (texts) => exactly<string[]>()(texts),
  { once: true },
);
node.on('reading', delay(1), debounce(1), throttle(1), (celsius) => exactly<number>()(celsius));
node.on('reading', retry(), timeout(1), take(1), (celsius) => exactly<number>()(celsius));
node.on(
  'moved',
  tap((x, y) => exactly<number>()(x) ?? exactly<string>()(y)),
  distinct((_x, y) => y.length),
  limit({ onDrop: (x) => exactly<number>()(x) }),
  (_x, y) => exactly<string>()(y),
);
node.on('raw', validate(z.object({ id: z.number() })), (user) => exactly<{ id: number }>()(user));
node.on('raw', validate(v.pipe(v.string(), v.transform(Number))), (count) => exactly<number>()(count));
node.onAny(match('user.*'), (event) => event);
node.use('reading', filter((celsius) => celsius > 0));
node.use(limit({ concurrency: 2 }));
loose.on(
  'anything',
  filter((value) => value.ok),
  map((value) => `${value}`),
  (text, more) => exactly<string>()(text) ?? more,
);

// A function that takes fewer arguments than the event has
const isRight = (x: number) => x > 0;
node.on('moved', filter(isRight), (_x, y) => exactly<string>()(y));
node.on('moved', map(isRight), (_is, y) => exactly<string>()(y));
node.on('moved', tap(() => {}), (_x, y) => exactly<string>()(y));
node.on('reading', tap(console.log), (celsius) => exactly<number>()(celsius));
node.on('reading', map(String), (text) => exactly<string>()(text));

node.on(
  'reading',
  (celsius, next) => next(null, celsius),
  map((celsius) => celsius.toFixed()),
  (text) => exactly<string>()(text),
);
pipe(
  node,
  'reading',
  filter((celsius) => celsius > 0),
  map((celsius) => celsius.toFixed()),
  (text) => exactly<string>()(text),
);

// Made once and shared
const shared = limit({ concurrency: 2 });
node.on('reading', shared, (celsius) => celsius.toFixed());
node.on('moved', shared, (_x, y) => y.trim());
const hot = filter((celsius: number) => celsius > 90);
node.on('reading', hot, (celsius) => exactly<number>()(celsius));

node.on('moved', hot, (x) => exactly<number>()(x));
node.use('reading', hot);
const toText = map((celsius: number) => celsius.toFixed());
node.on('reading', hot, toText, (text) => exactly<string>()(text));
const unannotated = filter((value) => value.ok);
node.on('raw', unannotated, () => {});

// @ts-expect-error: it gets a string
node.on('reading', toText, hot, () => {});
node.on(
  'reading',
  // @ts-expect-error: the event has a number
  filter((text: string) => text),
  () => {},
);
// @ts-expect-error: the listener gets a string
node.on('reading', map((celsius) => celsius.toFixed()), (celsius: number) => celsius);
// @ts-expect-error: a batch needs ms
batch({ size: 2 });
// @ts-expect-error: no such overflow
limit({ overflow: 'drop' });

const display = { show(_text: string) {}, plot(_values: number[]) {} };
pipe(node, 'reading', display, 'show', map((celsius) => celsius.toFixed()));
pipe(
  node,
  'reading',
  display,
  'show',
  filter((celsius) => celsius > 0),
  map((celsius) => celsius.toFixed()),
  { once: true },
);
pipe(node, 'reading', display, 'show', map((celsius) => celsius.toFixed()), delay(1));
pipe(node, 'reading', display, 'plot', batch({ ms: 1 }));
// @ts-expect-error: the method takes a string
pipe(node, 'reading', display, 'show', filter((celsius) => celsius > 0));
// @ts-expect-error: the method takes a string
pipe(node, 'reading', display, 'show', map((celsius) => celsius + 1));
// @ts-expect-error: the method takes a string
pipe(node, 'reading', display, 'show', delay(1));

const sink = new Node<{ reading: [number]; text: [string] }>();
forward(node, 'reading', sink);
forward(node, 'reading', sink, { once: true });
forward(node, 'reading', sink, filter((celsius) => celsius > 0));
forward(node, 'reading', sink, (celsius, next) => next(null, celsius + 1));
forward(node, 'reading', sink, 'text', map((celsius) => celsius.toFixed()));
forward(node, 'reading', loose, 'anything');
forward(loose, 'anything', sink, 'text');
forward(loose, 'anything', loose, filter((value) => value.ok));
// @ts-expect-error: the target's event takes a string
forward(node, 'reading', sink, 'text');
// @ts-expect-error: the target has no such event
forward(node, 'moved', sink);
// @ts-expect-error: the target's event takes a number
forward(node, 'reading', sink, map((celsius) => celsius.toFixed()));
