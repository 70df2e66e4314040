import { expect, test } from 'vitest';
import { ownServer } from '../bridges/nats-helpers.js';
import { filesOf, inScratchFolder } from './checks.js';
import { start } from './start.js';

const files = filesOf('docs/recipes.md');

test('the application gets its answer from another process, each time that it is run', async () => {
  const env = { NATS_URL: (await ownServer()).address };
  const [, promised] = files['app.mjs'].match(/\/\/ prints: (.*)/);
  const answered = { code: 0, lines: [promised], stderr: '' };

  await inScratchFolder(async (folder) => {
    const first = start(folder, './app.mjs', env);
    const machine = start(folder, './machine.mjs', env);
    expect(await first.ended).toEqual(answered);
    expect(await start(folder, './app.mjs', env).ended).toEqual(answered);
    expect(await machine.signal('SIGTERM')).toEqual({ code: 'SIGTERM', lines: [], stderr: '' });
  }, files);
});
