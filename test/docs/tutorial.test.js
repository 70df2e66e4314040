// The tutorial's last program needs a real Ctrl-C. Its other steps are run by pages.test.js.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesOf, inScratchFolder } from './checks.js';
import { start } from './start.js';

const GOOD = ['/', '/about', '/blog', '/news', '/news/busy', '/news/stuck', '/shop'];
const REPORT = [
  ...[...GOOD, ...Array.from({ length: 40 }, (_, id) => `/shop/${id}`)].map((path) => `${path} ok`),
  '/team HTTP 404',
  '/news/old HTTP 404',
];

test('the checker reports each page once, though it is stopped twice', () =>
  inScratchFolder(async (folder) => {
    const runs = [];
    for (const count of [2, 12]) {
      const checker = start(folder, './check.mjs');
      await checker.printed(count);
      runs.push(await checker.signal('SIGINT'));
      expect(existsSync(join(folder, 'crawl.json'))).toBe(true);
    }
    runs.push(await start(folder, './check.mjs').ended);

    for (const run of runs) expect(run).toMatchObject({ code: 0, stderr: '' });
    expect(runs.flatMap(({ lines }) => lines).sort()).toEqual(REPORT.toSorted());
    expect(existsSync(join(folder, 'crawl.json'))).toBe(false);
  }, filesOf('docs/tutorial.md')));
