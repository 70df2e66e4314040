import { expect, test } from 'vitest';
import { spawnProgram } from '../support/own-process.js';

/** Leaves a send waiting on a full node, and then does as `input` says. */
async function stall({ Node, createScheduler, feed, forward, pause, send }, log, { kind, ending }) {
  (() => {
    const scheduler = kind === 'manual' ? createScheduler({ schedule() {} }) : 'task';
    const node = new Node({ label: 'frontier', capacity: 1, scheduler });
    node.on('page', () => new Promise((resolve) => kind === 'slow' && setTimeout(resolve, 5))).emit('page');
    if (kind === 'paused') pause(node);
    if (kind === 'feed') feed(node, 'page', [1]);
    else if (kind === 'forward') forward(new Node(), 'page', node).source.emit('page');
    else if (kind !== 'no sender') send(node, 'page');
  })();
  await new Promise((resolve) => setTimeout(resolve, 20));
  process.on('warning', ({ code }) => log(code));
  if (ending === 'exit') process.exit();
  if (ending === 'throw') throw new Error('crash');
  if (ending === 'code') process.exitCode = 7;
  if (ending === 'collected') globalThis.gc();
  if (ending === 'await') await new Promise(() => {});
  if (ending === 'exit at the end') process.once('beforeExit', () => process.exit());
  if (ending === 'exit after more work') process.once('beforeExit', () => setTimeout(process.exit, 5));
  if (ending === 'more work') process.once('beforeExit', () => setTimeout(() => {}, 5));
}

const run = (kind, ending) => spawnProgram(stall, { input: { kind, ending }, flags: ['--expose-gc'] });

test.each([
  ['send', 'nothing', 0],
  ['feed', 'nothing', 0],
  ['forward', 'nothing', 0],
  ['send', 'code', 7],
  ['send', 'await', 13],
  ['send', 'collected', 0],
  ['send', 'more work', 0],
])('a waiting %s, and then %s, gives one warning and exit code %i', (kind, ending, code) => {
  const { status, stderr, logged } = run(kind, ending);
  expect([status, logged]).toEqual([code, ['ERR_STALLED']]);
  expect(stderr.match(/\[ERR_STALLED\].*/g)).toEqual([expect.stringContaining('room in "frontier".')]);
});

test.each([
  ['slow', 'nothing'],
  ['no sender', 'nothing'],
  ['paused', 'nothing'],
  ['paused', 'collected'],
  ['manual', 'nothing'],
  ['send', 'exit'],
  ['send', 'throw'],
  ['send', 'exit at the end'],
  ['send', 'exit after more work'],
])('%s, and then %s, gives none', (kind, ending) => {
  const { status, stderr, logged } = run(kind, ending);
  expect([status, logged, stderr.includes('[ERR_STALLED]')]).toEqual([ending === 'throw' ? 1 : 0, [], false]);
});
