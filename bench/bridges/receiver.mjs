// The far end of each case in ../bridges.mjs, on a thread of its own. It checks every event that it is given.
import { parentPort, workerData } from 'node:worker_threads';
import { connect } from '@nats-io/transport-node';
import { bridge, Node } from 'tickwire';
import { bridgeNats } from 'tickwire/nats';

const { kind, port, servers, subject, events } = workerData;
let count = 0;

function handle(reading) {
  if (reading.id !== count) throw new Error(`${kind}: expected event ${count}, but got ${reading.id}`);
  if (++count < events) return;
  parentPort.postMessage(count);
  count = 0;
}

const node = new Node().on('reading', handle);
const decoder = new TextDecoder();

const listeners = {
  postMessage: () => port.on('message', ([, reading]) => handle(reading)),
  bridge: () => bridge(node, port, { receive: ['reading'] }),
  async oldBridge() {
    const old = (await import('../../test/bridges/release-1.0.js')).loadRelease();
    old.bridge(new old.Node().on('reading', handle), port, { receive: ['reading'] });
  },
  async client() {
    const connection = await connect({ servers });
    connection.subscribe(`${subject}.reading`, {
      callback: (_, { data }) => handle(...JSON.parse(decoder.decode(data))),
    });
    await connection.flush();
  },
  plain: async () => bridgeNats(node, await connect({ servers }), { subject, receive: ['reading'] }),
  async jetStream() {
    const { jetstreamManager } = await import('@nats-io/jetstream');
    const manager = await jetstreamManager(await connect({ servers }));
    await manager.streams.add({ name: subject, subjects: [`${subject}.>`] });
    const config = { durable_name: 'bench', ack_policy: 'explicit', max_ack_pending: 10_000 };
    await manager.consumers.add(subject, config);
    const consumer = await manager.jetstream().consumers.get(subject, 'bench');
    const callback = (message) => {
      handle(...message.json());
      message.ack();
    };
    await consumer.consume({ max_messages: 1024, callback });
  },
  durable: async () =>
    bridgeNats(node, await connect({ servers }), { subject, receive: ['reading'], durable: 'bench' }),
};

await listeners[kind]();
parentPort.postMessage('ready');
