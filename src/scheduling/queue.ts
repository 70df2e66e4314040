/** Work that a scheduler can hold. `run` must not throw. */
export interface Job {
  run(payload: unknown, tag: number): void;
  /** The job that this one only wraps. */
  readonly inner?: Job;
}

const SLOTS_PER_ENTRY = 3;
const ENTRIES_PER_CHUNK = 1024;
const SLOTS_PER_CHUNK = ENTRIES_PER_CHUNK * SLOTS_PER_ENTRY;

/** A shorter queue is mostly read before the garbage collector comes, so packing it would only cost. */
const PACK_ABOVE = 64 * ENTRIES_PER_CHUNK;

interface Chunk {
  slots: unknown[];
  next: Chunk | undefined;
}

/**
 * A first-in, first-out queue whose entries are three array slots, not objects.
 *
 *     head                              tail
 *     [ · · · job payload tag … ] ───▶ [ job payload tag · · · ]
 *             ▲ readAt                                   ▲ writeAt
 *
 * It grows by a chunk, so a push costs the same at any length, and a chunk that has been read is let go,
 * so a burst gives its memory back. One is kept spare, for a steady flow to use again.
 */
export class Queue {
  size = 0;
  private head: Chunk = { slots: new Array(SLOTS_PER_CHUNK), next: undefined };
  private tail: Chunk = this.head;
  private spare: unknown[] | undefined = undefined;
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

  /** Takes the oldest entry off, then runs it or gives it to `instead`. The queue must not be empty. */
  runNext(instead?: (job: Job, payload: unknown, tag: number) => void): void {
    if (this.readAt === SLOTS_PER_CHUNK) this.dropChunk();
    const { slots } = this.head;
    const at = this.readAt;
    const job = slots[at] as Job;
    const payload = slots[at + 1];
    const tag = slots[at + 2] as number;
    slots[at] = slots[at + 1] = undefined;
    if (--this.size === 0) this.readAt = this.writeAt = 0;
    else this.readAt = at + SLOTS_PER_ENTRY;
    if (instead === undefined) job.run(payload, tag);
    else instead(job, payload, tag);
  }

  private addChunk(): void {
    const { tail } = this;
    const packed = this.size > PACK_ABOVE ? pack(tail.slots) : undefined;
    let slots: unknown[];
    if (packed === undefined) {
      slots = this.spare ?? new Array(SLOTS_PER_CHUNK);
      this.spare = undefined;
    } else {
      slots = tail.slots.fill(undefined);
      tail.slots = packed;
    }
    this.tail = tail.next = { slots, next: undefined };
    this.writeAt = 0;
  }

  private dropChunk(): void {
    const { slots } = this.head;
    this.head = this.head.next as Chunk;
    if (this.head.slots.length === SLOTS_PER_CHUNK) this.spare = slots;
    else this.head.slots = unpack(this.head.slots, slots);
    this.readAt = 0;
  }
}

/**
 * A full chunk with one job and one tag throughout, as in a burst, waits as its payloads and then those
 * two. In a long queue most of an entry's cost is the garbage collector copying it, and this is a third.
 */
function pack(slots: unknown[]): unknown[] | undefined {
  const [job, , tag] = slots;
  for (let at = 0; at < SLOTS_PER_CHUNK; at += SLOTS_PER_ENTRY) {
    if (slots[at] !== job || slots[at + 2] !== tag) return undefined;
  }
  const packed: unknown[] = new Array(ENTRIES_PER_CHUNK + 2);
  packed[ENTRIES_PER_CHUNK] = job;
  packed[ENTRIES_PER_CHUNK + 1] = tag;
  for (let entry = 0; entry < ENTRIES_PER_CHUNK; entry++) packed[entry] = slots[entry * SLOTS_PER_ENTRY + 1];
  return packed;
}

function unpack(packed: unknown[], slots: unknown[]): unknown[] {
  const [job, tag] = packed.slice(ENTRIES_PER_CHUNK);
  for (let entry = 0, at = 0; entry < ENTRIES_PER_CHUNK; entry++, at += SLOTS_PER_ENTRY) {
    slots[at] = job;
    slots[at + 1] = packed[entry];
    slots[at + 2] = tag;
  }
  return slots;
}
