import { headers } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import type { Outbound } from '../outbound';
import type { Route } from './options';
import type { Uplink, UplinkListener } from './uplink';
import { closedError, ORIGIN_HEADER, publishError } from './wire';

/** An event with its arguments as JSON. */
interface Encoded {
  readonly outbound: Outbound;
  readonly text: string;
}

/**
 * The sending half of a plain bridge. An event is unfinished until the server has answered a ping sent
 * after it, so the node's capacity bounds what the client buffers. Nothing is published twice.
 */
export class PlainOutbox implements UplinkListener {
  private readonly waiting: Encoded[] = [];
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

  add(outbound: Outbound, text: string): void {
    if (!this.isOpen) throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
    // Promise callbacks run when the slice is over, so one ping serves all its events.
    if (this.waiting.length === 0) Promise.resolve().then(() => this.flush());
    this.waiting.push({ outbound, text });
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
    const { state, uplink, route } = this;
    const { connection } = uplink;
    if (uplink.isClosed) this.failWaiting('the connection is closed');
    if (!uplink.isUp || this.waiting.length === 0) return;
    const batch: Outbound[] = [];
    for (const { outbound, text } of this.waiting.splice(0)) {
      const { event } = outbound;
      // Only an event that could come back needs the header, which costs more than the rest of a message.
      const options = route.receive.has(event) ? { headers: this.origin } : undefined;
      try {
        connection.publish(route.send.get(event) as string, text, options);
        batch.push(outbound);
      } catch (error) {
        outbound.reject(publishError(state, connection, event, error));
      }
    }
    this.unconfirmed.add(batch);
    connection.flush().then(
      () => {
        if (this.unconfirmed.delete(batch)) for (const outbound of batch) outbound.resolve();
      },
      () => this.failUnconfirmed(batch),
    );
  }

  private failWaiting(why: string): void {
    for (const { outbound } of this.waiting.splice(0)) {
      outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
    }
  }

  private failUnconfirmed(batch: Outbound[]): void {
    if (!this.unconfirmed.delete(batch)) return;
    for (const outbound of batch) {
      const message = `${place(this.state, outbound.event)}: the connection ended before the server confirmed this event, so it may be lost. Use durable to have it sent again.`;
      outbound.reject(new TickwireError('ERR_CLOSED', message));
    }
  }
}
