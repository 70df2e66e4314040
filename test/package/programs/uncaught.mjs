import process from 'node:process';
import { loadFromArguments } from './load.mjs';

const { Node } = await loadFromArguments(process.argv.slice(2));
new Node().on('job', () => Promise.reject(new Error(['nobody', 'listens'].join(' ')))).emit('job');
