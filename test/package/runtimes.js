// `npm run test:runtimes`: the packed tarball on other runtimes, and the browser cases in Firefox.
// It downloads the runtimes into a temporary folder, which is why `npm test` leaves it out.

import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { findProgram } from '../support/chromium.js';
import { browserCases } from './browser-cases.js';
import { linesOf, npm, outputOf, run, temporaryFolder } from './commands.js';
import { installTarball, SMOKE_OUTPUT } from './installed.js';
import { serveSite } from './site.js';

/** Node's makers publish no npm package. Each of these installs into `home`, and returns the program's path. */
async function fromCondaForge(name, version, home) {
  const micromamba = findProgram('MICROMAMBA', 'micromamba');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  await outputOf(micromamba, ['create', '--yes', '--prefix', home, ...channel, `nodejs=${version}`], {
    timeout: 600_000,
  });
  return join(home, 'bin', name);
}

async function fromNpm(name, version, home) {
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{ "private": true }');
  await npm(['install', `${name}@${version}`], { cwd: home, timeout: 600_000 });
  return join(home, 'node_modules/.bin', name);
}

const RUNTIMES = [
  { name: 'node', version: '22', install: fromCondaForge, args: [] },
  { name: 'node', version: '24', install: fromCondaForge, args: [] },
  { name: 'bun', version: '1.5.0', install: fromNpm, args: ['--no-install'] },
  { name: 'deno', version: '2.9.6', install: fromNpm, args: ['run', '--allow-read', '--no-remote'] },
];

for (const { name, version, install, args } of RUNTIMES) {
  describe(`${name} ${version}`, () => {
    let folder;
    let command;
    let options;
    before(async () => {
      folder = temporaryFolder();
      command = await install(name, version, join(folder, 'runtime'));
      const project = join(folder, 'project');
      mkdirSync(project);
      await installTarball(project);
      const env = { DENO_DIR: join(folder, 'deno'), DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
      options = { cwd: project, env };
    });
    after(() => rmSync(folder, { recursive: true }));

    test('is the version asked for', async () => {
      const [found] = (await outputOf(command, ['--version'], options)).match(/\d+\.\d+\.\d+/);
      assert.ok(`${found}.`.startsWith(`${version}.`), `It is ${found}.`);
    });

    for (const way of ['import', 'require']) {
      test(`by ${way}, passes the smoke checks, and the process ends by itself`, async () => {
        const stdout = await outputOf(command, [...args, 'run-smoke.mjs', way, 'tickwire'], options);
        assert.deepEqual(linesOf(stdout), SMOKE_OUTPUT);
      });

      // Bun has no way to leave the context that a `require` runs in, as docs/delivery.md says.
      const store = name === 'bun' && way === 'require' ? 'loader' : 'none';
      test(`by ${way} inside a request, the store that later handlers see is: ${store}`, async () => {
        const stdout = await outputOf(command, [...args, 'load-in-request.mjs', way, 'tickwire'], options);
        assert.equal(stdout, `${store}\n`);
      });

      test(`by ${way}, a process whose sender waits for ever ends with one warning`, async () => {
        const stdout = await outputOf(command, [...args, 'stalled.mjs', way, 'tickwire'], options);
        assert.equal(stdout, 'ERR_STALLED\n');
      });

      test(`by ${way}, a failure with no listener ends the process`, async () => {
        const { code, stderr } = await run(command, [...args, 'uncaught.mjs', way, 'tickwire'], options);
        assert.match(stderr, /nobody listens/);
        assert.equal(code, 1);
      });
    }
  });
}

describe('Firefox', () => {
  let site;
  let browser;
  before(async () => {
    site = await serveSite();
    browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: findProgram('FIREFOX', 'firefox-esr', 'firefox'),
      timeout: 120_000,
      // Firefox's own requests go to the test's server, which refuses them, so none leaves the machine.
      extraPrefsFirefox: {
        'network.proxy.type': 1,
        'network.proxy.http': '127.0.0.1',
        'network.proxy.http_port': site.port,
        'network.proxy.ssl': '127.0.0.1',
        'network.proxy.ssl_port': site.port,
        'network.proxy.failover_direct': false,
        'network.proxy.allow_bypass': false,
        'network.captive-portal-service.enabled': false,
        'network.connectivity-service.enabled': false,
        'network.dns.disabled': true,
        'network.trr.mode': 5,
      },
    });
    console.log(await browser.version());
  });
  after(async () => {
    await browser?.close();
    site.close();
  });

  for (const [title, check] of browserCases) {
    test(title, { timeout: 120_000 }, async (context) => {
      const page = await browser.newPage();
      context.after(() => page.close());
      await check(page, site);
    });
  }
});
