import { TickwireError } from '../../base/errors';
import { PATIENCE_MS, Unavailable } from './refusals';
import { UNDECIDED } from './receipt';
import { ANSWER_MS } from './uplink';

/** A durable outbox counts time in these, so that a blocked thread or a broken connection spends none. */
export const TICK_MS = 250;
export const ANSWER_TICKS = ANSWER_MS / TICK_MS;
const PATIENCE_TICKS = PATIENCE_MS / TICK_MS;
const PROBE_TICKS = 8;
const SEARCH_TICKS = 4;

export const SILENT = new Unavailable('JetStream does not answer. Check the servers');

/**
 * A time in which JetStream stores no events of one name. Only the oldest is published, as a probe, so that
 * the others neither flood the connection nor overtake it when the stream is back.
 */
export class Stall {
  private probeAt: number;
  private searchAt: number;
  private undecidedSince: number | undefined = undefined;
  /** What the last search for the stream found wrong. It says more than a failed publication can. */
  private diagnosis: unknown = undefined;

  constructor(
    private since: number,
    private symptom: Unavailable,
  ) {
    this.probeAt = this.searchAt = since;
  }

  /** The last try has failed, so the next need not wait for its answer. */
  note(now: number, symptom: Unavailable): void {
    this.symptom = symptom;
    this.probeAt = now;
    this.undecidedSince = symptom === UNDECIDED ? (this.undecidedSince ?? now) : undefined;
  }

  /** What has been waited so far does not count. */
  forgive(now: number): void {
    this.since = now;
  }

  isOverdue(now: number, addedAt: number): boolean {
    return now - Math.max(this.since, addedAt) > PATIENCE_TICKS;
  }

  /** Whether to publish the oldest event now. */
  takeProbe(now: number): boolean {
    if (now < this.probeAt) return false;
    this.probeAt = now + PROBE_TICKS;
    return true;
  }

  /** Whether to give up the probe's id. nats-server 2.10 can hold one undecided for the whole duplicate window. */
  takeNewId(now: number): boolean {
    if (now - (this.undecidedSince ?? now) < ANSWER_TICKS) return false;
    this.undecidedSince = undefined;
    return true;
  }

  /** Looks for the stream now and then. The server may have come back without it. */
  search(now: number, find: () => Promise<void>): void {
    if (now < this.searchAt) return;
    this.searchAt = Infinity;
    const end = (diagnosis: unknown): void => {
      this.diagnosis = diagnosis;
      this.searchAt = now + SEARCH_TICKS;
    };
    find().then(end, end);
  }

  toError(where: string): TickwireError {
    const { diagnosis, symptom } = this;
    const what = `it may not be stored after ${PATIENCE_MS / 1000} s of trying`;
    if (diagnosis instanceof Unavailable) return diagnosis.toError(where, what);
    if (!(diagnosis instanceof Error)) return symptom.toError(where, what);
    return new TickwireError('ERR_TIMEOUT', `${where}: ${what}. ${diagnosis.message}`, { cause: diagnosis });
  }
}
