import type { NatsConnection } from '@nats-io/nats-core';
import { checkOptions, isObject, place, refuse, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import { type BridgeOptions, checkNames } from '../options';
import { isSubject, SUBJECT_RULE, uniqueId } from './wire';

/**
 * What `bridgeNats` carries, and how.
 *
 * @example
 * const options: NatsBridgeOptions = { subject: 'shop', receive: ['order'], queue: 'billing' };
 */
export interface NatsBridgeOptions<Events = any> extends BridgeOptions<Events> {
  /** An event travels on `<subject>.<event>`. */
  subject: string;
  /** Bridges with the same `queue` share the work: each event goes to one of them. */
  queue?: string | undefined;
  /**
   * Stores events in JetStream, and delivers each at least once. Receivers with the same `durable` share the
   * work. A sender needs one too, to wait until each event is stored, but any name will do.
   */
  durable?: string | undefined;
  /** With `durable`: the JetStream domain, such as a hub's when the connection is to its leaf node. */
  domain?: string | undefined;
  /**
   * With `durable`: how many copies, from 1 to 5, a stream gets if the bridge makes it. By default 3 on a
   * cluster that can hold them, and otherwise 1.
   */
  replicas?: number | undefined;
}

/** The options once checked. */
export interface Route {
  /** Tells this bridge's messages from all others. */
  readonly id: string;
  readonly subject: string;
  readonly queue: string | undefined;
  readonly durable: string | undefined;
  readonly domain: string | undefined;
  readonly replicas: number | undefined;
  /** The names as they were given, with any that NATS cannot carry. */
  readonly listed: { readonly send: Set<string>; readonly receive: Set<string> };
  /** Each name that NATS can carry, with its whole subject. */
  readonly send: Map<string, string>;
  readonly receive: Map<string, string>;
}

/** NATS uses these itself. A stream made on one would take in JetStream's own requests or answers. */
const RESERVED = /^(\$|_INBOX)/;

const MOST_REPLICAS = 5;

export function checkConnection(where: string, connection: unknown): void {
  const methods = ['publish', 'subscribe', 'request', 'flush', 'status', 'closed'];
  if (!(isObject(connection) && methods.every((method) => typeof connection[method] === 'function'))) {
    refuse(where, 'the connection', "the result of awaiting the NATS client's connect()", connection);
  }
}

export function readOptions(state: NodeState, options: NatsBridgeOptions): Route {
  const where = place(state);
  checkOptions(where, options, ['subject', 'send', 'receive', 'queue', 'durable', 'domain', 'replicas']);
  const { subject, queue, durable, domain, replicas } = options;
  if (!isSubject(subject)) refuse(where, 'subject', SUBJECT_RULE, subject);
  if (RESERVED.test(subject))
    refuse(where, 'subject', 'your own, with no "$" or "_INBOX" at its start', subject);
  if (queue !== undefined && !isSubject(queue)) refuse(where, 'queue', SUBJECT_RULE, queue);
  if (durable !== undefined && !isSubject(durable)) refuse(where, 'durable', SUBJECT_RULE, durable);
  if (queue !== undefined && durable !== undefined && queue !== durable) {
    refuse(where, 'queue', `left out, since durable ${show(durable)} names who shares the work`, queue);
  }
  if (domain !== undefined && (!isSubject(domain) || domain.includes('.'))) {
    refuse(where, 'domain', 'a name with no space, dot, "*" or ">"', domain);
  }
  if (replicas !== undefined && !(Number.isInteger(replicas) && replicas >= 1 && replicas <= MOST_REPLICAS)) {
    refuse(where, 'replicas', `a whole number from 1 to ${MOST_REPLICAS}`, replicas);
  }
  if (durable === undefined && (domain ?? replicas) !== undefined) {
    refuse(
      where,
      domain === undefined ? 'replicas' : 'domain',
      'left out without durable',
      domain ?? replicas,
    );
  }
  const send = checkNames(state, 'send', options.send);
  const receive = checkNames(state, 'receive', options.receive);

  // The server could give the only copy of such an event to its own sender, which would ignore it.
  const inBoth = [...send].find((event) => receive.has(event));
  if (inBoth !== undefined && (queue ?? durable) !== undefined) {
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `${place(state, inBoth)}: with queue or durable, a name cannot be in both send and receive. Use two nodes.`,
    );
  }
  const withSubjects = (names: Set<string>): Map<string, string> =>
    new Map([...names].filter(isSubject).map((event) => [event, `${subject}.${event}`]));
  return {
    id: uniqueId(),
    subject,
    queue,
    durable,
    domain,
    replicas,
    listed: { send, receive },
    send: withSubjects(send),
    receive: withSubjects(receive),
  };
}

/** Refuses a server that takes no headers, if this bridge would send any. */
export function checkHeaders(state: NodeState, connection: NatsConnection, route: Route): void {
  const needsHeaders =
    route.durable !== undefined || [...route.send.keys()].some((event) => route.receive.has(event));
  if (!needsHeaders || connection.info?.headers) return;
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${place(state)}: durable, or a name in both send and receive, needs headers. Take no_header_support out of the server's settings.`,
  );
}
