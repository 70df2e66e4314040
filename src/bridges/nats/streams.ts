import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import type { Api } from './api';
import { storedName } from './names';
import type { Route } from './options';
import { type ApiError, NO_PEERS, STREAM_NOT_FOUND, Unavailable } from './refusals';
import {
  type ConsumerConfig,
  covers,
  filtersOf,
  isAsMade,
  type StreamConfig,
  whyNoReceiving,
  whyNoReplies,
  whyNoSending,
} from './settings';
import { ANSWER_MS } from './uplink';

/** The fewest copies that outlive a server. */
const REPLICAS = 3;

export interface StreamInfo {
  readonly config: StreamConfig;
  readonly created: string;
  readonly domain?: string;
  readonly state: {
    readonly messages: number;
    readonly first_seq: number;
    readonly first_ts: string;
    readonly num_deleted?: number;
  };
}

/** Finds the streams of a bridge, and makes one if there is none. It changes none, and replaces only its own. */
export class Streams {
  /** The domain that the streams are in, whether or not the options name it. */
  domain: string | undefined = undefined;
  private readonly ownName: string;
  private readonly ownSubjects: string;
  /** When the stream that this bridge made was created, by the server's clock. */
  private madeAt: string | undefined = undefined;
  /** A stream of somebody else's that the bridge has used. From then on it makes none. */
  private host: string | undefined = undefined;
  private readonly everStored = new Set<string>();
  /** Since when the cluster has been a server short of holding every copy. */
  private shortSince: number | undefined = undefined;

  /** `inbox` is like those that the bridge gets its replies on. */
  constructor(
    private readonly state: NodeState,
    private readonly api: Api,
    private readonly route: Route,
    private readonly inbox: string,
  ) {
    this.ownName = storedName(state, 'tickwire', route.subject);
    this.ownSubjects = `${route.subject}.>`;
  }

  async findForSending(subject: string): Promise<void> {
    const config = await this.find(subject);
    this.refuseIf(config.name, whyNoSending(config));
    if (config.retention !== 'interest' || (await this.hasConsumer(config.name, subject))) return;
    this.refuseIf(
      config.name,
      `has the retention "interest" and no consumer for ${show(subject)}, so it would discard each event. Start a receiver first`,
    );
  }

  /** Returns the stream's name. */
  async findForReceiving(subject: string): Promise<string> {
    const config = await this.find(subject);
    this.refuseIf(config.name, whyNoReceiving(config, subject));
    return config.name;
  }

  /** Whether a receipt counts. A leaf node and its hub can each have a stream for one subject, and both answer. */
  acceptReceipt(stream: string, domain: string | undefined): boolean {
    if (domain !== this.domain) return false;
    if (stream !== this.ownName) this.host = stream;
    return true;
  }

  private async find(subject: string): Promise<StreamConfig> {
    const found = await this.nameFor(subject);
    const name = found ?? (await this.make(subject));
    const info = await this.api.read<StreamInfo>(`STREAM.INFO.${name}`);
    if (info.error?.err_code === STREAM_NOT_FOUND) throw missing(name);
    if (info.error) throw this.api.refusal(`to describe the stream ${show(name)}`, info.error);

    const { config, created } = info;
    if (found === undefined && isAsMade(config, this.ownSubjects)) this.madeAt = created;
    const isOwn = name === this.ownName && (created === this.madeAt || isAsMade(config, this.ownSubjects));
    if (!isOwn) this.host = name;
    this.everStored.add(subject);
    this.domain = info.domain;
    this.refuseIf(name, whyNoReplies(config.subjects ?? [], this.inbox));
    return config;
  }

  private async nameFor(subject: string): Promise<string | undefined> {
    const answer = await this.api.read<{ streams: string[] | null }>('STREAM.NAMES', { subject });
    if (answer.error) throw this.api.refusal('to list its streams', answer.error);
    return answer.streams?.[0];
  }

  /** Returns the name of the stream that now stores `subject`. */
  private async make(subject: string): Promise<string> {
    const { host, ownName } = this;
    const { replicas } = this.route;
    if (host !== undefined && this.everStored.has(subject)) throw missing(host);
    if (host !== undefined) {
      this.refuseIf(
        host,
        `does not store ${show(subject)}, and a new one would overlap it. Add that subject`,
      );
    }
    this.refuseIf(ownName, whyNoReplies([this.ownSubjects], this.inbox));

    let error = await this.create(replicas ?? REPLICAS);
    if (error?.err_code === NO_PEERS && error.description.includes('offline')) {
      // A cluster that has just started takes a moment to count its servers.
      this.shortSince ??= performance.now();
      if (replicas !== undefined || performance.now() - this.shortSince < ANSWER_MS) {
        const why = `too few servers are up for ${replicas ?? REPLICAS} replicas (${error.description}). Start them, or ask for fewer`;
        throw new Unavailable(why, error);
      }
    }
    this.shortSince = undefined;
    if (error !== undefined && replicas === undefined) error = await this.create(1);
    if (error === undefined) return ownName;
    // Another process may have been quicker, with other settings.
    const rival = await this.nameFor(subject);
    if (rival !== undefined) return rival;
    const copies = replicas === undefined ? '' : ` with replicas: ${replicas}`;
    throw this.api.refusal(`to make the stream ${show(ownName)}${copies}`, error);
  }

  private async create(replicas: number): Promise<ApiError | undefined> {
    const { error } = await this.api.write<object>(`STREAM.CREATE.${this.ownName}`, {
      name: this.ownName,
      subjects: [this.ownSubjects],
      // Any other would drop an event that is sent before its receiver has first started.
      retention: 'limits',
      storage: 'file',
      num_replicas: replicas,
    });
    return error;
  }

  private async hasConsumer(stream: string, subject: string): Promise<boolean> {
    type Page = { total: number; consumers: { config: ConsumerConfig }[] | null; missing?: string[] };
    for (let offset = 0; ; ) {
      const page = await this.api.read<Page>(`CONSUMER.LIST.${stream}`, { offset });
      if (page.error) throw this.api.refusal(`to list the consumers of ${show(stream)}`, page.error);
      const consumers = page.consumers ?? [];
      const filters = consumers.flatMap(({ config }) => filtersOf(config));
      if (filters.some((filter) => covers(filter, subject))) return true;
      if (page.missing?.length) {
        throw new Unavailable(`consumers of ${show(stream)} do not answer. Check the servers`);
      }
      offset += consumers.length;
      if (consumers.length === 0 || offset >= page.total) return false;
    }
  }

  private refuseIf(stream: string, why: string | undefined): void {
    if (why === undefined) return;
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `${place(this.state)}: the stream ${show(stream)} ${why}.`,
    );
  }
}

export function missing(stream: string): Unavailable {
  return new Unavailable(`the stream ${show(stream)} is gone, or has lost the subject. Make it again`);
}
