// `npm run test:frameworks`: installs this folder's libraries and the packed tarball, and runs its tests.

import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT, temporaryFolder } from '../package/commands.js';

const cwd = import.meta.dirname;
const install = ['--ignore-scripts', '--prefer-offline'];
const folder = temporaryFolder();
try {
  await npm(['ci', '--engine-strict', ...install], { cwd, timeout: 600_000 });
  const [{ filename }] = JSON.parse(
    await npm(['pack', '--json', '--pack-destination', folder], { cwd: ROOT }),
  );
  await npm(['install', '--no-save', ...install, join(folder, filename)], { cwd, timeout: 600_000 });
} finally {
  rmSync(folder, { recursive: true });
}

const files = readdirSync(cwd).filter((name) => name.endsWith('.test.js'));
const args = ['--test', '--test-reporter=spec', '--test-concurrency=2', '--test-timeout=240000', ...files];
process.exitCode = spawnSync(process.execPath, args, { cwd, stdio: 'inherit' }).status ?? 1;
