import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '@nats-io/transport-node';
import { findProgram } from './chromium.js';

const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
});

const takenPorts = new Set();
/** Each test worker has a thousand ports of its own, since another's looks free until its server listens. */
const FIRST_PORT = 11_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 20) * 1000;

/** It is below those that the system hands out, so that it stays free while its server is stopped. */
async function freePort() {
  for (;;) {
    const port = FIRST_PORT + Math.floor(Math.random() * 1000);
    if (takenPorts.has(port)) continue;
    takenPorts.add(port);
    const listener = createServer().listen(port, '127.0.0.1');
    const isFree = await once(listener, 'listening').then(
      () => true,
      () => false,
    );
    await new Promise((resolve) => listener.close(resolve));
    if (isFree) return port;
  }
}

/**
 * Starts the system's nats-server on a free loopback port, with a store of its own. `config` is the text of
 * a configuration file. `stop` and `start` keep the port and the store, and `remove` ends it for good.
 */
export async function startNatsServer({ jetStream = true, config = '' } = {}) {
  const program = findProgram('NATS_SERVER', 'nats-server');
  const folder = mkdtempSync(join(tmpdir(), 'tickwire-nats-'));
  const configFile = join(folder, 'server.conf');
  const store = join(folder, 'store');
  writeFileSync(configFile, `${config}\n`);
  const port = await freePort();
  let child;

  async function start() {
    const flags = ['-c', configFile, '-a', '127.0.0.1', '-p', String(port)];
    if (jetStream) flags.push('-js', '-sd', store);
    child = spawn(program, flags, { stdio: ['ignore', 'ignore', 'pipe'] });
    children.add(child);
    let log = '';
    await new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('exit', () => reject(new Error(`nats-server did not start:\n${log}`)));
      child.stderr.on('data', (text) => {
        log += text;
        if (log.includes('Server is ready')) resolve();
      });
    });
  }

  async function stop(signal = 'SIGINT') {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, 'exit');
    children.delete(child);
  }

  const wipe = () => rmSync(store, { recursive: true, force: true });

  async function remove() {
    await stop('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  }

  /** A signal takes a moment on a busy machine, in which the server would still answer. */
  async function freeze() {
    child.kill('SIGSTOP');
    const tasks = `/proc/${child.pid}/task`;
    if (!existsSync(tasks)) return sleep(200);
    const isStopped = (id) => readFileSync(join(tasks, id, 'stat'), 'utf8').includes(') T ');
    while (!readdirSync(tasks).every(isStopped)) await sleep(1);
  }

  await start();
  const signal = (name) => child.kill(name);
  return { address: `127.0.0.1:${port}`, start, stop, signal, freeze, wipe, remove };
}

/** Resolves when JetStream has a leader that can place a stream on `size` servers. */
async function untilFormed(address, size) {
  const connection = await connect({ servers: address });
  const ask = (api, body) =>
    connection.request(`$JS.API.STREAM.${api}.formed`, JSON.stringify(body)).then(
      (reply) => reply.json(),
      (error) => ({ error }),
    );
  const deadline = Date.now() + 30_000;
  try {
    for (const [api, body] of [['CREATE', { name: 'formed', num_replicas: size }], ['DELETE']]) {
      for (;;) {
        const { error } = await ask(api, body);
        // A deletion whose answer was late finds nothing when it is repeated.
        if (error === undefined || (api === 'DELETE' && error.code === 404)) break;
        if (Date.now() > deadline) throw new Error('The cluster did not form.', { cause: error });
        await sleep(200);
      }
    }
  } finally {
    await connection.close();
  }
}

/**
 * Starts servers that form one JetStream cluster. Each has its `name`, as JetStream reports it. On a busy machine,
 * servers that start together now and then never count each other, and are replaced.
 */
export async function startNatsCluster({ size = 3, config = '', tries = 4 } = {}) {
  const ports = await Promise.all(Array.from({ length: size }, freePort));
  const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join(', ');
  const starts = await Promise.allSettled(
    ports.map(async (port, position) => {
      const name = `server-${position}`;
      const cluster = `cluster { name: tests, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
      return { name, ...(await startNatsServer({ config: `server_name: ${name}\n${cluster}\n${config}` })) };
    }),
  );
  const servers = starts.flatMap(({ value }) => value ?? []);
  const remove = () => Promise.all(servers.map((server) => server.remove()));
  try {
    for (const { reason } of starts) if (reason) throw reason;
    await untilFormed(servers[0].address, size);
  } catch (error) {
    await remove();
    if (tries === 1) throw error;
    return startNatsCluster({ size, config, tries: tries - 1 });
  }
  return { servers, address: servers.map(({ address }) => address), remove };
}

/** Starts a hub with the JetStream domain `hub`, and its leaf node, whose JetStream, if any, has the domain `leaf`. */
export async function startHubAndLeaf({ leafHasJetStream = true } = {}) {
  const link = `127.0.0.1:${await freePort()}`;
  const hub = await startNatsServer({ config: `jetstream { domain: hub }\nleafnodes { listen: "${link}" }` });
  const leaf = await startNatsServer({
    jetStream: leafHasJetStream,
    config: `${leafHasJetStream ? 'jetstream { domain: leaf }' : ''}\nleafnodes { remotes: [{ url: "nats://${link}" }] }`,
  });
  return { hub, leaf, remove: () => Promise.all([hub.remove(), leaf.remove()]) };
}
