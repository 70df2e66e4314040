import { place, refuse } from '../core/checks';
import type { Dispatch } from '../core/dispatch';
import type { CoreEdge } from '../core/edge';
import { TickwireError } from '../core/errors';
import type { NodeState } from '../core/state';
import type { EmittedName } from '../core/types';
import type { Line } from '../flow/line';
import { type Transmit, wireOutbound } from './outbound';

/** What `bridge` and `bridgeNats` return. */
export interface Bridge {
  /**
   * Stops intake, fails unsent events with `ERR_CLOSED`, and resolves when the events that had arrived have
   * finished. The port or connection stays open. To lose nothing, `await idle(node)` first.
   */
  close(): Promise<void>;
}

/** The events that cross a bridge. Any other is ignored. */
export interface BridgeOptions<Events = any> {
  /** The events that go out. */
  send?: readonly (EmittedName<Events> & string)[] | undefined;
  /** The events that may come in. */
  receive?: readonly (EmittedName<Events> & string)[] | undefined;
}

/** Checks the `send` or the `receive` list. */
export function checkNames(state: NodeState, option: string, names: unknown = []): Set<string> {
  if (!Array.isArray(names)) refuse(place(state), option, 'an array of event names', names);
  for (const name of names) {
    if (typeof name !== 'string') refuse(place(state), `each name in ${option}`, 'a string', name);
    // Each failure would come to that edge with its info, which no transport can carry, and end up uncaught.
    if (option === 'send' && name === 'error') {
      throw new TickwireError(
        'ERR_INVALID_ARGUMENT',
        `${place(state)}: "error" cannot be in send, because failures stay on their own side. Emit another event from an "error" listener, and send that.`,
      );
    }
  }
  return new Set(names);
}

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
  ) {
    this.window = Math.min(state.settings.capacity, LARGEST_WINDOW);
    this.edges = new Set([...names].map((event) => wireOutbound(state, label, event, transmit)));
  }

  /**
   * Emits an event that has arrived, to every edge but the bridge's own. It takes none of the node's
   * capacity, or two full peers would wait for each other. `prepare` may add to it before it is queued.
   */
  admit(
    event: string,
    args: unknown[],
    onFinished: () => void,
    prepare?: (dispatch: Dispatch) => void,
  ): void {
    const { state, edges } = this;
    const dispatch = state.dispatch(event, args);
    if (edges.size > 0) dispatch.edges = dispatch.edges.filter((edge) => !edges.has(edge));
    let isFinished = false;
    dispatch.watch({
      finished: () => {
        if (isFinished) return;
        isFinished = true;
        state.capacity--;
        onFinished();
        if (--this.unfinished === 0) this.onDrained?.();
      },
    });
    prepare?.(dispatch);
    state.capacity++;
    this.unfinished++;
    dispatch.enqueue();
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
    const line = this.state.line as Line | undefined;
    // Waiting sends may be held up by other edges for any time, so the caller does not wait for those.
    line?.join(() => this.afterQueued(disconnect));
    await new Promise<void>((resolve) => this.afterQueued(resolve));
    if (line === undefined) disconnect();
  }

  private afterQueued(run: () => void): void {
    const { scheduler, pending } = this.state;
    if (scheduler === undefined || pending === 0) run();
    else scheduler.push({ run }, undefined, 0);
  }
}
