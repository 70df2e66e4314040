import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { npm, ROOT } from './commands.js';
import { checks, contextChecks } from './programs/smoke.mjs';

export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** All that programs/run-smoke.mjs prints when nothing is wrong. */
export const SMOKE_OUTPUT = [
  ...Object.keys({ ...checks, ...contextChecks }).map((title) => `ok: ${title}`),
  'drained',
];

/** Makes `folder` a user's project, with the packed tarball and the test programs. Returns the packed paths. */
export async function installTarball(folder) {
  // An empty cache shows that the install needs nothing from a registry.
  const offline = ['--offline', '--cache', join(folder, 'cache')];
  const packed = await npm(['pack', '--json', '--pack-destination', folder, ...offline], { cwd: ROOT });
  const [{ filename, files }] = JSON.parse(packed);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  await npm(['install', `./${filename}`, ...offline], { cwd: folder });
  cpSync(join(import.meta.dirname, 'programs'), folder, { recursive: true });
  return files.map(({ path }) => path);
}

/** Gives the project in `folder` one of this repository's own packages. */
export function lend(folder, name) {
  const link = join(folder, 'node_modules', name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
}
