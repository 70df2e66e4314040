import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { outputOf, ROOT } from '../package/commands.js';

test.each([
  ['import', pathToFileURL(join(ROOT, 'dist/tickwire.mjs')).href],
  ['require', join(ROOT, 'dist/tickwire.cjs')],
])("first loaded by %s inside a request, it shows no handler that request's store", async (way, file) => {
  const program = join(ROOT, 'test/package/programs/load-in-request.mjs');
  expect(await outputOf(process.execPath, [program, way, file])).toBe('none\n');
});
