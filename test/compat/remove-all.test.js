import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import eventflow from '../../src/compat/eventflow';
import WrapEmitter from '../../src/compat/middleware-wrap-emitter';

test.each([
  ['EventEmitter itself', () => new EventEmitter()],
  ['eventflow', () => eventflow()],
  ['eventflow on an EventEmitter', () => eventflow(new EventEmitter())],
  ['middleware-wrap-emitter', () => new WrapEmitter(new EventEmitter())],
])('in %s, removeAllListeners removes all for no argument, and none for undefined', (_name, create) => {
  const emitter = create();
  emitter.on('a', () => {});
  emitter.removeAllListeners(undefined);
  expect(emitter.listenerCount('a')).toBe(1);
  emitter.removeAllListeners();
  expect(emitter.listenerCount('a')).toBe(0);
});
