import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf, outputOf, ROOT } from '../package/commands.js';

test('only records that pass every validator are stored, tidied, and followed up after the save', async () => {
  expect(linesOf(await outputOf(process.execPath, [join(ROOT, 'examples/model-hooks.mjs')]))).toEqual([
    'saved reader@example.com',
    'welcome mail to reader@example.com',
    'refused reader@example.com: the email is taken',
    'refused nobody: the email is malformed',
    'refused root@example.com: an admin needs a staff email',
    'saved root@example.org',
    'welcome mail to root@example.org',
    '2 users stored',
  ]);
});
