import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { linesOf, npm, outputOf, ROOT, run, temporaryFolder } from '../package/commands.js';

const EXAMPLE = join(ROOT, 'examples/folder-sizes.mjs');
const hasGnuFind = spawnSync('find', [ROOT, '-maxdepth', '0', '-printf', '%s']).status === 0;

let folder;
beforeEach(() => {
  folder = temporaryFolder();
});
afterEach(() => rmSync(folder, { recursive: true }));

function write(sizes) {
  for (const [name, size] of Object.entries(sizes)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), Buffer.alloc(size));
  }
}

function writeMany(count, nameOf) {
  write(Object.fromEntries(Array.from({ length: count }, (_, index) => [nameOf(index), 1])));
}

/** The printed table, as `[extension, files, bytes]`. */
function rowsOf(stdout) {
  return [...stdout.replaceAll(',', '').matchAll(/^ *(\d+) +(\d+) {2}(.+)$/gm)].map(
    ([, files, bytes, name]) => [name, Number(files), Number(bytes)],
  );
}

async function walk(path, ...nodeOptions) {
  const result = await run(process.execPath, [...nodeOptions, EXAMPLE, path]);
  return { ...result, rows: rowsOf(result.stdout) };
}

test('prints the files and bytes of each extension, largest first, and then the total', async () => {
  write({ 'a.txt': 10, 'x/b.txt': 20, 'x/y z/é.png': 4000, 'x/y z/LICENSE': 7, '.hidden': 0 });
  expect(await walk(folder)).toMatchObject({
    code: 0,
    stderr: '',
    rows: [
      ['.png', 1, 4000],
      ['.txt', 2, 30],
      ['(none)', 2, 7],
      ['total', 5, 4037],
    ],
  });
});

test('an empty folder has a total of nothing', async () => {
  expect(await walk(folder)).toMatchObject({ code: 0, rows: [['total', 0, 0]] });
});

test.runIf(hasGnuFind)('agrees with find on a real folder', async () => {
  const real = join(ROOT, 'node_modules/mermaid');
  const sizes = linesOf(await outputOf('find', ['-H', real, '-type', 'f', '-printf', '%s\n'])).map(Number);
  const { code, rows } = await walk(real);
  expect(code).toBe(0);
  expect(sizes.length).toBeGreaterThan(300);
  expect(rows.at(-1)).toEqual(['total', sizes.length, sizes.reduce((sum, size) => sum + size)]);
});

test('follows no symbolic link: to a file, a folder, its own parent or nothing', async () => {
  write({ 'inside/a.txt': 5, 'outside/b.txt': 100 });
  const links = { file: '../outside/b.txt', folder: '../outside', loop: '.', broken: 'gone' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(folder, 'inside', name));
  const { code, rows } = await walk(join(folder, 'inside'));
  expect([code, rows.at(-1)]).toEqual([0, ['total', 1, 5]]);
});

// Permissions do not stop root, but a path of more than 4,095 bytes stops everyone.
test.runIf(process.platform === 'linux')('reports what it cannot read, and walks on', async () => {
  const [file, subfolder] = ['f'.repeat(250), 'd'.repeat(250)];
  let deep = folder;
  while (deep.length < 3900) deep = join(deep, 'p'.repeat(100));
  write({ [`moved/${file}`]: 1000, [`moved/${subfolder}/lost.txt`]: 1000, 'moved/a.txt': 1, 'z/b.txt': 2 });
  mkdirSync(dirname(deep), { recursive: true });
  renameSync(join(folder, 'moved'), deep);
  const { code, stderr, rows } = await walk(folder).finally(() => renameSync(deep, join(folder, 'moved')));

  expect(linesOf(stderr).sort()).toEqual(
    [subfolder, file].map((name) => `Cannot read ${join(deep, name)} (ENAMETOOLONG)`),
  );
  expect([code, rows.at(-1)]).toEqual([1, ['total', 2, 3]]);
});

test.each(['missing', 'file.txt', 'file.txt/below'])('refuses %s, which is not a folder', async (name) => {
  write({ 'file.txt': 1 });
  expect(await walk(join(folder, name))).toMatchObject({
    code: 1,
    stdout: '',
    stderr: `There is no folder at ${join(folder, name)}\nUsage: npm start -- [folder]\n`,
  });
});

test.each([
  ['one full folder', 2000, (index) => `${index}.txt`],
  ['a wide tree', 1500, (index) => `${index}/a.txt`],
  ['a deep tree', 1200, (index) => `${'d/'.repeat(index % 300)}${index}.txt`],
])('finishes %s with few operations open and few files in hand', async (_, count, nameOf) => {
  writeMany(count, nameOf);
  const counter = new URL('count-file-operations.js', import.meta.url);
  const { code, stderr, rows } = await walk(folder, `--import=${counter}`);
  expect([code, rows.at(-1)]).toEqual([0, ['total', count, count]]);

  const peak = JSON.parse(stderr);
  expect(peak.folders).toBeLessThanOrEqual(4);
  expect(peak.sizes).toBeLessThanOrEqual(16);
  expect(peak.sizes).toBeGreaterThan(1);
  // The sizer's capacity, and one file for each folder that waits for room.
  expect(peak.files).toBeLessThanOrEqual(256 + 4);
});

test('npm start needs nothing installed, and takes a folder relative to where npm was run', async () => {
  for (const name of ['package.json', 'dist', 'examples']) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  write({ 'here/data/a.txt': 3, 'data/wrong.txt': 100 });
  const cwd = join(folder, 'here');
  expect(rowsOf(await npm(['start', '--', 'data'], { cwd })).at(-1)).toEqual(['total', 1, 3]);
  expect(linesOf(await npm(['start', '--silent'], { cwd }))[0]).toBe(folder);
});

test("run by node, it ignores the folder of some other npm script's user", async () => {
  write({ 'data/a.txt': 3 });
  const env = { INIT_CWD: ROOT, npm_lifecycle_event: 'test' };
  const stdout = await outputOf(process.execPath, [EXAMPLE, 'data'], { cwd: folder, env });
  expect(rowsOf(stdout).at(-1)).toEqual(['total', 1, 3]);
});
