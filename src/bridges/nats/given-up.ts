import type { Msg, Subscription } from '@nats-io/nats-core';
import { peek, place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import type { Consumer } from './consumers';
import type { JetStream } from './jetstream';
import type { Uplink } from './uplink';
import { decode, readBody } from './wire';

interface Advisory {
  readonly stream_seq?: number;
  readonly domain?: string;
}

/**
 * Reports the messages that the server gives up by `max_deliver`. A bridge ends a last try that fails itself, so
 * these are the ones whose last delivery was cut short. The server's notice goes to one of the consumer's bridges.
 */
export class GivenUp {
  private subscription: Subscription | undefined = undefined;
  private readonly reports = new Set<Promise<void>>();

  /** `takeOver` returns false for a message that will have its outcome all the same. */
  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly jetStream: JetStream,
    private readonly consumer: Consumer,
    private readonly takeOver: (sequence: number) => boolean,
  ) {}

  subscribe(): void {
    const { stream, name, lastDelivery } = this.consumer;
    if (lastDelivery === Infinity) return;
    const subject = `$JS.EVENT.ADVISORY.CONSUMER.MAX_DELIVERIES.${stream}.${name}`;
    const callback = (error: Error | null, message: Msg): void => {
      // An account need not be allowed to hear these.
      if (error === null) this.take(message);
    };
    this.subscription = this.uplink.connection.subscribe(subject, { queue: 'tickwire', callback });
  }

  async close(): Promise<void> {
    await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
    await Promise.all(this.reports);
  }

  private take(message: Msg): void {
    const { stream_seq: sequence, domain } = peek(() => message.json<Advisory | null>()) ?? {};
    if (sequence === undefined || domain !== this.jetStream.streams.domain || !this.takeOver(sequence))
      return;
    const report = this.report(sequence).finally(() => this.reports.delete(report));
    this.reports.add(report);
  }

  private async report(sequence: number): Promise<void> {
    const { event, stream, lastDelivery } = this.consumer;
    const args = await this.argumentsOf(sequence).catch(() => undefined);
    const message = `${place(this.state, event)}: the server gave up message ${sequence} of ${show(stream)}, because the last of its ${lastDelivery} deliveries was cut short. Take max_deliver off the consumer to have such messages come again.`;
    this.state.report(new TickwireError('ERR_CLOSED', message), { event, args: args ?? [], edge: undefined });
  }

  private async argumentsOf(seq: number): Promise<unknown[] | undefined> {
    const { api } = this.jetStream;
    const answer = await api.read<{ message: { data: string } }>(`STREAM.MSG.GET.${this.consumer.stream}`, {
      seq,
    });
    if (answer.error) return undefined;
    return decode(readBody(Uint8Array.from(atob(answer.message.data), (byte) => byte.charCodeAt(0))));
  }
}
