// What a library built on Tickwire does: override methods, and export things whose types must be nameable.

import { feed, forward, limit, Node, pipe, validate, waitFor } from 'tickwire';
import { exactly } from './exactly.js';

export class Logged extends Node {
  override emit(event: string | symbol, ...args: any[]): boolean {
    return super.emit(event, ...args);
  }
  override on(...args: any[]): this {
    return super.on(args[0], args[1]);
  }
  override once(...args: any[]): this {
    return super.once(args[0], args[1]);
  }
}

export const Anonymous = class extends Node<{ ready: [number] }> {};
exactly<InstanceType<typeof Anonymous>>()(new Anonymous().prependListener('ready', (value) => exactly<number>()(value)));

export function withName<Base extends new (...args: any[]) => Node>(base: Base) {
  return class extends base {
    name = '';
  };
}

export const node = new Node<{ ready: [] }>();
export const edge = pipe(node, 'ready', () => {});
export const api = { Node, pipe, forward, feed, limit, validate, waitFor };
export const same = (options: Parameters<typeof limit>[0]) => options;
