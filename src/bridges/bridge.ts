import { checkOptions, place } from '../base/checks';
import { TickwireError } from '../base/errors';
import { checkNode, type NodeState, report, type Source, watch } from '../core/index';
import { lend } from '../base/lend';
import { Attachment } from './attachment';
import { type Bridge, type BridgeOptions, checkNames } from './options';
import { checkPort, listen, type Port } from './port';
import { type Body, isMessage, type Message, unpack } from './port-messages';
import { Outbox } from './port-outbox';
import { separate } from './separate';

/** What `tickwire/nats` borrows. */
const TOOLS = { Attachment, report, watch };
export type BridgeTools = typeof TOOLS;

const portsInUse = new WeakSet<object>();

/** How long to wait for a peer that may be gone. A browser gives no sign of a dead one. */
const GRACE_MS = 1000;

// Why events fail, with the way out: it depends on which side ended the bridge.
const closed = (why = 'the bridge is closed'): string =>
  `${why}. To lose nothing, await idle(node) before closing`;
const lost = (why: string): string => `${why}. To go on, close this bridge and make a new one at both ends`;

/**
 * Joins a node to one in another thread, which calls `bridge` on its end of the port. Events keep their
 * order, and a slow receiver holds the sender back.
 *
 * @example
 * bridge(node, worker, { send: ['job'], receive: ['result'] });
 * // and in the worker:
 * bridge(node, parentPort, { send: ['result'], receive: ['job'] });
 */
export const bridge: typeof bridgePort = /* @__PURE__ */ lend('bridge', bridgePort, TOOLS);

function bridgePort<Events>(
  node: Source<Events>,
  port: Port,
  options: BridgeOptions<NoInfer<Events>>,
): Bridge {
  const state = checkNode('bridge', node);
  checkPort(place(state), port);
  checkOptions(place(state), options, ['send', 'receive']);
  const send = checkNames(state, 'send', options.send);
  const receive = checkNames(state, 'receive', options.receive);
  if (portsInUse.has(port)) {
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `${place(state)}: this port has a bridge already. Close that first, or give each bridge its own MessageChannel.`,
    );
  }
  const end = new PortEnd(state, port, send, receive);
  return { close: () => end.close() };
}

/** One end of a port bridge. */
class PortEnd {
  /** Tells this bridge's messages from those of an earlier one on the same port. */
  private readonly id = Math.random().toString(36).slice(2);
  private peer: string | undefined = undefined;
  private isWelcomed = false;
  private isOpen = true;
  private closed: Promise<void> | undefined = undefined;
  private graceTimer: ReturnType<typeof setTimeout> | undefined = undefined;
  private onEnded: (() => void) | undefined = undefined;
  /** Inbound events that have finished since the other side was last told. */
  private freed = 0;
  private readonly outbox: Outbox;
  private readonly attachment: Attachment;
  private readonly stopListening: () => void;

  constructor(
    state: NodeState,
    private readonly port: Port,
    send: Set<string>,
    private readonly receive: Set<string>,
  ) {
    this.outbox = new Outbox(state, (batch, events) =>
      this.post({ type: 'events', to: this.to, batch, events }),
    );
    this.attachment = new Attachment(
      state,
      'bridge',
      send,
      (outbound) => this.outbox.add(outbound),
      () => this.peer !== undefined,
    );
    portsInUse.add(port);
    this.stopListening = listen(port, {
      onMessage: (data) => {
        if (isMessage(data) && data.from !== this.id) this.onMessage(data);
      },
      onUnreadable: () => this.tell({ type: 'unreadable', to: this.to }),
      onEnd: (why) => this.end(lost(why)),
    });
    this.tell({ type: 'hello' });
  }

  close(): Promise<void> {
    this.closed ??= this.shutDown();
    return this.closed;
  }

  private async shutDown(): Promise<void> {
    this.tell({ type: 'bye' });
    this.stop(closed());
    const detached = this.attachment.detach();
    // The other side may be closing too, so only a receipt shows that a posted event has arrived.
    if (this.outbox.awaitsReceipt) {
      await new Promise<void>((resolve) => {
        this.onEnded = resolve;
        this.endAfterGrace(closed('the other side did not answer before the bridge closed'));
      });
    } else this.end(closed());
    await detached;
  }

  private get to(): string {
    return this.peer ?? '';
  }

  /** When the other side goes the edges stay, so that each later event fails aloud until `close`. */
  private stop(why: string): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    portsInUse.delete(this.port);
    this.outbox.close(why);
  }

  /** Stops, and no longer listens even for receipts. */
  private end(why: string): void {
    this.stop(why);
    clearTimeout(this.graceTimer);
    this.stopListening();
    this.outbox.abandon(why);
    this.onEnded?.();
  }

  private endAfterGrace(why: string): void {
    clearTimeout(this.graceTimer);
    this.graceTimer = setTimeout(() => this.end(why), GRACE_MS);
  }

  private onMessage(message: Message): void {
    if ('to' in message && message.to !== this.id) return;
    if (this.peer === undefined && (message.type === 'hello' || message.type === 'welcome')) {
      this.peer = message.from;
      clearTimeout(this.graceTimer);
      this.tell({ type: 'welcome', to: this.peer, window: this.attachment.window });
    }
    if (message.from !== this.peer) return;

    if (message.type === 'received') {
      this.outbox.received(message.batch);
      if (!this.isOpen && !this.outbox.awaitsReceipt) this.end(closed());
    } else if (message.type === 'bye') this.onBye();
    else if (!this.isOpen) return;
    else if (message.type === 'events') this.admit(message.batch, message.events);
    else if (message.type === 'room') this.outbox.addRoom(message.count);
    else if (message.type === 'unreadable') this.outbox.postBatch([]);
    else if (message.type === 'welcome' && !this.isWelcomed) {
      this.isWelcomed = true;
      this.outbox.addRoom(message.window);
    }
  }

  private onBye(): void {
    const why = lost('the other side has closed its bridge');
    if (this.isWelcomed) this.end(why);
    else {
      // It closed before the two had met, perhaps while this side was loading. Its successor may be next in line.
      this.peer = undefined;
      this.endAfterGrace(why);
    }
  }

  private admit(batch: number, events: unknown[]): void {
    if (!Array.isArray(events)) return;
    this.tell({ type: 'received', to: this.to, batch });
    const arrivals = unpack(events);
    // Before any is admitted, since a handler on a 'sync' node could change what a later event shares.
    separate(arrivals);
    for (const { event, args } of arrivals) {
      if (this.receive.has(event)) this.attachment.admit(event, args, this.free);
      else this.free();
    }
  }

  private readonly free = (): void => {
    if (this.freed++ > 0) return;
    Promise.resolve().then(() => {
      const count = this.freed;
      this.freed = 0;
      this.tell({ type: 'room', to: this.to, count });
    });
  };

  /** Posts a message that holds no payload. If even that throws, the port is dead. */
  private tell(body: Body): void {
    if (!this.isOpen) return;
    try {
      this.post(body);
    } catch {
      this.end(lost('the port no longer takes messages'));
    }
  }

  private post(body: Body): void {
    this.port.postMessage({ tickwire: 1, from: this.id, ...body });
  }
}
