// A sender or a receiver of ../bridges-soak.mjs. It notes each event that it has finished, with the time, in a file.
import { openSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '@nats-io/transport-node';
import { invoke, Node } from 'tickwire';
import { bridgeNats } from 'tickwire/nats';

const { servers, file, first, count, perSecond } = JSON.parse(process.argv[2]);
/** A sender pauses with this many unstored, as a source that heeds pressure would. */
const MOST_UNSTORED = 500;
const BURST_MS = 20;

process.on('disconnect', () => process.exit());
const log = openSync(file, 'a');
const note = (id) => void writeSync(log, `${id} ${Date.now()}\n`);
const fail = (error) => process.send({ failure: String(error) });

const connection = await connect({
  servers,
  reconnectTimeWait: 250,
  maxReconnectAttempts: -1,
  waitOnFirstConnect: true,
});
const route = { subject: 'soak', durable: 'soak' };

async function send() {
  const node = new Node().on('error', fail);
  await bridgeNats(node, connection, { ...route, send: ['item'] });
  process.send({ isReady: true });
  let [sent, finished] = [0, 0];
  while (finished < count) {
    const end = Math.min(sent + (perSecond * BURST_MS) / 1000, finished + MOST_UNSTORED, count);
    while (sent < end) {
      const id = first + sent++;
      invoke(node, 'item', id)
        .then(() => note(id), fail)
        .then(() => finished++);
    }
    await sleep(BURST_MS);
  }
  process.send({ isDone: true });
}

async function receive() {
  const node = new Node({ capacity: 100 }).on('error', fail).on('item', async (id) => {
    await sleep(5);
    note(id);
  });
  await bridgeNats(node, connection, { ...route, receive: ['item'] });
  process.send({ isReady: true });
}

await (count === undefined ? receive() : send());
