import { headers } from '@nats-io/nats-core';
import { place } from '../../core/checks';
import { TickwireError } from '../../core/errors';
import type { NodeState } from '../../core/state';
import type { Route } from './options';
import type { Uplink, UplinkListener } from './uplink';
import { closedError, ORIGIN_HEADER, publishError } from './wire';

/** Events of one name, in a row, that succeed or fail together and so need only one promise. */
class Outbound {
  readonly texts: string[] = [];
  resolve!: () => void;
  reject!: (error: unknown) => void;
  readonly outcome = new Promise<void>((resolve, reject) => {
    this.resolve = resolve;
    this.reject = reject;
  });

  constructor(
    readonly event: string,
    /** A text up to this length is sure to fit the server's limit. */
    readonly safeLength: number,
  ) {}
}

const HEADER_BYTES = 64;
/** In UTF-8, for each unit of a string's length. */
const MOST_BYTES = 3;

/**
 * The sending half of a plain bridge. An event is unfinished until the server has answered a ping sent
 * after it, so the node's capacity bounds what the client buffers. Nothing is published twice.
 */
export class PlainOutbox implements UplinkListener {
  private waiting: Outbound[] = [];
  private readonly unconfirmed = new Set<Outbound[]>();
  private readonly origin = headers();
  private isOpen = true;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly route: Route,
  ) {
    this.origin.set(ORIGIN_HEADER, route.id);
    uplink.listeners.add(this);
  }

  add(event: string, text: string): Promise<void> {
    if (!this.isOpen) throw closedError(this.state, event, 'not sent, because the bridge is closed');
    // Promise callbacks run when the slice is over, so one ping serves all its events.
    if (this.waiting.length === 0) Promise.resolve().then(() => this.flush());
    let outbound = this.waiting.at(-1);
    if (outbound?.event !== event || text.length > outbound.safeLength) {
      const safeLength = ((this.uplink.connection.info?.max_payload ?? 0) - HEADER_BYTES) / MOST_BYTES;
      // One that may be too large stays by itself, so that it fails alone.
      outbound = new Outbound(event, text.length > safeLength ? 0 : safeLength);
      this.waiting.push(outbound);
    }
    outbound.texts.push(text);
    return outbound.outcome;
  }

  async close(): Promise<void> {
    this.isOpen = false;
    this.failWaiting('the bridge is closed');
    if (this.unconfirmed.size > 0) await this.uplink.confirm();
    for (const batch of this.unconfirmed) this.failUnconfirmed(batch);
    this.uplink.listeners.delete(this);
  }

  onChange(): void {
    if (!this.uplink.isUp) for (const batch of this.unconfirmed) this.failUnconfirmed(batch);
    this.flush();
  }

  /** The server names only the subject, so the error cannot be the outcome of one particular event. */
  onRefused(subject: string, error: Error): void {
    const event = subject.slice(this.route.subject.length + 1);
    if (this.route.send.get(event) === subject)
      this.state.report(error, { event, args: [], edge: undefined });
  }

  private flush(): void {
    const { state, uplink, route, waiting: batch } = this;
    const { connection } = uplink;
    if (uplink.isClosed) this.failWaiting('the connection is closed');
    if (!uplink.isUp || batch.length === 0) return;
    this.waiting = [];
    for (const { event, texts, reject } of batch) {
      // Only an event that could come back needs the header, which costs more than the rest of a message.
      const options = route.receive.has(event) ? { headers: this.origin } : undefined;
      const subject = route.send.get(event) as string;
      try {
        for (const text of texts) connection.publish(subject, text, options);
      } catch (error) {
        reject(publishError(state, connection, event, error));
      }
    }
    this.unconfirmed.add(batch);
    connection.flush().then(
      () => {
        this.unconfirmed.delete(batch);
        for (const { resolve } of batch) resolve();
      },
      () => this.failUnconfirmed(batch),
    );
  }

  private failWaiting(why: string): void {
    for (const { event, reject } of this.waiting.splice(0)) {
      reject(closedError(this.state, event, `not sent, because ${why}`));
    }
  }

  private failUnconfirmed(batch: Outbound[]): void {
    if (!this.unconfirmed.delete(batch)) return;
    for (const { event, reject } of batch) {
      const message = `${place(this.state, event)}: the connection ended before the server confirmed this event, so it may be lost. Use durable to have it sent again.`;
      reject(new TickwireError('ERR_CLOSED', message));
    }
  }
}
