/** A rate is taken over this long, or up to twice that, so that a slow trickle does not flicker. */
const WINDOW_MS = 1500;

/** Work that has not moved for this long is stuck. */
const STUCK_MS = 2000;

/** Follows one counter of ended events from sample to sample. */
export class Meter {
  /** Events a second. */
  rate = 0;
  isStuck = false;
  private older: Reading;
  private newer: Reading;
  /** The first of the unbroken run of samples that found work and no progress. */
  private stillSince: number | undefined = undefined;

  constructor(
    public total: number,
    now: number,
  ) {
    this.older = { total, at: now };
    this.newer = this.older;
  }

  /** `hasMoved` is for progress that the counter does not show. */
  read(total: number, now: number, hasWork: boolean, hasMoved = false): void {
    if (!hasWork) this.stillSince = undefined;
    else if (hasMoved || total !== this.total || this.stillSince === undefined) this.stillSince = now;
    this.isStuck = now - (this.stillSince ?? now) >= STUCK_MS;
    this.total = total;

    if (now - this.newer.at >= WINDOW_MS) {
      this.older = this.newer;
      this.newer = { total, at: now };
    }
    this.rate = now > this.older.at ? ((total - this.older.total) * 1000) / (now - this.older.at) : 0;
  }
}

interface Reading {
  readonly total: number;
  readonly at: number;
}
