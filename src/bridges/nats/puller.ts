import type { Msg, Subscription } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import type { NodeState } from '../../core/index';
import type { Claimant } from './allowance';
import { NANOSECONDS_PER_MS } from './api';
import type { Consumer, Consumers } from './consumers';
import { PATIENCE_MS, Unavailable } from './refusals';
import type { Uplink, UplinkListener } from './uplink';

/** Short, because `stop` has to wait for it. */
const PULL_MS = 1000;
/** A request that expires just as a message comes is dropped with no word, so none is awaited for long. */
const OVERDUE_MS = 50;
const REPAIR_MS = 500;
/** Time for an operator to finish a change, before a setting that is in the way is reported. */
const REFUSAL_MS = 5000;
const PULL_EXPIRED = 408;
/** With each message, so that a large one is remembered for a few hundred small ones. */
const SIZE_DECAY = 0.99;

/**
 * Asks a consumer for as many messages as there is room for, through any outage. It has one request at a time,
 * and since the server keeps a request through a reconnect, so does the puller.
 */
export class Puller implements UplinkListener, Claimant {
  private readonly inbox: string;
  private subscription: Subscription | undefined = undefined;
  /** Ends the subject that a request's status comes on, so that a late one does not end the next request. */
  private serial = 0;
  /** How many more messages the open request may bring. */
  private owed = 0;
  /** The size of the largest recent message. Until one has come, any may be as large as the server allows. */
  private recentSize: number | undefined = undefined;
  private isQuiet: boolean;
  /** Leads to a repair: set while a request is open, or after one has gone wrong. */
  private timer: number | undefined = undefined;
  /** Since when repairs have been needed with no sign of life between them. */
  private troubleSince: number | undefined = undefined;
  private isTroubleReported = false;
  private isPullDue = false;
  private isOpen = true;
  private onRequestEnded: (() => void) | undefined = undefined;

  /** `onMessage` is told whether the message had room. It must `release` each one, either way. */
  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly consumers: Consumers,
    public consumer: Consumer,
    private room: number,
    private readonly onMessage: (message: Msg, hasRoom: boolean) => void,
  ) {
    this.inbox = uplink.createInbox();
    this.isQuiet = !consumer.hasBacklog;
  }

  subscribe(): void {
    this.subscription = this.uplink.connection.subscribe(`${this.inbox}.*`, {
      callback: (error, message) => (error === null ? this.take(message) : this.report(error)),
    });
    this.uplink.allowance.members.add(this);
  }

  start(): void {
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
    this.uplink.allowance.members.delete(this);
    await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
  }

  /** A message no longer takes up room. */
  release(): void {
    this.room++;
    this.wake();
  }

  /** Pulls when the slice is over, so that one request fills all the room that it made. */
  wake(): void {
    if (this.isPullDue || this.timer !== undefined) return;
    this.isPullDue = true;
    Promise.resolve().then(() => {
      this.isPullDue = false;
      this.pull();
    });
  }

  onChange(): void {
    this.recentSize = undefined;
    this.troubleSince = undefined;
    if (this.owed > 0 && !this.uplink.isClosed) return;
    this.forgetRequest();
    this.repairAfter(0, 'no answer');
  }

  onRefused(subject: string, error: Error): void {
    if (subject === this.consumer.pullSubject) this.reportTrouble(error);
  }

  private get canPull(): boolean {
    return this.isOpen && this.uplink.isUp && !this.uplink.connection.isDraining();
  }

  private get expectedSize(): number {
    return this.recentSize ?? this.uplink.connection.info?.max_payload ?? Infinity;
  }

  private take(message: Msg): void {
    // A stored message has a subject to acknowledge on. Anything else is a status, and ends its request.
    if (message.reply) {
      this.recentSize = Math.max(message.data.length, this.expectedSize * SIZE_DECAY, 1);
      this.noteLife(false);
      if (this.owed > 0 && --this.owed === 0) this.forgetRequest();
      this.onMessage(message, this.room-- > 0);
    } else {
      const hasExpired = message.headers?.code === PULL_EXPIRED;
      if (hasExpired) this.noteLife(true);
      if (this.owed === 0 || message.subject !== `${this.inbox}.${this.serial}`) return;
      this.forgetRequest();
      if (!hasExpired) this.repairAfter(REPAIR_MS, message.headers?.status.trim());
    }
    this.wake();
  }

  private pull(): void {
    if (this.timer !== undefined) return;
    const { allowance, connection } = this.uplink;
    if (!this.canPull || this.room <= 0) return allowance.release(this);
    const { pullSubject, largestPull, longestPullMs } = this.consumer;
    this.owed = allowance.claim(this, Math.min(this.room, largestPull), this.expectedSize, this.isQuiet);
    if (this.owed === 0) return;
    const ms = Math.min(PULL_MS, longestPullMs);
    const request = JSON.stringify({ batch: this.owed, expires: Math.floor(ms * NANOSECONDS_PER_MS) });
    connection.publish(pullSubject, request, { reply: `${this.inbox}.${++this.serial}` });
    this.repairAfter(ms + OVERDUE_MS, 'no answer');
  }

  private forgetRequest(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.owed = 0;
    this.uplink.allowance.release(this);
    this.onRequestEnded?.();
  }

  /**
   * The consumer may have been changed or deleted, or the server may have come back without it. The answer
   * also travels behind whatever the last request brought, so it shows how much room there truly is.
   */
  private repairAfter(ms: number, why: string | undefined): void {
    if (!this.canPull) return;
    const timer = setTimeout(async () => {
      this.troubleSince ??= performance.now();
      let failure: unknown;
      try {
        if (this.canPull) this.consumer = await this.consumers.findAgain(this.consumer);
      } catch (error) {
        failure = error;
      }
      if (this.timer !== timer) return;
      this.forgetRequest();
      this.isQuiet = !this.consumer.hasBacklog;
      if (failure === undefined) this.pull();
      else this.repairAfter(REPAIR_MS, why);
      // With no request open, nothing could show that all is well.
      if (this.timer === undefined) this.troubleSince = undefined;
      this.judgeTrouble(failure ?? new Unavailable(`JetStream gives none (${why}). Check the consumer`));
    }, ms);
    this.timer = timer;
  }

  private noteLife(isQuiet: boolean): void {
    this.isQuiet = isQuiet;
    this.troubleSince = undefined;
    this.isTroubleReported = false;
  }

  /** An election or a restart is not worth an error. */
  private judgeTrouble(failure: unknown): void {
    if (!this.canPull || this.uplink.isLameDuck || this.troubleSince === undefined) return;
    const isPassing = failure instanceof Unavailable;
    if (performance.now() - this.troubleSince < (isPassing ? PATIENCE_MS : REFUSAL_MS)) return;
    const what = 'no messages come, though the bridge keeps asking';
    this.reportTrouble(isPassing ? failure.toError(place(this.state, this.consumer.event), what) : failure);
  }

  private reportTrouble(error: unknown): void {
    if (this.isTroubleReported) return;
    this.isTroubleReported = true;
    this.report(error);
  }

  private report(error: unknown): void {
    this.state.report(error, { event: this.consumer.event, args: [], edge: undefined });
  }
}
