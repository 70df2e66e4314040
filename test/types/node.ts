import { EventEmitter } from 'node:events';
import { EventNode, type FailureInfo, from, idle, mixin, Node, pipe, unpipe } from 'tickwire';
import { exactly } from './exactly.js';

// @ts-expect-error: the checker itself tells `any` from a real type
exactly<number>()(1 as any);

interface SensorEvents {
  reading: [celsius: number];
  moved: [x: number, y: string];
  reset: [];
  note: [text: string, level?: number];
}
const sensor = new Node<SensorEvents>();

// Names and payloads
sensor.emit('reading', 1);
sensor.emit('reset');
sensor.emit('note', 'a');
sensor.emitSync('moved', 1, 'a');
sensor.emit('error', new Error());
// @ts-expect-error: no such event
sensor.emit('raeding', 1);
// @ts-expect-error: wrong payload
sensor.emit('reading', 'hot');
// @ts-expect-error: missing payload
sensor.emit('reading');
// @ts-expect-error: the payload fits only one of the names
sensor.emit(['reading', 'note'], 1);
// @ts-expect-error: wrong payload
sensor.emitSync('reading', 'hot');
// @ts-expect-error: no such event
sensor.on('raeding', () => {});
// @ts-expect-error: the listener does not fit
sensor.on('reading', (text: string) => text);
// @ts-expect-error: no such event
unpipe(sensor, 'raeding');
// @ts-expect-error: events map to tuples
new Node<{ reading: number }>();

// Listeners
sensor.on('moved', (x, y) => {
  exactly<number>()(x);
  exactly<string>()(y);
});
sensor.once('reading', (celsius) => exactly<number>()(celsius), { name: 'first' });
sensor.on(['reading', 'note'], (...args) => args[0]);
sensor.on('reading', function () {
  exactly<Node<SensorEvents>>()(this);
});
sensor.on('error', (_error, info) => exactly<FailureInfo>()(info));
sensor.onAny((event, ...args) => {
  exactly<keyof SensorEvents>()(event);
  exactly<any[]>()(args);
});
// @ts-expect-error: no such option
sensor.on('reading', () => {}, { onse: true });

// An untyped node accepts anything
const loose = new Node();
loose.emit('anything', 1, 'a');
loose.emit(Symbol('anything'));
loose.on('anything', (a, b) => exactly<any>()(a) ?? b);
loose.on('anything', (a: string, b: number) => a + b);
loose.on('error', (error) => error.message);
loose.onAny((event) => event.length);
exactly<Node<SensorEvents>>()(new EventNode<SensorEvents>());
const widened: Node = sensor;
idle(sensor, loose, widened);

// Subclasses keep their types
class Thermometer extends Node<SensorEvents> {
  unit = 'C';
  read(celsius: number): void {
    this.emit('reading', celsius);
    // @ts-expect-error: wrong payload
    this.emit('reading', this.unit);
    pipe(this, 'reading', console, 'log');
    this.on('reading', (value) => exactly<number>()(value));
  }
}
exactly<Thermometer>()(new Thermometer().on('reset', () => {}));
// @ts-expect-error: no such event
pipe(new Thermometer(), 'raeding', () => {});

class Box<Item> extends Node<{ item: [Item] }> {
  put(item: Item): void {
    this.emit('item', item);
    this.on('item', (got) => this.put(got));
  }
}
new Box<string>().on('item', (item) => exactly<string>()(item));

class Plain extends Node {
  start(): void {
    this.emit('anything', 1);
  }
}
new Plain().on('anything', (value) => value.field);

function Legacy(this: Node): void {
  Node.call(this);
}
Legacy.prototype = Object.create(Node.prototype);

// mixin and from
const store = mixin({ items: [1] });
store.on('add', (item) => store.items.push(item));
class Account {
  static kind = 'account';
  constructor(readonly id: number) {}
}
const LiveAccount = mixin(Account);
exactly<number>()(new LiveAccount(1).on('paid', () => {}).id);
exactly<string>()(LiveAccount.kind);
from<{ data: [string] }>(new EventEmitter()).on('data', (text) => exactly<string>()(text));
from(new EventTarget());
// @ts-expect-error: not an emitter
from({});
// @ts-expect-error: not a node
idle(new EventEmitter());
