import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';

const BUNDLE = new URL('../../dist/tickwire.mjs', import.meta.url).href;

/**
 * Runs `program(tickwire, log, input)` in a process of its own, on the built bundle. `before(log, input)`
 * runs ahead of the import. Both travel as text, so they can use nothing from the file around them.
 */
export function spawnProgram(program, { before = () => {}, input, flags = [] } = {}) {
  const source = `
    import { writeSync } from 'node:fs';
    const log = (value) => void writeSync(1, JSON.stringify(value ?? null) + '\\n');
    const input = ${JSON.stringify(input)};
    (${before})(log, input);
    await (${program})(await import(${JSON.stringify(BUNDLE)}), log, input);
  `;
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, '--input-type=module', '--eval', source],
    { encoding: 'utf8', timeout: 50_000 },
  );
  const lines = stdout.split('\n').filter(Boolean);
  return { status, stderr, logged: lines.map((line) => JSON.parse(line)) };
}

/** The same for a program that must exit cleanly by itself. Returns what it logged. */
export function runProgram(program, options) {
  const { status, stderr, logged } = spawnProgram(program, options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return logged;
}
