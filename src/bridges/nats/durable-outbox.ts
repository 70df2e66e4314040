import { headers, type Msg } from '@nats-io/nats-core';
import { place } from '../../core/checks';
import { TickwireError } from '../../core/errors';
import type { NodeState } from '../../core/state';
import { Fifo } from '../../flow/fifo';
import { type ApiError, isUnanswered, type JetStream } from './jetstream';
import type { Route } from './options';
import { ANSWER_MS, type Uplink, type UplinkListener } from './uplink';
import { closedError, publishError } from './wire';

/** Few enough that the last one is stored long before its time to answer is up. */
const MOST_IN_FLIGHT = 256;
const MOST_IN_FLIGHT_LENGTH = 4 * 2 ** 20;
/** Counted only while connected. */
const TRIES = 5;
const RETRY_MS = 500;

interface Outbound {
  readonly event: string;
  readonly text: string;
  /** The server stores one message for each id, however often it is published. */
  readonly id: string;
  tries: number;
  /** The request that counts. The failure of an earlier one does not. */
  request: Promise<Msg> | undefined;
  timer: number | undefined;
  resolve(): void;
  reject(error: unknown): void;
}

/** The sending half of a durable bridge. An event is unfinished until the server has stored it. */
export class DurableOutbox implements UplinkListener {
  private readonly waiting = new Fifo<Outbound>();
  /** Published at least once and not yet stored, oldest first. */
  private readonly inFlight = new Set<Outbound>();
  private inFlightLength = 0;
  private count = 0;
  private isOpen = true;
  private isRepairing = false;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly route: Route,
    private readonly jetStream: JetStream,
  ) {
    uplink.listeners.add(this);
  }

  add(event: string, text: string): Promise<void> {
    if (!this.isOpen) throw closedError(this.state, event, 'not sent, because the bridge is closed');
    return new Promise((resolve, reject) => {
      const id = `${this.route.id}-${++this.count}`;
      this.waiting.push({ event, text, id, tries: 0, request: undefined, timer: undefined, resolve, reject });
      this.fill();
    });
  }

  /** An event that is on its way gets its answer, but no further try. */
  async close(): Promise<void> {
    this.isOpen = false;
    this.failWaiting('the bridge is closed');
    const requests = [...this.inFlight].map(({ request }) => request);
    await Promise.allSettled(requests);
    this.failInFlight('the bridge closed');
    this.uplink.listeners.delete(this);
  }

  onChange(): void {
    if (this.uplink.isClosed) this.failInFlight('the connection closed');
    for (const outbound of this.inFlight) {
      clearTimeout(outbound.timer);
      outbound.request = undefined;
      outbound.tries = 0;
      this.publish(outbound);
    }
    this.fill();
  }

  private fill(): void {
    const { uplink, waiting, inFlight } = this;
    if (uplink.isClosed) this.failWaiting('the connection is closed');
    if (!uplink.isUp) return;
    while (
      waiting.size > 0 &&
      inFlight.size < MOST_IN_FLIGHT &&
      this.inFlightLength < MOST_IN_FLIGHT_LENGTH
    ) {
      const outbound = waiting.shift() as Outbound;
      inFlight.add(outbound);
      this.inFlightLength += outbound.text.length;
      this.publish(outbound);
    }
  }

  private publish(outbound: Outbound): void {
    if (!this.isOpen || !this.uplink.isUp) return;
    const { connection } = this.uplink;
    const { event, text, id } = outbound;
    const options = { headers: headers(), timeout: ANSWER_MS };
    options.headers.set('Nats-Msg-Id', id);
    const request = connection.request(this.route.send.get(event) as string, text, options);
    outbound.request = request;
    outbound.tries++;
    request.then(
      (reply) => this.onReply(outbound, request, reply),
      (error) => {
        if (outbound.request !== request) return;
        if (isUnanswered(error)) this.retry(outbound, error);
        else if (error.message === 'connection closed') this.failInFlight('the connection closed');
        else this.end(outbound, publishError(this.state, connection, event, error));
      },
    );
  }

  private onReply(outbound: Outbound, request: Promise<Msg>, reply: Msg): void {
    let receipt: { stream?: string; seq?: number; error?: ApiError } | null = null;
    try {
      receipt = reply.json();
    } catch {
      // Any subscriber to the subject can answer, and only JetStream's answer is a receipt.
    }
    const error = receipt?.error;
    if (error === undefined && receipt?.stream && receipt.seq) this.end(outbound);
    else if (outbound.request !== request) return;
    else if (error?.err_code === undefined) this.retry(outbound, undefined);
    else {
      const message = `${place(this.state, outbound.event)}: JetStream did not store it (${error.description}). Check the limits of the stream and the server.`;
      const code = error.code === 400 ? 'ERR_INVALID_ARGUMENT' : 'ERR_QUEUE_FULL';
      this.end(outbound, new TickwireError(code, message, { cause: error }));
    }
  }

  private retry(outbound: Outbound, cause: unknown): void {
    outbound.request = undefined;
    if (!this.isOpen) return;
    if (outbound.tries >= TRIES) {
      const message = `${place(this.state, outbound.event)}: JetStream did not answer ${TRIES} tries, so the event may not be stored. Check the server.`;
      this.end(outbound, new TickwireError('ERR_TIMEOUT', message, { cause }));
      return;
    }
    outbound.timer = setTimeout(() => this.publish(outbound), RETRY_MS * outbound.tries);
    this.repair(outbound.event);
  }

  /** The server may have come back without its streams. If this fails, so will the event, aloud. */
  private repair(event: string): void {
    if (this.isRepairing) return;
    this.isRepairing = true;
    const done = (): void => {
      this.isRepairing = false;
    };
    this.jetStream.findStream(this.route.send.get(event) as string).then(done, done);
  }

  private end(outbound: Outbound, error?: unknown): void {
    if (!this.inFlight.delete(outbound)) return;
    clearTimeout(outbound.timer);
    outbound.request = undefined;
    this.inFlightLength -= outbound.text.length;
    if (error === undefined) outbound.resolve();
    else outbound.reject(error);
    this.fill();
  }

  private failWaiting(why: string): void {
    for (const { event, reject } of this.waiting.take()) {
      reject(closedError(this.state, event, `not sent, because ${why}`));
    }
  }

  private failInFlight(why: string): void {
    this.failWaiting(why);
    for (const outbound of this.inFlight) {
      this.end(
        outbound,
        closedError(this.state, outbound.event, `it may not be stored, because ${why} first`),
      );
    }
  }
}
