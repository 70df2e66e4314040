// Leaves a sender waiting on a node that never has room, and prints the code of each warning.

import process from 'node:process';
import { loadFromArguments } from './load.mjs';

const { Node, send } = await loadFromArguments(process.argv.slice(2));
process.on('warning', ({ code }) => console.log(code));
const node = new Node({ capacity: 1 }).on('job', () => new Promise(() => {}));
node.emit('job');
send(node, 'job');
