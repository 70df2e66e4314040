import { headers } from '@nats-io/nats-core';
import { place } from '../../core/checks';
import { TickwireError } from '../../core/errors';
import type { NodeState } from '../../core/state';
import type { Route } from './options';
import type { Uplink, UplinkListener } from './uplink';
import { closedError, ORIGIN_HEADER, publishError } from './wire';

interface Outbound {
  readonly event: string;
  readonly text: string;
  resolve(): void;
  reject(error: unknown): void;
}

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
    return new Promise((resolve, reject) => this.waiting.push({ event, text, resolve, reject }));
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
    for (const { event, text, reject } of batch) {
      // Only an event that could come back needs the header, which costs more than the rest of a message.
      const options = route.receive.has(event) ? { headers: this.origin } : undefined;
      try {
        connection.publish(route.send.get(event) as string, text, options);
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
