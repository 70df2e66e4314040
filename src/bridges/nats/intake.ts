import type { Dispatch } from '../../core/dispatch';
import { Fifo } from '../../flow/fifo';
import type { Attachment } from '../attachment';

/** A message that waits for a place in the window. */
export interface Arrival {
  readonly event: string;
  /** Its turn has come. Returns the arguments to emit, or `undefined` to pass. */
  open(): unknown[] | undefined;
  prepare?: (dispatch: Dispatch) => void;
}

/** Admits messages in order, no more at once than the window. */
export class Intake {
  readonly window: number;
  private readonly waiting = new Fifo<Arrival>();
  private room: number;
  private isAdmitting = false;
  private onEmptied: (() => void) | undefined = undefined;

  constructor(private readonly attachment: Attachment) {
    this.room = this.window = attachment.window;
  }

  get size(): number {
    return this.waiting.size;
  }

  add(arrival: Arrival): void {
    this.waiting.push(arrival);
    this.admit();
  }

  /** Resolves when nothing waits. Ask once. */
  emptied(): Promise<void> {
    return new Promise((resolve) => {
      this.onEmptied = resolve;
      this.admit();
    });
  }

  private admit(): void {
    // On a 'sync' node an event finishes inside this loop, and comes back here.
    if (this.isAdmitting) return;
    this.isAdmitting = true;
    while (this.room > 0 && this.waiting.size > 0) {
      const arrival = this.waiting.shift() as Arrival;
      const args = arrival.open();
      if (args === undefined) continue;
      this.room--;
      this.attachment.admit(arrival.event, args, this.onFinished, arrival.prepare);
    }
    this.isAdmitting = false;
    if (this.waiting.size === 0) this.onEmptied?.();
  }

  private readonly onFinished = (): void => {
    this.room++;
    this.admit();
  };
}
