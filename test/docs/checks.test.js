// The checks on the docs are worth something only if a wrong page fails them.

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../package/commands.js';
import { checkBlock, checkLinks, checkTypes } from './checks.js';
import { parsePage } from './markdown.js';

test('blocks are found at the margin, in lists, in quotes and inside longer fences', () => {
  const text = '```js\n  a\n```\n- item\n  ~~~ts\n  b\n  ~~~\n> ```sh\n> c\n> ```\n````text\n```\n````';
  expect(parsePage(text).blocks).toEqual([
    { language: 'js', line: 1, code: '  a\n' },
    { language: 'ts', line: 5, code: 'b\n' },
    { language: 'sh', line: 8, code: 'c\n' },
    { language: 'text', line: 11, code: '```\n' },
  ]);
  expect(() => parsePage('text\n```js\na')).toThrow('line 2 is never closed');
});

test.each([
  ['js', "import { idle } from 'tickwire';\nconsole.log(await idle()); // prints: undefined"],
  [
    'js',
    "console.log(require('tickwire').Node.name, '\\n\\n x');\n// prints: Node\n// prints:\n// prints:  x",
  ],
  ['js', "await 0; // or require('tickwire')"],
  ['json', '{ "a": 1 }'],
  ['sh', 'npm run lint\nnode examples/folder-sizes.mjs'],
])('a sound %s block passes: %j', async (language, code) => {
  expect(await checkBlock({ language, code })).toEqual([]);
});

test.each([
  ['js', 'console.log(1); // prints: 2', 'prints ["1"], not ["2"]'],
  ['js', 'console.log(1);', 'prints ["1"], not []'],
  ['js', '// prints: 1', 'prints [], not ["1"]'],
  ['js', "import { missing } from 'tickwire';", 'ends with 1'],
  ['js', 'await new Promise(() => {});', 'ends with 13'],
  ['json', '{ a: 1 }', 'is not JSON'],
  ['sh', 'npm run missing', 'names missing'],
  ['html', '<script src="node_modules/tickwire/dist/missing.js"></script>', 'names dist/missing.js'],
  ['javascript', 'unchecked();', 'is marked "javascript"'],
  ['', 'unchecked();', 'is marked ""'],
])('a wrong %s block fails: %j', async (language, code, problem) => {
  expect(await checkBlock({ language, code })).toEqual([expect.stringContaining(problem)]);
});

test('a program that never ends fails', async () => {
  const block = { language: 'js', code: 'setInterval(() => {}, 1000);' };
  expect(await checkBlock(block, 200)).toEqual(['does not end by itself']);
});

test("ts blocks are checked apart, against the package's types, and faults are placed on the page", async () => {
  const start = "import { Node } from 'tickwire';\nconst node = new Node<{ size: [number] }>();\n";
  const blocks = [
    `${start}node.emit('size', document.title.length + process.pid);`,
    `${start}node.emit('size', 'large');`,
    'const shared = 1;',
    'console.log(shared);',
    'function loose(value) {}',
  ].map((code, index) => ({ page: 'page.md', line: index * 10, code }));
  const places = (await checkTypes(blocks)).map((problem) => problem.split(': ')[0]);
  expect(places).toEqual(['page.md:13', 'page.md:31', 'page.md:41']);
});

test('a link must lead to a file and to a heading in it', () => {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'b.md'), '# `send(node)`, ERR_FULL\n## Twice\n## Twice\n```sh\n# Comment\n```');
  const lines = [
    '# Top',
    '[a](#top) [`b`](b.md#sendnode-err_full) [c](b.md#twice-1) [d](https://example.com) `list[0](x)`',
    '[e](c.md)',
    '[f](b.md#comment)',
    '[g]: #bottom',
  ];
  writeFileSync(join(folder, 'a.md'), lines.join('\n'));
  expect(checkLinks(join(folder, 'a.md'))).toEqual([
    'line 3: no file for c.md',
    'line 4: no heading for b.md#comment',
    'line 5: no heading for #bottom',
  ]);
});
