import { Worker } from 'node:worker_threads';
import { expect, it, onTestFinished } from 'vitest';
import { bridge, idle, invoke, Node } from '../../src/index';
import { failures, range, record, until } from './helpers.js';

const NAMES = { send: ['job', 'stall', 'crash', 'quit'], receive: ['result'] };

function start() {
  const worker = new Worker(new URL('./fixtures/worker.mjs', import.meta.url));
  onTestFinished(() => worker.terminate());
  return { worker, node: new Node(), exited: new Promise((resolve) => worker.on('exit', resolve)) };
}

it('delivers in order what was emitted before the worker started, and lets it exit when it closes', async () => {
  const { worker, node, exited } = start();
  const results = record(node, 'result');
  bridge(node, worker, NAMES);
  for (const number of range(1000)) node.emit('job', number);
  node.emit('quit');
  expect(await exited).toBe(0);
  await idle(node);
  expect(results.flat()).toEqual(range(1000).map((number) => number * 2));
});

it('fails exactly the events that a terminated worker had not received', async () => {
  const { worker, node } = start();
  const failed = failures(node);
  const link = bridge(node, worker, NAMES);
  await Promise.all(range(4).map((number) => invoke(node, 'stall', number)));
  for (const number of [4, 5, 6]) node.emit('stall', number);
  await worker.terminate();
  await idle(node);
  await link.close();
  expect(failed).toMatchObject([4, 5, 6].map((number) => ({ code: 'ERR_CLOSED', args: [number] })));
});

it('fails later events when the worker crashes, and says that it ended', async () => {
  const { worker, node, exited } = start();
  const crashes = record(worker, 'error');
  const failed = failures(node);
  bridge(node, worker, NAMES);
  node.emit('crash');
  await exited;
  node.emit('job', 1);
  await until(() => failed.length > 0);
  expect(crashes[0][0].message).toBe('the worker crashed');
  expect(failed).toMatchObject([{ code: 'ERR_CLOSED', event: 'job' }]);
  expect(failed[0].error.message).toContain('the worker has ended with exit code 1');
  expect(failed[0].error.message).not.toContain('idle');
});

it('fails events for a worker that had ended before the bridge was made', async () => {
  const { worker, node } = start();
  await worker.terminate();
  bridge(node, worker, NAMES);
  await expect(invoke(node, 'job', 1)).rejects.toMatchObject({
    code: 'ERR_CLOSED',
    message: expect.stringContaining('the worker has ended'),
  });
});

it('leaves a crash to the listeners that the worker has', () => {
  const { worker, node } = start();
  bridge(node, worker, NAMES);
  expect(worker.listenerCount('error')).toBe(0);
});
