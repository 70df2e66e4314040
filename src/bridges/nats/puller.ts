import { createInbox, type Msg, type NatsConnection, type Subscription } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import { type Consumer, type JetStream, NANOSECONDS_PER_MS } from './jetstream';
import { ANSWER_MS, type Uplink, type UplinkListener } from './uplink';

/** Short, because `stop` has to wait for it. */
const PULL_MS = 1000;
const REPAIR_MS = 1000;
const PULL_EXPIRED = 408;
/** An election or a restart is over sooner than this many repairs, and is not worth an error. */
const QUIET_REPAIRS = 5;
/**
 * A server drops a connection for which over 64 MiB wait to be written, so a bridge's open requests aim at this
 * much. They do it by count: with `max_bytes`, nats-server 2.9.10 skips a redelivery that does not fit, and
 * repeats an acknowledged message.
 */
const PULL_BYTES = 16 * 2 ** 20;
/** With each message, so that a large one is remembered for a few hundred small ones. */
const SIZE_DECAY = 0.99;

/** Asks a consumer for as many messages as there is room for, one request at a time, through any outage. */
export class Puller implements UplinkListener {
  private readonly inbox: string;
  private subscription: Subscription | undefined = undefined;
  /** How many more messages the open request may bring. */
  private owed = 0;
  /** The size of the largest recent message. Until one has come, any may be as large as the server allows. */
  private recentSize: number | undefined = undefined;
  /** Leads to a repair: set while a request is open, or after one has gone wrong. */
  private timer: number | undefined = undefined;
  private repairs = 0;
  private isPullDue = false;
  private isOpen = true;
  private onRequestEnded: (() => void) | undefined = undefined;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly jetStream: JetStream,
    public consumer: Consumer,
    private room: number,
    private readonly pullerCount: number,
    private readonly onMessage: (message: Msg) => void,
  ) {
    // An account may be allowed only inboxes with the prefix that its connection was given.
    const { options } = uplink.connection as NatsConnection & { options?: { inboxPrefix?: string } };
    this.inbox = createInbox(options?.inboxPrefix);
  }

  start(): void {
    this.subscription = this.uplink.connection.subscribe(this.inbox, {
      callback: (error, message) => (error === null ? this.take(message) : this.report(error)),
    });
    this.uplink.listeners.add(this);
    this.pull();
  }

  /**
   * A request cannot be withdrawn, so this waits for the open one to end. To unsubscribe before that could
   * strand messages that the server counts as delivered.
   */
  async stop(): Promise<void> {
    this.isOpen = false;
    if (this.owed > 0) {
      await new Promise<void>((resolve) => {
        this.onRequestEnded = resolve;
      });
    }
    this.forgetRequest();
    this.uplink.listeners.delete(this);
    await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
  }

  /** A message no longer takes up room. */
  release(): void {
    this.room++;
    this.pullSoon();
  }

  onChange(): void {
    this.recentSize = undefined;
    this.forgetRequest();
    this.pull();
  }

  onRefused(subject: string, error: Error): void {
    if (subject === this.consumer.pullSubject) this.report(error);
  }

  private get canPull(): boolean {
    return this.isOpen && this.uplink.isUp && !this.uplink.connection.isDraining();
  }

  private get expectedSize(): number {
    return this.recentSize ?? this.uplink.connection.info?.max_payload ?? PULL_BYTES;
  }

  private take(message: Msg): void {
    // A stored message has a subject to acknowledge on. Anything else ends the request.
    if (message.reply) {
      this.room--;
      this.recentSize = Math.max(message.data.length, this.expectedSize * SIZE_DECAY, 1);
      this.repairs = 0;
      if (this.owed > 0 && --this.owed === 0) this.forgetRequest();
      this.onMessage(message);
    } else {
      this.forgetRequest();
      if (message.headers?.code === PULL_EXPIRED) this.repairs = 0;
      else this.repairAfter(REPAIR_MS, message.headers?.status);
    }
    this.pullSoon();
  }

  /** Waits for the slice to end, so that one request fills all the room that it made. */
  private pullSoon(): void {
    if (this.isPullDue || this.timer !== undefined) return;
    this.isPullDue = true;
    Promise.resolve().then(() => {
      this.isPullDue = false;
      this.pull();
    });
  }

  private pull(): void {
    if (!this.canPull || this.timer !== undefined || this.room <= 0) return;
    const { pullSubject, largestPull, longestPullMs } = this.consumer;
    const ms = Math.min(PULL_MS, longestPullMs);
    const fitting = Math.max(1, Math.floor(PULL_BYTES / this.pullerCount / this.expectedSize));
    this.owed = Math.min(this.room, largestPull, fitting);
    const request = JSON.stringify({ batch: this.owed, expires: Math.floor(ms * NANOSECONDS_PER_MS) });
    this.uplink.connection.publish(pullSubject, request, { reply: this.inbox });
    this.repairAfter(ms + ANSWER_MS, 'no answer');
  }

  private forgetRequest(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.owed = 0;
    this.onRequestEnded?.();
  }

  /** The consumer may have been changed or deleted, or the server may have come back without it. */
  private repairAfter(ms: number, why: string | undefined): void {
    if (!this.canPull) return;
    const timer = setTimeout(async () => {
      const { event } = this.consumer;
      let failure: unknown;
      try {
        if (this.isOpen) this.consumer = await this.jetStream.findConsumer(event);
      } catch (error) {
        failure = error;
      }
      if (this.timer !== timer) return;
      this.forgetRequest();
      if (failure === undefined) this.pull();
      else this.repairAfter(REPAIR_MS, why);
      if (++this.repairs !== QUIET_REPAIRS || !this.isOpen) return;
      const message = `${place(this.state, event)}: JetStream gives no messages (${why}). The bridge keeps asking. Check the server.`;
      this.report(failure ?? new TickwireError('ERR_TIMEOUT', message));
    }, ms);
    this.timer = timer;
  }

  private report(error: unknown): void {
    this.state.report(error, { event: this.consumer.event, args: [], edge: undefined });
  }
}
