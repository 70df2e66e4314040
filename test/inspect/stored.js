import { readFileSync } from 'node:fs';

/** What release 1.0 wrote. Users keep such files, so never edit it: a new format gets a fixture of its own. */
export function storedGraph() {
  return JSON.parse(readFileSync(new URL('fixtures/graph-1.0.json', import.meta.url), 'utf8'));
}

export const STORED_BOXES = [
  'sensor\nuse log\nuse authorise on reading',
  'store',
  'Object',
  'Database',
  'audit',
];

export const STORED_ARROWS = [
  'reading → row\nvia filter, map',
  'Symbol(stop) → close()',
  'row → save() (persist)',
  'retry',
  '(any event)',
];
