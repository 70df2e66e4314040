import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The path in `setting` if that is set, or else the first of `names` on PATH. */
export function findProgram(setting, ...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path =
    process.env[setting] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (path === undefined)
    throw new Error(`${names[0]} is not on PATH. Install it, or set ${setting} to its path.`);
  return path;
}

/** Starts the system's Chromium, with its own network traffic turned off. */
export function launchChromium() {
  return chromium.launch({
    executablePath: findProgram('CHROMIUM', 'chromium', 'chromium-browser', 'google-chrome'),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  });
}
