// Prints all that loading asks of the host, and the globals and process listeners that it leaves.

import { loadFromArguments } from './load.mjs';

const started = [];
const starters = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'MessageChannel'];
for (const name of starters) {
  const note =
    (trap) =>
    (...args) => {
      started.push(name);
      return Reflect[trap](...args);
    };
  globalThis[name] = new Proxy(globalThis[name], { apply: note('apply'), construct: note('construct') });
}
process.on('newListener', (event) => started.push(`process.on ${event}`));

const before = Object.getOwnPropertyNames(globalThis);
await loadFromArguments(process.argv.slice(2));
const globals = Object.getOwnPropertyNames(globalThis).filter((name) => !before.includes(name));
console.log(JSON.stringify({ started, globals }));
