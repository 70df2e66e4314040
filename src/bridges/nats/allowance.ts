/** A server drops a connection for which over `max_pending`, by default 64 MiB, waits to be written. */
const SHARED_BYTES = 16 * 2 ** 20;
/** Shares shrink as pullers join, and a message may be larger than one, so their sum needs a bound of its own. */
const MOST_BYTES = 2 * SHARED_BYTES;
/** No client can read `max_pending`, so each break may mean that it is lower, and halves the shares for a while. */
const CAUTION_MS = 60_000;
const MOST_HALVINGS = 4;

export interface Claimant {
  /** It was refused, and may now claim again. */
  wake(): void;
}

/**
 * Shares out the bytes that all open pulls on one connection may bring. They keep to it by count: with
 * `max_bytes`, nats-server 2.9.10 skips a redelivery that does not fit, and repeats an acknowledged message.
 */
export class Allowance {
  readonly members = new Set<Claimant>();
  private readonly claims = new Map<Claimant, number>();
  private claimed = 0;
  private readonly line = new Set<Claimant>();
  private halvings = 0;
  private cautionEndsAt = 0;

  /**
   * Returns how many messages of `size` to ask for, up to `most`. With none, the claimant is in line. One that
   * expects nothing may always ask for one, or many quiet events would take turns to listen.
   */
  claim(claimant: Claimant, most: number, size: number, isQuiet: boolean): number {
    if (this.halvings > 0 && performance.now() > this.cautionEndsAt) this.halvings = 0;
    const free = (this.next ?? claimant) === claimant ? MOST_BYTES - this.claimed : 0;
    const share = (SHARED_BYTES >> this.halvings) / this.members.size;
    const fitting = Math.min(most, Math.floor(Math.min(share, free) / size));
    if (fitting === 0 && isQuiet) return 1;
    if (fitting === 0 && free < Math.min(size, MOST_BYTES)) {
      this.line.add(claimant);
      return 0;
    }
    const count = Math.max(fitting, 1);
    const bytes = Math.min(Math.ceil(count * size), free);
    this.claims.set(claimant, bytes);
    this.claimed += bytes;
    if (this.line.delete(claimant)) this.next?.wake();
    return count;
  }

  /** Gives up a claim, or a place in line. */
  release(claimant: Claimant): void {
    this.claimed -= this.claims.get(claimant) ?? 0;
    if (this.claims.delete(claimant) || this.line.delete(claimant)) this.next?.wake();
  }

  noteBreak(): void {
    this.halvings = Math.min(this.halvings + 1, MOST_HALVINGS);
    this.cautionEndsAt = performance.now() + CAUTION_MS;
  }

  private get next(): Claimant | undefined {
    return this.line.values().next().value;
  }
}
