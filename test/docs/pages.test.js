import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../package/commands.js';
import { checkBlock, checkLinks, checkTypes, needsFramework } from './checks.js';
import { parsePage } from './markdown.js';

const isThere = (path) => existsSync(join(ROOT, path));
const inDocs = isThere('docs') ? readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`) : [];
const pages = ['README.md', ...inDocs].filter((page) => page.endsWith('.md') && isThere(page));
const blocks = pages.flatMap((page) =>
  parsePage(readFileSync(join(ROOT, page), 'utf8')).blocks.map((block) => ({ ...block, page })),
);

test('the README and the docs both have programs to check', () => {
  const withPrograms = blocks.filter(({ language }) => language === 'js').map(({ page }) => page);
  expect(withPrograms).toContain('README.md');
  expect(withPrograms).toContainEqual(expect.stringMatching(/^docs\//));
});

test('the ts blocks type-check', async () => {
  const typed = blocks.filter(({ language }) => language === 'ts');
  expect(typed).not.toEqual([]);
  expect(await checkTypes(typed)).toEqual([]);
});

describe.each(pages)('%s', (page) => {
  test('has no broken relative link', () => {
    expect(checkLinks(join(ROOT, page))).toEqual([]);
  });

  for (const block of blocks.filter((each) => each.page === page && each.language !== 'ts')) {
    if (needsFramework(block)) continue;
    test(`the ${block.language} block at line ${block.line} holds`, async () => {
      expect(await checkBlock(block)).toEqual([]);
    });
  }
});
