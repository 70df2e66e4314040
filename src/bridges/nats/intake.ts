import type { Delivery } from '../../core/index';
import { type Job, Queue } from '../../scheduling/queue';
import type { Attachment } from '../attachment';
import type { Body } from './wire';

/** The receiving half of a bridge. Its methods are called in this order. */
export interface Inbox {
  subscribe(): Promise<void> | void;
  start?(): void;
  stop(): Promise<void>;
  finish?(): Promise<void>;
}

/** What an inbox does with a message when its turn has come: it calls `admit` once, or passes. */
export interface Opener extends Job {
  run(body: Body): void;
}

/** Admits messages in order, no more at once than the window. */
export class Intake {
  readonly window: number;
  /** It makes no object for a message. In a long backlog, collecting those costs more than the delivery. */
  private readonly waiting = new Queue();
  private room: number;
  private isOpening = false;
  private onEmptied: (() => void) | undefined = undefined;

  constructor(private readonly attachment: Attachment) {
    this.room = this.window = attachment.window;
  }

  get size(): number {
    return this.waiting.size;
  }

  /** Has a message wait for a place in the window. */
  add(opener: Opener, body: Body): void {
    this.waiting.push(opener, body, 0);
    this.openWaiting();
  }

  /** For an opener: emits its message, which takes a place until it has finished. */
  admit(event: string, args: unknown[], prepare?: (delivery: Delivery) => void): void {
    this.room--;
    this.attachment.admit(event, args, this.onFinished, prepare);
  }

  /** Resolves when nothing waits. Ask once. */
  emptied(): Promise<void> {
    return new Promise((resolve) => {
      this.onEmptied = resolve;
      this.openWaiting();
    });
  }

  private openWaiting(): void {
    // On a 'sync' node an event finishes inside this loop, and comes back here.
    if (this.isOpening) return;
    this.isOpening = true;
    while (this.room > 0 && this.waiting.size > 0) this.waiting.runNext();
    this.isOpening = false;
    if (this.waiting.size === 0) this.onEmptied?.();
  }

  private readonly onFinished = (): void => {
    this.room++;
    this.openWaiting();
  };
}
