import { appendFileSync, createReadStream, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { linesOf, ROOT, run, temporaryFolder } from '../package/commands.js';
import { range } from '../support/helpers.js';

const EXAMPLE = join(ROOT, 'examples/import-rows.mjs');
const CLEAN_EXIT = { code: 0, stdout: '', stderr: '' };
const PATIENCE_MS = 180_000;

let folder;
beforeEach(() => {
  folder = temporaryFolder();
});
afterEach(() => rmSync(folder, { recursive: true }));

const good = (id) => `{"id":${id},"email":"user${id}@example.com"}`;
const write = (lines) => writeFileSync(join(folder, 'input'), lines.join('\n'));
const read = (name) => linesOf(readFileSync(join(folder, name), 'utf8'));
const rejected = () => read('rejects').map((line) => JSON.parse(line));

function importRows(...flags) {
  const args = ['--max-old-space-size=64', EXAMPLE, 'input', 'store', 'rejects', ...flags];
  return run(process.execPath, args, { cwd: folder, timeout: PATIENCE_MS });
}

test('stores the good rows in order, and gives each bad one its reason', async () => {
  write([good(1), '{"id":', 'null', '{"id":2,"email":"none"}', good(3)]);
  expect(await importRows('--failures=0')).toEqual(CLEAN_EXIT);
  expect(read('store')).toEqual([good(1), good(3)]);
  expect(rejected()).toEqual([
    { line: '{"id":', reason: expect.stringContaining('JSON') },
    { line: 'null', reason: 'id is not a whole number' },
    { line: '{"id":2,"email":"none"}', reason: 'email is not an address' },
  ]);
});

test('when the store refuses every try, each row of each batch is rejected once', async () => {
  const lines = range(5250).map(good);
  write(lines);
  expect(await importRows('--failures=1')).toEqual(CLEAN_EXIT);
  expect(read('store')).toEqual([]);
  expect(
    rejected()
      .map(({ line }) => line)
      .sort(),
  ).toEqual(lines.sort());
});

test('a million rows pass under a 64 MB heap, and each ends in exactly one place', {
  timeout: PATIENCE_MS,
}, async () => {
  const [ROWS, CHUNK] = [1_000_000, 10_000];
  const lineOf = (id) => {
    if (id % 101 === 0) return `{"id":${id},"email":`;
    return id % 103 === 0 ? `{"id":${id},"email":"none"}` : good(id);
  };
  for (let first = 0; first < ROWS; first += CHUNK) {
    appendFileSync(
      join(folder, 'input'),
      range(CHUNK)
        .map((offset) => `${lineOf(first + offset)}\n`)
        .join(''),
    );
  }
  // One batch in 37 then fails all three tries, and there are about 2,000.
  expect(await importRows('--failures=0.3')).toEqual(CLEAN_EXIT);

  const places = new Uint8Array(ROWS);
  const misplaced = [];
  function count(line, belongs) {
    const id = parseInt(line.slice('{"id":'.length), 10);
    places[id]++;
    if (line !== lineOf(id) || !belongs(line === good(id))) misplaced.push(line);
  }
  for await (const line of createInterface(createReadStream(join(folder, 'store')))) {
    count(line, (isGood) => isGood);
  }
  const rejects = rejected();
  const isRefusal = ({ reason }) => reason === 'The store is busy';
  for (const reject of rejects) count(reject.line, (isGood) => isGood === isRefusal(reject));

  expect(places.findIndex((times) => times !== 1)).toBe(-1);
  expect(misplaced.slice(0, 10)).toEqual([]);
  const refused = rejects.filter(isRefusal).length;
  expect(refused).toBeGreaterThan(0);
  // With no second try it would be three in ten.
  expect(refused).toBeLessThan(ROWS / 10);
});

test('without its three files, it prints its usage', async () => {
  expect(await run(process.execPath, [EXAMPLE])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^Usage: /),
  });
});
