// JetStream's API is JSON requests on the connection. The bridge makes them itself, because the consumers
// of @nats-io/jetstream can neither pull just what a window has room for nor hand back what is on its way
// when they stop.

import type { Msg } from '@nats-io/nats-core';
import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';
import { type ApiError, asPassing, LEADERLESS, refusal, Unavailable } from './refusals';
import { ANSWER_MS, type Uplink } from './uplink';
import { closedError } from './wire';

export const NANOSECONDS_PER_MS = 1e6;

/** What is asked during an election gets no answer, even afterwards. */
const ASK_AGAIN_MS = 1000;

export type Answer<Result> = (Result & { error?: undefined }) | { error: ApiError };

/** Asks JetStream. What may mend is thrown as `Unavailable`, and a final error is the caller's to judge. */
export class Api {
  readonly prefix: string;

  constructor(
    private readonly state: NodeState,
    private readonly uplink: Uplink,
    private readonly domain: string | undefined,
  ) {
    this.prefix = domain === undefined ? '$JS.API' : `$JS.${domain}.API`;
  }

  /** For a request that changes nothing, and so can be repeated while the first still waits. */
  read<Result>(api: string, body?: object): Promise<Answer<Result>> {
    let timer: number | undefined;
    const reply = new Promise<Msg>((resolve, reject) => {
      const ask = (): unknown => this.request(api, body).then(resolve, reject);
      timer = setInterval(ask, ASK_AGAIN_MS);
      ask();
    });
    return this.judge(reply.finally(() => clearInterval(timer)));
  }

  write<Result>(api: string, body: object): Promise<Answer<Result>> {
    return this.judge(this.request(api, body));
  }

  refusal(what: string, error: ApiError): TickwireError {
    return refusal(`${place(this.state)}: JetStream refused ${what}`, error);
  }

  private request(api: string, body: object | undefined): Promise<Msg> {
    return this.uplink.connection.request(`${this.prefix}.${api}`, JSON.stringify(body), {
      timeout: ANSWER_MS,
    });
  }

  private async judge<Result>(request: Promise<Msg>): Promise<Answer<Result>> {
    const reply = await request.catch((cause) => {
      throw this.explain(cause);
    });
    const answer = reply.json<Answer<Result> & { type?: string; stream?: string }>();
    if (answer.type === undefined && answer.stream !== undefined) {
      throw new TickwireError(
        'ERR_INVALID_ARGUMENT',
        `${place(this.state)}: the stream ${show(answer.stream)} stores JetStream's own requests, and answers them. Narrow its subjects.`,
      );
    }
    const passing = answer.error && asPassing(answer.error);
    if (passing) throw passing;
    return answer;
  }

  private explain(cause: Error): unknown {
    const { uplink, domain } = this;
    // While it closes, the client fails its requests before it says that it has closed.
    if (!uplink.isUp || cause.message === 'connection closed') {
      return closedError(this.state, undefined, 'JetStream was not reached, because the connection ended');
    }
    const isUnheard = (cause.cause as Error | undefined)?.name === 'NoResponders';
    if (!isUnheard && cause.name !== 'TimeoutError') return cause;

    const { cluster, jetstream } = uplink.connection.info ?? {};
    if (uplink.isLameDuck) return new Unavailable('the server is shutting down. Connect to another', cause);
    if (!isUnheard) {
      const why = cluster
        ? `${LEADERLESS}. Check the servers`
        : 'JetStream does not answer. Check the server';
      return new Unavailable(why, cause);
    }
    // Nobody listens, which is never so in an election. But a link to another server may be about to come up.
    if (domain !== undefined) {
      const why = `no JetStream has the domain ${show(domain)}. Check that name, and the link to its servers`;
      return new Unavailable(why, cause, ANSWER_MS);
    }
    const why = 'durable finds no JetStream. Start the server with -js, or from a leaf node give a domain';
    return new Unavailable(why, cause, cluster || jetstream ? ANSWER_MS : 0);
  }
}
