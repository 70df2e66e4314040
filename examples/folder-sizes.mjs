// Counts the files under a folder and adds up their sizes by extension:  npm start -- [folder]
//
//     ┌─ folder ─┐
//     └─▶ walker ┴── file ──▶ sizer ── size ──▶ report
//
// When the sizer is full the walker stops reading, so few files are in hand however many there are.

import { existsSync, statSync } from 'node:fs';
import { lstat, opendir } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import { feed, forward, idle, limit, map, Node, send } from 'tickwire';

// npm runs scripts in the package's folder, and keeps the user's in INIT_CWD.
const { INIT_CWD = '.', npm_lifecycle_event: script } = process.env;
const root = resolve(script === 'start' ? INIT_CWD : '.', process.argv[2] ?? join(import.meta.dirname, '..'));
if (!existsSync(root) || !statSync(root).isDirectory()) {
  console.error(`There is no folder at ${root}\nUsage: npm start -- [folder]`);
  process.exit(1);
}

const walker = new Node({ label: 'walker' });
const sizer = new Node({ label: 'sizer', capacity: 256 });
const report = new Node({ label: 'report', capacity: 256 });

// A symbolic link is neither a folder nor a file here, so none is followed.
async function* filesIn(folder) {
  for await (const entry of await opendir(folder)) {
    const path = join(folder, entry.name);
    // `emit`, not `send`: a walker that waited for room on itself could wait for ever.
    if (entry.isDirectory()) walker.emit('folder', path);
    else if (entry.isFile()) yield path;
  }
}

async function measure(path) {
  const { size } = await lstat(path);
  return { extension: extname(path) || '(none)', size };
}

walker.on('folder', limit({ concurrency: 4 }), (folder) => feed(sizer, 'file', filesIn(folder)));
forward(sizer, 'file', report, 'size', limit({ concurrency: 16 }), map(measure));

// A failure ends only its own event, so the walk goes on. As with `du`, the exit code tells of it.
for (const node of [walker, sizer]) {
  node.on('error', (error, { args: [path] }) => {
    console.error(`Cannot read ${path} (${error.code ?? error.message})`);
    process.exitCode = 1;
  });
}

const total = { files: 0, bytes: 0 };
const byExtension = new Map();

report.on('size', ({ extension, size }) => {
  if (!byExtension.has(extension)) byExtension.set(extension, { files: 0, bytes: 0 });
  for (const sum of [total, byExtension.get(extension)]) {
    sum.files += 1;
    sum.bytes += size;
  }
});

report.on('done', () => {
  const column = (value) => value.toLocaleString('en').padStart(16);
  const largestFirst = [...byExtension].sort(([a, x], [b, y]) => y.bytes - x.bytes || a.localeCompare(b));
  console.log(`${root}\n${column('files')}${column('bytes')}`);
  for (const [name, { files, bytes }] of [...largestFirst, ['total', total]]) {
    console.log(`${column(files)}${column(bytes)}  ${name}`);
  }
});

await send(walker, 'folder', root);
await idle();
report.emit('done');
