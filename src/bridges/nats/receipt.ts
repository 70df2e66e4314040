import type { Msg } from '@nats-io/nats-core';
import { type ApiError, asPassing, Unavailable } from './refusals';
import type { Streams } from './streams';

const NO_RESPONDERS = 503;

const UNHEARD = new Unavailable(
  'no stream listens to its subject, as when one has no leader. Check the servers',
);

/** A leader knows the id from an earlier try, which it has not stored and may never store. */
export const UNDECIDED = new Unavailable('the servers do not agree to store it. Check them');

export const STORED = 'stored';

interface Receipt {
  readonly stream?: string;
  readonly seq?: number;
  readonly domain?: string;
  readonly duplicate?: boolean;
  readonly error?: ApiError;
}

/**
 * What an answer to a published event says: that it is stored, that it may be later, or that it is refused.
 * Any subscriber to the subject can answer, and what is not from the bridge's stream says nothing.
 */
export function readReceipt(
  reply: Msg,
  streams: Streams,
): typeof STORED | Unavailable | ApiError | undefined {
  if (reply.headers?.code === NO_RESPONDERS) return UNHEARD;
  let receipt: Receipt | null;
  try {
    receipt = reply.json();
  } catch {
    return undefined;
  }
  if (typeof receipt?.stream !== 'string') return undefined;
  if (receipt.error) return asPassing(receipt.error) ?? receipt.error;
  if (!streams.acceptReceipt(receipt.stream, receipt.domain)) return undefined;
  if (receipt.seq) return STORED;
  return receipt.duplicate ? UNDECIDED : undefined;
}
