// Nodes among other libraries' emitters.

import { EventEmitter, getEventListeners, on, once, setMaxListeners } from 'node:events';
import { createServer } from 'node:http';
import { pEvent } from 'p-event';
import { fromEvent, type Observable } from 'rxjs';
import { from, idle, mixin, Node, pipe } from 'tickwire';
import { exactly } from './exactly.js';

type Events = { reading: [number]; note: [string] };
const sensor = new Node<Events>();
class Thermometer extends Node<Events & { 404: []; read: () => number }> {}

for (const node of [sensor]) {
  await once(node, 'reading');
  on(node, 'reading');
  getEventListeners(node, 'reading');
  setMaxListeners(20, node);
}
await once(new Thermometer(), 'reading');
export const emitter: NodeJS.EventEmitter = new Node();

exactly<Observable<unknown>>()(fromEvent(sensor, 'reading'));
exactly<Observable<number>>()(fromEvent<number>(new Thermometer(), 'reading'));
exactly<Observable<string>>()(fromEvent(sensor, 'reading', (celsius: number) => celsius.toFixed()));
await pEvent(sensor, 'reading');
exactly<number>()(await pEvent<'reading', number>(sensor, 'reading'));

// from
const typed = new EventEmitter<Events>();
exactly<Node<Events>>()(from(typed));
exactly<Node<Events>>()(from(sensor));
exactly<Node<Events>>()(from(typed, { events: ['reading'], signal: AbortSignal.abort(), capacity: 1 }));
exactly<Node>()(from(new EventEmitter(), { events: ['data', 1] }));
exactly<Node>()(from(createServer()));
exactly<Node>()(from(typed as any));
exactly<Node>()(from(document.body, { capture: true, passive: true }));
exactly<Node<{ other: [] }>>()(from<{ other: [] }>(typed));
class Clock extends EventEmitter<{ tick: [Date] }> {}
exactly<Node<{ tick: any }>>()(from(new Clock()));
exactly<Node<{ tick: [Date] }>>()(from<{ tick: [Date] }>(new Clock()));
// @ts-expect-error: no such event
from(typed, { events: ['raeding'] });
// @ts-expect-error: it is a boolean
from(document.body, { capture: 'yes' });

// mixin
class Plain extends HTMLElement {
  size = 1;
}
export const Dial = mixin<typeof Plain, Events>(Plain);
customElements.define('x-dial', Dial);
const dial = new Dial();
exactly<number>()(dial.on('reading', (celsius) => exactly<number>()(celsius)).size);
exactly<void>()(dial.addEventListener('keydown', (event) => exactly<KeyboardEvent>()(event)));
document.body.append(dial);
pipe(dial, 'note', (text) => exactly<string>()(text));
export const target = mixin(new EventTarget());
await idle(dial, target);
// @ts-expect-error: the target keeps its own, which takes no middleware
target.addEventListener('ping', () => {}, () => {});
mixin({}).addEventListener('ping', () => {}, () => {});
