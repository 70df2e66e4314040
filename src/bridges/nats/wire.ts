// What travels, and the errors for what cannot. Other programs read it and JetStream stores it, so every
// later version must still read what this one writes.

import type { NatsConnection } from '@nats-io/nats-core';
import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';

/** Marks an event that its own bridge also receives. */
export const ORIGIN_HEADER = 'Tickwire-Origin';

/** A server drops the connection for a command over 4,096 bytes. Three of these in UTF-8 stay under that. */
const LONGEST_NAME = 255;
const TOKEN = /^[^\s*>\p{Cc}\p{Cs}]+$/u;

export const SUBJECT_RULE = `1 to ${LONGEST_NAME} characters with no space, "*" or ">", and no empty part between dots`;

/** Whether `text` can stand in a subject and match nothing but itself. */
export function isSubject(text: unknown): boolean {
  return (
    typeof text === 'string' &&
    text.length <= LONGEST_NAME &&
    text.split('.').every((part) => TOKEN.test(part))
  );
}

export function uniqueId(): string {
  const words = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(words, (word) => word.toString(36).padStart(7, '0')).join('');
}

export function encode(state: NodeState, event: string, args: unknown[]): string {
  try {
    return JSON.stringify(args);
  } catch (cause) {
    // A RangeError means too deep or too long. Anything else is the user's own, from a `toJSON` or a getter.
    if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
    const message = `${place(state, event)}: not sent, because JSON cannot hold its arguments (${cause.message}). Convert them first.`;
    throw new TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
  }
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A message's text, or its bytes if they are no text. Unlike a view, either lets the socket's buffer go. */
export type Body = string | Uint8Array;

export function readBody(data: Uint8Array): Body {
  try {
    return utf8.decode(data);
  } catch {
    return Uint8Array.from(data);
  }
}

/** The arguments in a message, or `undefined` if it is not a JSON array. */
export function decode(body: Body): unknown[] | undefined {
  if (typeof body !== 'string') return undefined;
  try {
    const args: unknown = JSON.parse(body);
    return Array.isArray(args) ? args : undefined;
  } catch {
    return undefined;
  }
}

export function reportUnreadable(state: NodeState, event: string, body: Body): void {
  const start = typeof body === 'string' ? show(body.slice(0, 40)) : 'bytes that are not UTF-8';
  const message = `${place(state, event)}: a message was dropped, because it is not a JSON array (${start}). Publish the arguments as one, such as [1,"a"].`;
  state.report(new TickwireError('ERR_VALIDATION', message, { cause: body }), {
    event,
    args: [],
    edge: undefined,
  });
}

export function badName(state: NodeState, event: string): TickwireError {
  const message = `${place(state, event)}: NATS cannot carry this event. Give it a name of ${SUBJECT_RULE}.`;
  return new TickwireError('ERR_INVALID_ARGUMENT', message);
}

export function closedError(state: NodeState, event: string | undefined, what: string): TickwireError {
  const wayOut = event === undefined ? 'Connect first.' : 'To lose nothing, await idle(node) before closing.';
  return new TickwireError('ERR_CLOSED', `${place(state, event)}: ${what}. ${wayOut}`);
}

/** Explains an error that the client raised for one message. */
export function publishError(
  state: NodeState,
  connection: NatsConnection,
  event: string,
  cause: unknown,
): unknown {
  if (connection.isClosed() || connection.isDraining()) {
    return closedError(state, event, 'not sent, because the connection is closed or draining');
  }
  if (!String(cause).includes('max_payload')) return cause;
  const message = `${place(state, event)}: not sent, because it is over the server's limit of ${connection.info?.max_payload} bytes. Send less, or raise max_payload.`;
  return new TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
}
