import { Fifo } from '../base/fifo';
import {
  type Action,
  type Gate,
  type Hold,
  listingOf,
  type NodeJob,
  type NodeState,
  resumer,
  type Source,
} from '../core/index';
import { type Context, captureContext } from '../scheduling/context';
import type { Job } from '../scheduling/queue';
import { checkOneNode } from './one-node';

/**
 * Stops a node's queued and held events from going on, and resolves when none of its handlers is running. The
 * node still accepts events, up to its capacity.
 *
 * @example
 * await pause(crawler);
 * save(clear(crawler));
 */
export function pause(node: Source): Promise<void>;
export function pause(node: Source, second?: unknown): Promise<void> {
  const state = checkOneNode('pause', node, second);
  state.gate ??= new NodeGate(state);
  state.refresh();
  (state.gate as NodeGate).close();
  return untilQuiet(state);
}

/**
 * Undoes `pause`. Held events go on first, and then the queued ones.
 *
 * @example
 * socket.on('open', () => resume(outbox));
 */
export function resume(node: Source): void;
export function resume(node: Source, second?: unknown): void {
  (checkOneNode('resume', node, second).gate as NodeGate | undefined)?.open();
}

async function untilQuiet(state: NodeState): Promise<void> {
  // A handler that is on the stack is not counted, so look only once that has unwound.
  await undefined;
  while (state.running > 0) {
    await new Promise<void>((resolve) => {
      const { extras } = state;
      const { onQuiet } = extras;
      extras.onQuiet = () => {
        extras.onQuiet = undefined;
        onQuiet?.();
        resolve();
      };
    });
  }
}

/** A hold of an operator that has a `rejoin`. `turn` says when it joined its line. */
type InLine = Hold & { readonly turn: number };

/** An entry that the scheduler has taken off its queue, and the gate has stopped. */
export interface Stopped {
  readonly job: NodeJob;
  readonly payload: unknown;
  readonly tag: number;
  readonly context?: Context | undefined;
}

/**
 * Stands between a node and its scheduler from `pause` until all that it stopped has gone on. The scheduler's
 * queue is shared, so a paused node's events leave it as their turns come, and wait here.
 *
 * As a job it is one turn, for the oldest of them.
 */
export class NodeGate implements Gate, Job {
  readonly isTurn = true;
  isPaused = false;
  isSealed = false;
  readonly stopped = new Fifo<Stopped>();
  /** The holds that would have gone on, in that order, each with what it will do. */
  parked = new Map<Hold, Action>();
  /** Goes up with each `pause`. Queued events go on only once it is `opened` for that one. */
  private pauses = 0;
  private opened = 0;
  private isPassing = false;

  constructor(private readonly state: NodeState) {}

  close(): void {
    if (this.isPaused) return;
    this.isPaused = listingOf(this.state).isPaused = true;
    this.pauses++;
    const held = [...(this.state.rare?.holding ?? [])].flatMap((holds) => holds.list());
    const inLines = held.filter(({ step }) => step.operator.rejoin !== undefined) as InLine[];
    // Several edges may share a line.
    for (const hold of inLines.sort((a, b) => a.turn - b.turn)) this.setAside(hold);
  }

  open(): void {
    if (!this.isPaused) return;
    const { parked, pauses } = this;
    this.isPaused = this.isSealed = listingOf(this.state).isPaused = false;
    this.parked = new Map();
    const rejoins = (hold: Hold, action: Action): boolean => action === hold.step.operator.rejoin;
    for (const [hold, action] of parked) if (hold.isHeld && !rejoins(hold, action)) hold.release(action);
    for (const [hold, action] of parked) if (hold.isHeld && rejoins(hold, action)) this.rejoin(hold, action);
    // Twice, since a hold that rejoins a line starts on the round after.
    const later = (run: () => void) => (): void => resumer().soon({ run });
    const openQueue = (): void => this.openQueue(pauses);
    if (parked.size === 0) openQueue();
    else later(later(openQueue))();
    this.state.line?.admit(undefined);
  }

  setAside(hold: Hold): void {
    const { operator } = hold.step;
    if (operator.rejoin === undefined || !hold.isWaiting) return;
    operator.forget?.(hold);
    this.park(hold, operator.rejoin);
  }

  park(hold: Hold, action: Action): void {
    this.parked.set(hold, action);
  }

  stops(job: NodeJob, payload: unknown, tag: number): boolean {
    if (this.isPassing || (job.isMarker && this.stopped.size === 0)) {
      this.isPassing = false;
      return false;
    }
    this.stopped.push({
      job,
      payload,
      tag,
      context: this.state.carriesContext ? captureContext() : undefined,
    });
    // It gives its turn to an older one.
    this.run();
    return true;
  }

  run(): void {
    const { state } = this;
    if (this.opened !== this.pauses) return;
    const oldest = this.stopped.shift();
    if (oldest !== undefined) {
      const { job, payload, tag, context } = oldest;
      this.isPassing = true;
      if (context === undefined) job.run(payload, tag);
      else context.runInAsyncScope(job.run, job, payload, tag);
    }
    if (this.opened !== this.pauses || this.stopped.size > 0 || state.gate !== this) return;
    state.gate = undefined;
    state.refresh();
  }

  /** At once, so that no newer event gets into the line ahead of it. */
  private rejoin(hold: Hold, action: Action): void {
    if (!this.isPaused && resumer().mayGoOn()) hold.resume(action);
    else hold.release(action);
  }

  private openQueue(pauses: number): void {
    if (pauses !== this.pauses) return;
    this.opened = pauses;
    if (this.stopped.size === 0) return this.run();
    for (let turns = this.stopped.size; turns > 0; turns--) this.state.scheduler?.push(this, undefined, 0);
  }
}
