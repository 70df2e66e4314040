import { AsyncLocalStorage } from 'node:async_hooks';
import process from 'node:process';
import { loadFromArguments } from './load.mjs';
import { smoke } from './smoke.mjs';

const Tickwire = await loadFromArguments(process.argv.slice(2));
for (const line of await smoke(Tickwire, AsyncLocalStorage)) console.log(line);

// Nothing waits for these slices. They must hold the process open, and then let it end.
const node = new Tickwire.Node();
node.on('count', (left) => (left > 0 ? node.emit('count', left - 1) : console.log('drained')));
node.emit('count', 50_000);
