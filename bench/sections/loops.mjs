// Endless loops, in Node and in Chromium.

import { fileURLToPath } from 'node:url';
import * as Tickwire from 'tickwire';
import { launchChromium } from '../../test/support/chromium.js';
import { longestTimerWait } from '../loops.mjs';
import { printTable, spread } from '../tables.mjs';

const LOOPS = {
  task: { scheduler: 'task', isAsync: false },
  'task, async': { scheduler: 'task', isAsync: true },
  microtask: { scheduler: 'microtask', isAsync: false },
  'microtask, async': { scheduler: 'microtask', isAsync: true },
};
const bundlePath = fileURLToPath(new URL('../../dist/tickwire.global.min.js', import.meta.url));

async function timerWaits(run) {
  const waits = {};
  for (const [loop, options] of Object.entries(LOOPS)) waits[loop] = await run(options);
  return waits;
}

const hosts = {
  async node() {
    const waits = await timerWaits((options) => longestTimerWait(options, Tickwire));
    return { host: `Node ${process.versions.node}`, waits };
  },
  async chromium() {
    const browser = await launchChromium();
    try {
      const waits = await timerWaits(async (options) => {
        const page = await browser.newPage();
        await page.addScriptTag({ path: bundlePath });
        return page.evaluate(longestTimerWait, options).finally(() => page.close());
      });
      return { host: `Chromium ${browser.version()}`, waits };
    } finally {
      await browser.close();
    }
  },
};

export const names = Object.keys(hosts);

export const measure = (name) => hosts[name]();

export function print(chosen, runs) {
  const loops = Object.keys(LOOPS);
  printTable(
    'Longest wait of a 1 ms timer beside an endless loop, in ms',
    ['Host', ...loops],
    chosen.map((name) => [
      runs[0][name].host,
      ...loops.map((loop) => spread(runs, (run) => run[name].waits[loop])),
    ]),
  );
}
