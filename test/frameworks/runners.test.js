// Jest and Vitest, each run as its users run it.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { run } from '../package/commands.js';

const cwd = import.meta.dirname;
const rootDir = join(cwd, 'fixtures');

/** The files in a runner's JSON report. */
async function report(program, args) {
  const options = { cwd, timeout: 200_000, env: { NODE_TEST_CONTEXT: undefined } };
  const { stdout, stderr } = await run(process.execPath, [join('node_modules', program), ...args], options);
  assert.match(stdout, /^\{/, stderr);
  return JSON.parse(stdout).testResults;
}

function assertPassed({ assertionResults, message }) {
  const failed = assertionResults.filter(({ status }) => status !== 'passed');
  assert.deepEqual(
    failed.map(({ title, failureMessages }) => `${title}: ${failureMessages[0]?.slice(0, 300)}`),
    [],
  );
  assert.notEqual(assertionResults.length, 0, message);
}

for (const testEnvironment of ['node', 'jsdom']) {
  for (const [timers, fakeTimers] of Object.entries({
    'modern timers in each test': {},
    'global modern timers': { enableGlobally: true },
    'global legacy timers': { enableGlobally: true, legacyFakeTimers: true },
  })) {
    describe(`Jest, ${testEnvironment} environment, ${timers}`, () => {
      let files;
      const file = (name) => files.find((each) => each.name.endsWith(name));
      before(async () => {
        const globals = { IS_LEGACY: fakeTimers.legacyFakeTimers === true };
        const config = {
          rootDir,
          testRegex: '\\.jest\\.cjs$',
          transform: {},
          testEnvironment,
          fakeTimers,
          globals,
        };
        const flags = ['--json', '--runInBand', '--no-watchman', '--config', JSON.stringify(config)];
        files = await report('jest/bin/jest.js', flags);
      });

      test('the clock cases pass', () => assertPassed(file('clock.jest.cjs')));

      test('a failure that nobody listens to fails its file', () => {
        const { status, message } = file('uncaught.jest.cjs');
        assert.equal(status, 'failed');
        assert.match(message, /the handler has failed/);
      });
    });
  }
}

test('Vitest passes the clock cases, in its node and jsdom environments', async () => {
  const files = await report('vitest/vitest.mjs', ['run', '--root', rootDir, '--reporter', 'json']);
  assert.equal(files.length, 2);
  for (const file of files) assertPassed(file);
});
