// Loads the library inside a request's context, and prints the store that later handlers see.

import { AsyncLocalStorage } from 'node:async_hooks';
import process from 'node:process';
import { loadFromArguments } from './load.mjs';

const storage = new AsyncLocalStorage();
const { Node, delay, idle, limit } = await storage.run('loader', () =>
  loadFromArguments(process.argv.slice(2)),
);

const seen = new Set();
for (const scheduler of ['task', 'microtask']) {
  for (const middleware of [[], [delay(1)], [limit()]]) {
    const node = new Node({ scheduler });
    node.on('a', ...middleware, async () => void seen.add(storage.getStore() ?? 'none'));
    storage.run('emitter', () => node.emit(['a', 'a']));
    await idle(node);
  }
}
console.log([...seen].join());
