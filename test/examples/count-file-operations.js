// Loaded ahead of the example, it prints the most that was open or in hand at any one time.

import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout } from 'node:timers/promises';

const { lstat, opendir } = fs;
const current = { folders: 0, sizes: 0, files: 0 };
const peak = { ...current };

function count(name, change) {
  current[name] += change;
  peak[name] = Math.max(peak[name], current[name]);
}

async function* counted(entries) {
  try {
    for await (const entry of entries) {
      if (entry.isFile()) count('files', 1);
      yield entry;
    }
  } finally {
    count('folders', -1);
  }
}

fs.opendir = async (path) => {
  count('folders', 1);
  return counted(await opendir(path));
};

fs.lstat = async (path) => {
  count('sizes', 1);
  // A slow disk, so that a walker with nothing to hold it back would run far ahead.
  await setTimeout(5);
  const stats = await lstat(path);
  count('sizes', -1);
  count('files', -1);
  return stats;
};

syncBuiltinESMExports();
process.on('exit', () => console.error(JSON.stringify(peak)));
