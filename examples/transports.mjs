// One graph, run in three ways:
//
//   node examples/transports.mjs                     all in this thread
//   node examples/transports.mjs --workers           each stage on a worker thread
//   node examples/transports.mjs --nats HOST:PORT    each stage in a process, through your NATS server
//
// The last needs `npm install @nats-io/transport-node`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { bridge, feed, forward, idle, Node, waitFor } from 'tickwire';
import { stages } from './transports-stages.mjs';

const ORDERS = 3000;
const thisFile = new URL(import.meta.url);
const { values: flags } = parseArgs({
  options: {
    workers: { type: 'boolean' },
    nats: { type: 'string' },
    // Given to the child processes.
    stage: { type: 'string' },
    subject: { type: 'string', default: `transports.${process.pid}` },
  },
});
if (flags.nats === '' || (flags.nats && flags.workers)) {
  throw new Error('Give either --workers, or --nats with the address of your server.');
}

// Each of these puts the stages between the shop and the till, and returns the function that ends them.

function inThisThread(shop, till) {
  const parser = stages.parser.create();
  const pricer = stages.pricer.create();
  forward(shop, 'line', parser);
  forward(parser, 'order', pricer);
  forward(pricer, 'priced', till);
  return () => {};
}

function onWorkers(shop, till) {
  let channel = new MessageChannel();
  bridge(shop, channel.port1, { send: ['line'] });
  const workers = Object.keys(stages).map((name) => {
    const input = channel.port2;
    channel = new MessageChannel();
    const output = channel.port1;
    return new Worker(thisFile, { workerData: { name, input, output }, transferList: [input, output] });
  });
  bridge(till, channel.port2, { receive: ['priced'] });
  return () => Promise.all(workers.map((worker) => worker.terminate()));
}

async function overNats(shop, till) {
  const leavers = [await joinNats(shop, { send: ['line'] }), await joinNats(till, { receive: ['priced'] })];
  const children = Object.keys(stages).map((name) =>
    fork(thisFile, ['--nats', flags.nats, '--subject', flags.subject, '--stage', name]),
  );
  // Plain NATS keeps nothing for a receiver that has yet to subscribe.
  await Promise.all(children.map((child) => once(child, 'message')));
  return () => {
    for (const child of children) child.disconnect();
    return Promise.all(leavers.map((leave) => leave()));
  };
}

async function joinNats(node, { send, receive }) {
  const { connect } = await import('@nats-io/transport-node');
  const { bridgeNats } = await import('tickwire/nats');
  const connection = await connect({ servers: flags.nats });
  const end = await bridgeNats(node, connection, { subject: flags.subject, send, receive });
  return async () => {
    await idle(node);
    await end.close();
    await connection.close();
  };
}

function* lines() {
  yield '# item,count';
  for (let n = 0; n < ORDERS; n++) yield `${['apple', 'bread', 'cheese'][n % 3]},${1 + (n % 4)}`;
}

async function runShop() {
  const shop = new Node({ label: 'shop', capacity: 100 });
  const till = new Node({ label: 'till' });
  const takings = new Map();
  let orders = 0;
  till.on('priced', (item, cents) => {
    takings.set(item, (takings.get(item) ?? 0) + cents);
    orders++;
  });

  const place = flags.nats ? overNats : flags.workers ? onWorkers : inThisThread;
  const end = await place(shop, till);
  const allPriced = waitFor(till, 'priced', { filter: () => orders === ORDERS });
  await feed(shop, 'line', lines());
  await allPriced;
  await idle(shop);
  await end();
  for (const [item, cents] of takings) console.log(`${item}: ${(cents / 100).toFixed(2)}`);
}

if (!isMainThread) {
  const { name, input, output } = workerData;
  const node = stages[name].create();
  bridge(node, input, { receive: stages[name].receive });
  bridge(node, output, { send: stages[name].send });
} else if (flags.stage && flags.nats) {
  const stage = stages[flags.stage];
  process.once('disconnect', await joinNats(stage.create(), stage));
  process.send('ready');
} else await runShop();
