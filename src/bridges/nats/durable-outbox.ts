import { headers, type Msg } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import { Fifo } from '../../base/fifo';
import type { Outbound } from '../outbound';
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

/** An event with all that is needed to publish it again. */
interface Publication {
  readonly outbound: Outbound;
  readonly text: string;
  /** The server stores one message for each id, however often it is published. */
  readonly id: string;
  tries: number;
  /** The request that counts. The failure of an earlier one does not. */
  request: Promise<Msg> | undefined;
  timer: number | undefined;
}

/** The sending half of a durable bridge. An event is unfinished until the server has stored it. */
export class DurableOutbox implements UplinkListener {
  private readonly waiting = new Fifo<Publication>();
  /** Published at least once and not yet stored, oldest first. */
  private readonly inFlight = new Set<Publication>();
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

  add(outbound: Outbound, text: string): void {
    if (!this.isOpen) throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
    const id = `${this.route.id}-${++this.count}`;
    this.waiting.push({ outbound, text, id, tries: 0, request: undefined, timer: undefined });
    this.fill();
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
    for (const publication of this.inFlight) {
      clearTimeout(publication.timer);
      publication.request = undefined;
      publication.tries = 0;
      this.publish(publication);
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
      const publication = waiting.shift() as Publication;
      inFlight.add(publication);
      this.inFlightLength += publication.text.length;
      this.publish(publication);
    }
  }

  private publish(publication: Publication): void {
    if (!this.isOpen || !this.uplink.isUp) return;
    const { connection } = this.uplink;
    const { text, id } = publication;
    const { event } = publication.outbound;
    const options = { headers: headers(), timeout: ANSWER_MS };
    options.headers.set('Nats-Msg-Id', id);
    const request = connection.request(this.route.send.get(event) as string, text, options);
    publication.request = request;
    publication.tries++;
    request.then(
      (reply) => this.onReply(publication, request, reply),
      (error) => {
        if (publication.request !== request) return;
        if (isUnanswered(error)) this.retry(publication, error);
        else if (error.message === 'connection closed') this.failInFlight('the connection closed');
        else this.end(publication, publishError(this.state, connection, event, error));
      },
    );
  }

  private onReply(publication: Publication, request: Promise<Msg>, reply: Msg): void {
    let receipt: { stream?: string; seq?: number; error?: ApiError } | null = null;
    try {
      receipt = reply.json();
    } catch {
      // Any subscriber to the subject can answer, and only JetStream's answer is a receipt.
    }
    const error = receipt?.error;
    if (error === undefined && receipt?.stream && receipt.seq) this.end(publication);
    else if (publication.request !== request) return;
    else if (error?.err_code === undefined) this.retry(publication, undefined);
    else {
      const message = `${place(this.state, publication.outbound.event)}: JetStream did not store it (${error.description}). Check the limits of the stream and the server.`;
      const code = error.code === 400 ? 'ERR_INVALID_ARGUMENT' : 'ERR_QUEUE_FULL';
      this.end(publication, new TickwireError(code, message, { cause: error }));
    }
  }

  private retry(publication: Publication, cause: unknown): void {
    publication.request = undefined;
    if (!this.isOpen) return;
    if (publication.tries >= TRIES) {
      const message = `${place(this.state, publication.outbound.event)}: JetStream did not answer ${TRIES} tries, so the event may not be stored. Check the server.`;
      this.end(publication, new TickwireError('ERR_TIMEOUT', message, { cause }));
      return;
    }
    publication.timer = setTimeout(() => this.publish(publication), RETRY_MS * publication.tries);
    this.repair(publication.outbound.event);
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

  private end(publication: Publication, error?: unknown): void {
    if (!this.inFlight.delete(publication)) return;
    clearTimeout(publication.timer);
    publication.request = undefined;
    this.inFlightLength -= publication.text.length;
    if (error === undefined) publication.outbound.resolve();
    else publication.outbound.reject(error);
    this.fill();
  }

  private failWaiting(why: string): void {
    for (const { outbound } of this.waiting.take()) {
      outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
    }
  }

  private failInFlight(why: string): void {
    this.failWaiting(why);
    for (const publication of this.inFlight) {
      this.end(
        publication,
        closedError(this.state, publication.outbound.event, `it may not be stored, because ${why} first`),
      );
    }
  }
}
