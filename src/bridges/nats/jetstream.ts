import { place } from '../../base/checks';
import type { NodeState } from '../../core/index';
import { Api } from './api';
import { type Consumer, Consumers } from './consumers';
import type { Route } from './options';
import { Unavailable } from './refusals';
import { Streams } from './streams';
import type { Uplink } from './uplink';

const RETRY_MS = 250;

/** What one durable bridge has on the server. */
export class JetStream {
  readonly api: Api;
  readonly streams: Streams;
  readonly consumers: Consumers;

  constructor(
    private readonly state: NodeState,
    uplink: Uplink,
    private readonly route: Route,
  ) {
    this.api = new Api(state, uplink, route.domain);
    this.streams = new Streams(state, this.api, route, uplink.createInbox());
    this.consumers = new Consumers(state, this.api, route, this.streams);
  }

  /** Returns a consumer for each event that comes in. It waits out an election, unless `checkHope` throws. */
  async prepare(checkHope: () => void): Promise<Consumer[]> {
    const { receive, send } = this.route;
    const consumers: Consumer[] = [];
    // These first: two services that send to each other may each be refused until the other's consumer exists.
    for (const event of receive.keys()) {
      consumers.push(await this.patiently(() => this.consumers.find(event), checkHope));
    }
    for (const subject of send.values()) {
      await this.patiently(() => this.streams.findForSending(subject), checkHope);
    }
    return consumers;
  }

  private async patiently<Result>(attempt: () => Promise<Result>, checkHope: () => void): Promise<Result> {
    const start = performance.now();
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        checkHope();
        if (performance.now() - start >= error.patienceMs) {
          throw error.toError(place(this.state), 'no bridge was made');
        }
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}
