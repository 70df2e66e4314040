import type { Msg, Subscription } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import type { Inbox, Intake, Opener } from './intake';
import type { Route } from './options';
import type { Uplink } from './uplink';
import { type Body, closedError, decode, ORIGIN_HEADER, readBody, reportUnreadable } from './wire';

// Plain NATS has no way to hold a publisher back, so a burst must be kept here, and a flood cannot be.
const MOST_WAITING = 500_000;
const MOST_WAITING_LENGTH = 64 * 2 ** 20;

/** The receiving half of a plain bridge: one subscription for each event. */
export class PlainInbox implements Inbox {
  private readonly subscriptions: Subscription[] = [];
  private waitingLength = 0;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly intake: Intake,
    private readonly route: Route,
  ) {}

  /** Resolves when the server knows of the subscriptions, and rejects if it refuses one. */
  async subscribe(): Promise<void> {
    const { state, uplink, route } = this;
    let hasStarted = false;
    let refusal: Error | undefined;
    for (const [event, subject] of route.receive) {
      const mayBeOwn = route.send.has(event);
      const opener: Opener = { run: (body) => this.open(event, body) };
      const callback = (error: Error | null, message: Msg): void => {
        if (error === null) {
          if (!(mayBeOwn && message.headers?.get(ORIGIN_HEADER) === route.id))
            this.take(event, opener, message);
        } else if (hasStarted) state.report(error, { event, args: [], edge: undefined });
        else refusal ??= error;
      };
      this.subscriptions.push(uplink.connection.subscribe(subject, { queue: route.queue, callback }));
    }
    const isConfirmed = await uplink.confirm();
    if (refusal !== undefined) throw refusal;
    if (!isConfirmed) throw closedError(state, undefined, 'no bridge was made, because the connection broke');
    hasStarted = true;
  }

  /** What has arrived is still emitted, since the server would not send it again. */
  stop(): Promise<void> {
    return this.uplink.unsubscribe(this.subscriptions);
  }

  private take(event: string, opener: Opener, message: Msg): void {
    const { state, intake } = this;
    const body = readBody(message.data);
    if (intake.size >= MOST_WAITING || this.waitingLength >= MOST_WAITING_LENGTH) {
      const text = `${place(state, event)}: a message was dropped, because ${intake.size} wait already. Share the work with queue, or use durable.`;
      state.report(new TickwireError('ERR_QUEUE_FULL', text), {
        event,
        args: decode(body) ?? [],
        edge: undefined,
      });
      return;
    }
    this.waitingLength += body.length;
    intake.add(opener, body);
  }

  private open(event: string, body: Body): void {
    this.waitingLength -= body.length;
    const args = decode(body);
    if (args === undefined) reportUnreadable(this.state, event, body);
    else this.intake.admit(event, args);
  }
}
