import { createInbox, type NatsConnection, type Subscription } from '@nats-io/nats-core';
import { Allowance } from './allowance';

/** How long a server that is connected gets to answer. */
export const ANSWER_MS = 5000;

export interface UplinkListener {
  /** The connection has come back, gone down or closed. */
  onChange(): void;
  /** The server has refused a message, for lack of permission. */
  onRefused?(subject: string, error: Error): void;
}

/**
 * Follows the state of a connection. The client throws away what is published while it reconnects, and
 * never settles a `flush` that `close` overtakes, so a bridge has to know.
 */
export class Uplink {
  readonly listeners = new Set<UplinkListener>();
  readonly allowance = new Allowance();
  /** The server's latest refusal of a subscription for being one too many. It does not say which. */
  lastExcess: Error | undefined = undefined;
  private isConnected = true;
  private hasEnded = false;

  constructor(readonly connection: NatsConnection) {
    this.follow();
  }

  get isUp(): boolean {
    return this.isConnected && !this.hasEnded && this.connection.info !== undefined;
  }

  get isClosed(): boolean {
    return this.hasEnded || this.connection.isClosed();
  }

  /** Whether the server is shutting down by degrees. */
  get isLameDuck(): boolean {
    return this.connection.info?.ldm === true;
  }

  /** An account may be allowed only inboxes with the prefix that its connection was given. */
  createInbox(): string {
    const { options } = this.connection as NatsConnection & { options?: { inboxPrefix?: string } };
    return createInbox(options?.inboxPrefix);
  }

  /** Resolves with whether the server has answered for all that was sent before. It never hangs. */
  confirm(): Promise<boolean> {
    if (!this.isUp) return Promise.resolve(false);
    return new Promise((resolve) => {
      const end = (isConfirmed: boolean): void => {
        clearTimeout(timer);
        this.listeners.delete(listener);
        resolve(isConfirmed);
      };
      const listener = { onChange: () => end(false) };
      const timer = setTimeout(listener.onChange, ANSWER_MS);
      this.listeners.add(listener);
      this.connection.flush().then(() => end(true), listener.onChange);
    });
  }

  /** Ends subscriptions, but lets in the messages that the server had sent already. */
  async unsubscribe(subscriptions: Subscription[]): Promise<void> {
    if (this.isUp && subscriptions.length > 0) {
      // It rejects only if the subscription has ended already.
      for (const subscription of subscriptions) subscription.drain().catch(() => {});
      await this.confirm();
    }
    for (const subscription of subscriptions) if (!subscription.isClosed()) subscription.unsubscribe();
  }

  private async follow(): Promise<void> {
    if (!this.connection.isClosed()) {
      for await (const status of this.connection.status()) {
        if (status.type === 'disconnect' || status.type === 'reconnect') {
          this.isConnected = status.type === 'reconnect';
          if (!this.isConnected) this.allowance.noteBreak();
          this.announce();
        } else if (status.type === 'error') {
          if (/maximum subscriptions/i.test(status.error.message)) this.lastExcess = status.error;
          const { operation, subject } = status.error as { operation?: string; subject?: string };
          if (operation !== 'publish' || subject === undefined) continue;
          for (const listener of this.listeners) listener.onRefused?.(subject, status.error);
        }
      }
    }
    this.hasEnded = true;
    this.announce();
  }

  private announce(): void {
    for (const listener of [...this.listeners]) listener.onChange();
  }
}

const uplinks = new WeakMap<NatsConnection, Uplink>();

/** All bridges on a connection share one, because the client has no public way to end a `status()`. */
export function uplinkOf(connection: NatsConnection): Uplink {
  const uplink = uplinks.get(connection) ?? new Uplink(connection);
  uplinks.set(connection, uplink);
  return uplink;
}
