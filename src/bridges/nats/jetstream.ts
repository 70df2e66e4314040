// JetStream's API is JSON requests on the connection. The bridge makes them itself, because the consumers
// of @nats-io/jetstream can neither pull just what a window has room for nor hand back what is on its way
// when they stop.

import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import type { Route } from './options';
import { ANSWER_MS, type Uplink } from './uplink';
import { closedError } from './wire';

export const NANOSECONDS_PER_MS = 1e6;

const ACK_WAIT_MS = 10_000;
const TRIES = 10;
/** Over all processes. It also bounds how many messages a long outage can make spend their tries at once. */
const MOST_UNACKNOWLEDGED = 10_000;
const LONGEST_STORED_NAME = 255;
const CONSUMER_NOT_FOUND = 10014;

/** A consumer as the server has it, which an operator may have changed. */
export interface Consumer {
  readonly event: string;
  /** Where to ask for messages. */
  readonly pullSubject: string;
  /** Stands in each subject on which its messages are answered. */
  readonly ackInfix: string;
  readonly ackWaitMs: number;
  readonly tries: number;
  /** The server makes no delivery after this one, whatever the answer. */
  readonly lastDelivery: number;
  readonly largestPull: number;
  readonly longestPullMs: number;
}

/** The `error` in an answer. */
export interface ApiError {
  readonly code: number;
  readonly err_code: number;
  readonly description: string;
}

/**
 * Spells a subject in the characters that a name may have. No two subjects get the same spelling, even where
 * the server's file system ignores case, and none has `--`. Stored data is found by these names: never change it.
 */
function spell(subject: string): string {
  return subject.replace(/[^a-z0-9]/gu, (character) => {
    if (character === '.') return '-';
    const bytes = new TextEncoder().encode(character);
    return Array.from(bytes, (byte) => `_${byte.toString(16).padStart(2, '0')}`).join('');
  });
}

/** Whether the client's error means only that nobody answered. */
export function isUnanswered(error: unknown): boolean {
  const { name, cause } = error as Error;
  return name === 'TimeoutError' || (cause as Error | undefined)?.name === 'NoResponders';
}

/** Finds a bridge's streams and consumers, and makes those that are missing. It changes none that exist. */
export class JetStream {
  private readonly streamName: string;
  private readonly consumerNames = new Map<string, string>();

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly route: Route,
  ) {
    this.streamName = this.checkLength(`tickwire--${spell(route.subject)}`);
    for (const [event, subject] of route.receive) {
      this.consumerNames.set(event, this.checkLength(`${spell(route.durable as string)}--${spell(subject)}`));
    }
  }

  /** Returns a consumer for each event that comes in. */
  async prepare(): Promise<Consumer[]> {
    const consumers: Consumer[] = [];
    for (const subject of this.route.send.values()) await this.findStream(subject);
    for (const event of this.route.receive.keys()) consumers.push(await this.findConsumer(event));
    return consumers;
  }

  /** Returns the name of the stream that stores `subject`. */
  async findStream(subject: string): Promise<string> {
    const { streams } = await this.ask('STREAM.NAMES', { subject });
    if (streams?.length > 0) return streams[0];
    // Any other retention would drop an event that is sent before its receiver has first started. The
    // server takes the same request twice, so processes may race here.
    const name = this.streamName;
    const subjects = [`${this.route.subject}.>`];
    await this.ask(`STREAM.CREATE.${name}`, { name, subjects, retention: 'limits', storage: 'file' });
    return name;
  }

  async findConsumer(event: string): Promise<Consumer> {
    const subject = this.route.receive.get(event) as string;
    const name = this.consumerNames.get(event) as string;
    const stream = await this.findStream(subject);
    const found = await this.ask(`CONSUMER.INFO.${stream}.${name}`, undefined, CONSUMER_NOT_FOUND);
    const { config } = found.config
      ? found
      : await this.ask(`CONSUMER.DURABLE.CREATE.${stream}.${name}`, {
          stream_name: stream,
          config: {
            durable_name: name,
            filter_subject: subject,
            deliver_policy: 'all',
            ack_policy: 'explicit',
            ack_wait: ACK_WAIT_MS * NANOSECONDS_PER_MS,
            max_ack_pending: MOST_UNACKNOWLEDGED,
            // The bridge counts the tries. The server would give up in silence if the last one crashed.
            max_deliver: -1,
          },
        });
    if (config.deliver_subject || config.ack_policy !== 'explicit' || config.filter_subject !== subject) {
      throw new TickwireError(
        'ERR_INVALID_ARGUMENT',
        `${place(this.state, event)}: the consumer ${show(name)} exists, but does not pull ${show(subject)} with explicit acknowledgement. Remove it, or choose another durable name.`,
      );
    }
    return {
      event,
      pullSubject: `$JS.API.CONSUMER.MSG.NEXT.${stream}.${name}`,
      ackInfix: `.${stream}.${name}.`,
      ackWaitMs: config.ack_wait / NANOSECONDS_PER_MS,
      tries: config.max_deliver > 0 ? config.max_deliver : TRIES,
      lastDelivery: config.max_deliver > 0 ? config.max_deliver : Infinity,
      largestPull: config.max_batch || Infinity,
      longestPullMs: config.max_expires / NANOSECONDS_PER_MS || Infinity,
    };
  }

  private async ask(api: string, body: object | undefined, toleratedCode?: number): Promise<any> {
    const where = place(this.state);
    const reply = await this.uplink.connection
      .request(`$JS.API.${api}`, JSON.stringify(body), { timeout: ANSWER_MS })
      .catch((cause) => {
        // While it closes, the client fails its requests before it says that it has closed.
        if (!this.uplink.isUp || cause.message === 'connection closed') {
          throw closedError(this.state, undefined, 'JetStream was not reached, because the connection ended');
        }
        if (!isUnanswered(cause)) throw cause;
        const message = `${where}: durable needs JetStream, which does not answer. Start the server with -js.`;
        throw new TickwireError('ERR_TIMEOUT', message, { cause });
      });
    const answer = reply.json<{ error?: ApiError }>();
    const { error } = answer;
    if (error === undefined || error.err_code === toleratedCode) return answer;
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `${where}: JetStream refused ${api} (${error.description}). Choose another subject, or set it up on the server.`,
      { cause: error },
    );
  }

  private checkLength(name: string): string {
    if (name.length <= LONGEST_STORED_NAME) return name;
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `${place(this.state)}: the JetStream name ${show(name)} is over ${LONGEST_STORED_NAME} characters. Shorten subject, durable or the event's name.`,
    );
  }
}
