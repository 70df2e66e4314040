import { isObject } from '../core/checks';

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
  /** `events` holds a name, then its arguments, and so on. `batch` counts up from 0. */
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
