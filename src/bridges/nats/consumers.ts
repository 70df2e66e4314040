import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import { type Answer, type Api, NANOSECONDS_PER_MS } from './api';
import { storedName } from './names';
import type { Route } from './options';
import { CONSUMER_NOT_FOUND, STREAM_NOT_FOUND, TOO_MANY_UNACKNOWLEDGED } from './refusals';
import { type ConsumerConfig, whyNoPulling } from './settings';
import { missing, type Streams } from './streams';

const ACK_WAIT_MS = 10_000;
const TRIES = 10;
/** Over all processes. It also bounds how many messages a long outage can make spend their tries at once. */
const MOST_UNACKNOWLEDGED = 10_000;
const LONGEST_REMINDER_MS = 60_000;

/** A consumer as the server has it, which an operator may have changed. */
export interface Consumer {
  readonly event: string;
  readonly stream: string;
  readonly name: string;
  /** Where to ask for messages. */
  readonly pullSubject: string;
  /** How often to tell the server that a message is still being handled. */
  readonly reminderMs: number;
  readonly tries: number;
  /** The server makes no delivery after this one, whatever the answer. */
  readonly lastDelivery: number;
  readonly largestPull: number;
  readonly longestPullMs: number;
  /** Whether it had anything to deliver, when it was looked at. */
  readonly hasBacklog: boolean;
}

export interface ConsumerInfo {
  readonly config: ConsumerConfig;
  readonly ack_floor: { readonly stream_seq: number };
  readonly num_ack_pending: number;
  readonly num_pending: number;
}

/** Finds the consumers of a bridge, and makes those that are missing. It changes none. */
export class Consumers {
  private readonly names = new Map<string, string>();

  constructor(
    private readonly state: NodeState,
    private readonly api: Api,
    private readonly route: Route,
    private readonly streams: Streams,
  ) {
    for (const [event, subject] of route.receive) {
      this.names.set(event, storedName(state, route.durable as string, subject));
    }
  }

  async find(event: string): Promise<Consumer> {
    const subject = this.route.receive.get(event) as string;
    const name = this.names.get(event) as string;
    const stream = await this.streams.findForReceiving(subject);
    let info = await this.read(stream, name);
    if (info.error?.err_code === CONSUMER_NOT_FOUND) {
      const made = await this.make(stream, name, subject, MOST_UNACKNOWLEDGED);
      // Another process may have been quicker, with other settings.
      if (made.error) info = await this.read(stream, name);
      if (info.error) info = made;
    }
    if (info.error?.err_code === STREAM_NOT_FOUND) throw missing(stream);
    if (info.error) throw this.api.refusal(`the consumer ${show(name)} on ${show(stream)}`, info.error);
    return this.describe(event, stream, name, info);
  }

  /** Asks the consumer itself first, which needs no leader but its own. */
  async findAgain({ event, stream, name }: Consumer): Promise<Consumer> {
    const info = await this.read(stream, name);
    return info.error ? this.find(event) : this.describe(event, stream, name, info);
  }

  private read(stream: string, name: string): Promise<Answer<ConsumerInfo>> {
    return this.api.read(`CONSUMER.INFO.${stream}.${name}`);
  }

  private async make(
    stream: string,
    name: string,
    subject: string,
    mostUnacknowledged: number,
  ): Promise<Answer<ConsumerInfo>> {
    const answer = await this.api.write<ConsumerInfo>(`CONSUMER.DURABLE.CREATE.${stream}.${name}`, {
      stream_name: stream,
      config: {
        durable_name: name,
        filter_subject: subject,
        deliver_policy: 'all',
        ack_policy: 'explicit',
        ack_wait: ACK_WAIT_MS * NANOSECONDS_PER_MS,
        max_ack_pending: mostUnacknowledged,
        // The bridge counts the tries. The server would give up in silence if the last one crashed.
        max_deliver: -1,
      },
    });
    if (answer.error?.err_code !== TOO_MANY_UNACKNOWLEDGED) return answer;
    // The server, the account and the stream can each have a limit. Only a refusal tells the server's.
    const limit = Number(/\d+$/.exec(answer.error.description)?.[0]);
    return limit < mostUnacknowledged ? this.make(stream, name, subject, limit) : answer;
  }

  private describe(event: string, stream: string, name: string, info: ConsumerInfo): Consumer {
    const { config } = info;
    const why = whyNoPulling(config, this.route.receive.get(event) as string);
    if (why !== undefined) {
      throw new TickwireError(
        'ERR_INVALID_ARGUMENT',
        `${place(this.state, event)}: the consumer ${show(name)} ${why}. Remove it, or choose another durable name.`,
      );
    }
    // Each step of a backoff takes the place of ack_wait for one delivery.
    const shortestWaitMs = Math.min(config.ack_wait, ...(config.backoff ?? [])) / NANOSECONDS_PER_MS;
    return {
      event,
      stream,
      name,
      pullSubject: `${this.api.prefix}.CONSUMER.MSG.NEXT.${stream}.${name}`,
      reminderMs: Math.min(shortestWaitMs / 3, LONGEST_REMINDER_MS),
      tries: config.max_deliver > 0 ? config.max_deliver : TRIES,
      lastDelivery: config.max_deliver > 0 ? config.max_deliver : Infinity,
      largestPull: config.max_batch || Infinity,
      longestPullMs: (config.max_expires ?? 0) / NANOSECONDS_PER_MS || Infinity,
      hasBacklog: info.num_pending + info.num_ack_pending > 0,
    };
  }
}
