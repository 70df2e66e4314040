import { headers, type Msg, RequestError, type Subscription } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { Fifo } from '../../base/fifo';
import type { NodeState } from '../../core/index';
import type { Outbound } from '../outbound';
import type { Route } from './options';
import { readReceipt, STORED } from './receipt';
import { refusal, Unavailable } from './refusals';
import { ANSWER_TICKS, SILENT, Stall, TICK_MS } from './stall';
import type { Streams } from './streams';
import type { Uplink, UplinkListener } from './uplink';
import { closedError, publishError } from './wire';

/** Few enough that the last one is stored long before its time to answer is up. */
const MOST_IN_FLIGHT = 256;
const MOST_IN_FLIGHT_LENGTH = 4 * 2 ** 20;

/** An event with all that is needed to publish it again. */
interface Publication {
  readonly outbound: Outbound;
  readonly text: string;
  /** Ends the subject of its answers. */
  readonly serial: number;
  /** Ends its id. The server stores one message for each id, however often it is published. */
  id: number;
  readonly addedAt: number;
  publishedAt: number;
}

/**
 * The sending half of a durable bridge. An event is unfinished until the server has stored it. Answers come to
 * an inbox of its own, because the client's `request` takes the first, which need not be the stream's.
 */
export class DurableOutbox implements UplinkListener {
  private readonly waiting = new Fifo<Publication>();
  /** Those whose turn has come and that are not yet stored, by serial, oldest first. */
  private readonly inFlight = new Map<number, Publication>();
  private inFlightLength = 0;
  /** By event name, since each may have a stream of its own. */
  private readonly stalls = new Map<string, Stall>();
  private readonly inbox: string;
  private readonly subscription: Subscription | undefined = undefined;
  private count = 0;
  private now = 0;
  private timer: number | undefined = undefined;
  private isOpen = true;
  private onEmptied: (() => void) | undefined = undefined;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly route: Route,
    private readonly streams: Streams,
  ) {
    this.inbox = uplink.createInbox();
    if (route.send.size === 0) return;
    this.subscription = uplink.connection.subscribe(`${this.inbox}.*`, {
      callback: (error, reply) => (error === null ? this.onReply(reply) : this.fail(() => error)),
    });
    uplink.listeners.add(this);
  }

  add(outbound: Outbound, text: string): void {
    if (!this.isOpen) throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
    const serial = ++this.count;
    this.waiting.push({ outbound, text, serial, id: serial, addedAt: this.now, publishedAt: 0 });
    this.fill();
  }

  /** An event that is on its way gets its answer, but no further try. */
  async close(): Promise<void> {
    this.isOpen = false;
    this.failHopeless();
    if (this.inFlight.size > 0) {
      await new Promise<void>((resolve) => {
        this.onEmptied = resolve;
      });
    }
    this.uplink.listeners.delete(this);
    if (this.subscription?.isClosed() === false) this.subscription.unsubscribe();
  }

  onChange(): void {
    this.stalls.clear();
    this.failHopeless();
    for (const publication of [...this.inFlight.values()]) this.publish(publication);
    this.fill();
  }

  onRefused(subject: string, cause: Error): void {
    const isRefused = (event: string): boolean => this.route.send.get(event) === subject;
    this.fail((event) => (isRefused(event) ? new RequestError(cause.message, { cause }) : undefined));
  }

  private fill(): void {
    const { uplink, waiting, inFlight, stalls } = this;
    if (uplink.isClosed) this.failWaiting('the connection is closed');
    if (!uplink.isUp) return;
    while (
      waiting.size > 0 &&
      inFlight.size < MOST_IN_FLIGHT &&
      this.inFlightLength < MOST_IN_FLIGHT_LENGTH
    ) {
      const publication = waiting.shift() as Publication;
      inFlight.set(publication.serial, publication);
      this.inFlightLength += publication.text.length;
      this.timer ??= setInterval(() => this.tick(), TICK_MS);
      if (!stalls.has(publication.outbound.event)) this.publish(publication);
    }
  }

  private publish(publication: Publication): void {
    if (!this.isOpen || !this.uplink.isUp) return;
    const { connection } = this.uplink;
    const { event } = publication.outbound;
    const options = { headers: headers(), reply: `${this.inbox}.${publication.serial}` };
    options.headers.set('Nats-Msg-Id', `${this.route.id}-${publication.id}`);
    publication.publishedAt = this.now;
    let failure: unknown;
    try {
      // One that drains would take the message, but no longer listens for the answer.
      if (!connection.isDraining()) {
        return connection.publish(this.route.send.get(event) as string, publication.text, options);
      }
    } catch (error) {
      failure = error;
    }
    // Later, or a long line of such events would each fail on the stack of the one before.
    const error = publishError(this.state, connection, event, failure);
    Promise.resolve().then(() => this.end(publication, error));
  }

  private onReply(reply: Msg): void {
    const publication = this.inFlight.get(Number(reply.subject.slice(this.inbox.length + 1)));
    const receipt = publication && readReceipt(reply, this.streams);
    if (publication === undefined || receipt === undefined) return;
    const { event } = publication.outbound;
    if (receipt instanceof Unavailable) return this.stall(event, receipt);
    if (this.stalls.delete(event)) {
      for (const other of this.inFlight.values()) {
        if (other !== publication && other.outbound.event === event) this.publish(other);
      }
    }
    if (receipt === STORED) this.end(publication);
    else this.end(publication, refusal(`${place(this.state, event)}: JetStream did not store it`, receipt));
  }

  private stall(event: string, symptom: Unavailable): void {
    const stall = this.stalls.get(event) ?? new Stall(this.now, symptom);
    stall.note(this.now, symptom);
    this.stalls.set(event, stall);
    this.failHopeless();
  }

  private tick(): void {
    const { uplink, stalls } = this;
    if (!uplink.isUp) return;
    const now = ++this.now;
    const probed = new Set<string>();
    for (const publication of this.inFlight.values()) {
      const { event } = publication.outbound;
      if (!stalls.has(event) && now - publication.publishedAt > ANSWER_TICKS) this.stall(event, SILENT);
      const stall = stalls.get(event);
      if (stall === undefined || !this.isOpen) continue;
      // Such a server stops JetStream minutes before it lets its clients go, and that is an outage too.
      if (uplink.isLameDuck) stall.forgive(now);
      if (stall.isOverdue(now, publication.addedAt)) {
        this.end(publication, stall.toError(place(this.state, event)));
      } else if (!probed.has(event)) {
        probed.add(event);
        if (stall.takeNewId(now)) publication.id = ++this.count;
        if (stall.takeProbe(now)) this.publish(publication);
        stall.search(now, () => this.streams.findForSending(this.route.send.get(event) as string));
      }
    }
    for (const event of stalls.keys()) if (!probed.has(event)) stalls.delete(event);
  }

  private end(publication: Publication, error?: unknown): void {
    if (!this.inFlight.delete(publication.serial)) return;
    this.inFlightLength -= publication.text.length;
    if (error === undefined) publication.outbound.resolve();
    else publication.outbound.reject(error);
    this.fill();
    if (this.inFlight.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
    this.stalls.clear();
    this.onEmptied?.();
  }

  /** Ends each event in flight for whose name `errorFor` gives an error. */
  private fail(errorFor: (event: string) => unknown): void {
    for (const publication of [...this.inFlight.values()]) {
      const error = errorFor(publication.outbound.event);
      if (error !== undefined) this.end(publication, error);
    }
  }

  /** Once the bridge or the connection is closed, fails all that would need another try. */
  private failHopeless(): void {
    const { state, uplink } = this;
    if (this.isOpen && !uplink.isClosed) return;
    const what = this.isOpen ? 'the connection' : 'the bridge';
    this.failWaiting(`${what} is closed`);
    this.fail((event) => {
      if (uplink.isUp && !uplink.isClosed && !this.stalls.has(event)) return undefined;
      return closedError(state, event, `it may not be stored, because ${what} closed first`);
    });
  }

  private failWaiting(why: string): void {
    for (const { outbound } of this.waiting.take()) {
      outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
    }
  }
}
