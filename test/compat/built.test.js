import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { outputOf, ROOT, run, temporaryFolder } from '../package/commands.js';

// The consumers run in a project of their own, with the package under node_modules as after an install.
let project;
beforeAll(() => {
  project = temporaryFolder();
  const installed = join(project, 'node_modules/tickwire');
  mkdirSync(installed, { recursive: true });
  for (const name of ['dist', 'package.json'])
    cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  cpSync(join(import.meta.dirname, 'consumers'), project, { recursive: true });
});
afterAll(() => rmSync(project, { recursive: true }));

test.each([
  'eventflow',
  'event-pipeline',
  'listener-collection',
  'simple-middleware-manager',
  'middleware-wrap-emitter',
])('require and import give the same %s, on nodes of the main bundle', async (name) => {
  const found = JSON.parse(await outputOf(process.execPath, ['load.cjs', name], { cwd: project }));
  expect(found.exports).toEqual(['default']);
  expect(found.required).toMatchObject({ isNodeOfMain: true, calls: 1 });
  expect(found.required.records).toEqual(['emit', 'deliver']);
  expect(found.imported).toEqual(found.required);
});

test('the built types compile for ESM and CommonJS consumers', async () => {
  const args = [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--typeRoots',
    join(ROOT, 'node_modules/@types'),
  ];
  expect(await run(process.execPath, args, { cwd: project, timeout: 170_000 })).toMatchObject({
    code: 0,
    stdout: '',
  });
}, 180_000);
