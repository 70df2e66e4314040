// One program that has loaded both builds. The argument says which of them wires the other's nodes.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const load = { import: () => import('tickwire'), require: () => createRequire(import.meta.url)('tickwire') };
const [maker, wirer] = [await load[process.argv[2]](), await load[process.argv[3]]()];
assert.notEqual(maker.Node, wirer.Node);

const [theirs, ours] = [new maker.Node({ capacity: 2 }), new wirer.Node()];
const log = [];
wirer.pipe(theirs, 'value', log, 'push', wirer.map(String), maker.filter(Boolean));
ours.on('value', (value) => log.push(value));
theirs.emit('value', 1);
ours.emit('value', 2);
theirs.emit('value', 3);
ours.emit('value', 4);
assert.throws(() => theirs.emit('value', 5), wirer.TickwireError);
await wirer.idle();
console.log('order', JSON.stringify(log));

theirs.on('slow', () => new Promise((resolve) => setTimeout(resolve, 20)).then(() => console.log('slow')));
theirs.emit('slow');
await wirer.idle();
console.log('idle');

wirer.forward(ours, 'ask', theirs);
theirs.on('ask', (value) => value + 1);
const asked = wirer.waitFor(theirs, 'ask');
await maker.send(ours, 'ask', 6);
console.log('forwarded', ...(await asked), await wirer.invoke(theirs, 'ask', 6));
console.log('unpiped', wirer.unpipe(theirs, 'value', log), theirs.listenerCount('value'));
