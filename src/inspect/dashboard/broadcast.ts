import type { ServerResponse } from 'node:http';
import { type Frame, Reader, toMessage } from './reader';
import { Sampler } from './sampler';

const TICK_MS = 500;
const MOST_READERS = 32;

/** A sample is followed by a rest this many times as long, so that a huge graph cannot fill the thread. */
const REST_FACTOR = 20;

/** What exists only while there is a reader. */
interface Session {
  readonly sampler: Sampler;
  readonly timer: NodeJS.Timeout;
  wiring?: string;
  frame?: Frame;
}

/** Decides when to sample, and does it once for all readers. */
export class Broadcast {
  private readonly readers = new Set<Reader>();
  private session: Session | undefined = undefined;
  /** It outlasts a session, so that reloading the page buys no further samples. */
  private restsUntil = 0;

  constructor(private readonly roots: readonly object[]) {}

  get isFull(): boolean {
    return this.readers.size >= MOST_READERS;
  }

  /** Sends samples to `response` until its connection closes. */
  add(response: ServerResponse): void {
    const reader = new Reader(response);
    this.readers.add(reader);
    response.req.socket.once('close', () => this.remove(reader));
    if (this.session !== undefined) return reader.offer(this.session.frame);
    const session: Session = {
      sampler: new Sampler(this.roots),
      timer: setInterval(() => this.tick(session), TICK_MS).unref(),
    };
    this.session = session;
    this.tick(session);
  }

  private remove(reader: Reader): void {
    this.readers.delete(reader);
    if (this.readers.size > 0) return;
    clearInterval(this.session?.timer);
    this.session = undefined;
  }

  private tick(session: Session): void {
    const start = performance.now();
    if (start >= this.restsUntil && [...this.readers].some(({ isBusy }) => !isBusy)) {
      sample(session, start);
      const end = performance.now();
      this.restsUntil = end + (end - start) * REST_FACTOR;
    }
    for (const reader of this.readers) reader.offer(session.frame);
  }
}

function sample(session: Session, now: number): void {
  const { graph, sample } = session.sampler.take(now);
  const wiring = JSON.stringify(graph);
  const kept = wiring === session.wiring ? session.frame?.wiring : undefined;
  session.wiring = wiring;
  session.frame = {
    wiring: kept ?? toMessage('wiring', wiring),
    sample: toMessage('sample', JSON.stringify(sample)),
  };
}
