import type { ServerResponse } from 'node:http';

/** How long a reader may take in nothing. A write that waits keeps the process alive, so this is short. */
const PATIENCE_MS = 5000;

/** A sample as it is sent. All readers share its buffers, and `wiring` is the same one until that changes. */
export interface Frame {
  readonly wiring: Buffer;
  readonly sample: Buffer;
}

export function toMessage(event: string, json: string): Buffer {
  return Buffer.from(`event: ${event}\ndata: ${json}\n\n`);
}

/** One open page. It has at most one frame on its way, and misses those that are made meanwhile. */
export class Reader {
  isBusy = false;
  private last: Frame | undefined = undefined;

  constructor(private readonly response: ServerResponse) {
    // A socket does not time out while a long write advances. One with nothing to write is not at fault.
    response.setTimeout(PATIENCE_MS, () => this.isBusy && response.destroy());
  }

  offer(frame: Frame | undefined): void {
    if (this.isBusy) return;
    const { last, response } = this;
    const isNew = frame !== undefined && frame !== last;
    this.isBusy = true;
    this.last = frame;
    if (isNew && frame.wiring !== last?.wiring) response.write(frame.wiring);
    response.write(isNew ? frame.sample : toMessage('beat', 'null'), () => {
      this.isBusy = false;
    });
  }
}
