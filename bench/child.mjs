import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A contender that loses an event may wait for it for ever. */
export const TIMEOUT_MS = 120_000;

/** Runs a script of this folder in a new process, and returns the figure that it prints. */
export function figureFrom(script, args, nodeFlags = []) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const options = { encoding: 'utf8', timeout: TIMEOUT_MS };
  return JSON.parse(execFileSync(process.execPath, [...nodeFlags, path, ...args], options));
}
