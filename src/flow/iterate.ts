import { checkEventName, checkOptions, checkSignal, place } from '../base/checks';
import { Fifo } from '../base/fifo';
import { Waitlist } from '../base/waitlist';
import {
  type ArgsOf,
  checkNode,
  contextAt,
  finished,
  HOLD,
  Hold,
  type ListenedName,
  type Outlet,
  resumer,
  type Source,
  type Step,
  takeSettings,
  wireHolding,
} from '../core/index';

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
  const items = new Waitlist<Hold>();
  const pulls = new Fifo<(pulled: Pulled | Promise<Pulled>) => void>();
  let owesAbort = signal?.aborted === true;

  function handle(...args: unknown[]): unknown {
    const pull = pulls.shift();
    if (pull === undefined) return HOLD;
    pull({ done: false, value: args });
    return undefined;
  }

  function take(above: Outlet, step: Step, args: unknown[]): void {
    const item = new Hold(above, step, args, contextAt(above));
    items.push(item);
    item.keep();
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

  const own = { name: 'iterate', handle, take, forget: (item: Hold) => items.remove(item) };
  const edge = wireHolding(state, name, own, [], takeSettings(state, name, [{ signal }]));
  edge.onDisconnect(() => {
    // Nobody reads any more, so an 'error' that is still queued must not be left here.
    edge.isSpent = true;
    owesAbort = signal?.aborted === true;
    for (const pull of pulls.take()) pull(end());
  });

  return {
    next(): Promise<Pulled> {
      const item = items.shift();
      if (item === undefined) return edge.connected ? new Promise((pull) => pulls.push(pull)) : end();
      item.commit();
      item.release(finished);
      // The list may be shared with other edges, and the reader may change its own.
      return resumer().paced({ done: false, value: [...item.args] });
    },
    return: stop,
    // A Node stream calls this when it is destroyed with an error.
    throw: (error: unknown) => stop().then(() => Promise.reject(error)),
    [Symbol.asyncIterator](): AsyncIterableIterator<unknown[]> {
      return this;
    },
  };
}
