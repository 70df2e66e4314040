// Code that is generic in a payload or in the events, and nodes that stand in for each other.

import { batch, delay, feed, filter, forward, invoke, iterate, limit, type Middleware, map, Node, pipe, send, waitFor } from 'tickwire';
import { exactly } from './exactly.js';

export class Store<Item> extends Node<{ add: [Item]; many: [Item[]]; find: (id: string) => Item }> {
  keep(_item: Item): void {}
  async run(item: Item, other: Store<Item>, check: Middleware<[Item]>): Promise<void> {
    this.emit('add', item);
    this.emit('error', new Error());
    this.on('add', (got) => exactly<Item>()(got));
    this.on('add', filter((got) => got !== item), limit(), check, (got) => exactly<Item>()(got));
    this.on('add', (got, next) => next(null, got), (got) => exactly<Item>()(got));
    this.on('add', batch({ ms: 1 }), (items) => exactly<Item[]>()(items));
    this.on('add', map((got) => [got]), (items) => exactly<Item[]>()(items));
    this.on('find', () => item);
    this.use('add', check);
    pipe(this, 'add', (got) => exactly<Item>()(got));
    pipe(this, 'add', other, 'keep');
    pipe(this, 'add', this, 'keep');
    pipe(this, 'add', other, 'keep', delay(1));
    forward(this, 'add', other);
    forward(this, 'add', other, 'many', batch({ ms: 1 }));
    await send(this, 'add', item);
    await feed(this, 'add', [item]);
    exactly<[Item]>()(await waitFor(this, 'add'));
    this.keep(await invoke(this, 'find', 'id'));
    // @ts-expect-error: a string is no Item
    this.emit('add', 'text');
    // @ts-expect-error: the listener gets an Item
    this.on('add', (text: string) => text);
  }
}
exactly<Date>()(await invoke(new Store<Date>(), 'find', 'id'));

export async function relay<Events extends Record<keyof Events, unknown[]>, Name extends keyof Events>(
  node: Node<Events>,
  other: Node<Events>,
  name: Name,
  listener: (...args: Events[Name]) => void,
  ...args: Events[Name]
): Promise<Events[Name]> {
  node.emit(name, ...args);
  node.emitSync(name, ...args);
  node.emit('error', new Error());
  node.on(name, listener).off(name, listener);
  node.on(name, limit(), listener);
  node.once(name, (...heard) => other.emit(name, ...heard));
  node.on('error', (error, info) => info.edge?.name?.trim() ?? error.message);
  pipe(node, name, listener);
  forward(node, name, other);
  await send(node, name, ...args);
  for await (const heard of iterate(node, name)) other.emit(name, ...heard);
  // @ts-expect-error: these may not be its arguments
  node.emit(name, 1);
  // @ts-expect-error: it may have no such event
  node.on('ready', () => {});
  return waitFor(node, name);
}

export function log<Events>(node: Node<Events>, name: keyof Events & string): void {
  node.on(name, (...args) => console.log(args));
  node.on(name, delay(1), console.log);
  node.onAny((event, ...args) => console.log(event, args));
}

export function whenReady<Events extends { ready: [port: number] }>(node: Node<Events>): void {
  node.on('ready', (port) => port.toFixed());
  // @ts-expect-error: the port is a number
  node.on('ready', (port) => port.trim());
}

type Sensor = { reading: [number]; moved: [number, string]; note: [string] };
const sensor = new Node<Sensor>();
export function fire<Name extends keyof Sensor>(name: Name, ...args: Sensor[Name]): void {
  sensor.emit(name, ...args);
}
declare const either: 'reading' | 'note';
// @ts-expect-error: the payload fits only one of the names
sensor.emit(either, 1);

// More events where fewer are wanted
export const fewer: Node<{ reading: [number] }> = sensor;
export const fromSubclass: Node<{ add: [Date] }> = new Store<Date>();
// @ts-expect-error: an event is missing
export const more: Node<Sensor> = new Node<{ reading: [number] }>();
// @ts-expect-error: the payload differs
export const other: Node<{ reading: [string] }> = sensor;

// Overriding
export class Counted extends Node<Sensor> {
  count = 0;
  override on(event: keyof Sensor | 'error', ...rest: any[]): this {
    this.count++;
    return super.on(event, ...rest);
  }
}
export class Untyped extends Node {
  override on(event: string | symbol, ...rest: any[]): this {
    return super.on(event, ...rest);
  }
  override off(event: string | symbol, listener: (...args: any[]) => void): this {
    return super.off(event, listener);
  }
}
