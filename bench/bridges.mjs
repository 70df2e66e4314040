// Events per second through each bridge, beside the bare transport. It needs nats-server, and starts its own.
// A round is timed from the first send until another thread has handled the last event, all in order.
import { once } from 'node:events';
import { cpus } from 'node:os';
import { Worker } from 'node:worker_threads';
import { jetstream } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { bridge, idle, Node } from 'tickwire';
import { bridgeNats } from 'tickwire/nats';
import { startNatsServer } from '../test/support/nats-server.js';

const ROUNDS = 7;
/** Every sender lets the event loop turn after this many events, as a program with real input would. */
const BURST = 1000;
/** As many as a durable bridge has on their way. */
const STORES_AT_ONCE = 256;

const reading = (id) => ({ id, sensor: 'boiler', celsius: 20.5 });

/** Events that share nothing, and the two ways to share something, which the receiving bridge must undo. */
const sensor = { name: 'boiler' };
const PAYLOADS = {
  separate: reading,
  shared: (id) => ({ id, sensor, celsius: 20.5 }),
  pooled: (id) => ({ id, sensor: Buffer.from('boiler'), celsius: 20.5 }),
};

async function inBursts(events, sendOne, payload = reading) {
  for (let id = 0; id < events; id++) {
    sendOne(payload(id));
    if (id % BURST === BURST - 1) await new Promise(setImmediate);
  }
}

async function emitAll(node, events, payload) {
  await inBursts(events, (value) => node.emit('reading', value), payload);
  await idle(node);
}

async function throughNats(connection, options) {
  const node = new Node();
  await bridgeNats(node, connection, { ...options, send: ['reading'] });
  return (events) => emitAll(node, events);
}

/** Each sets up the near end, and returns the function that sends one round. */
const senders = {
  postMessage({ port, payload }) {
    return (events) => inBursts(events, (value) => port.postMessage(['reading', value]), payload);
  },
  bridge({ port, payload }) {
    const node = new Node();
    bridge(node, port, { send: ['reading'] });
    return (events) => emitAll(node, events, payload);
  },
  /** Its far end does not look for shared objects, so the difference is what looking costs. */
  oldBridge: (options) => senders.bridge(options),
  client({ connection, subject }) {
    const whole = `${subject}.reading`;
    return async (events) => {
      await inBursts(events, (value) => connection.publish(whole, JSON.stringify([value])));
      await connection.flush();
    };
  },
  plain: ({ connection, subject }) => throughNats(connection, { subject }),
  jetStream({ connection, subject }) {
    const client = jetstream(connection);
    let messages = 0;
    return (events) => {
      let id = 0;
      const storeEach = async () => {
        while (id < events) {
          await client.publish(`${subject}.reading`, JSON.stringify([reading(id++)]), {
            msgID: `${++messages}`,
          });
        }
      };
      return Promise.all(Array.from({ length: STORES_AT_ONCE }, storeEach));
    };
  },
  durable: ({ connection, subject }) => throughNats(connection, { subject, durable: 'bench' }),
};

async function prepare(kind, events, servers, payload) {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL('./bridges/receiver.mjs', import.meta.url), {
    workerData: { kind, events, servers, subject: kind, port: port2 },
    transferList: [port2],
  });
  await once(worker, 'message');
  const connection = await connect({ servers });
  const sendRound = await senders[kind]({ port: port1, connection, subject: kind, payload });
  const rates = [];
  return {
    async round() {
      const start = performance.now();
      const [[handled]] = await Promise.all([once(worker, 'message'), sendRound(events)]);
      rates.push((handled / (performance.now() - start)) * 1000);
    },
    // The first round only warms up.
    median: () => rates.slice(1).sort((a, b) => a - b)[ROUNDS >> 1],
    end: () => Promise.all([worker.terminate(), connection.close()]),
  };
}

const COMPARISONS = [
  ['Port', 'bridge', 'one `postMessage` per event', 'postMessage', 100_000],
  ['Port', 'bridge', 'a receiver of 1.0, which lets events share', 'oldBridge', 100_000],
  [
    'Port, one object in every event',
    'bridge',
    'one `postMessage` per event',
    'postMessage',
    50_000,
    'shared',
  ],
  [
    'Port, a small Buffer in every event',
    'bridge',
    'one `postMessage` per event',
    'postMessage',
    20_000,
    'pooled',
  ],
  ['NATS, plain', 'plain', 'the NATS client', 'client', 100_000],
  ['NATS, durable', 'durable', 'the JetStream client', 'jetStream', 5000],
];

const server = await startNatsServer();
try {
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}. Medians of ${ROUNDS} rounds.\n`,
  );
  console.log('| Bridge | Events/s | Beside | Events/s | Ratio |\n|---|--:|---|--:|--:|');
  for (const [title, kind, bareTitle, bareKind, events, payload = 'separate'] of COMPARISONS) {
    const cases = [
      await prepare(kind, events, server.address, PAYLOADS[payload]),
      await prepare(bareKind, events, server.address, PAYLOADS[payload]),
    ];
    // They take turns, so that a change in the machine's load meets both.
    for (let round = 0; round <= ROUNDS; round++) for (const each of cases) await each.round();
    const [rate, bareRate] = cases.map((each) => each.median());
    const show = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');
    const ratio = (rate / bareRate).toFixed(2);
    console.log(`| ${title} | ${show(rate)} | ${bareTitle} | ${show(bareRate)} | ${ratio} |`);
    for (const each of cases) await each.end();
  }
} finally {
  await server.remove();
}
