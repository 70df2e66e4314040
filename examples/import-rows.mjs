// Imports lines of JSON, such as {"id":1,"email":"a@example.com"}, into a slow store that sometimes fails.
//
//     input ──▶ rows ── parse, validate, batch, retry ──▶ store
//                 └──── whatever fails ──▶ rejects ──▶ a file of their own
//
// Each line ends in exactly one of the two places. When either is slow the reading waits, so memory stays flat.

import { appendFile, open, writeFile } from 'node:fs/promises';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { backoff, batch, drain, feed, limit, map, Node, retry, send, validate, writeTo } from 'tickwire';

const USAGE = `Usage: node examples/import-rows.mjs <input> <store> <rejects> [--failures 0.1]
  The files <store> and <rejects> are overwritten. --failures is the share of writes that the store refuses.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { failures: { type: 'string', default: '0.1' } },
});
if (positionals.length !== 3) {
  console.error(USAGE);
  process.exit(2);
}
const [inputPath, storePath, rejectsPath] = positionals;
const input = await open(inputPath);
const rejectsFile = (await open(rejectsPath, 'w')).createWriteStream();
await writeFile(storePath, '');

/** Stands in for a database, which takes a batch whole or not at all. */
async function store(users) {
  await sleep(2);
  if (Math.random() < Number(values.failures)) throw new Error('The store is busy');
  await appendFile(storePath, users.map((user) => `${JSON.stringify(user)}\n`).join(''));
}

/** A Standard Schema, written out so that there is nothing to install. One from zod or valibot fits here. */
const User = {
  '~standard': {
    version: 1,
    vendor: 'example',
    validate(value) {
      if (!Number.isInteger(value?.id)) return { issues: [{ message: 'id is not a whole number' }] };
      if (!/^\S+@\S+$/.test(value.email)) return { issues: [{ message: 'email is not an address' }] };
      return { value };
    },
  },
};

const rows = new Node({ label: 'rows', capacity: 2000 });
const rejects = new Node({ label: 'rejects', capacity: 100 });

// A batch that fails for good fails each of its rows, so they are caught here too.
async function orReject(line, next) {
  try {
    await next();
  } catch (error) {
    await send(rejects, 'row', { reason: error.cause?.[0]?.message ?? error.message, line });
  }
}

rows.on(
  'line',
  orReject,
  map((line) => JSON.parse(line)),
  validate(User),
  batch({ size: 500, ms: 1000 }),
  limit(),
  retry({ times: 2, delay: backoff({ base: 5 }) }),
  store,
);
rejects.on(
  'row',
  map((row) => `${JSON.stringify(row)}\n`),
  writeTo(rejectsFile),
);

await feed(rows, 'line', input.readLines());
// `drain` sends the last, partial batch now. It cannot see a `send`, so it is given both nodes.
await drain(rows, rejects);
await finished(rejectsFile.end());
