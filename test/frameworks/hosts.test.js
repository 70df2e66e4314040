// Node's own modules, the DOM and a bundler, against the installed package.

import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { build } from 'esbuild';
import { JSDOM } from 'jsdom';

const require = createRequire(import.meta.url);
const storage = new AsyncLocalStorage();
const { Node, debounce, feed, from, idle, mixin } = storage.run('loader', () => require('tickwire'));
const eventflow = require('tickwire/compat/eventflow');

test('no handler sees the store of the request that loaded Tickwire', async () => {
  const seen = [];
  new Node().on('a', () => void seen.push(storage.getStore())).emit('a');
  await idle();
  assert.deepEqual(seen, [undefined]);
});

test("node:events sets a node's most listeners", () => {
  const node = new Node();
  setMaxListeners(20, node);
  assert.equal(node.getMaxListeners(), 20);
});

test('a custom element is a node, and from captures its events on their way down', async () => {
  const { customElements, document, Event, HTMLElement } = new JSDOM().window;
  customElements.define('x-field', mixin(class extends HTMLElement {}));
  const field = document.body.appendChild(document.createElement('x-field'));
  const seen = [];
  from(document.body, { capture: true }).on('focus', () => field.emit('focused', 'yes'));
  field.on('focused', (value) => void seen.push(value)).dispatchEvent(new Event('focus'));
  await idle();
  assert.deepEqual(seen, ['yes']);
});

test('a feed that has been aborted gives only the rejection, though its stream fails', async () => {
  const stream = createReadStream('no such file');
  const closed = new Promise((resolve) => stream.on('close', resolve));
  const signal = AbortSignal.abort(new Error('stopped'));
  await assert.rejects(feed(new Node(), 'chunk', stream, { signal }), /stopped/);
  await closed;
});

test("eventflow's removeAllListeners(undefined) removes none", () => {
  const emitter = eventflow().on('a', () => {});
  emitter.removeAllListeners(undefined);
  assert.equal(emitter.listenerCount('a'), 1);
});

test('an operator that is not called, and a method off its node, are refused with the way out', () => {
  const node = new Node();
  const { emit } = node;
  const code = 'ERR_INVALID_ARGUMENT';
  assert.throws(() => node.on('count', debounce, () => {}), { code, message: /Write debounce\(/ });
  assert.throws(() => emit('a'), { code, message: /bind\(node\)/ });
});

test('in a bundle by esbuild, TickwireError costs under 1,000 bytes', async () => {
  const stdin = { contents: "export { TickwireError } from 'tickwire';", resolveDir: import.meta.dirname };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', minify: true, write: false });
  assert.ok(outputFiles[0].contents.length < 1000, outputFiles[0].text);
});
