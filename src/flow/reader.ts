import { isObject, refuse } from '../base/checks';

/** The part of a web ReadableStream that is used here. Not every browser makes one async iterable. */
export type WebStream<Item> = {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Item | undefined }>;
    cancel(reason?: unknown): Promise<void>;
    releaseLock(): void;
  };
};

type Read = { done?: boolean | undefined; value?: unknown };

/** One way to read iterables, async iterables, Node streams and web streams. */
export interface Reader {
  read(): Read | PromiseLike<Read>;
  /** Stops the source early, even in the middle of a read. */
  stop(reason: unknown): unknown;
  /** Gives the source back, however the reading ended. */
  release?(): void;
}

export function openReader(where: string, items: unknown): Reader {
  const source = Object(items);
  if (typeof source.getReader === 'function') {
    if (source.locked === true) refuse(where, 'the source', 'a stream that has no reader yet', items);
    const reader = (source as WebStream<unknown>).getReader();
    return {
      read: () => reader.read(),
      stop: (reason) => reader.cancel(reason),
      release: () => reader.releaseLock(),
    };
  }
  const iterate: unknown = source[Symbol.asyncIterator] ?? source[Symbol.iterator];
  if (typeof iterate !== 'function')
    refuse(where, 'the source', 'an iterable, an async iterable or a stream', items);
  const iterator: Iterator<unknown> | AsyncIterator<unknown> = iterate.call(items);
  return {
    read: () => iterator.next(),
    stop(): unknown {
      // The `return` of a Node stream's iterator waits behind a read that may never end.
      if (isObject(items) && typeof items.destroy === 'function' && typeof items.pipe === 'function') {
        // Its iterator listens only from the first read, and an error after that would end the process.
        if (typeof items.on === 'function') items.on('error', () => {});
        items.destroy();
      }
      return iterator.return?.();
    },
  };
}
