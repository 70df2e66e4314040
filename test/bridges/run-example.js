import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const example = fileURLToPath(new URL('../../examples/transports.mjs', import.meta.url));

/** Each item has 1,000 orders, for 2,500 pieces in all. */
export const TAKINGS = { stdout: 'apple: 1000.00\nbread: 6250.00\ncheese: 15375.00\n', stderr: '' };

export const runExample = (...flags) =>
  promisify(execFile)(process.execPath, [example, ...flags], { timeout: 50_000 });
