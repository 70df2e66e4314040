// The recipe that needs a real signal. Those that run by themselves are run by pages.test.js.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesOf, inScratchFolder } from './checks.js';
import { start } from './start.js';

test('on SIGTERM the service stores or saves each job, and takes up the saved ones at its next start', () =>
  inScratchFolder(async (folder) => {
    const ids = Array.from({ length: 40 }, (_, index) => `job${index}`);
    const stored = [];

    async function runUntilSigterm(newIds) {
      const service = start(folder, './service.mjs');
      const [url] = await service.printed(1);
      await Promise.all(newIds.map((id) => fetch(`${url}/${id}`, { method: 'POST' })));
      const { code, lines, stderr } = await service.signal('SIGTERM');
      expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
      expect(lines).toEqual([url, expect.stringMatching(/^stored job/)]);
      stored.push(...lines[1].split(' ').slice(1));
      return JSON.parse(readFileSync(join(folder, 'left.json'), 'utf8')).map(({ args }) => args[0]);
    }

    expect(await runUntilSigterm(ids.slice(0, -1))).not.toEqual([]);
    const left = await runUntilSigterm(ids.slice(-1));
    expect([...stored, ...left].sort()).toEqual(ids.toSorted());
  }, filesOf('docs/recipes.md')));
