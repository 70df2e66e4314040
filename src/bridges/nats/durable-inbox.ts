import type { Msg } from '@nats-io/nats-core';
import type { Delivery, NodeState } from '../../core/index';
import { GIVE_UP, HAND_BACK, HANDLED, readTicket, STILL_WORKING, type Ticket, tryAgainAfter } from './acks';
import { BetweenTries, type FailedTry } from './between-tries';
import type { Consumer } from './consumers';
import { GivenUp } from './given-up';
import type { Inbox, Intake } from './intake';
import type { JetStream } from './jetstream';
import { Puller } from './puller';
import { watch } from './tools';
import type { Uplink, UplinkListener } from './uplink';
import { bareReporter, reporter, type Setback, Verdict } from './verdict';
import { type Body, decode, readBody, reportUnreadable } from './wire';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 5000;

/** A message that the server has had no final answer for. */
interface Held {
  ticket: Ticket;
  readonly length: number;
  /** The server would not deliver it again, so it cannot be handed back. */
  readonly isLastDelivery: boolean;
  isAdmitted: boolean;
  /** Kept here while the connection is down. */
  answer: string | undefined;
  failure: FailedTry | undefined;
}

/** The receiving half of a durable bridge, for one event: it answers each message by that event's outcome. */
export class DurableInbox implements Inbox, UplinkListener {
  private readonly puller: Puller;
  private readonly held = new Map<string, Held>();
  private readonly betweenTries: BetweenTries;
  private readonly givenUp: GivenUp;
  private timer: number | undefined = undefined;
  private isOpen = true;

  /** Each of the bridge's `inboxCount` events has its share of the window, or a quiet one could claim it all. */
  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly intake: Intake,
    jetStream: JetStream,
    consumer: Consumer,
    inboxCount: number,
  ) {
    const share = Math.max(1, Math.floor(intake.window / inboxCount));
    this.puller = new Puller(state, uplink, jetStream.consumers, consumer, share, (message, hasRoom) =>
      this.take(message, hasRoom),
    );
    this.betweenTries = new BetweenTries(uplink, jetStream.api, (key) => this.held.has(key));
    this.givenUp = new GivenUp(state, uplink, jetStream, consumer, (sequence) => {
      this.betweenTries.forgetSequence(sequence);
      return ![...this.held.values()].some(({ ticket }) => ticket.sequence === sequence);
    });
  }

  subscribe(): void {
    this.puller.subscribe();
    this.givenUp.subscribe();
  }

  start(): void {
    this.puller.start();
    this.uplink.listeners.add(this);
  }

  /** What has not been admitted goes back to the server at once, for another process to take. */
  async stop(): Promise<void> {
    this.isOpen = false;
    await this.puller.stop();
    // Only now, or the server would send them straight back here.
    for (const held of this.held.values()) {
      if (held.answer !== undefined) this.answer(held, held.answer);
      else if (!held.isAdmitted && !held.isLastDelivery) this.answer(held, HAND_BACK);
    }
    this.uplink.listeners.delete(this);
  }

  /** For when the admitted messages have finished. */
  async finish(): Promise<void> {
    await Promise.all([this.betweenTries.close(), this.givenUp.close()]);
  }

  onChange(): void {
    this.remind();
  }

  /** Unreported, this would show only as each message coming again without end. */
  onRefused(subject: string, error: Error): void {
    const { event, stream, name } = this.puller.consumer;
    if (subject.startsWith('$JS.ACK.') && subject.includes(`.${stream}.${name}.`)) {
      this.state.report(error, { event, args: [], edge: undefined });
    }
  }

  private take(message: Msg, hasRoom: boolean): void {
    const ticket = readTicket(message.reply as string);
    const known = this.held.get(ticket.key);
    if (known !== undefined) {
      // The server lost patience, as in an outage, but the first copy will still be answered.
      known.ticket = ticket;
      this.puller.release();
      return;
    }

    const isLastDelivery = ticket.tries >= this.puller.consumer.lastDelivery;
    const held: Held = {
      ticket,
      length: message.data.length,
      isLastDelivery,
      isAdmitted: false,
      answer: undefined,
      failure: undefined,
    };
    if (!hasRoom && !isLastDelivery) {
      // A server that was held up has served a request long after its time. Another process may have room.
      this.tell(held, HAND_BACK);
      this.puller.release();
      return;
    }
    this.held.set(ticket.key, held);
    this.remindLater();
    this.intake.add({ run: (body) => this.open(held, body) }, readBody(message.data));
  }

  private open(held: Held, body: Body): void {
    if (!this.isOpen && !held.isLastDelivery) return;
    const { event } = this.puller.consumer;
    const args = decode(body);
    held.isAdmitted = true;
    if (args === undefined) {
      // No later try could read it.
      this.answer(held, GIVE_UP);
      this.puller.release();
      reportUnreadable(this.state, event, body);
    } else this.intake.admit(event, args, (delivery) => this.follow(held, delivery));
  }

  private follow(held: Held, delivery: Delivery): void {
    let hasFinished = false;
    watch(delivery, new Verdict(delivery, (setbacks) => this.conclude(held, delivery, setbacks)));
    watch(delivery, {
      finished: () => {
        if (!hasFinished) this.puller.release();
        hasFinished = true;
      },
    });
  }

  private conclude(held: Held, delivery: Delivery, setbacks: Setback[]): void {
    // One that was cleared or aborted has not failed, so its tries do not run out.
    const hasFailed = setbacks.some(({ silence }) => silence === undefined);
    const { tries } = held.ticket;
    if (setbacks.length === 0) this.answer(held, HANDLED);
    else if (!hasFailed || tries < this.puller.consumer.tries) {
      const delayMs = Math.min(FIRST_DELAY_MS * 2 ** (tries - 1), LONGEST_DELAY_MS);
      if (hasFailed) {
        held.failure = this.betweenTries.hasRoom
          ? { delayMs, length: held.length, report: reporter(delivery, setbacks) }
          : { delayMs, length: 0, report: bareReporter(this.state, this.puller.consumer.event, setbacks) };
      }
      this.answer(held, tryAgainAfter(delayMs));
    } else {
      this.answer(held, GIVE_UP);
      reporter(delivery, setbacks)();
    }
  }

  private answer(held: Held, answer: string): void {
    held.answer = answer;
    if (!this.tell(held, answer) && this.isOpen && !this.uplink.isClosed) return;
    const { ticket, failure } = held;
    this.held.delete(ticket.key);
    if (failure !== undefined) this.betweenTries.add(ticket, this.puller.consumer, failure);
    else if (answer !== HAND_BACK) this.betweenTries.forget(ticket.key);
    if (this.held.size > 0) return;
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Tells the server that the held messages are not forgotten, so that a handler may take any time. */
  private remind(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const held of this.held.values()) {
      if (held.answer === undefined) this.tell(held, STILL_WORKING);
      else this.answer(held, held.answer);
    }
    this.remindLater();
  }

  private remindLater(): void {
    if (this.held.size === 0 || this.uplink.isClosed) return;
    this.timer ??= setTimeout(() => this.remind(), this.puller.consumer.reminderMs);
  }

  /** Returns whether it went out. A message whose answer never does comes again, which is safe. */
  private tell({ ticket }: Held, text: string): boolean {
    if (!this.uplink.isUp) return false;
    try {
      this.uplink.connection.publish(ticket.reply, text);
      return true;
    } catch {
      // The connection is in the last step of draining.
      return false;
    }
  }
}
