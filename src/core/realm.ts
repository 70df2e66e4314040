import type { Resumer } from '../scheduling/resumer';
import type { QueueScheduler } from '../scheduling/scheduler';
import type { Delivery } from './delivery/delivery';
import type { Listing } from './delivery/listing';
import type { NodeState } from './delivery/state';
import type { FailureInfo } from './types';

/** A count of queued or unfinished events, and who to tell when it reaches zero. */
export interface Backlog {
  pending: number;
  drained: { promise: Promise<void>; resolve(): void } | undefined;
}

/** Where events were emitted. An origin is opaque to all but its recorder. */
export interface Origins {
  /** That of the event that is being emitted now. */
  capture(): object;
  record(delivery: Delivery): void;
  of(delivery: Delivery): object | undefined;
  /** Calls `emit`, whose event was really sent from `origin`. */
  lend<Result>(origin: object | undefined, emit: () => Result): Result;
  /** The fields that it adds to a failure's `info`. */
  describe(delivery: Delivery | undefined): { origin?: string };
  /** A failure is about to be uncaught. */
  announce(state: NodeState, info: Pick<FailureInfo, 'event' | 'origin'>): void;
}

/** What all nodes share. */
interface Realm extends Backlog {
  task: QueueScheduler | undefined;
  microtask: QueueScheduler | undefined;
  resumer: Resumer | undefined;
  /** Set while `trace` or `recordOrigins` is on. It is shown each event as it is emitted. */
  tracer: ((delivery: Delivery) => void) | undefined;
  /** The part of that which each of the two has put there. */
  traces: ((delivery: Delivery) => void) | undefined;
  origins: Origins | undefined;
  /** The nodes that can be found, and how long that list may grow before the collected ones are taken out. */
  listed: Listing[];
  sweepAbove: number;
  /** The serial of the newest send that had to wait, and its node. */
  sentAt: number;
  sentTo: Listing | undefined;
  /** The process has been asked to say when it ends. */
  mindsExit?: true;
  /** The calls of `drain` in progress, each as the test of whether it covers a node. */
  drains?: Set<(state: NodeState) => boolean>;
  /** The operators that hold events which a drain would let go early. */
  hurries?: Set<{ check(): void }>;
  /** Goes up whenever a `forward` edge comes or goes. */
  forwardVersion: number;
  /** Marks the wiring as it stands: it goes up with each new edge, and each event carries it. */
  stamp: number;
  /** The stamp at which edges last changed places. */
  reorderedAt: number;
  /** Numbers deliveries, failures and waiting sends in the order that they begin. */
  serial: number;
}

/** Stamps go up in steps of four, which leaves two bits of a queued event's tag for other use. */
export const STAMP_STEP = 4;

const REALM: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.realm');

function findRealm(): Realm {
  const host = globalThis as { [REALM]?: Realm };
  if (host[REALM] !== undefined) return host[REALM];
  const created: Realm = {
    pending: 0,
    drained: undefined,
    task: undefined,
    microtask: undefined,
    resumer: undefined,
    tracer: undefined,
    traces: undefined,
    origins: undefined,
    listed: [],
    sweepAbove: 0,
    sentAt: 0,
    sentTo: undefined,
    forwardVersion: 0,
    stamp: 0,
    reorderedAt: 0,
    serial: 0,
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
export const realm: Realm = /* @__PURE__ */ findRealm();
