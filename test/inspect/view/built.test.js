import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';

const root = new URL('../../../', import.meta.url);
const contentOf = (path) => readFileSync(new URL(path, root), 'utf8');
const VIEW_FILES = ['dashboard.cjs', 'dashboard.mjs', 'view.cjs', 'view.global.min.js', 'view.mjs'];

test('the view loads without a DOM, and exports only mount', async () => {
  expect(Object.keys(await import(new URL('dist/view.mjs', root)))).toEqual(['mount']);
  expect(Object.keys(createRequire(root)('./dist/view.cjs'))).toEqual(['mount']);
});

test('dagre is in the files of the view and of the dashboard, and in no other', () => {
  const scripts = readdirSync(new URL('dist', root), { recursive: true }).filter((name) =>
    name.endsWith('js'),
  );
  expect(scripts.filter((name) => contentOf(`dist/${name}`).includes('network-simplex')).sort()).toEqual(
    VIEW_FILES,
  );
});

test.each(VIEW_FILES)('%s carries the licence of dagre and of its graphlib', (name) => {
  const built = contentOf(`dist/${name}`);
  for (const part of ['dagre', 'graphlib']) {
    expect(built.includes(contentOf(`node_modules/@dagrejs/${part}/LICENSE`).trim())).toBe(true);
  }
  expect(built.includes('LEGAL.txt')).toBe(false);
});
