import { expect, it } from 'vitest';
import { runExample, TAKINGS } from './run-example.js';

it('runs the graph in one thread', async () => {
  expect(await runExample()).toEqual(TAKINGS);
});

it('runs the graph on workers', async () => {
  expect(await runExample('--workers')).toEqual(TAKINGS);
});

it.each(['--nats', '--nats='])('refuses %s with no address', async (flag) => {
  await expect(runExample(flag)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--nats'),
  });
});
