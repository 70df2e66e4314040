import { checkEventName, checkOptions, checkSignal, place } from '../base/checks';
import { Fifo } from '../base/fifo';
import { Waitlist } from '../base/waitlist';
import {
  type ArgsOf,
  checkNode,
  contextAt,
  dropAt,
  finished,
  handlerEnded,
  Hold,
  HOLD,
  isOlder,
  keepRemovable,
  type ListenedName,
  type Outlet,
  resumer,
  type Source,
  type Step,
  takeSettings,
  wireHolding,
} from '../core/index';
import { type Ending, passOver, readNames, wireEndings } from './endings';

type IterateOptions<Name> = {
  signal?: AbortSignal | undefined;
  /** Events that end the iterator, after the items that were emitted before them. */
  close?: readonly Name[] | undefined;
  /** Events that reject it with their first argument, after those items. */
  rejectOn?: readonly Name[] | undefined;
};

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
  options?: IterateOptions<NoInfer<ListenedName<Events>>>,
): AsyncIterableIterator<ArgsOf<Events, Name>>;
export function iterate(
  node: Source,
  event: unknown,
  options: IterateOptions<PropertyKey> = {},
): AsyncIterableIterator<unknown[]> {
  const state = checkNode('iterate', node);
  const name = checkEventName(state, event);
  checkOptions(place(state, name), options, ['signal', 'close', 'rejectOn']);
  const { signal } = options;
  checkSignal(place(state, name), signal);
  const [close, rejectOn] = [options.close, options.rejectOn].map((names) => readNames(state, names));

  // One of the two is always empty.
  const items = new Waitlist<Hold>();
  const pulls = new Fifo<(pulled: Pulled | Promise<Pulled>) => void>();
  let owesAbort = signal?.aborted === true;
  let rejection: Ending | undefined;
  let isEnding = false;

  /** Once an ending has come only older events count, and only `take` knows an event's age. */
  function handle(...args: unknown[]): unknown {
    return endings.waiting === undefined ? give(args) : HOLD;
  }

  function give(args: unknown[]): unknown {
    const pull = pulls.shift();
    if (pull === undefined) return HOLD;
    pull({ done: false, value: args });
    return undefined;
  }

  function take(above: Outlet, step: Step, args: unknown[]): void {
    if (endings.waiting !== undefined) {
      if (!isOlder(above.delivery, endings.waiting)) return dropAt(above, edge);
      if (give(args) !== HOLD) return handlerEnded(above, step, args, false, undefined);
    }
    const item = new Hold(above, step, args, contextAt(above));
    items.push(item);
    item.keep();
  }

  /** An abort or a `rejectOn` rejects one pull, and those after it find the iterator done. */
  async function end(): Promise<Pulled> {
    const owed = rejection ?? (owesAbort ? { first: signal?.reason } : undefined);
    rejection = undefined;
    owesAbort = false;
    if (owed !== undefined) throw owed.first;
    return { done: true, value: undefined };
  }

  function forget(item: Hold): void {
    items.remove(item);
    retireIfEmpty();
  }

  /** After its ending the edge takes no more, and goes with the last item. */
  function retireIfEmpty(): void {
    if (!isEnding || items.size > 0) return;
    isEnding = false;
    edge.retire();
  }

  function stop(): Promise<Pulled> {
    edge.disconnect();
    if (rejection !== undefined) passOver(state, rejection);
    rejection = undefined;
    owesAbort = false;
    return end();
  }

  const own = { name: 'iterate', handle, take, forget, facts: { kind: 'iterate' } } as const;
  const edge = wireHolding(state, name, own, [], takeSettings(state, name, [{ signal }]));
  const endings = wireEndings(edge, 'iterate', [...new Set([...close, ...rejectOn])], (ending) => {
    if (rejectOn.includes(ending.event)) rejection = ending;
    isEnding = true;
    edge.spend();
    keepRemovable(edge);
    retireIfEmpty();
  });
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
      retireIfEmpty();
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
