import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkProgram, needsFramework } from '../docs/checks.js';
import { parsePage } from '../docs/markdown.js';
import { ROOT } from '../package/commands.js';

const inDocs = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);
for (const page of ['README.md', ...inDocs].filter((name) => name.endsWith('.md'))) {
  const { blocks } = parsePage(readFileSync(join(ROOT, page), 'utf8'));
  for (const { code, line } of blocks.filter(needsFramework)) {
    test(`the program at ${page}:${line} holds`, async () => {
      assert.deepEqual(await checkProgram(code, {}, 30_000, import.meta.dirname), []);
    });
  }
}
