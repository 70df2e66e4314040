import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { ownServer } from './nats-helpers.js';
import { runExample, TAKINGS } from './run-example.js';

it('runs the example’s graph over NATS', async () => {
  const { address } = await ownServer({ jetStream: false });
  expect(await runExample('--nats', address)).toEqual(TAKINGS);
});

/** A project that has Tickwire and the client, and no other NATS package. */
function createProject() {
  const project = mkdtempSync(join(tmpdir(), 'tickwire-project-'));
  onTestFinished(() => rmSync(project, { recursive: true, force: true }));
  const copy = (from, to) =>
    cpSync(new URL(`../../${from}`, import.meta.url), join(project, 'node_modules', to), { recursive: true });
  for (const name of ['dist', 'package.json']) copy(name, `tickwire/${name}`);
  for (const name of ['transport-node', 'nats-core', 'nkeys', 'nuid']) {
    copy(`node_modules/@nats-io/${name}`, `@nats-io/${name}`);
  }
  copy('node_modules/tweetnacl', 'tweetnacl');
  return project;
}

it.each([
  ['mjs', (names, from) => `import { ${names} } from '${from}';`],
  ['cjs', (names, from) => `const { ${names} } = require('${from}');`],
])(
  'works in each mode from an .%s file with only the client installed, and lets it exit',
  async (extension, load) => {
    const { address } = await ownServer();
    const file = join(createProject(), `main.${extension}`);
    writeFileSync(
      file,
      `${load('connect', '@nats-io/transport-node')}
    ${load('idle, Node, waitFor', 'tickwire')}
    ${load('bridgeNats', 'tickwire/nats')}
    connect({ servers: '${address}' }).then(async (connection) => {
      for (const mode of [{}, { queue: 'q' }, { durable: 'd' }]) {
        const [sender, receiver] = [new Node(), new Node()];
        const arrival = waitFor(receiver, 'order');
        const ends = [
          await bridgeNats(receiver, connection, { subject: 'shop', receive: ['order'], ...mode }),
          await bridgeNats(sender, connection, { subject: 'shop', send: ['order'], ...mode }),
        ];
        sender.emit('order', Object.keys(mode)[0] ?? 'plain');
        console.log(...(await arrival));
        await idle();
        for (const end of ends) await end.close();
      }
      await connection.close();
    });`,
    );
    const output = await promisify(execFile)(process.execPath, [file], { timeout: 50_000 });
    expect(output).toEqual({ stdout: 'plain\nqueue\ndurable\n', stderr: '' });
  },
);
