import type { Msg } from '@nats-io/nats-core';
import type { Delivery, NodeState } from '../../core/index';
import type { Intake } from './intake';
import { type Consumer, type JetStream, NANOSECONDS_PER_MS } from './jetstream';
import { Puller } from './puller';
import { report, watch } from './tools';
import type { Uplink, UplinkListener } from './uplink';
import { type Setback, Verdict } from './verdict';
import { type Body, decode, readBody, reportUnreadable } from './wire';

const HANDLED = '+ACK';
const STILL_WORKING = '+WPI';
const COME_AGAIN = '-NAK';
const GIVE_UP = '+TERM';

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 5000;

/** A message that the server has had no final answer for. */
interface Held {
  readonly key: string;
  reply: string;
  tries: number;
  /** The server would not deliver it again, so it cannot be handed back. */
  readonly isLastDelivery: boolean;
  isAdmitted: boolean;
  /** Kept here while the connection is down. */
  answer: string | undefined;
}

/** The receiving half of a durable bridge, for one event: it answers each message by that event's outcome. */
export class DurableInbox implements UplinkListener {
  private readonly puller: Puller;
  private readonly held = new Map<string, Held>();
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
    this.puller = new Puller(state, uplink, jetStream, consumer, share, inboxCount, (message) =>
      this.take(message),
    );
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
      else if (!held.isAdmitted && !held.isLastDelivery) this.answer(held, COME_AGAIN);
    }
    this.uplink.listeners.delete(this);
  }

  onChange(): void {
    this.remind();
  }

  /** Unreported, this would show only as each message coming again without end. */
  onRefused(subject: string, error: Error): void {
    const { event, ackInfix } = this.puller.consumer;
    if (subject.startsWith('$JS.ACK.') && subject.includes(ackInfix)) {
      this.state.report(error, { event, args: [], edge: undefined });
    }
  }

  private take(message: Msg): void {
    const reply = message.reply as string;
    // $JS.ACK.<stream>.<consumer>.<tries>.<sequence>.<delivery>.<time>.<left>. Newer servers may put a
    // domain and an account before the stream.
    const tokens = reply.split('.');
    const [tries, sequence, , time] = tokens.slice(tokens.length === 9 ? 4 : 6);
    const key = `${sequence}.${time}`;
    const known = this.held.get(key);
    if (known !== undefined) {
      // The server lost patience, as in an outage, but the first copy will still be answered.
      known.reply = reply;
      known.tries = Number(tries);
      this.puller.release();
      return;
    }

    const isLastDelivery = Number(tries) >= this.puller.consumer.lastDelivery;
    const held: Held = {
      key,
      reply,
      tries: Number(tries),
      isLastDelivery,
      isAdmitted: false,
      answer: undefined,
    };
    this.held.set(key, held);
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
    if (setbacks.length === 0) this.answer(held, HANDLED);
    else if (!hasFailed || held.tries < this.puller.consumer.tries) {
      const ms = Math.min(FIRST_DELAY_MS * 2 ** (held.tries - 1), LONGEST_DELAY_MS);
      this.answer(held, `${COME_AGAIN} {"delay":${ms * NANOSECONDS_PER_MS}}`);
    } else {
      this.answer(held, GIVE_UP);
      for (const setback of setbacks) report(delivery, setback);
    }
  }

  private answer(held: Held, answer: string): void {
    held.answer = answer;
    if (!this.tell(held, answer) && this.isOpen && !this.uplink.isClosed) return;
    this.held.delete(held.key);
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
    this.timer ??= setTimeout(() => this.remind(), Math.min(this.puller.consumer.ackWaitMs / 3, 60_000));
  }

  /** Returns whether it went out. A message whose answer never does comes again, which is safe. */
  private tell({ reply }: Held, text: string): boolean {
    if (!this.uplink.isUp) return false;
    try {
      this.uplink.connection.publish(reply, text);
      return true;
    } catch {
      // The connection is in the last step of draining.
      return false;
    }
  }
}
