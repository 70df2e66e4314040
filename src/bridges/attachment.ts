import {
  type CoreEdge,
  type Delivery,
  enqueue,
  HAS_CONTEXT,
  type NodeState,
  realm,
  watch,
} from '../core/index';
import { afterQueued } from '../flow/after-queued';
import type { NodeLine } from '../flow/line';
import { type Transmit, wireOutbound } from './outbound';

const LARGEST_WINDOW = 1024;

/** The node's side of a bridge, whatever the transport: its outbound edges and its inbound events. */
export class Attachment {
  /** How many inbound events the transport may admit before earlier ones finish. */
  readonly window: number;
  private readonly edges: Set<CoreEdge>;
  private unfinished = 0;
  private onDrained: (() => void) | undefined = undefined;
  private detached: Promise<void> | undefined = undefined;

  /** `transmit` takes the events of the outbound edges. They have the name `label` in pictures. */
  constructor(
    private readonly state: NodeState,
    label: string,
    names: Iterable<string>,
    transmit: Transmit,
    hasPeer: () => boolean = () => true,
  ) {
    this.window = Math.min(state.capacity - state.admitted, LARGEST_WINDOW);
    this.edges = new Set([...names].map((event) => wireOutbound(state, label, event, transmit, hasPeer)));
  }

  /**
   * Emits an event that has arrived, to every edge but the bridge's own. It takes none of the node's
   * capacity, or two full peers would wait for each other. `prepare` may add to it before it is queued.
   */
  admit(
    event: string,
    args: unknown[],
    onFinished: () => void,
    prepare?: (delivery: Delivery) => void,
  ): void {
    const { state, edges } = this;
    const delivery = state.createDelivery(event, args, realm.stamp, state.scheduler ? 0 : HAS_CONTEXT);
    if (edges.size > 0) delivery.edges = delivery.edges.filter((edge) => !edges.has(edge));
    let isFinished = false;
    watch(delivery, {
      finished: () => {
        if (isFinished) return;
        isFinished = true;
        state.capacity--;
        state.admitted--;
        onFinished();
        if (--this.unfinished === 0) this.onDrained?.();
      },
    });
    prepare?.(delivery);
    state.capacity++;
    state.admitted++;
    this.unfinished++;
    enqueue(delivery, undefined);
  }

  /**
   * Resolves when the admitted events have finished. The transport must have stopped admitting, and
   * `transmit` must fail from now on: the edges stay until what was bound for them has come and failed.
   */
  detach(): Promise<void> {
    this.detached ??= this.drainAndDisconnect();
    return this.detached;
  }

  private async drainAndDisconnect(): Promise<void> {
    // On a 'sync' node a handler may close the bridge while the rest of its batch is still to be admitted.
    while (this.unfinished > 0) {
      await new Promise<void>((resolve) => {
        this.onDrained = resolve;
      });
    }
    if (this.edges.size === 0) return;
    const disconnect = (): void => {
      for (const edge of this.edges) edge.disconnect();
    };
    const line = this.state.line as NodeLine | undefined;
    // Waiting sends may be held up by other edges for any time, so the caller does not wait for those.
    line?.join({ isWaiting: false, admit: () => this.afterQueued(disconnect) });
    await new Promise<void>((resolve) => this.afterQueued(resolve));
    if (line === undefined) disconnect();
  }

  private afterQueued(run: () => void): void {
    if (this.state.pending === 0) run();
    else afterQueued(this.state, run);
  }
}
