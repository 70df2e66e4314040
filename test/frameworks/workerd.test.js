import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { temporaryFolder } from '../package/commands.js';

const { default: workerd, compatibilityDate } = createRequire(import.meta.url)('workerd');

/** It listens on loopback, and the worker may reach no address at all. */
const configFor = (date, flags) => `
  using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${date}",
        compatibilityFlags = ${JSON.stringify(flags)},
      )),
      (name = "internet", network = (allow = [])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

for (const [date, flags] of [
  ['2024-11-01', []],
  ['2025-10-01', ['nodejs_compat']],
  [compatibilityDate, []],
]) {
  describe(`workerd as of ${date}, with flags [${flags}]`, () => {
    let folder;
    let child;
    let port;
    let log = '';

    before(async () => {
      folder = temporaryFolder();
      const entryPoints = [join(import.meta.dirname, 'fixtures/worker.js')];
      await build({ entryPoints, bundle: true, format: 'esm', outdir: folder });
      writeFileSync(join(folder, 'config.capnp'), configFor(date, flags));
      const stdio = ['ignore', 'ignore', 'pipe', 'pipe'];
      child = spawn(workerd, ['serve', 'config.capnp', '--control-fd=3', '--verbose'], {
        cwd: folder,
        stdio,
      });
      child.stderr.on('data', (text) => {
        log += text;
      });
      for await (const line of createInterface(child.stdio[3])) {
        ({ port } = JSON.parse(line));
        if (port !== undefined) return;
      }
      assert.fail(`workerd did not start. ${log}`);
    });

    after(async () => {
      if (child?.kill('SIGKILL')) await once(child, 'exit');
      rmSync(folder, { recursive: true });
    });

    async function ask(path, body) {
      const signal = AbortSignal.timeout(20_000);
      const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: 'POST', body, signal });
      assert.equal(response.status, 200, log.slice(-600));
      return response.json();
    }

    for (const name of ['task', 'microtask', 'own', 'custom', 'limit']) {
      for (const [route, count] of [
        ['leave', 1],
        ['leave-many', 40_000],
      ]) {
        test(`${name}: a request that emits ${count} and returns costs later ones nothing`, async () => {
          for (let round = 0; round < 2; round++) {
            await ask(`${route}/${name}`);
            const heard = await ask(`wait/${name}`);
            assert.deepEqual([heard.length, heard.at(-1)], [count + 1, 'awaited']);
          }
        });
      }
    }

    test('a debounce whose timer went with its request passes the event of the next', async () => {
      await ask('leave/debounce');
      assert.equal((await ask('wait/debounce')).at(-1), 'awaited');
    });

    for (const name of ['delay', 'batch', 'rate']) {
      test(`a later request takes over the timer that a ${name} has lost`, async () => {
        await ask(`leave/${name}`);
        await ask(`leave/${name}`);
        // A timer counts as lost when it is a second late.
        await sleep(1100);
        assert.deepEqual(await ask(`wait/${name}`), ['left', 'left', 'awaited']);
      });
    }

    test('with waitUntil, an event is delivered after its request has been answered', async () => {
      await ask('wait-until/delay');
      let heard = [];
      while (heard.length === 0) heard = await ask('heard');
      assert.deepEqual(heard, ['kept']);
    });

    for (const name of ['delay', 'limit', 'batch']) {
      test(`with a scheduler for each request, handlers behind a ${name} use the I/O of their own`, async () => {
        const bodies = Array.from({ length: 20 }, (_, position) => `body ${position}`);
        assert.deepEqual(await Promise.all(bodies.map((body) => ask(`apart/${name}`, body))), bodies);
      });
    }
  });
}
