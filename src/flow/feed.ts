import { onAbort } from '../core/abort';
import { checkEventName, checkOptions, checkSignal, isThenable, place } from '../core/checks';
import { accept } from '../core/emit';
import { checkNode } from '../core/state-of';
import type { ArgsOf, EmittedName, Source } from '../core/types';
import { hasRoom, waitToEmit } from './line';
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
  let leaveLine: (() => void) | undefined;

  async function pump(): Promise<void> {
    while (!signal?.aborted) {
      const read = reader.read();
      const { done, value } = isThenable(read) ? await read : read;
      if (done || signal?.aborted) return;
      try {
        if (hasRoom(state)) accept(state, name, [value]);
        else {
          await new Promise<void>((resolve, reject) => {
            leaveLine = waitToEmit(state, name, [value], resolve, reject);
          });
        }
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
      leaveLine?.();
      stop(signal?.reason);
      reject(signal?.reason);
    };
    if (signal?.aborted) abort();
    else if (signal !== undefined) unwatch = onAbort(signal, abort);
    pump().then(resolve, reject);
  }).finally(() => {
    unwatch?.();
    reader.release?.();
  });
}
