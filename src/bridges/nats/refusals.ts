// What JetStream's errors mean to a bridge. Each has a number of its own, `err_code`. Its HTTP-like `code`
// says little: a full account is a 400, a full stream a 503, and so is an election.

import { TickwireError } from '../../base/errors';

/** The `error` in an answer. */
export interface ApiError {
  readonly code: number;
  readonly err_code?: number;
  readonly description: string;
}

export const NO_PEERS = 10005;
export const CONSUMER_NOT_FOUND = 10014;
export const MESSAGE_NOT_FOUND = 10037;
export const STREAM_NOT_FOUND = 10059;
export const TOO_MANY_UNACKNOWLEDGED = 10121;
const NO_LEADER = 10008;
const STORE_FAILED = 10077;

/** How long JetStream may be unable to serve, on a connection that is up. An election takes 4 to 9 s. */
export const PATIENCE_MS = 30_000;

export const LEADERLESS =
  'JetStream has no leader, as when half of its servers are down and it has no quorum';

/** In order: incomplete results, not assigned, no leader, not the leader, a replica out of step, offline twice. */
const PASSING = [10004, 10007, NO_LEADER, 10009, 10063, 10118, 10119];

/** Each lack of room, with the setting behind it. */
const FULL: Record<number, string> = {
  10002: "the account's max_file or max_mem",
  10023: "the server's max_file_store, max_memory_store or max_ha_assets",
  10026: 'max_consumers',
  10027: "the account's max_streams",
  10028: 'max_mem or max_memory_store',
  10047: 'max_file or max_file_store',
};

/** The setting behind each refusal whose description does not spell it. */
const UNFIT: Record<number, string> = {
  10054: "the stream's max_msg_size",
  10074: 'the option replicas',
  10100: "the stream's retention, which allows one durable name",
  10113: "the account's max_bytes_required, and make the stream yourself",
};

/** Thrown inside the bridge for what may mend by itself. Users see it only through `toError`. */
export class Unavailable {
  constructor(
    readonly why: string,
    readonly cause?: unknown,
    readonly patienceMs = PATIENCE_MS,
  ) {}

  toError(where: string, what: string): TickwireError {
    return new TickwireError('ERR_TIMEOUT', `${where}: ${what}, because ${this.why}.`, { cause: this.cause });
  }
}

/** Returns what to wait for, unless `error` is final. */
export function asPassing(error: ApiError): Unavailable | undefined {
  const { code, err_code: number, description } = error;
  if (number === NO_LEADER) return new Unavailable(`${LEADERLESS}. Check the servers`, error);
  // A leader that is stepping down answers with no number, and a server that is shutting down closes its store.
  const isPassing =
    number === undefined || PASSING.includes(number) || code === 429 || description === 'store is closed';
  if (!isPassing) return undefined;
  return new Unavailable(`JetStream cannot serve (${description}). Check the servers`, error);
}

function lackOfRoom({ err_code: number = 0, description }: ApiError): string | undefined {
  if (number === STORE_FAILED && !/too? large/.test(description)) return "the stream's limits, and the disk";
  // These come inside errors of several numbers.
  if (/insufficient (storage|memory|resources)|no space left/.test(description)) {
    return FULL[number] ?? "the servers' storage";
  }
  return FULL[number];
}

/** Explains a final refusal. `what` says where it happened, and what was refused. */
export function refusal(what: string, error: ApiError): TickwireError {
  const full = lackOfRoom(error);
  const setting =
    full ?? UNFIT[error.err_code ?? 0] ?? 'the settings of the stream, the account and the server';
  const message = `${what} (${error.description}). Check ${setting}.`;
  return new TickwireError(full ? 'ERR_QUEUE_FULL' : 'ERR_INVALID_ARGUMENT', message, { cause: error });
}
