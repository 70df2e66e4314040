// Bytes: on the heap, and in a program's bundle.

import { figureFrom } from '../child.mjs';
import { gzippedSize } from '../size.mjs';
import { cases } from '../suites/footprints.mjs';
import { printTable, spread } from '../tables.mjs';

const bundles = {
  'bundle-core': { title: '`import { Node, pipe }`, minified and gzipped', imports: '{ Node, pipe }' },
  'bundle-all': { title: 'Every export of the main entry, minified and gzipped', imports: '*' },
};
const rows = { ...cases, ...bundles };

export const names = Object.keys(rows);

export const measure = (name) =>
  name in bundles ? gzippedSize(bundles[name].imports) : figureFrom('memory.mjs', [name], ['--expose-gc']);

export function print(chosen, runs) {
  printTable(
    'Memory and size',
    ['What', 'Bytes'],
    chosen.map((name) => [rows[name].title, spread(runs, (run) => run[name])]),
  );
}
