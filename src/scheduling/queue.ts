/** Work that a scheduler can hold. `run` must not throw. */
export interface Job {
  run(payload: unknown, tag: number): void;
}

const SLOTS_PER_ENTRY = 3;
const SLOTS_PER_CHUNK = 1024 * SLOTS_PER_ENTRY;

interface Chunk {
  readonly slots: unknown[];
  next: Chunk | undefined;
}

function createChunk(): Chunk {
  return { slots: new Array(SLOTS_PER_CHUNK), next: undefined };
}

/**
 * A first-in, first-out queue whose entries are three array slots, not objects.
 *
 *     head                              tail
 *     [ · · · job payload tag … ] ───▶ [ job payload tag · · · ]
 *             ▲ readAt                                   ▲ writeAt
 *
 * Chunks are never copied, so a push costs the same at any length, and a chunk that has been read is
 * let go, so a burst gives its memory back. One is kept spare: a steady flow allocates nothing.
 */
export class Queue {
  size = 0;
  private head: Chunk = createChunk();
  private tail: Chunk = this.head;
  private spare: Chunk | undefined = undefined;
  private readAt = 0;
  private writeAt = 0;

  push(job: Job, payload: unknown, tag: number): void {
    if (this.writeAt === SLOTS_PER_CHUNK) this.addChunk();
    const { slots } = this.tail;
    const at = this.writeAt;
    slots[at] = job;
    slots[at + 1] = payload;
    slots[at + 2] = tag;
    this.writeAt = at + SLOTS_PER_ENTRY;
    this.size++;
  }

  /** Takes the oldest entry off, then runs it. The queue must not be empty. */
  runNext(): void {
    if (this.readAt === SLOTS_PER_CHUNK) this.dropChunk();
    const { slots } = this.head;
    const at = this.readAt;
    const job = slots[at] as Job;
    const payload = slots[at + 1];
    const tag = slots[at + 2] as number;
    slots[at] = slots[at + 1] = undefined;
    if (--this.size === 0) this.readAt = this.writeAt = 0;
    else this.readAt = at + SLOTS_PER_ENTRY;
    job.run(payload, tag);
  }

  private addChunk(): void {
    this.tail = this.tail.next = this.spare ?? createChunk();
    this.spare = undefined;
    this.writeAt = 0;
  }

  private dropChunk(): void {
    this.spare = this.head;
    this.head = this.head.next as Chunk;
    this.spare.next = undefined;
    this.readAt = 0;
  }
}
