// How a stored message is answered.

import { NANOSECONDS_PER_MS } from './api';

export const HANDLED = '+ACK';
export const STILL_WORKING = '+WPI';
export const HAND_BACK = '-NAK';
export const GIVE_UP = '+TERM';

export function tryAgainAfter(ms: number): string {
  return `${HAND_BACK} {"delay":${ms * NANOSECONDS_PER_MS}}`;
}

/** One delivery of a stored message. */
export interface Ticket {
  /** Where to answer. */
  readonly reply: string;
  /** The same for each delivery, and for no message of a stream that was made anew. */
  readonly key: string;
  readonly tries: number;
  readonly sequence: number;
  /** In nanoseconds, by the server's clock. */
  readonly storedAt: string;
}

/**
 * $JS.ACK.<stream>.<consumer>.<tries>.<sequence>.<delivery>.<time>.<left>. Newer servers may put a domain and
 * an account before the stream, and more at the end.
 */
function positionOfTries(tokens: string[]): number {
  return tokens.length === 9 ? 4 : 6;
}

export function readTicket(reply: string): Ticket {
  const tokens = reply.split('.');
  const [tries, sequence, , storedAt] = tokens.slice(positionOfTries(tokens));
  return {
    reply,
    key: `${sequence}.${storedAt}`,
    tries: Number(tries),
    sequence: Number(sequence),
    storedAt,
  };
}

/** Matches the answers to every delivery of this message. */
export function answersTo({ reply, sequence, storedAt }: Ticket): string {
  const tokens = reply.split('.');
  return [...tokens.slice(0, positionOfTries(tokens)), '*', sequence, '*', storedAt, '>'].join('.');
}
