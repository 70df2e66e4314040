import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../package/commands.js';
import { checkBlock, checkLinks, checkTypes, fileNameOf, filesOf, needsFramework } from './checks.js';
import { parsePage } from './markdown.js';

const isThere = (path) => existsSync(join(ROOT, path));
const inDocs = isThere('docs') ? readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`) : [];
const pages = ['README.md', ...inDocs].filter((page) => page.endsWith('.md') && isThere(page));
const blocks = pages.flatMap((page) =>
  parsePage(readFileSync(join(ROOT, page), 'utf8')).blocks.map((block) => ({ ...block, page })),
);
const testsHere = readdirSync(import.meta.dirname)
  .filter((name) => name.endsWith('.test.js'))
  .map((name) => readFileSync(join(import.meta.dirname, name), 'utf8'));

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

  const onPage = blocks.filter((each) => each.page === page);
  const files = filesOf(page);

  for (const name of Object.keys(files)) {
    test(`the file ${name} is run by another block or by a test`, () => {
      const users = [...onPage.map(({ code }) => code), ...testsHere];
      expect(users.some((code) => code.includes(`'./${name}'`))).toBe(true);
    });
  }

  for (const block of onPage.filter((each) => each.language !== 'ts' && !fileNameOf(each))) {
    if (needsFramework(block)) continue;
    test(`the ${block.language} block at line ${block.line} holds`, async () => {
      expect(await checkBlock({ ...block, files })).toEqual([]);
    });
  }
});
