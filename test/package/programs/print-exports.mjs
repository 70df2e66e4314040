import { loadFromArguments } from './load.mjs';

const loaded = await loadFromArguments(process.argv.slice(2));
console.log(JSON.stringify({ type: typeof loaded, names: Object.keys(loaded).sort() }));
