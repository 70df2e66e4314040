import { onAbort } from '../base/abort';
import { checkEventName, checkOptions, checkSignal, isThenable, place } from '../base/checks';
import {
  type ArgsOf,
  accept,
  checkNode,
  type EmittedName,
  type NodeState,
  realm,
  resumer,
  type Source,
} from '../core/index';
import { Row } from '../scheduling/row';
import { hasRoom, Sender } from './line';
import { openReader, type WebStream } from './reader';

/**
 * Sends each item of an iterable, an async iterable or a stream, and reads no faster than the node makes
 * room. It resolves when the last item is accepted. An abort stops the source and rejects.
 *
 * @example
 * await feed(parser, 'chunk', createReadStream('big.log'));
 * await idle(parser);
 */
export function feed<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  items:
    | Iterable<ArgsOf<Events, Name>[0]>
    | AsyncIterable<ArgsOf<Events, Name>[0]>
    | WebStream<ArgsOf<Events, Name>[0]>,
  options: { signal?: AbortSignal | undefined } = {},
): Promise<void> {
  const state = checkNode('feed', node);
  const name = checkEventName(state, event);
  const where = place(state, name);
  checkOptions(where, options, ['signal']);
  const { signal } = options;
  checkSignal(where, signal);
  const reader = openReader(where, items);
  let sender: Sender | undefined;
  let onFresh: () => void;
  const row = mayPause(state, items) ? new Row(() => onFresh()) : undefined;
  const origin = realm.origins?.capture();

  /** It gives a promise if the item has to wait. */
  function offer(item: unknown): Promise<void> | undefined {
    if (hasRoom(state)) return void accept(state, name, [item]);
    return new Promise((resolve, reject) => {
      sender = new Sender(state, name, [item], resolve, reject, true);
    });
  }

  async function pump(): Promise<void> {
    while (!signal?.aborted) {
      if (row?.spend() === false) {
        await new Promise<void>((resolve) => {
          onFresh = resolve;
        });
        continue;
      }
      const read = reader.read();
      const { done, value } = isThenable(read) ? await read : read;
      if (done || signal?.aborted) return;
      try {
        const waiting = realm.origins ? realm.origins.lend(origin, () => offer(value)) : offer(value);
        if (waiting !== undefined) await waiting;
      } catch (error) {
        stop(error);
        throw error;
      }
    }
  }

  /** As in a `for…of` that throws, the reason for stopping outranks an error from the source's clean-up. */
  function stop(reason: unknown): void {
    // Not at once: a generator that aborts its own feed cannot be closed until it has yielded.
    Promise.resolve()
      .then(() => reader.stop(reason))
      .catch(() => {});
  }

  let unwatch: (() => void) | undefined;
  return new Promise<void>((resolve, reject) => {
    const abort = (): void => {
      sender?.giveUp();
      stop(signal?.reason);
      reject(signal?.reason);
    };
    if (signal?.aborted) abort();
    else if (signal !== undefined) unwatch = onAbort(signal, abort);
    pump().then(() => resumer().pace(resolve), reject);
  }).finally(() => {
    unwatch?.();
    reader.release?.();
  });
}

/** A collection has an end, and on a scheduler that is not shared the user says when work is done. */
function mayPause({ scheduler }: NodeState, items: unknown): boolean {
  const isCollection = Array.isArray(items) || items instanceof Set;
  return (
    !isCollection && scheduler !== undefined && (scheduler === realm.task || scheduler === realm.microtask)
  );
}
