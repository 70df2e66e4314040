import { isObject, refuse } from '../base/checks';
import { TickwireError } from '../base/errors';
import { named } from '../base/named';
import { type CoreEdge, FOR_EDGE, type NodeState } from '../core/index';

/** The part of a Node Writable that is used here. */
interface NodeStream {
  write(chunk: any, done: (error?: unknown) => void): boolean;
  on(event: any, listener: (...args: any[]) => void): unknown;
  off(event: any, listener: (...args: any[]) => void): unknown;
  readonly writable?: boolean;
  readonly writableEnded?: boolean;
  readonly destroyed?: boolean;
  readonly errored?: unknown;
}

/** The part of a web WritableStream that is used here. */
interface WebStream<Chunk> {
  getWriter(): {
    readonly desiredSize: number | null;
    readonly ready: Promise<unknown>;
    readonly closed: Promise<unknown>;
    write(chunk: Chunk): Promise<unknown>;
    releaseLock(): void;
  };
}

/** Writes a chunk. It gives a promise while the stream is over its mark, and calls `onFailure` if the write fails. */
type Write = (chunk: unknown, onFailure: (error: unknown) => void) => Promise<unknown> | undefined;

/**
 * Makes a handler that writes its first argument to a Node or web writable stream. The event is unfinished
 * while the stream is over its mark, so the node's capacity bounds the buffer. It never ends the stream.
 *
 * @example
 * const lines = new Node({ capacity: 100 }).on('line', writeTo(createWriteStream('out.txt')));
 */
export function writeTo<Chunk = any>(
  stream: NodeStream | WebStream<Chunk>,
): (chunk: Chunk) => Promise<void> | undefined {
  const has = (...names: string[]): boolean =>
    isObject(stream) && names.every((name) => typeof stream[name] === 'function');
  if (!has('getWriter') && !has('write', 'on', 'off'))
    refuse('writeTo', 'its argument', 'a writable stream', stream);
  const write = has('getWriter')
    ? writeToWeb(stream as WebStream<unknown>)
    : writeToNode(stream as NodeStream);

  function handle(edge: CoreEdge | undefined, chunk: Chunk): Promise<void> | undefined {
    /** Fails the event while that is unfinished. Afterwards the chunk's failure is reported by itself. */
    let fail: (error: unknown) => void = (error) => reportLate(edge, chunk, error);
    const room = write(chunk, (error) => fail(error));
    if (room === undefined) return undefined;
    return new Promise((resolve, reject) => {
      const late = fail;
      fail = reject;
      room.then(() => {
        fail = late;
        resolve();
      }, reject);
    });
  }
  const forEdge = (edge?: CoreEdge) => (chunk: Chunk) => handle(edge, chunk);
  return Object.defineProperty(named('writeTo', forEdge()), FOR_EDGE, { value: forEdge });
}

function reportLate(edge: CoreEdge | undefined, chunk: unknown, error: unknown): void {
  // Called from a function of the user's, it has no node to tell. The stream's next write fails all the same.
  if (edge === undefined) return;
  edge.extras.failed++;
  // On an `onAny` edge the first argument is the event's name.
  (edge.state as NodeState).report(error, { event: edge.event ?? (chunk as string), args: [chunk], edge });
}

function ended(): TickwireError {
  return new TickwireError(
    'ERR_CLOSED',
    'writeTo: the stream has ended. Await idle(node) before you end it.',
  );
}

function writeToNode(stream: NodeStream): Write {
  let room: { promise: Promise<void>; resolve(): void; reject(error: unknown): void } | undefined;
  let unwritten = 0;
  let isListening = false;
  let failure: unknown;

  function settle(error: unknown): void {
    if (error) room?.reject(error);
    else room?.resolve();
    room = undefined;
    refresh();
  }

  const listeners = Object.entries({
    drain: () => settle(undefined),
    // A stream that is ending says this in place of 'drain'.
    finish: () => settle(undefined),
    close: () => settle(failure ?? ended()),
    error(error: unknown): void {
      failure ??= error;
      settle(error);
    },
  });

  /** It listens only while it has something to fail. After a failed write it stays, for the `'error'` to come. */
  function refresh(): void {
    const isNeeded = room !== undefined || unwritten > 0 || Boolean(failure);
    if (isNeeded === isListening) return;
    isListening = isNeeded;
    for (const [event, listener] of listeners) stream[isNeeded ? 'on' : 'off'](event, listener);
  }

  return (chunk, onFailure) => {
    if (failure || stream.errored) throw failure || stream.errored;
    if (stream.destroyed || stream.writableEnded || stream.writable === false) throw ended();
    const hasRoom = stream.write(chunk, (error) => {
      unwritten--;
      if (error) {
        failure ??= error;
        onFailure(error);
      }
      refresh();
    });
    unwritten++;
    if (!hasRoom && room === undefined) {
      let resolve!: () => void;
      let reject!: (error: unknown) => void;
      const promise = new Promise<void>((onRoom, onError) => {
        resolve = onRoom;
        reject = onError;
      });
      room = { promise, resolve, reject };
    }
    refresh();
    return hasRoom ? undefined : room?.promise;
  };
}

/** It has the stream's lock only while events wait, so that its owner can close the stream. */
function writeToWeb(stream: WebStream<unknown>): Write {
  let writer: ReturnType<WebStream<unknown>['getWriter']> | undefined;
  let waiting = 0;

  function leave(): void {
    if (--waiting > 0) return;
    writer?.releaseLock();
    writer = undefined;
  }

  return (chunk, onFailure) => {
    writer ??= stream.getWriter();
    waiting++;
    const isOpen = (writer.desiredSize ?? 0) > 0;
    const own = writer;
    const written = new Promise((resolve) => resolve(own.write(chunk)));
    if (isOpen && (own.desiredSize ?? 0) > 0) {
      written.catch(onFailure);
      return void leave();
    }
    // With a mark of 0 a stream is never ready. One that has closed is ready, and has no room.
    const ready = own.ready.then(() => ((own.desiredSize ?? 0) > 0 ? undefined : written));
    const explain = async (error: unknown): Promise<never> => {
      await Promise.race([own.closed, Promise.reject(error)]);
      throw ended();
    };
    return Promise.race([written, ready])
      .then(() => void written.catch(onFailure), explain)
      .finally(leave);
  };
}
