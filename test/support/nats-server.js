import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from './chromium.js';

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
  // To the server, -1 means any free port.
  let port = -1;
  let child;
  const kill = () => child?.kill('SIGKILL');

  async function start() {
    const flags = ['-c', configFile, '-a', '127.0.0.1', '-p', String(port)];
    if (jetStream) flags.push('-js', '-sd', store);
    child = spawn(program, flags, { stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    await new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('exit', () => reject(new Error(`nats-server did not start:\n${log}`)));
      child.stderr.on('data', (text) => {
        log += text;
        if (log.includes('Server is ready')) resolve();
      });
    });
    port = Number(/client connections on 127\.0\.0\.1:(\d+)/.exec(log)[1]);
  }

  async function stop(signal = 'SIGINT') {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    await once(child, 'exit');
  }

  const wipe = () => rmSync(store, { recursive: true, force: true });

  async function remove() {
    process.off('exit', kill);
    await stop('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  }

  process.on('exit', kill);
  await start();
  const signal = (name) => child.kill(name);
  return { address: `127.0.0.1:${port}`, start, stop, signal, wipe, remove };
}
