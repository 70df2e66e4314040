import { isObject } from '../base/checks';

/**
 * What two port bridges say to each other. Either may start first, and a host may drop what is posted
 * before the other listens, so each says `hello` and sends events only once it is welcomed.
 *
 *     hello ─▶            ◀─ welcome (with the size of its window)
 *     events ─▶           ◀─ received (at once: the sender's events are finished)
 *                         ◀─ room (as the receiver's events finish)
 *     bye ─▶
 */
export type Body =
  | { type: 'hello' }
  | { type: 'welcome'; to: string; window: number }
  /** `events` is made by `pack`. `batch` goes up with each, not always by one. */
  | { type: 'events'; to: string; batch: number; events: unknown[] }
  | { type: 'received'; to: string; batch: number }
  | { type: 'room'; to: string; count: number }
  /** Some message was unreadable. The answer is an empty batch, whose receipt shows any gap before it. */
  | { type: 'unreadable'; to: string }
  | { type: 'bye' };

/** `tickwire` is the protocol's version, and tells these messages from other traffic on the port. */
export type Message = Body & { tickwire: 1; from: string };

export function isMessage(data: unknown): data is Message {
  return isObject(data) && data.tickwire === 1 && typeof data.from === 'string';
}

/**
 * Lays events out in runs of one name and one number of arguments: the name, that number, the length of the
 * run, and then all the arguments. A name and an array for each event cost more to clone than a small payload.
 */
export function pack(events: readonly { event: string; args: unknown[] }[]): unknown[] {
  const packed: unknown[] = [];
  let run = -1;
  for (const { event, args } of events) {
    if (run < 0 || packed[run] !== event || packed[run + 1] !== args.length) {
      run = packed.length;
      packed.push(event, args.length, 0);
    }
    (packed[run + 2] as number)++;
    for (const argument of args) packed.push(argument);
  }
  return packed;
}

export function unpack(packed: unknown[]): { event: string; args: unknown[] }[] {
  const events = [];
  for (let position = 0; position < packed.length; ) {
    const [event, arity, length] = packed.slice(position, position + 3) as [string, number, number];
    position += 3;
    for (let taken = 0; taken < length; taken++, position += arity) {
      events.push({ event, args: packed.slice(position, position + arity) });
    }
  }
  return events;
}
