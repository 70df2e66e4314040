// This release in one process with 1.0, whose built file comes from the repository's history.

import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import * as current from '../../src/index';
import { expectCode, recorder } from '../support/helpers.js';
import { temporaryFolder } from './commands.js';

const RELEASE = 'aac47a0';

let old;
beforeAll(() => {
  const folder = temporaryFolder();
  const file = join(folder, 'tickwire.cjs');
  writeFileSync(
    file,
    execFileSync('git', ['show', `${RELEASE}:dist/tickwire.cjs`], { cwd: import.meta.dirname }),
  );
  old = createRequire(file)(file);
  rmSync(folder, { recursive: true });
});

test('what 1.0 made is refused at wiring, with both versions in the message', () => {
  const { Node, forward, pipe } = current;
  const listener = () => {};
  for (const wire of [
    () => pipe(new old.Node(), 'a', listener),
    () => forward(new Node(), 'a', new old.Node()),
    () => new Node().on('a', old.limit(), listener),
    () => new Node().on('a', old.limit()),
    () => new Node().use(old.intercept(listener)),
    () => new Node({ scheduler: old.createScheduler() }),
  ]) {
    expect(expectCode(wire, 'ERR_INVALID_ARGUMENT').message).toMatch(/1\.0.*1\.1/);
  }
});

test('the two run side by side, know the errors of each other, and talk over a bridge', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  const seen = recorder();
  const [near, far] = [new current.Node().on('answer', seen), new old.Node()];
  far.on('question', (value) => far.emit('answer', value * 2));
  current.bridge(near, port1, { send: ['question'], receive: ['answer'] });
  old.bridge(far, port2, { send: ['answer'], receive: ['question'] });
  const last = current.waitFor(near, 'answer', { filter: (value) => value === 6 });
  for (const value of [1, 2, 3]) near.emit('question', value);
  await last;
  expect(seen.values).toEqual([2, 4, 6]);
  expect(new old.TickwireError('ERR_CLOSED', '')).toBeInstanceOf(current.TickwireError);
});
