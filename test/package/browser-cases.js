// What every browser must do. A case uses only what the pages of Playwright and Puppeteer have in common.
// The work is done by the page's own scripts, since code that a driver injects is exempt from the policy.

import assert from 'node:assert/strict';
import { checks } from './programs/smoke.mjs';

const REQUIREJS = '/node_modules/requirejs/require.js';
const [UMD, UMD_MIN, GLOBAL_MIN, MODULE] = ['umd.js', 'umd.min.js', 'global.min.js', 'mjs'].map(
  (ending) => `/dist/tickwire.${ending}`,
);

function open(page, site, scripts, query = '') {
  const paths = ['watch.js', ...scripts].map((name) =>
    name[0] === '/' ? name : `/test/package/pages/${name}`,
  );
  return page.goto(`${site.pageWith(paths)}?${query}`);
}

async function expectOutcome(page, outcome) {
  const actual = await page.evaluate(async () => ({ outcome: await globalThis.outcome, problems }));
  assert.deepEqual(actual, { outcome, problems: [] });
}

function smokeCase(way, scripts, query) {
  return [
    `passes the smoke checks ${way}`,
    async (page, site) => {
      await open(page, site, scripts, query);
      await expectOutcome(
        page,
        Object.keys(checks).map((title) => `ok: ${title}`),
      );
      assert.equal(await page.evaluate(() => 'Tickwire' in globalThis), scripts.includes('global.js'));
    },
  ];
}

function clickCase(scheduler, style) {
  return [
    `draws frames and handles a click during an endless loop (${scheduler} scheduler, ${style} handler)`,
    async (page, site) => {
      await open(page, site, [UMD_MIN, 'endless-loop.js'], new URLSearchParams({ scheduler, style }));
      await page.evaluate(() => globalThis.startLoop());
      await page.click('button');
      await expectOutcome(page, { isTrusted: true, wasLooping: true });
    },
  ];
}

/** Pairs of a title and `async (page, site)`. */
export const browserCases = [
  [
    'the pages are under a policy that refuses code from strings',
    async (page, site) => {
      await open(page, site, ['code-from-string.js']);
      assert.equal(await page.evaluate(() => globalThis.outcome), 'EvalError');
    },
  ],
  ...[UMD, UMD_MIN, GLOBAL_MIN].map((build) =>
    smokeCase(`from a script tag: ${build}`, [build, 'global.js']),
  ),
  ...[UMD, UMD_MIN].map((build) => smokeCase(`through RequireJS: ${build}`, [REQUIREJS, 'amd.js'], build)),
  smokeCase('as the global build beside RequireJS', [REQUIREJS, GLOBAL_MIN, 'global.js']),
  smokeCase('as an ES module', ['module.mjs']),
  ...[UMD_MIN, MODULE].map((build) => smokeCase(`in a Web Worker: ${build}`, ['start-worker.js'], build)),
  ...['task', 'microtask'].flatMap((scheduler) =>
    ['sync', 'async'].map((style) => clickCase(scheduler, style)),
  ),
];
