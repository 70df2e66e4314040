import { LOST } from '../core/chain';
import { checkEventName, checkOptions, checkSignal, place } from '../core/checks';
import { named } from '../core/named';
import { checkNode } from '../core/state-of';
import type { ArgsOf, ListenedName, Source } from '../core/types';
import { wireListener } from '../core/wiring';
import { Fifo } from './fifo';

type Pulled = IteratorResult<unknown[], undefined>;

/**
 * An async iterator of the arguments of each event emitted from now on. An event is unfinished until it is
 * pulled, so a slow loop holds senders back. It ends when its edge is disconnected; an abort rejects.
 *
 * @example
 * for await (const [line] of iterate(log, 'line')) await store(line);
 */
export function iterate<Events, Name extends ListenedName<Events>>(
  node: Source<Events>,
  event: Name,
  options?: { signal?: AbortSignal | undefined },
): AsyncIterableIterator<ArgsOf<Events, Name>>;
export function iterate(
  node: Source,
  event: unknown,
  options: { signal?: AbortSignal | undefined } = {},
): AsyncIterableIterator<unknown[]> {
  const state = checkNode('iterate', node);
  const name = checkEventName(state, event);
  checkOptions(place(state, name), options, ['signal']);
  const { signal } = options;
  checkSignal(place(state, name), signal);

  // One of the two is always empty.
  const items = new Fifo<{ args: unknown[]; finish(outcome: unknown): void }>();
  const pulls = new Fifo<(pulled: Pulled | Promise<Pulled>) => void>();
  let owesAbort = signal?.aborted === true;

  function listener(...args: unknown[]): Promise<unknown> | undefined {
    const pull = pulls.shift();
    if (pull === undefined) return new Promise((finish) => items.push({ args, finish }));
    pull({ done: false, value: args });
    return undefined;
  }

  /** An abort rejects one pull, and those after it find the iterator done. */
  async function end(): Promise<Pulled> {
    if (!owesAbort) return { done: true, value: undefined };
    owesAbort = false;
    throw signal?.reason;
  }

  function stop(): Promise<Pulled> {
    edge.disconnect();
    owesAbort = false;
    return end();
  }

  const [edge] = wireListener(state, [name], [named('iterate', listener)], { signal });
  edge.onRelease(() => {
    owesAbort = signal?.aborted === true;
    for (const item of items.take()) item.finish(LOST);
    for (const pull of pulls.take()) pull(end());
  });

  return {
    next(): Promise<Pulled> {
      const item = items.shift();
      if (item === undefined) return edge.connected ? new Promise((pull) => pulls.push(pull)) : end();
      item.finish(undefined);
      return Promise.resolve({ done: false, value: item.args });
    },
    return: stop,
    // A Node stream calls this when it is destroyed with an error.
    throw: (error: unknown) => stop().then(() => Promise.reject(error)),
    [Symbol.asyncIterator](): AsyncIterableIterator<unknown[]> {
      return this;
    },
  };
}
