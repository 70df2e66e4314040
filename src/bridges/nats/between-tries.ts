import type { Msg, Subscription } from '@nats-io/nats-core';
import { answersTo, HAND_BACK, STILL_WORKING, type Ticket } from './acks';
import { type Api, NANOSECONDS_PER_MS } from './api';
import type { Consumer, ConsumerInfo } from './consumers';
import { MESSAGE_NOT_FOUND, STREAM_NOT_FOUND } from './refusals';
import type { StreamInfo } from './streams';
import { ANSWER_MS, type Uplink } from './uplink';

const SWEEP_MS = 1000;
/** The window does not bound these messages. Beyond this, a failure is kept without the event's arguments. */
const MOST_KEPT_LENGTH = 64 * 2 ** 20;

/** A try that has failed, and was not the last. */
export interface FailedTry {
  readonly delayMs: number;
  /** Of the message, whose arguments `report` keeps alive. */
  readonly length: number;
  report(): void;
}

interface Entry {
  readonly ticket: Ticket;
  readonly consumer: Consumer;
  readonly failure: FailedTry;
  subscription: Subscription | undefined;
  /** Before this there is no reason to ask about it. */
  dueAt: number;
  isGone: boolean;
}

/**
 * Keeps the failure of each message that is to come again, and reports it if the stream removes the message
 * first, of which the server says nothing. The next try may go to another process. Its answer is overheard,
 * and the message is then that one's to report.
 */
export class BetweenTries {
  private readonly entries = new Map<string, Entry>();
  private keptLength = 0;
  private mayOverhear = true;
  private timer: number | undefined = undefined;
  private isOpen = true;

  constructor(
    private readonly uplink: Uplink,
    private readonly api: Api,
    private readonly isInHand: (key: string) => boolean,
  ) {}

  get hasRoom(): boolean {
    return this.keptLength < MOST_KEPT_LENGTH;
  }

  add(ticket: Ticket, consumer: Consumer, failure: FailedTry): void {
    this.forget(ticket.key);
    const dueAt = performance.now() + failure.delayMs + SWEEP_MS;
    const entry: Entry = { ticket, consumer, failure, subscription: undefined, dueAt, isGone: false };
    this.entries.set(ticket.key, entry);
    this.keptLength += failure.length;
    this.overhear(entry);
    this.sweepLater();
  }

  forget(key: string): void {
    const entry = this.entries.get(key);
    if (entry === undefined) return;
    this.entries.delete(key);
    this.keptLength -= entry.failure.length;
    if (entry.subscription?.isClosed() === false) entry.subscription.unsubscribe();
  }

  forgetSequence(sequence: number): void {
    for (const [key, { ticket }] of this.entries) if (ticket.sequence === sequence) this.forget(key);
  }

  /** Reports those that are gone by now. The others are left to the next bridge. */
  async close(): Promise<void> {
    this.isOpen = false;
    clearTimeout(this.timer);
    await this.look([...this.entries.values()]);
    for (const [key, { isGone, failure }] of [...this.entries]) {
      this.forget(key);
      if (isGone) failure.report();
    }
  }

  private overhear(entry: Entry): void {
    const { connection } = this.uplink;
    if (!this.mayOverhear || connection.isClosed() || connection.isDraining()) return;
    const callback = (error: Error | null, answer: Msg): void => {
      if (error !== null) this.mayOverhear = false;
      else if (answer.subject === entry.ticket.reply) return;
      else if ([STILL_WORKING, HAND_BACK].includes(answer.string())) this.awaitOthers(entry);
      else this.forget(entry.ticket.key);
    };
    entry.subscription = connection.subscribe(answersTo(entry.ticket), { callback });
  }

  /** A process that has the message in hand shows that within this time. */
  private awaitOthers(entry: Entry): void {
    entry.dueAt = performance.now() + entry.consumer.reminderMs + SWEEP_MS;
  }

  private sweepLater(): void {
    if (!this.isOpen || this.entries.size === 0 || this.uplink.isClosed) return;
    this.timer ??= setTimeout(async () => {
      await this.sweep();
      this.timer = undefined;
      this.sweepLater();
    }, SWEEP_MS);
  }

  private async sweep(): Promise<void> {
    // Answers that wait in the socket come first.
    if (!(await this.uplink.confirm()) || !this.isOpen) return;
    const now = performance.now();
    const due = [...this.entries.values()].filter(
      ({ dueAt, ticket }) => dueAt <= now && !this.isInHand(ticket.key),
    );
    for (const { ticket, failure } of due.filter(({ isGone }) => isGone)) {
      this.forget(ticket.key);
      failure.report();
    }
    await this.look(due.filter(({ isGone }) => !isGone));
  }

  /** Marks those that the stream no longer has. What JetStream cannot tell now is asked again. */
  private async look(entries: Entry[]): Promise<void> {
    if (entries.length === 0 || !this.uplink.isUp) return;
    const deadline = performance.now() + ANSWER_MS;
    const { stream, name } = entries[0].consumer;
    try {
      // In this order, because removing a message also moves the consumer past it.
      const consumer = await this.api.read<ConsumerInfo>(`CONSUMER.INFO.${stream}.${name}`);
      const info = await this.api.read<StreamInfo>(`STREAM.INFO.${stream}`);
      if (info.error && info.error.err_code !== STREAM_NOT_FOUND) return;
      for (const entry of entries) {
        const { key, sequence } = entry.ticket;
        if (performance.now() > deadline && !this.isOpen) return;
        if (entry.consumer.stream !== stream) continue;
        if (info.error || (await this.isMissing(info, entry.ticket))) {
          entry.isGone = true;
          this.awaitOthers(entry);
        } else if (!consumer.error && consumer.ack_floor.stream_seq >= sequence) {
          // It has had its last answer, which was not overheard.
          if (this.entries.get(key) === entry) this.forget(key);
        }
      }
    } catch {
      // The puller reports a JetStream that stays away.
    }
  }

  private async isMissing({ config, state }: StreamInfo, { sequence, storedAt }: Ticket): Promise<boolean> {
    if (state.messages === 0 || sequence < state.first_seq) return true;
    // A stream that was made anew uses the same numbers again.
    if (Date.parse(state.first_ts) > Number(storedAt) / NANOSECONDS_PER_MS + 1) return true;
    if (!state.num_deleted) return false;
    const { error } = await this.api.read<object>(`STREAM.MSG.GET.${config.name}`, { seq: sequence });
    return error?.err_code === MESSAGE_NOT_FOUND;
  }
}
