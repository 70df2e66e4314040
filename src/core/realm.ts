import type { QueueScheduler } from '../scheduling/scheduler';
import type { Dispatch } from './dispatch';

/** A count of queued or unfinished events, and who to tell when it reaches zero. */
export interface Backlog {
  pending: number;
  drained: { promise: Promise<void>; resolve(): void } | undefined;
}

/** What all nodes share. */
interface Realm extends Backlog {
  task: QueueScheduler | undefined;
  microtask: QueueScheduler | undefined;
  /** Set while `trace` has a listener. It is shown each event as it is emitted. */
  tracer: ((dispatch: Dispatch) => void) | undefined;
  /** Goes up whenever a `forward` edge comes or goes. */
  forwardVersion: number;
}

const REALM: unique symbol = Symbol.for('tickwire.1.realm');
const host = globalThis as { [REALM]?: Realm };

function createRealm(): Realm {
  const created: Realm = {
    pending: 0,
    drained: undefined,
    task: undefined,
    microtask: undefined,
    tracer: undefined,
    forwardVersion: 0,
  };
  // Where the global object is frozen this does nothing, and each build keeps its own.
  Reflect.defineProperty(host, REALM, { value: created, configurable: true });
  return created;
}

/**
 * It lives on the global object so that the ESM and CJS builds, loaded side by side, keep one order of
 * events and one `idle()`. The number in each `Symbol.for` key stands for the shape of the internals:
 * raise them all when a release can no longer work on the nodes of an earlier one.
 */
export const realm: Realm = host[REALM] ?? createRealm();
