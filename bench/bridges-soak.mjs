// Shows that durable events outlive servers and receivers. Two processes send and three receive, on a cluster of
// three, while a server and a receiver are killed and restarted in turn. It needs nats-server, and starts its own.
//
//   node bench/bridges-soak.mjs [events]      100,000 by default

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { startNatsCluster } from '../test/support/nats-server.js';

const EVENTS = Number(process.argv[2] ?? 100_000);
if (!(Number.isInteger(EVENTS / 2) && EVENTS > 0)) throw new Error('Give an even number of events.');
/** For each sender. Slow enough that every server and receiver has several turns. */
const PER_SECOND = 500;
/** Longer than an election, so that the other two must go on alone. */
const DOWN_MS = 10_000;
const UP_MS = 3000;
/** With no new event for this long, those that are missing are lost. */
const QUIET_MS = 60_000;
const [STREAM, CONSUMER] = ['tickwire--soak', 'soak--soak-item'];

const folder = mkdtempSync(join(tmpdir(), 'tickwire-soak-'));
const cluster = await startNatsCluster();
const connection = await connect({ servers: cluster.address, maxReconnectAttempts: -1 });
const manager = await jetstreamManager(connection, { checkAPI: false, timeout: 2000 });
const children = [];
const failures = [];
let sendersDone = 0;

async function start(name, options) {
  const settings = JSON.stringify({ servers: cluster.address, file: join(folder, name), ...options });
  const child = fork(new URL('./bridges/soak-process.mjs', import.meta.url), [settings]);
  children.push(child);
  child.on('message', ({ failure, isDone }) => {
    if (failure) failures.push(`${name}: ${failure}`);
    if (isDone) sendersDone++;
  });
  child.on('exit', (code) => child.killed || failures.push(`${name} ended with ${code}`));
  await Promise.race([once(child, 'message'), once(child, 'exit')]);
  return child;
}

/** Each line that these processes have noted, as `[id, time]`. */
const read = (names) =>
  names.flatMap((name) =>
    readFileSync(join(folder, name), 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split(' ').map(Number)),
  );

function longestPause(notes) {
  const times = notes.map(([, time]) => time).sort((a, b) => a - b);
  const ms = times.reduce((longest, time, at) => Math.max(longest, time - (times[at - 1] ?? time)), 0);
  return `${(ms / 1000).toFixed(1)} s`;
}

/** To kill the next server any sooner would take away two copies of three. */
async function untilCaughtUp() {
  const isWhole = ({ cluster: { leader, replicas } }) =>
    leader && replicas.length === 2 && replicas.every(({ current }) => current);
  let infos;
  for (const deadline = Date.now() + QUIET_MS; Date.now() < deadline; await sleep(500)) {
    const asked = [manager.streams.info(STREAM), manager.consumers.info(STREAM, CONSUMER)];
    infos = await Promise.all(asked).catch(() => undefined);
    // Once all is sent, no further server is killed.
    if (infos?.every(isWhole) || sendersDone === 2) return;
  }
  failures.push(`a server did not catch up: ${JSON.stringify(infos?.map(({ cluster }) => cluster))}`);
}

try {
  const receiverNames = ['receiver-0', 'receiver-1', 'receiver-2'];
  const senderNames = ['sender-0', 'sender-1'];
  const receivers = await Promise.all(receiverNames.map((name) => start(name)));
  const count = EVENTS / 2;
  await Promise.all(
    senderNames.map((name, at) => start(name, { first: at * count, count, perSecond: PER_SECOND })),
  );

  let turns = 0;
  for (await sleep(UP_MS); sendersDone < 2 && failures.length === 0; turns++) {
    const at = turns % 3;
    await cluster.servers[at].stop('SIGKILL');
    await sleep(DOWN_MS);
    await cluster.servers[at].start();
    await untilCaughtUp();
    receivers[at].kill('SIGKILL');
    await once(receivers[at], 'exit');
    receivers[at] = await start(receiverNames[at]);
    await sleep(UP_MS);
  }

  // Repeats can still come when every event has, so this waits for the last acknowledgement too.
  const distinct = () => new Set(read(receiverNames).map(([id]) => id)).size;
  for (let [known, since] = [0, Date.now()]; Date.now() - since < QUIET_MS; await sleep(1000)) {
    const size = distinct();
    if (size > known) [known, since] = [size, Date.now()];
    const info = await manager.consumers.info(STREAM, CONSUMER).catch(() => undefined);
    if (size === EVENTS && info?.num_ack_pending === 0) break;
  }

  const handled = read(receiverNames);
  const lost = EVENTS - distinct();
  console.table({
    'nats-server': connection.info.version,
    events: EVENTS,
    'servers killed': turns,
    'receivers killed': turns,
    lost,
    failures: failures.length,
    repeats: handled.length - distinct(),
    'longest pause in storing': longestPause(read(senderNames)),
    'longest pause in handling': longestPause(handled),
  });
  for (const failure of failures.slice(0, 10)) console.error(failure);
  if (lost > 0 || failures.length > 0) process.exitCode = 1;
} finally {
  for (const child of children) child.kill('SIGKILL');
  await connection.close();
  await cluster.remove();
  rmSync(folder, { recursive: true, force: true });
}
