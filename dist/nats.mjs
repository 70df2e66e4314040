/*! Tickwire 1.1.0 | MIT License */
import { place, show, peek, refuse, isObject, checkOptions, checkNode } from './internal/state-of.mjs';
import { TickwireError, bridge } from './tickwire.mjs';
import { createInbox, RequestError, headers } from '@nats-io/nats-core';
import { borrow } from './internal/lend.mjs';

// What can be true of a Delivery. They share one field, since millions of events may be waiting.
/** Someone acts on the outcome, so a `next` that comes late must not deliver. */
const IS_AWAITED = 1;

const SLOTS_PER_ENTRY = 3;
const ENTRIES_PER_CHUNK = 1024;
const SLOTS_PER_CHUNK = ENTRIES_PER_CHUNK * SLOTS_PER_ENTRY;
/** A shorter queue is mostly read before the garbage collector comes, so packing it would only cost. */
const PACK_ABOVE = 64 * ENTRIES_PER_CHUNK;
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
class Queue {
    constructor() {
        this.size = 0;
        this.head = { slots: new Array(SLOTS_PER_CHUNK), next: undefined };
        this.tail = this.head;
        this.spare = undefined;
        this.readAt = 0;
        this.writeAt = 0;
    }
    push(job, payload, tag) {
        if (this.writeAt === SLOTS_PER_CHUNK)
            this.addChunk();
        const { slots } = this.tail;
        const at = this.writeAt;
        slots[at] = job;
        slots[at + 1] = payload;
        slots[at + 2] = tag;
        this.writeAt = at + SLOTS_PER_ENTRY;
        this.size++;
    }
    /** Takes the oldest entry off, then runs it or gives it to `instead`. The queue must not be empty. */
    runNext(instead) {
        if (this.readAt === SLOTS_PER_CHUNK)
            this.dropChunk();
        const { slots } = this.head;
        const at = this.readAt;
        const job = slots[at];
        const payload = slots[at + 1];
        const tag = slots[at + 2];
        slots[at] = slots[at + 1] = undefined;
        if (--this.size === 0)
            this.readAt = this.writeAt = 0;
        else
            this.readAt = at + SLOTS_PER_ENTRY;
        if (instead === undefined)
            job.run(payload, tag);
        else
            instead(job, payload, tag);
    }
    addChunk() {
        const { tail } = this;
        const packed = this.size > PACK_ABOVE ? pack(tail.slots) : undefined;
        let slots;
        if (packed === undefined) {
            slots = this.spare ?? new Array(SLOTS_PER_CHUNK);
            this.spare = undefined;
        }
        else {
            slots = tail.slots.fill(undefined);
            tail.slots = packed;
        }
        this.tail = tail.next = { slots, next: undefined };
        this.writeAt = 0;
    }
    dropChunk() {
        const { slots } = this.head;
        this.head = this.head.next;
        if (this.head.slots.length === SLOTS_PER_CHUNK)
            this.spare = slots;
        else
            this.head.slots = unpack(this.head.slots, slots);
        this.readAt = 0;
    }
}
/**
 * A full chunk with one job and one tag throughout, as in a burst, waits as its payloads and then those
 * two. In a long queue most of an entry's cost is the garbage collector copying it, and this is a third.
 */
function pack(slots) {
    const [job, , tag] = slots;
    for (let at = 0; at < SLOTS_PER_CHUNK; at += SLOTS_PER_ENTRY) {
        if (slots[at] !== job || slots[at + 2] !== tag)
            return undefined;
    }
    const packed = new Array(ENTRIES_PER_CHUNK + 2);
    packed[ENTRIES_PER_CHUNK] = job;
    packed[ENTRIES_PER_CHUNK + 1] = tag;
    for (let entry = 0; entry < ENTRIES_PER_CHUNK; entry++)
        packed[entry] = slots[entry * SLOTS_PER_ENTRY + 1];
    return packed;
}
function unpack(packed, slots) {
    const [job, tag] = packed.slice(ENTRIES_PER_CHUNK);
    for (let entry = 0, at = 0; entry < ENTRIES_PER_CHUNK; entry++, at += SLOTS_PER_ENTRY) {
        slots[at] = job;
        slots[at + 1] = packed[entry];
        slots[at + 2] = tag;
    }
    return slots;
}

// What JetStream's errors mean to a bridge. Each has a number of its own, `err_code`. Its HTTP-like `code`
// says little: a full account is a 400, a full stream a 503, and so is an election.
const NO_PEERS = 10005;
const CONSUMER_NOT_FOUND = 10014;
const MESSAGE_NOT_FOUND = 10037;
const STREAM_NOT_FOUND = 10059;
const TOO_MANY_UNACKNOWLEDGED = 10121;
const NO_LEADER = 10008;
const STORE_FAILED = 10077;
/** How long JetStream may be unable to serve, on a connection that is up. An election takes 4 to 9 s. */
const PATIENCE_MS = 30_000;
const LEADERLESS = 'JetStream has no leader, as when half of its servers are down and it has no quorum';
/** In order: incomplete results, not assigned, no leader, not the leader, a replica out of step, offline twice. */
const PASSING = [10004, 10007, NO_LEADER, 10009, 10063, 10118, 10119];
/** Each lack of room, with the setting behind it. */
const FULL = {
    10002: "the account's max_file or max_mem",
    10023: "the server's max_file_store, max_memory_store or max_ha_assets",
    10026: 'max_consumers',
    10027: "the account's max_streams",
    10028: 'max_mem or max_memory_store',
    10047: 'max_file or max_file_store',
};
/** The setting behind each refusal whose description does not spell it. */
const UNFIT = {
    10054: "the stream's max_msg_size",
    10074: 'the option replicas',
    10100: "the stream's retention, which allows one durable name",
    10113: "the account's max_bytes_required, and make the stream yourself",
};
/** Thrown inside the bridge for what may mend by itself. Users see it only through `toError`. */
class Unavailable {
    constructor(why, cause, patienceMs = PATIENCE_MS) {
        this.why = why;
        this.cause = cause;
        this.patienceMs = patienceMs;
    }
    toError(where, what) {
        return new TickwireError('ERR_TIMEOUT', `${where}: ${what}, because ${this.why}.`, { cause: this.cause });
    }
}
/** Returns what to wait for, unless `error` is final. */
function asPassing(error) {
    const { code, err_code: number, description } = error;
    if (number === NO_LEADER)
        return new Unavailable(`${LEADERLESS}. Check the servers`, error);
    // A leader that is stepping down answers with no number, and a server that is shutting down closes its store.
    const isPassing = number === undefined || PASSING.includes(number) || code === 429 || description === 'store is closed';
    if (!isPassing)
        return undefined;
    return new Unavailable(`JetStream cannot serve (${description}). Check the servers`, error);
}
function lackOfRoom({ err_code: number = 0, description }) {
    if (number === STORE_FAILED && !/too? large/.test(description))
        return "the stream's limits, and the disk";
    // These come inside errors of several numbers.
    if (/insufficient (storage|memory|resources)|no space left/.test(description)) {
        return FULL[number] ?? "the servers' storage";
    }
    return FULL[number];
}
/** Explains a final refusal. `what` says where it happened, and what was refused. */
function refusal(what, error) {
    const full = lackOfRoom(error);
    const setting = full ?? UNFIT[error.err_code ?? 0] ?? 'the settings of the stream, the account and the server';
    const message = `${what} (${error.description}). Check ${setting}.`;
    return new TickwireError(full ? 'ERR_QUEUE_FULL' : 'ERR_INVALID_ARGUMENT', message, { cause: error });
}

/** A server drops a connection for which over `max_pending`, by default 64 MiB, waits to be written. */
const SHARED_BYTES = 16 * 2 ** 20;
/** Shares shrink as pullers join, and a message may be larger than one, so their sum needs a bound of its own. */
const MOST_BYTES = 2 * SHARED_BYTES;
/** No client can read `max_pending`, so each break may mean that it is lower, and halves the shares for a while. */
const CAUTION_MS = 60_000;
const MOST_HALVINGS = 4;
/**
 * Shares out the bytes that all open pulls on one connection may bring. They keep to it by count: with
 * `max_bytes`, nats-server 2.9.10 skips a redelivery that does not fit, and repeats an acknowledged message.
 */
class Allowance {
    constructor() {
        this.members = new Set();
        this.claims = new Map();
        this.claimed = 0;
        this.line = new Set();
        this.halvings = 0;
        this.cautionEndsAt = 0;
    }
    /**
     * Returns how many messages of `size` to ask for, up to `most`. With none, the claimant is in line. One that
     * expects nothing may always ask for one, or many quiet events would take turns to listen.
     */
    claim(claimant, most, size, isQuiet) {
        if (this.halvings > 0 && performance.now() > this.cautionEndsAt)
            this.halvings = 0;
        const free = (this.next ?? claimant) === claimant ? MOST_BYTES - this.claimed : 0;
        const share = (SHARED_BYTES >> this.halvings) / this.members.size;
        const fitting = Math.min(most, Math.floor(Math.min(share, free) / size));
        if (fitting === 0 && isQuiet)
            return 1;
        if (fitting === 0 && free < Math.min(size, MOST_BYTES)) {
            this.line.add(claimant);
            return 0;
        }
        const count = Math.max(fitting, 1);
        const bytes = Math.min(Math.ceil(count * size), free);
        this.claims.set(claimant, bytes);
        this.claimed += bytes;
        if (this.line.delete(claimant))
            this.next?.wake();
        return count;
    }
    /** Gives up a claim, or a place in line. */
    release(claimant) {
        this.claimed -= this.claims.get(claimant) ?? 0;
        if (this.claims.delete(claimant) || this.line.delete(claimant))
            this.next?.wake();
    }
    noteBreak() {
        this.halvings = Math.min(this.halvings + 1, MOST_HALVINGS);
        this.cautionEndsAt = performance.now() + CAUTION_MS;
    }
    get next() {
        return this.line.values().next().value;
    }
}

/** How long a server that is connected gets to answer. */
const ANSWER_MS = 5000;
/**
 * Follows the state of a connection. The client throws away what is published while it reconnects, and
 * never settles a `flush` that `close` overtakes, so a bridge has to know.
 */
class Uplink {
    constructor(connection) {
        this.connection = connection;
        this.listeners = new Set();
        this.allowance = new Allowance();
        /** The server's latest refusal of a subscription for being one too many. It does not say which. */
        this.lastExcess = undefined;
        this.isConnected = true;
        this.hasEnded = false;
        this.follow();
    }
    get isUp() {
        return this.isConnected && !this.hasEnded && this.connection.info !== undefined;
    }
    get isClosed() {
        return this.hasEnded || this.connection.isClosed();
    }
    /** Whether the server is shutting down by degrees. */
    get isLameDuck() {
        return this.connection.info?.ldm === true;
    }
    /** An account may be allowed only inboxes with the prefix that its connection was given. */
    createInbox() {
        const { options } = this.connection;
        return createInbox(options?.inboxPrefix);
    }
    /** Resolves with whether the server has answered for all that was sent before. It never hangs. */
    confirm() {
        if (!this.isUp)
            return Promise.resolve(false);
        return new Promise((resolve) => {
            const end = (isConfirmed) => {
                clearTimeout(timer);
                this.listeners.delete(listener);
                resolve(isConfirmed);
            };
            const listener = { onChange: () => end(false) };
            const timer = setTimeout(listener.onChange, ANSWER_MS);
            this.listeners.add(listener);
            this.connection.flush().then(() => end(true), listener.onChange);
        });
    }
    /** Ends subscriptions, but lets in the messages that the server had sent already. */
    async unsubscribe(subscriptions) {
        if (this.isUp && subscriptions.length > 0) {
            // It rejects only if the subscription has ended already.
            for (const subscription of subscriptions)
                subscription.drain().catch(() => { });
            await this.confirm();
        }
        for (const subscription of subscriptions)
            if (!subscription.isClosed())
                subscription.unsubscribe();
    }
    async follow() {
        if (!this.connection.isClosed()) {
            for await (const status of this.connection.status()) {
                if (status.type === 'disconnect' || status.type === 'reconnect') {
                    this.isConnected = status.type === 'reconnect';
                    if (!this.isConnected)
                        this.allowance.noteBreak();
                    this.announce();
                }
                else if (status.type === 'error') {
                    if (/maximum subscriptions/i.test(status.error.message))
                        this.lastExcess = status.error;
                    const { operation, subject } = status.error;
                    if (operation !== 'publish' || subject === undefined)
                        continue;
                    for (const listener of this.listeners)
                        listener.onRefused?.(subject, status.error);
                }
            }
        }
        this.hasEnded = true;
        this.announce();
    }
    announce() {
        for (const listener of [...this.listeners])
            listener.onChange();
    }
}
const uplinks = new WeakMap();
/** All bridges on a connection share one, because the client has no public way to end a `status()`. */
function uplinkOf(connection) {
    const uplink = uplinks.get(connection) ?? new Uplink(connection);
    uplinks.set(connection, uplink);
    return uplink;
}

// What travels, and the errors for what cannot. Other programs read it and JetStream stores it, so every
// later version must still read what this one writes.
/** Marks an event that its own bridge also receives. */
const ORIGIN_HEADER = 'Tickwire-Origin';
/** A server drops the connection for a command over 4,096 bytes. Three of these in UTF-8 stay under that. */
const LONGEST_NAME = 255;
const TOKEN = /^[^\s*>\p{Cc}\p{Cs}]+$/u;
const SUBJECT_RULE = `1 to ${LONGEST_NAME} characters with no space, "*" or ">", and no empty part between dots`;
/** Whether `text` can stand in a subject and match nothing but itself. */
function isSubject(text) {
    return (typeof text === 'string' &&
        text.length <= LONGEST_NAME &&
        text.split('.').every((part) => TOKEN.test(part)));
}
function uniqueId() {
    const words = crypto.getRandomValues(new Uint32Array(3));
    return Array.from(words, (word) => word.toString(36).padStart(7, '0')).join('');
}
function encode(state, event, args) {
    try {
        return JSON.stringify(args);
    }
    catch (cause) {
        // A RangeError means too deep or too long. Anything else is the user's own, from a `toJSON` or a getter.
        if (!(cause instanceof TypeError || cause instanceof RangeError))
            throw cause;
        const message = `${place(state, event)}: not sent, because JSON cannot hold its arguments (${cause.message}). Convert them first.`;
        throw new TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
    }
}
const utf8 = new TextDecoder('utf-8', { fatal: true });
function readBody(data) {
    try {
        return utf8.decode(data);
    }
    catch {
        return Uint8Array.from(data);
    }
}
/** The arguments in a message, or `undefined` if it is not a JSON array. */
function decode(body) {
    if (typeof body !== 'string')
        return undefined;
    try {
        const args = JSON.parse(body);
        return Array.isArray(args) ? args : undefined;
    }
    catch {
        return undefined;
    }
}
function reportUnreadable(state, event, body) {
    const start = typeof body === 'string' ? show(body.slice(0, 40)) : 'bytes that are not UTF-8';
    const message = `${place(state, event)}: a message was dropped, because it is not a JSON array (${start}). Publish the arguments as one, such as [1,"a"].`;
    state.report(new TickwireError('ERR_VALIDATION', message, { cause: body }), {
        event,
        args: [],
        edge: undefined,
    });
}
function badName(state, event) {
    const message = `${place(state, event)}: NATS cannot carry this event. Give it a name of ${SUBJECT_RULE}.`;
    return new TickwireError('ERR_INVALID_ARGUMENT', message);
}
function closedError(state, event, what) {
    const wayOut = event === undefined ? 'Connect first.' : 'To lose nothing, await idle(node) before closing.';
    return new TickwireError('ERR_CLOSED', `${place(state, event)}: ${what}. ${wayOut}`);
}
/** Explains an error that the client raised for one message. */
function publishError(state, connection, event, cause) {
    if (connection.isClosed() || connection.isDraining()) {
        return closedError(state, event, 'not sent, because the connection is closed or draining');
    }
    if (!String(cause).includes('max_payload'))
        return cause;
    const message = `${place(state, event)}: not sent, because it is over the server's limit of ${connection.info?.max_payload} bytes. Send less, or raise max_payload.`;
    return new TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
}

// JetStream's API is JSON requests on the connection. The bridge makes them itself, because the consumers
// of @nats-io/jetstream can neither pull just what a window has room for nor hand back what is on its way
// when they stop.
const NANOSECONDS_PER_MS = 1e6;
/** What is asked during an election gets no answer, even afterwards. */
const ASK_AGAIN_MS = 1000;
/** Asks JetStream. What may mend is thrown as `Unavailable`, and a final error is the caller's to judge. */
class Api {
    constructor(state, uplink, domain) {
        this.state = state;
        this.uplink = uplink;
        this.domain = domain;
        this.prefix = domain === undefined ? '$JS.API' : `$JS.${domain}.API`;
    }
    /** For a request that changes nothing, and so can be repeated while the first still waits. */
    read(api, body) {
        let timer;
        const reply = new Promise((resolve, reject) => {
            const ask = () => this.request(api, body).then(resolve, reject);
            timer = setInterval(ask, ASK_AGAIN_MS);
            ask();
        });
        return this.judge(reply.finally(() => clearInterval(timer)));
    }
    write(api, body) {
        return this.judge(this.request(api, body));
    }
    refusal(what, error) {
        return refusal(`${place(this.state)}: JetStream refused ${what}`, error);
    }
    request(api, body) {
        return this.uplink.connection.request(`${this.prefix}.${api}`, JSON.stringify(body), {
            timeout: ANSWER_MS,
        });
    }
    async judge(request) {
        const reply = await request.catch((cause) => {
            throw this.explain(cause);
        });
        const answer = reply.json();
        if (answer.type === undefined && answer.stream !== undefined) {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(this.state)}: the stream ${show(answer.stream)} stores JetStream's own requests, and answers them. Narrow its subjects.`);
        }
        const passing = answer.error && asPassing(answer.error);
        if (passing)
            throw passing;
        return answer;
    }
    explain(cause) {
        const { uplink, domain } = this;
        // While it closes, the client fails its requests before it says that it has closed.
        if (!uplink.isUp || cause.message === 'connection closed') {
            return closedError(this.state, undefined, 'JetStream was not reached, because the connection ended');
        }
        const isUnheard = cause.cause?.name === 'NoResponders';
        if (!isUnheard && cause.name !== 'TimeoutError')
            return cause;
        const { cluster, jetstream } = uplink.connection.info ?? {};
        if (uplink.isLameDuck)
            return new Unavailable('the server is shutting down. Connect to another', cause);
        if (!isUnheard) {
            const why = cluster
                ? `${LEADERLESS}. Check the servers`
                : 'JetStream does not answer. Check the server';
            return new Unavailable(why, cause);
        }
        // Nobody listens, which is never so in an election. But a link to another server may be about to come up.
        if (domain !== undefined) {
            const why = `no JetStream has the domain ${show(domain)}. Check that name, and the link to its servers`;
            return new Unavailable(why, cause, ANSWER_MS);
        }
        const why = 'durable finds no JetStream. Start the server with -js, or from a leaf node give a domain';
        return new Unavailable(why, cause, cluster || jetstream ? ANSWER_MS : 0);
    }
}

// How a stored message is answered.
const HANDLED = '+ACK';
const STILL_WORKING = '+WPI';
const HAND_BACK = '-NAK';
const GIVE_UP = '+TERM';
function tryAgainAfter(ms) {
    return `${HAND_BACK} {"delay":${ms * NANOSECONDS_PER_MS}}`;
}
/**
 * $JS.ACK.<stream>.<consumer>.<tries>.<sequence>.<delivery>.<time>.<left>. Newer servers may put a domain and
 * an account before the stream, and more at the end.
 */
function positionOfTries(tokens) {
    return tokens.length === 9 ? 4 : 6;
}
function readTicket(reply) {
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
function answersTo({ reply, sequence, storedAt }) {
    const tokens = reply.split('.');
    return [...tokens.slice(0, positionOfTries(tokens)), '*', sequence, '*', storedAt, '>'].join('.');
}

const SWEEP_MS = 1000;
/** The window does not bound these messages. Beyond this, a failure is kept without the event's arguments. */
const MOST_KEPT_LENGTH = 64 * 2 ** 20;
/**
 * Keeps the failure of each message that is to come again, and reports it if the stream removes the message
 * first, of which the server says nothing. The next try may go to another process. Its answer is overheard,
 * and the message is then that one's to report.
 */
class BetweenTries {
    constructor(uplink, api, isInHand) {
        this.uplink = uplink;
        this.api = api;
        this.isInHand = isInHand;
        this.entries = new Map();
        this.keptLength = 0;
        this.mayOverhear = true;
        this.timer = undefined;
        this.isOpen = true;
    }
    get hasRoom() {
        return this.keptLength < MOST_KEPT_LENGTH;
    }
    add(ticket, consumer, failure) {
        this.forget(ticket.key);
        const dueAt = performance.now() + failure.delayMs + SWEEP_MS;
        const entry = { ticket, consumer, failure, subscription: undefined, dueAt, isGone: false };
        this.entries.set(ticket.key, entry);
        this.keptLength += failure.length;
        this.overhear(entry);
        this.sweepLater();
    }
    forget(key) {
        const entry = this.entries.get(key);
        if (entry === undefined)
            return;
        this.entries.delete(key);
        this.keptLength -= entry.failure.length;
        if (entry.subscription?.isClosed() === false)
            entry.subscription.unsubscribe();
    }
    forgetSequence(sequence) {
        for (const [key, { ticket }] of this.entries)
            if (ticket.sequence === sequence)
                this.forget(key);
    }
    /** Reports those that are gone by now. The others are left to the next bridge. */
    async close() {
        this.isOpen = false;
        clearTimeout(this.timer);
        await this.look([...this.entries.values()]);
        for (const [key, { isGone, failure }] of [...this.entries]) {
            this.forget(key);
            if (isGone)
                failure.report();
        }
    }
    overhear(entry) {
        const { connection } = this.uplink;
        if (!this.mayOverhear || connection.isClosed() || connection.isDraining())
            return;
        const callback = (error, answer) => {
            if (error !== null)
                this.mayOverhear = false;
            else if (answer.subject === entry.ticket.reply)
                return;
            else if ([STILL_WORKING, HAND_BACK].includes(answer.string()))
                this.awaitOthers(entry);
            else
                this.forget(entry.ticket.key);
        };
        entry.subscription = connection.subscribe(answersTo(entry.ticket), { callback });
    }
    /** A process that has the message in hand shows that within this time. */
    awaitOthers(entry) {
        entry.dueAt = performance.now() + entry.consumer.reminderMs + SWEEP_MS;
    }
    sweepLater() {
        if (!this.isOpen || this.entries.size === 0 || this.uplink.isClosed)
            return;
        this.timer ??= setTimeout(async () => {
            await this.sweep();
            this.timer = undefined;
            this.sweepLater();
        }, SWEEP_MS);
    }
    async sweep() {
        // Answers that wait in the socket come first.
        if (!(await this.uplink.confirm()) || !this.isOpen)
            return;
        const now = performance.now();
        const due = [...this.entries.values()].filter(({ dueAt, ticket }) => dueAt <= now && !this.isInHand(ticket.key));
        for (const { ticket, failure } of due.filter(({ isGone }) => isGone)) {
            this.forget(ticket.key);
            failure.report();
        }
        await this.look(due.filter(({ isGone }) => !isGone));
    }
    /** Marks those that the stream no longer has. What JetStream cannot tell now is asked again. */
    async look(entries) {
        if (entries.length === 0 || !this.uplink.isUp)
            return;
        const deadline = performance.now() + ANSWER_MS;
        const { stream, name } = entries[0].consumer;
        try {
            // In this order, because removing a message also moves the consumer past it.
            const consumer = await this.api.read(`CONSUMER.INFO.${stream}.${name}`);
            const info = await this.api.read(`STREAM.INFO.${stream}`);
            if (info.error && info.error.err_code !== STREAM_NOT_FOUND)
                return;
            for (const entry of entries) {
                const { key, sequence } = entry.ticket;
                if (performance.now() > deadline && !this.isOpen)
                    return;
                if (entry.consumer.stream !== stream)
                    continue;
                if (info.error || (await this.isMissing(info, entry.ticket))) {
                    entry.isGone = true;
                    this.awaitOthers(entry);
                }
                else if (!consumer.error && consumer.ack_floor.stream_seq >= sequence) {
                    // It has had its last answer, which was not overheard.
                    if (this.entries.get(key) === entry)
                        this.forget(key);
                }
            }
        }
        catch {
            // The puller reports a JetStream that stays away.
        }
    }
    async isMissing({ config, state }, { sequence, storedAt }) {
        if (state.messages === 0 || sequence < state.first_seq)
            return true;
        // A stream that was made anew uses the same numbers again.
        if (Date.parse(state.first_ts) > Number(storedAt) / NANOSECONDS_PER_MS + 1)
            return true;
        if (!state.num_deleted)
            return false;
        const { error } = await this.api.read(`STREAM.MSG.GET.${config.name}`, { seq: sequence });
        return error?.err_code === MESSAGE_NOT_FOUND;
    }
}

/**
 * Reports the messages that the server gives up by `max_deliver`. A bridge ends a last try that fails itself, so
 * these are the ones whose last delivery was cut short. The server's notice goes to one of the consumer's bridges.
 */
class GivenUp {
    /** `takeOver` returns false for a message that will have its outcome all the same. */
    constructor(state, uplink, jetStream, consumer, takeOver) {
        this.state = state;
        this.uplink = uplink;
        this.jetStream = jetStream;
        this.consumer = consumer;
        this.takeOver = takeOver;
        this.subscription = undefined;
        this.reports = new Set();
    }
    subscribe() {
        const { stream, name, lastDelivery } = this.consumer;
        if (lastDelivery === Infinity)
            return;
        const subject = `$JS.EVENT.ADVISORY.CONSUMER.MAX_DELIVERIES.${stream}.${name}`;
        const callback = (error, message) => {
            // An account need not be allowed to hear these.
            if (error === null)
                this.take(message);
        };
        this.subscription = this.uplink.connection.subscribe(subject, { queue: 'tickwire', callback });
    }
    async close() {
        await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
        await Promise.all(this.reports);
    }
    take(message) {
        const { stream_seq: sequence, domain } = peek(() => message.json()) ?? {};
        if (sequence === undefined || domain !== this.jetStream.streams.domain || !this.takeOver(sequence))
            return;
        const report = this.report(sequence).finally(() => this.reports.delete(report));
        this.reports.add(report);
    }
    async report(sequence) {
        const { event, stream, lastDelivery } = this.consumer;
        const args = await this.argumentsOf(sequence).catch(() => undefined);
        const message = `${place(this.state, event)}: the server gave up message ${sequence} of ${show(stream)}, because the last of its ${lastDelivery} deliveries was cut short. Take max_deliver off the consumer to have such messages come again.`;
        this.state.report(new TickwireError('ERR_CLOSED', message), { event, args: args ?? [], edge: undefined });
    }
    async argumentsOf(seq) {
        const { api } = this.jetStream;
        const answer = await api.read(`STREAM.MSG.GET.${this.consumer.stream}`, {
            seq,
        });
        if (answer.error)
            return undefined;
        return decode(readBody(Uint8Array.from(atob(answer.message.data), (byte) => byte.charCodeAt(0))));
    }
}

/** Short, because `stop` has to wait for it. */
const PULL_MS = 1000;
/** A request that expires just as a message comes is dropped with no word, so none is awaited for long. */
const OVERDUE_MS = 50;
const REPAIR_MS = 500;
/** Time for an operator to finish a change, before a setting that is in the way is reported. */
const REFUSAL_MS = 5000;
const PULL_EXPIRED = 408;
/** With each message, so that a large one is remembered for a few hundred small ones. */
const SIZE_DECAY = 0.99;
/**
 * Asks a consumer for as many messages as there is room for, through any outage. It has one request at a time,
 * and since the server keeps a request through a reconnect, so does the puller.
 */
class Puller {
    /** `onMessage` is told whether the message had room. It must `release` each one, either way. */
    constructor(state, uplink, consumers, consumer, room, onMessage) {
        this.state = state;
        this.uplink = uplink;
        this.consumers = consumers;
        this.consumer = consumer;
        this.room = room;
        this.onMessage = onMessage;
        this.subscription = undefined;
        /** Ends the subject that a request's status comes on, so that a late one does not end the next request. */
        this.serial = 0;
        /** How many more messages the open request may bring. */
        this.owed = 0;
        /** The size of the largest recent message. Until one has come, any may be as large as the server allows. */
        this.recentSize = undefined;
        /** Leads to a repair: set while a request is open, or after one has gone wrong. */
        this.timer = undefined;
        /** Since when repairs have been needed with no sign of life between them. */
        this.troubleSince = undefined;
        this.isTroubleReported = false;
        this.isPullDue = false;
        this.isOpen = true;
        this.onRequestEnded = undefined;
        this.inbox = uplink.createInbox();
        this.isQuiet = !consumer.hasBacklog;
    }
    subscribe() {
        this.subscription = this.uplink.connection.subscribe(`${this.inbox}.*`, {
            callback: (error, message) => (error === null ? this.take(message) : this.report(error)),
        });
        this.uplink.allowance.members.add(this);
    }
    start() {
        this.uplink.listeners.add(this);
        this.pull();
    }
    /**
     * A request cannot be withdrawn, so this waits for the open one to end. To unsubscribe before that could
     * strand messages that the server counts as delivered.
     */
    async stop() {
        this.isOpen = false;
        if (this.owed > 0) {
            await new Promise((resolve) => {
                this.onRequestEnded = resolve;
            });
        }
        this.forgetRequest();
        this.uplink.listeners.delete(this);
        this.uplink.allowance.members.delete(this);
        await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
    }
    /** A message no longer takes up room. */
    release() {
        this.room++;
        this.wake();
    }
    /** Pulls when the slice is over, so that one request fills all the room that it made. */
    wake() {
        if (this.isPullDue || this.timer !== undefined)
            return;
        this.isPullDue = true;
        Promise.resolve().then(() => {
            this.isPullDue = false;
            this.pull();
        });
    }
    onChange() {
        this.recentSize = undefined;
        this.troubleSince = undefined;
        if (this.owed > 0 && !this.uplink.isClosed)
            return;
        this.forgetRequest();
        this.repairAfter(0, 'no answer');
    }
    onRefused(subject, error) {
        if (subject === this.consumer.pullSubject)
            this.reportTrouble(error);
    }
    get canPull() {
        return this.isOpen && this.uplink.isUp && !this.uplink.connection.isDraining();
    }
    get expectedSize() {
        return this.recentSize ?? this.uplink.connection.info?.max_payload ?? Infinity;
    }
    take(message) {
        // A stored message has a subject to acknowledge on. Anything else is a status, and ends its request.
        if (message.reply) {
            this.recentSize = Math.max(message.data.length, this.expectedSize * SIZE_DECAY, 1);
            this.noteLife(false);
            if (this.owed > 0 && --this.owed === 0)
                this.forgetRequest();
            this.onMessage(message, this.room-- > 0);
        }
        else {
            const hasExpired = message.headers?.code === PULL_EXPIRED;
            if (hasExpired)
                this.noteLife(true);
            if (this.owed === 0 || message.subject !== `${this.inbox}.${this.serial}`)
                return;
            this.forgetRequest();
            if (!hasExpired)
                this.repairAfter(REPAIR_MS, message.headers?.status.trim());
        }
        this.wake();
    }
    pull() {
        if (this.timer !== undefined)
            return;
        const { allowance, connection } = this.uplink;
        if (!this.canPull || this.room <= 0)
            return allowance.release(this);
        const { pullSubject, largestPull, longestPullMs } = this.consumer;
        this.owed = allowance.claim(this, Math.min(this.room, largestPull), this.expectedSize, this.isQuiet);
        if (this.owed === 0)
            return;
        const ms = Math.min(PULL_MS, longestPullMs);
        const request = JSON.stringify({ batch: this.owed, expires: Math.floor(ms * NANOSECONDS_PER_MS) });
        connection.publish(pullSubject, request, { reply: `${this.inbox}.${++this.serial}` });
        this.repairAfter(ms + OVERDUE_MS, 'no answer');
    }
    forgetRequest() {
        clearTimeout(this.timer);
        this.timer = undefined;
        this.owed = 0;
        this.uplink.allowance.release(this);
        this.onRequestEnded?.();
    }
    /**
     * The consumer may have been changed or deleted, or the server may have come back without it. The answer
     * also travels behind whatever the last request brought, so it shows how much room there truly is.
     */
    repairAfter(ms, why) {
        if (!this.canPull)
            return;
        const timer = setTimeout(async () => {
            this.troubleSince ??= performance.now();
            let failure;
            try {
                if (this.canPull)
                    this.consumer = await this.consumers.findAgain(this.consumer);
            }
            catch (error) {
                failure = error;
            }
            if (this.timer !== timer)
                return;
            this.forgetRequest();
            this.isQuiet = !this.consumer.hasBacklog;
            if (failure === undefined)
                this.pull();
            else
                this.repairAfter(REPAIR_MS, why);
            // With no request open, nothing could show that all is well.
            if (this.timer === undefined)
                this.troubleSince = undefined;
            this.judgeTrouble(failure ?? new Unavailable(`JetStream gives none (${why}). Check the consumer`));
        }, ms);
        this.timer = timer;
    }
    noteLife(isQuiet) {
        this.isQuiet = isQuiet;
        this.troubleSince = undefined;
        this.isTroubleReported = false;
    }
    /** An election or a restart is not worth an error. */
    judgeTrouble(failure) {
        if (!this.canPull || this.uplink.isLameDuck || this.troubleSince === undefined)
            return;
        const isPassing = failure instanceof Unavailable;
        if (performance.now() - this.troubleSince < (isPassing ? PATIENCE_MS : REFUSAL_MS))
            return;
        const what = 'no messages come, though the bridge keeps asking';
        this.reportTrouble(isPassing ? failure.toError(place(this.state, this.consumer.event), what) : failure);
    }
    reportTrouble(error) {
        if (this.isTroubleReported)
            return;
        this.isTroubleReported = true;
        this.report(error);
    }
    report(error) {
        this.state.report(error, { event: this.consumer.event, args: [], edge: undefined });
    }
}

const { Attachment, report, watch } = borrow(bridge);

/** Returns a function that sends these setbacks to `'error'`. */
function reporter(delivery, setbacks) {
    return () => {
        for (const setback of setbacks)
            report(delivery, setback);
    };
}
/** As `reporter`, but it does not keep the event's arguments alive. */
function bareReporter(state, event, setbacks) {
    const failures = setbacks
        .filter(({ silence }) => silence === undefined)
        .map(({ error, edge }) => ({ error, edge }));
    return () => {
        for (const { error, edge } of failures)
            state.report(error, { event, args: [], edge });
    };
}
/** Follows the event of a durable message, and says once what stands in the way of acknowledging it. */
class Verdict {
    constructor(delivery, onVerdict) {
        this.delivery = delivery;
        this.onVerdict = onVerdict;
        this.setbacks = [];
        this.unsettled = 0;
        this.hasOutcome = false;
        this.isGiven = false;
        delivery.flags |= IS_AWAITED;
        delivery.extras.onFailure = (failure) => {
            if (this.isGiven)
                report(delivery, failure);
            // The echo of an abort on an edge that is still there is part of a drop, or follows a timeout.
            else if (failure.silence !== 'echo' || !failure.edge?.connected)
                this.setbacks.push(failure);
        };
    }
    started() {
        this.unsettled++;
    }
    settled({ hasFailed, edge, hasReachedHandler }) {
        this.unsettled--;
        // The node's own middleware has an outcome only if it stops the event.
        if (edge !== undefined || !hasReachedHandler)
            this.hasOutcome = true;
        if (hasFailed)
            this.hasOutcome = true;
        else if (!hasReachedHandler && edge?.connected === false) {
            this.setBack('ERR_CLOSED', 'lost its edge. Close the bridge before you disconnect', edge);
        }
        // A handler that `timeout` gave up on may never finish, and its message must come again all the same.
        if (this.unsettled === 0 && (hasFailed || this.setbacks.length > 0)) {
            Promise.resolve().then(() => this.unsettled === 0 && this.give());
        }
    }
    finished() {
        if (!this.hasOutcome && this.setbacks.length === 0) {
            this.setBack('ERR_LISTENER_COUNT', 'found no edge. Add a listener, or take it out of receive', undefined);
        }
        this.give();
    }
    setBack(code, what, edge) {
        const { state, event } = this.delivery;
        const error = new TickwireError(code, `${place(state, event)}: a durable message ${what}.`);
        this.setbacks.push({ error, edge });
    }
    give() {
        if (this.isGiven)
            return;
        this.isGiven = true;
        this.onVerdict(this.setbacks);
    }
}

const FIRST_DELAY_MS = 100;
const LONGEST_DELAY_MS = 5000;
/** The receiving half of a durable bridge, for one event: it answers each message by that event's outcome. */
class DurableInbox {
    /** Each of the bridge's `inboxCount` events has its share of the window, or a quiet one could claim it all. */
    constructor(state, uplink, intake, jetStream, consumer, inboxCount) {
        this.state = state;
        this.uplink = uplink;
        this.intake = intake;
        this.held = new Map();
        this.timer = undefined;
        this.isOpen = true;
        const share = Math.max(1, Math.floor(intake.window / inboxCount));
        this.puller = new Puller(state, uplink, jetStream.consumers, consumer, share, (message, hasRoom) => this.take(message, hasRoom));
        this.betweenTries = new BetweenTries(uplink, jetStream.api, (key) => this.held.has(key));
        this.givenUp = new GivenUp(state, uplink, jetStream, consumer, (sequence) => {
            this.betweenTries.forgetSequence(sequence);
            return ![...this.held.values()].some(({ ticket }) => ticket.sequence === sequence);
        });
    }
    subscribe() {
        this.puller.subscribe();
        this.givenUp.subscribe();
    }
    start() {
        this.puller.start();
        this.uplink.listeners.add(this);
    }
    /** What has not been admitted goes back to the server at once, for another process to take. */
    async stop() {
        this.isOpen = false;
        await this.puller.stop();
        // Only now, or the server would send them straight back here.
        for (const held of this.held.values()) {
            if (held.answer !== undefined)
                this.answer(held, held.answer);
            else if (!held.isAdmitted && !held.isLastDelivery)
                this.answer(held, HAND_BACK);
        }
        this.uplink.listeners.delete(this);
    }
    /** For when the admitted messages have finished. */
    async finish() {
        await Promise.all([this.betweenTries.close(), this.givenUp.close()]);
    }
    onChange() {
        this.remind();
    }
    /** Unreported, this would show only as each message coming again without end. */
    onRefused(subject, error) {
        const { event, stream, name } = this.puller.consumer;
        if (subject.startsWith('$JS.ACK.') && subject.includes(`.${stream}.${name}.`)) {
            this.state.report(error, { event, args: [], edge: undefined });
        }
    }
    take(message, hasRoom) {
        const ticket = readTicket(message.reply);
        const known = this.held.get(ticket.key);
        if (known !== undefined) {
            // The server lost patience, as in an outage, but the first copy will still be answered.
            known.ticket = ticket;
            this.puller.release();
            return;
        }
        const isLastDelivery = ticket.tries >= this.puller.consumer.lastDelivery;
        const held = {
            ticket,
            length: message.data.length,
            isLastDelivery,
            isAdmitted: false,
            answer: undefined,
            failure: undefined,
        };
        if (!hasRoom && !isLastDelivery) {
            // A server that was held up has served a request long after its time. Another process may have room.
            this.tell(held, HAND_BACK);
            this.puller.release();
            return;
        }
        this.held.set(ticket.key, held);
        this.remindLater();
        this.intake.add({ run: (body) => this.open(held, body) }, readBody(message.data));
    }
    open(held, body) {
        if (!this.isOpen && !held.isLastDelivery)
            return;
        const { event } = this.puller.consumer;
        const args = decode(body);
        held.isAdmitted = true;
        if (args === undefined) {
            // No later try could read it.
            this.answer(held, GIVE_UP);
            this.puller.release();
            reportUnreadable(this.state, event, body);
        }
        else
            this.intake.admit(event, args, (delivery) => this.follow(held, delivery));
    }
    follow(held, delivery) {
        let hasFinished = false;
        watch(delivery, new Verdict(delivery, (setbacks) => this.conclude(held, delivery, setbacks)));
        watch(delivery, {
            finished: () => {
                if (!hasFinished)
                    this.puller.release();
                hasFinished = true;
            },
        });
    }
    conclude(held, delivery, setbacks) {
        // One that was cleared or aborted has not failed, so its tries do not run out.
        const hasFailed = setbacks.some(({ silence }) => silence === undefined);
        const { tries } = held.ticket;
        if (setbacks.length === 0)
            this.answer(held, HANDLED);
        else if (!hasFailed || tries < this.puller.consumer.tries) {
            const delayMs = Math.min(FIRST_DELAY_MS * 2 ** (tries - 1), LONGEST_DELAY_MS);
            if (hasFailed) {
                held.failure = this.betweenTries.hasRoom
                    ? { delayMs, length: held.length, report: reporter(delivery, setbacks) }
                    : { delayMs, length: 0, report: bareReporter(this.state, this.puller.consumer.event, setbacks) };
            }
            this.answer(held, tryAgainAfter(delayMs));
        }
        else {
            this.answer(held, GIVE_UP);
            reporter(delivery, setbacks)();
        }
    }
    answer(held, answer) {
        held.answer = answer;
        if (!this.tell(held, answer) && this.isOpen && !this.uplink.isClosed)
            return;
        const { ticket, failure } = held;
        this.held.delete(ticket.key);
        if (failure !== undefined)
            this.betweenTries.add(ticket, this.puller.consumer, failure);
        else if (answer !== HAND_BACK)
            this.betweenTries.forget(ticket.key);
        if (this.held.size > 0)
            return;
        clearTimeout(this.timer);
        this.timer = undefined;
    }
    /** Tells the server that the held messages are not forgotten, so that a handler may take any time. */
    remind() {
        clearTimeout(this.timer);
        this.timer = undefined;
        for (const held of this.held.values()) {
            if (held.answer === undefined)
                this.tell(held, STILL_WORKING);
            else
                this.answer(held, held.answer);
        }
        this.remindLater();
    }
    remindLater() {
        if (this.held.size === 0 || this.uplink.isClosed)
            return;
        this.timer ??= setTimeout(() => this.remind(), this.puller.consumer.reminderMs);
    }
    /** Returns whether it went out. A message whose answer never does comes again, which is safe. */
    tell({ ticket }, text) {
        if (!this.uplink.isUp)
            return false;
        try {
            this.uplink.connection.publish(ticket.reply, text);
            return true;
        }
        catch {
            // The connection is in the last step of draining.
            return false;
        }
    }
}

/** A waiting line that anyone can leave. Each operation takes constant time, as an array's `shift` does not. */
class Fifo {
    constructor() {
        this.size = 0;
        this.first = undefined;
        this.last = undefined;
    }
    get oldest() {
        return this.first?.value;
    }
    get newest() {
        return this.last?.value;
    }
    push(value) {
        const place = { value, previous: this.last, next: undefined };
        if (this.last === undefined)
            this.first = place;
        else
            this.last.next = place;
        this.last = place;
        this.size++;
        return place;
    }
    shift() {
        const { first } = this;
        if (first !== undefined)
            this.remove(first);
        return first?.value;
    }
    pop() {
        const { last } = this;
        if (last !== undefined)
            this.remove(last);
        return last?.value;
    }
    /** Takes out up to `most` values, oldest first. */
    take(most = Infinity) {
        const values = [];
        while (this.size > 0 && values.length < most)
            values.push(this.shift());
        return values;
    }
    /** Does nothing if that place has left already. */
    remove(place) {
        const { previous, next } = place;
        if (previous === undefined && this.first !== place)
            return;
        if (previous === undefined)
            this.first = next;
        else
            previous.next = next;
        if (next === undefined)
            this.last = previous;
        else
            next.previous = previous;
        place.previous = place.next = undefined;
        this.size--;
    }
}

const NO_RESPONDERS = 503;
const UNHEARD = new Unavailable('no stream listens to its subject, as when one has no leader. Check the servers');
/** A leader knows the id from an earlier try, which it has not stored and may never store. */
const UNDECIDED = new Unavailable('the servers do not agree to store it. Check them');
const STORED = 'stored';
/**
 * What an answer to a published event says: that it is stored, that it may be later, or that it is refused.
 * Any subscriber to the subject can answer, and what is not from the bridge's stream says nothing.
 */
function readReceipt(reply, streams) {
    if (reply.headers?.code === NO_RESPONDERS)
        return UNHEARD;
    let receipt;
    try {
        receipt = reply.json();
    }
    catch {
        return undefined;
    }
    if (typeof receipt?.stream !== 'string')
        return undefined;
    if (receipt.error)
        return asPassing(receipt.error) ?? receipt.error;
    if (!streams.acceptReceipt(receipt.stream, receipt.domain))
        return undefined;
    if (receipt.seq)
        return STORED;
    return receipt.duplicate ? UNDECIDED : undefined;
}

/** A durable outbox counts time in these, so that a blocked thread or a broken connection spends none. */
const TICK_MS = 250;
const ANSWER_TICKS = ANSWER_MS / TICK_MS;
const PATIENCE_TICKS = PATIENCE_MS / TICK_MS;
const PROBE_TICKS = 8;
const SEARCH_TICKS = 4;
const SILENT = new Unavailable('JetStream does not answer. Check the servers');
/**
 * A time in which JetStream stores no events of one name. Only the oldest is published, as a probe, so that
 * the others neither flood the connection nor overtake it when the stream is back.
 */
class Stall {
    constructor(since, symptom) {
        this.since = since;
        this.symptom = symptom;
        this.undecidedSince = undefined;
        /** What the last search for the stream found wrong. It says more than a failed publication can. */
        this.diagnosis = undefined;
        this.probeAt = this.searchAt = since;
    }
    /** The last try has failed, so the next need not wait for its answer. */
    note(now, symptom) {
        this.symptom = symptom;
        this.probeAt = now;
        this.undecidedSince = symptom === UNDECIDED ? (this.undecidedSince ?? now) : undefined;
    }
    /** What has been waited so far does not count. */
    forgive(now) {
        this.since = now;
    }
    isOverdue(now, addedAt) {
        return now - Math.max(this.since, addedAt) > PATIENCE_TICKS;
    }
    /** Whether to publish the oldest event now. */
    takeProbe(now) {
        if (now < this.probeAt)
            return false;
        this.probeAt = now + PROBE_TICKS;
        return true;
    }
    /** Whether to give up the probe's id. nats-server 2.10 can hold one undecided for the whole duplicate window. */
    takeNewId(now) {
        if (now - (this.undecidedSince ?? now) < ANSWER_TICKS)
            return false;
        this.undecidedSince = undefined;
        return true;
    }
    /** Looks for the stream now and then. The server may have come back without it. */
    search(now, find) {
        if (now < this.searchAt)
            return;
        this.searchAt = Infinity;
        const end = (diagnosis) => {
            this.diagnosis = diagnosis;
            this.searchAt = now + SEARCH_TICKS;
        };
        find().then(end, end);
    }
    toError(where) {
        const { diagnosis, symptom } = this;
        const what = `it may not be stored after ${PATIENCE_MS / 1000} s of trying`;
        if (diagnosis instanceof Unavailable)
            return diagnosis.toError(where, what);
        if (!(diagnosis instanceof Error))
            return symptom.toError(where, what);
        return new TickwireError('ERR_TIMEOUT', `${where}: ${what}. ${diagnosis.message}`, { cause: diagnosis });
    }
}

/** Few enough that the last one is stored long before its time to answer is up. */
const MOST_IN_FLIGHT = 256;
const MOST_IN_FLIGHT_LENGTH = 4 * 2 ** 20;
/**
 * The sending half of a durable bridge. An event is unfinished until the server has stored it. Answers come to
 * an inbox of its own, because the client's `request` takes the first, which need not be the stream's.
 */
class DurableOutbox {
    constructor(state, uplink, route, streams) {
        this.state = state;
        this.uplink = uplink;
        this.route = route;
        this.streams = streams;
        this.waiting = new Fifo();
        /** Those whose turn has come and that are not yet stored, by serial, oldest first. */
        this.inFlight = new Map();
        this.inFlightLength = 0;
        /** By event name, since each may have a stream of its own. */
        this.stalls = new Map();
        this.subscription = undefined;
        this.count = 0;
        this.now = 0;
        this.timer = undefined;
        this.isOpen = true;
        this.onEmptied = undefined;
        this.inbox = uplink.createInbox();
        if (route.send.size === 0)
            return;
        this.subscription = uplink.connection.subscribe(`${this.inbox}.*`, {
            callback: (error, reply) => (error === null ? this.onReply(reply) : this.fail(() => error)),
        });
        uplink.listeners.add(this);
    }
    add(outbound, text) {
        if (!this.isOpen)
            throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
        const serial = ++this.count;
        this.waiting.push({ outbound, text, serial, id: serial, addedAt: this.now, publishedAt: 0 });
        this.fill();
    }
    /** An event that is on its way gets its answer, but no further try. */
    async close() {
        this.isOpen = false;
        this.failHopeless();
        if (this.inFlight.size > 0) {
            await new Promise((resolve) => {
                this.onEmptied = resolve;
            });
        }
        this.uplink.listeners.delete(this);
        if (this.subscription?.isClosed() === false)
            this.subscription.unsubscribe();
    }
    onChange() {
        this.stalls.clear();
        this.failHopeless();
        for (const publication of [...this.inFlight.values()])
            this.publish(publication);
        this.fill();
    }
    onRefused(subject, cause) {
        const isRefused = (event) => this.route.send.get(event) === subject;
        this.fail((event) => (isRefused(event) ? new RequestError(cause.message, { cause }) : undefined));
    }
    fill() {
        const { uplink, waiting, inFlight, stalls } = this;
        if (uplink.isClosed)
            this.failWaiting('the connection is closed');
        if (!uplink.isUp)
            return;
        while (waiting.size > 0 &&
            inFlight.size < MOST_IN_FLIGHT &&
            this.inFlightLength < MOST_IN_FLIGHT_LENGTH) {
            const publication = waiting.shift();
            inFlight.set(publication.serial, publication);
            this.inFlightLength += publication.text.length;
            this.timer ??= setInterval(() => this.tick(), TICK_MS);
            if (!stalls.has(publication.outbound.event))
                this.publish(publication);
        }
    }
    publish(publication) {
        if (!this.isOpen || !this.uplink.isUp)
            return;
        const { connection } = this.uplink;
        const { event } = publication.outbound;
        const options = { headers: headers(), reply: `${this.inbox}.${publication.serial}` };
        options.headers.set('Nats-Msg-Id', `${this.route.id}-${publication.id}`);
        publication.publishedAt = this.now;
        let failure;
        try {
            // One that drains would take the message, but no longer listens for the answer.
            if (!connection.isDraining()) {
                return connection.publish(this.route.send.get(event), publication.text, options);
            }
        }
        catch (error) {
            failure = error;
        }
        // Later, or a long line of such events would each fail on the stack of the one before.
        const error = publishError(this.state, connection, event, failure);
        Promise.resolve().then(() => this.end(publication, error));
    }
    onReply(reply) {
        const publication = this.inFlight.get(Number(reply.subject.slice(this.inbox.length + 1)));
        const receipt = publication && readReceipt(reply, this.streams);
        if (publication === undefined || receipt === undefined)
            return;
        const { event } = publication.outbound;
        if (receipt instanceof Unavailable)
            return this.stall(event, receipt);
        if (this.stalls.delete(event)) {
            for (const other of this.inFlight.values()) {
                if (other !== publication && other.outbound.event === event)
                    this.publish(other);
            }
        }
        if (receipt === STORED)
            this.end(publication);
        else
            this.end(publication, refusal(`${place(this.state, event)}: JetStream did not store it`, receipt));
    }
    stall(event, symptom) {
        const stall = this.stalls.get(event) ?? new Stall(this.now, symptom);
        stall.note(this.now, symptom);
        this.stalls.set(event, stall);
        this.failHopeless();
    }
    tick() {
        const { uplink, stalls } = this;
        if (!uplink.isUp)
            return;
        const now = ++this.now;
        const probed = new Set();
        for (const publication of this.inFlight.values()) {
            const { event } = publication.outbound;
            if (!stalls.has(event) && now - publication.publishedAt > ANSWER_TICKS)
                this.stall(event, SILENT);
            const stall = stalls.get(event);
            if (stall === undefined || !this.isOpen)
                continue;
            // Such a server stops JetStream minutes before it lets its clients go, and that is an outage too.
            if (uplink.isLameDuck)
                stall.forgive(now);
            if (stall.isOverdue(now, publication.addedAt)) {
                this.end(publication, stall.toError(place(this.state, event)));
            }
            else if (!probed.has(event)) {
                probed.add(event);
                if (stall.takeNewId(now))
                    publication.id = ++this.count;
                if (stall.takeProbe(now))
                    this.publish(publication);
                stall.search(now, () => this.streams.findForSending(this.route.send.get(event)));
            }
        }
        for (const event of stalls.keys())
            if (!probed.has(event))
                stalls.delete(event);
    }
    end(publication, error) {
        if (!this.inFlight.delete(publication.serial))
            return;
        this.inFlightLength -= publication.text.length;
        if (error === undefined)
            publication.outbound.resolve();
        else
            publication.outbound.reject(error);
        this.fill();
        if (this.inFlight.size > 0)
            return;
        clearInterval(this.timer);
        this.timer = undefined;
        this.stalls.clear();
        this.onEmptied?.();
    }
    /** Ends each event in flight for whose name `errorFor` gives an error. */
    fail(errorFor) {
        for (const publication of [...this.inFlight.values()]) {
            const error = errorFor(publication.outbound.event);
            if (error !== undefined)
                this.end(publication, error);
        }
    }
    /** Once the bridge or the connection is closed, fails all that would need another try. */
    failHopeless() {
        const { state, uplink } = this;
        if (this.isOpen && !uplink.isClosed)
            return;
        const what = this.isOpen ? 'the connection' : 'the bridge';
        this.failWaiting(`${what} is closed`);
        this.fail((event) => {
            if (uplink.isUp && !uplink.isClosed && !this.stalls.has(event))
                return undefined;
            return closedError(state, event, `it may not be stored, because ${what} closed first`);
        });
    }
    failWaiting(why) {
        for (const { outbound } of this.waiting.take()) {
            outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
        }
    }
}

/** Admits messages in order, no more at once than the window. */
class Intake {
    constructor(attachment) {
        this.attachment = attachment;
        /** It makes no object for a message. In a long backlog, collecting those costs more than the delivery. */
        this.waiting = new Queue();
        this.isOpening = false;
        this.onEmptied = undefined;
        this.onFinished = () => {
            this.room++;
            this.openWaiting();
        };
        this.room = this.window = attachment.window;
    }
    get size() {
        return this.waiting.size;
    }
    /** Has a message wait for a place in the window. */
    add(opener, body) {
        this.waiting.push(opener, body, 0);
        this.openWaiting();
    }
    /** For an opener: emits its message, which takes a place until it has finished. */
    admit(event, args, prepare) {
        this.room--;
        this.attachment.admit(event, args, this.onFinished, prepare);
    }
    /** Resolves when nothing waits. Ask once. */
    emptied() {
        return new Promise((resolve) => {
            this.onEmptied = resolve;
            this.openWaiting();
        });
    }
    openWaiting() {
        // On a 'sync' node an event finishes inside this loop, and comes back here.
        if (this.isOpening)
            return;
        this.isOpening = true;
        while (this.room > 0 && this.waiting.size > 0)
            this.waiting.runNext();
        this.isOpening = false;
        if (this.waiting.size === 0)
            this.onEmptied?.();
    }
}

// Stored data is found by these names: never change them.
const LONGEST_STORED_NAME = 255;
/**
 * Spells a subject in the characters that a name may have. No two subjects get the same spelling, even where
 * the server's file system ignores case, and none has `--`.
 */
function spell(subject) {
    return subject.replace(/[^a-z0-9]/gu, (character) => {
        if (character === '.')
            return '-';
        const bytes = new TextEncoder().encode(character);
        return Array.from(bytes, (byte) => `_${byte.toString(16).padStart(2, '0')}`).join('');
    });
}
/** The name of a stream, whose `owner` is `'tickwire'`, or of a consumer, whose owner is its durable name. */
function storedName(state, owner, subject) {
    const name = `${spell(owner)}--${spell(subject)}`;
    if (name.length <= LONGEST_STORED_NAME)
        return name;
    throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state)}: the JetStream name ${show(name)} is over ${LONGEST_STORED_NAME} characters. Shorten subject, durable or the event's name.`);
}

// The settings that a bridge cannot work with. Each check gives the reason, with the setting's name and the way out.
/** Whether `pattern`, with NATS's wildcards, takes in `subject`. */
function covers(pattern, subject) {
    const wanted = pattern.split('.');
    const parts = subject.split('.');
    const fitsInLength = wanted.at(-1) === '>' ? parts.length >= wanted.length : parts.length === wanted.length;
    return fitsInLength && wanted.every((part, at) => part === '>' || part === '*' || part === parts[at]);
}
function filtersOf({ filter_subject, filter_subjects }) {
    return filter_subjects ?? [filter_subject || '>'];
}
function whyNoReplies(subjects, inbox) {
    const greedy = subjects.find((pattern) => covers(pattern, `${inbox}.1`));
    if (greedy === undefined)
        return undefined;
    return `would store the bridge's own replies, since ${show(greedy)} in its subjects covers the connection's inboxPrefix. Change one of the two`;
}
function whyNoSending({ no_ack, sealed }) {
    if (no_ack)
        return 'has no_ack, so it never says that an event is stored. Turn that off';
    if (sealed)
        return 'is sealed, so it stores nothing more. Choose another subject';
    return undefined;
}
function whyNoReceiving({ subject_transform }, subject) {
    if (subject_transform === undefined)
        return undefined;
    const source = subject_transform.src || '>';
    if (source === subject_transform.dest || !covers(source, subject))
        return undefined;
    return `has a subject_transform that stores ${show(subject)} under another subject, where it would never be found. Remove that`;
}
function whyNoPulling(config, subject) {
    const filters = filtersOf(config);
    if (config.deliver_subject)
        return 'has a deliver_subject, so it cannot be pulled';
    if (config.ack_policy !== 'explicit')
        return `has the ack_policy ${show(config.ack_policy)}, not "explicit"`;
    if (filters.length > 1 || filters[0] !== subject)
        return `has a filter_subject other than ${show(subject)}`;
    if (config.headers_only)
        return 'has headers_only, so events would come without their arguments';
    return undefined;
}
const LIMITS = ['max_age', 'max_bytes', 'max_consumers', 'max_msg_size', 'max_msgs', 'max_msgs_per_subject'];
const CHOICES = [
    'allow_rollup_hdrs',
    'deny_delete',
    'deny_purge',
    'description',
    'placement',
    'republish',
    'sources',
    'subject_transform',
];
/** Whether a stream is as any bridge would make it, so that to make it again undoes nobody's work. */
function isAsMade(config, subjects) {
    return (config.subjects?.join(' ') === subjects &&
        config.retention === 'limits' &&
        config.storage === 'file' &&
        config.discard === 'old' &&
        config.compression !== 's2' &&
        !LIMITS.some((limit) => config[limit] > 0) &&
        !CHOICES.some((choice) => config[choice]));
}

/** The fewest copies that outlive a server. */
const REPLICAS = 3;
/** Finds the streams of a bridge, and makes one if there is none. It changes none, and replaces only its own. */
class Streams {
    /** `inbox` is like those that the bridge gets its replies on. */
    constructor(state, api, route, inbox) {
        this.state = state;
        this.api = api;
        this.route = route;
        this.inbox = inbox;
        /** The domain that the streams are in, whether or not the options name it. */
        this.domain = undefined;
        /** When the stream that this bridge made was created, by the server's clock. */
        this.madeAt = undefined;
        /** A stream of somebody else's that the bridge has used. From then on it makes none. */
        this.host = undefined;
        this.everStored = new Set();
        /** Since when the cluster has been a server short of holding every copy. */
        this.shortSince = undefined;
        this.ownName = storedName(state, 'tickwire', route.subject);
        this.ownSubjects = `${route.subject}.>`;
    }
    async findForSending(subject) {
        const config = await this.find(subject);
        this.refuseIf(config.name, whyNoSending(config));
        if (config.retention !== 'interest' || (await this.hasConsumer(config.name, subject)))
            return;
        this.refuseIf(config.name, `has the retention "interest" and no consumer for ${show(subject)}, so it would discard each event. Start a receiver first`);
    }
    /** Returns the stream's name. */
    async findForReceiving(subject) {
        const config = await this.find(subject);
        this.refuseIf(config.name, whyNoReceiving(config, subject));
        return config.name;
    }
    /** Whether a receipt counts. A leaf node and its hub can each have a stream for one subject, and both answer. */
    acceptReceipt(stream, domain) {
        if (domain !== this.domain)
            return false;
        if (stream !== this.ownName)
            this.host = stream;
        return true;
    }
    async find(subject) {
        const found = await this.nameFor(subject);
        const name = found ?? (await this.make(subject));
        const info = await this.api.read(`STREAM.INFO.${name}`);
        if (info.error?.err_code === STREAM_NOT_FOUND)
            throw missing(name);
        if (info.error)
            throw this.api.refusal(`to describe the stream ${show(name)}`, info.error);
        const { config, created } = info;
        if (found === undefined && isAsMade(config, this.ownSubjects))
            this.madeAt = created;
        const isOwn = name === this.ownName && (created === this.madeAt || isAsMade(config, this.ownSubjects));
        if (!isOwn)
            this.host = name;
        this.everStored.add(subject);
        this.domain = info.domain;
        this.refuseIf(name, whyNoReplies(config.subjects ?? [], this.inbox));
        return config;
    }
    async nameFor(subject) {
        const answer = await this.api.read('STREAM.NAMES', { subject });
        if (answer.error)
            throw this.api.refusal('to list its streams', answer.error);
        return answer.streams?.[0];
    }
    /** Returns the name of the stream that now stores `subject`. */
    async make(subject) {
        const { host, ownName } = this;
        const { replicas } = this.route;
        if (host !== undefined && this.everStored.has(subject))
            throw missing(host);
        if (host !== undefined) {
            this.refuseIf(host, `does not store ${show(subject)}, and a new one would overlap it. Add that subject`);
        }
        this.refuseIf(ownName, whyNoReplies([this.ownSubjects], this.inbox));
        let error = await this.create(replicas ?? REPLICAS);
        if (error?.err_code === NO_PEERS && error.description.includes('offline')) {
            // A cluster that has just started takes a moment to count its servers.
            this.shortSince ??= performance.now();
            if (replicas !== undefined || performance.now() - this.shortSince < ANSWER_MS) {
                const why = `too few servers are up for ${replicas ?? REPLICAS} replicas (${error.description}). Start them, or ask for fewer`;
                throw new Unavailable(why, error);
            }
        }
        this.shortSince = undefined;
        if (error !== undefined && replicas === undefined)
            error = await this.create(1);
        if (error === undefined)
            return ownName;
        // Another process may have been quicker, with other settings.
        const rival = await this.nameFor(subject);
        if (rival !== undefined)
            return rival;
        const copies = replicas === undefined ? '' : ` with replicas: ${replicas}`;
        throw this.api.refusal(`to make the stream ${show(ownName)}${copies}`, error);
    }
    async create(replicas) {
        const { error } = await this.api.write(`STREAM.CREATE.${this.ownName}`, {
            name: this.ownName,
            subjects: [this.ownSubjects],
            // Any other would drop an event that is sent before its receiver has first started.
            retention: 'limits',
            storage: 'file',
            num_replicas: replicas,
        });
        return error;
    }
    async hasConsumer(stream, subject) {
        for (let offset = 0;;) {
            const page = await this.api.read(`CONSUMER.LIST.${stream}`, { offset });
            if (page.error)
                throw this.api.refusal(`to list the consumers of ${show(stream)}`, page.error);
            const consumers = page.consumers ?? [];
            const filters = consumers.flatMap(({ config }) => filtersOf(config));
            if (filters.some((filter) => covers(filter, subject)))
                return true;
            if (page.missing?.length) {
                throw new Unavailable(`consumers of ${show(stream)} do not answer. Check the servers`);
            }
            offset += consumers.length;
            if (consumers.length === 0 || offset >= page.total)
                return false;
        }
    }
    refuseIf(stream, why) {
        if (why === undefined)
            return;
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(this.state)}: the stream ${show(stream)} ${why}.`);
    }
}
function missing(stream) {
    return new Unavailable(`the stream ${show(stream)} is gone, or has lost the subject. Make it again`);
}

const ACK_WAIT_MS = 10_000;
const TRIES = 10;
/** Over all processes. It also bounds how many messages a long outage can make spend their tries at once. */
const MOST_UNACKNOWLEDGED = 10_000;
const LONGEST_REMINDER_MS = 60_000;
/** Finds the consumers of a bridge, and makes those that are missing. It changes none. */
class Consumers {
    constructor(state, api, route, streams) {
        this.state = state;
        this.api = api;
        this.route = route;
        this.streams = streams;
        this.names = new Map();
        for (const [event, subject] of route.receive) {
            this.names.set(event, storedName(state, route.durable, subject));
        }
    }
    async find(event) {
        const subject = this.route.receive.get(event);
        const name = this.names.get(event);
        const stream = await this.streams.findForReceiving(subject);
        let info = await this.read(stream, name);
        if (info.error?.err_code === CONSUMER_NOT_FOUND) {
            const made = await this.make(stream, name, subject, MOST_UNACKNOWLEDGED);
            // Another process may have been quicker, with other settings.
            if (made.error)
                info = await this.read(stream, name);
            if (info.error)
                info = made;
        }
        if (info.error?.err_code === STREAM_NOT_FOUND)
            throw missing(stream);
        if (info.error)
            throw this.api.refusal(`the consumer ${show(name)} on ${show(stream)}`, info.error);
        return this.describe(event, stream, name, info);
    }
    /** Asks the consumer itself first, which needs no leader but its own. */
    async findAgain({ event, stream, name }) {
        const info = await this.read(stream, name);
        return info.error ? this.find(event) : this.describe(event, stream, name, info);
    }
    read(stream, name) {
        return this.api.read(`CONSUMER.INFO.${stream}.${name}`);
    }
    async make(stream, name, subject, mostUnacknowledged) {
        const answer = await this.api.write(`CONSUMER.DURABLE.CREATE.${stream}.${name}`, {
            stream_name: stream,
            config: {
                durable_name: name,
                filter_subject: subject,
                deliver_policy: 'all',
                ack_policy: 'explicit',
                ack_wait: ACK_WAIT_MS * NANOSECONDS_PER_MS,
                max_ack_pending: mostUnacknowledged,
                // The bridge counts the tries. The server would give up in silence if the last one crashed.
                max_deliver: -1,
            },
        });
        if (answer.error?.err_code !== TOO_MANY_UNACKNOWLEDGED)
            return answer;
        // The server, the account and the stream can each have a limit. Only a refusal tells the server's.
        const limit = Number(/\d+$/.exec(answer.error.description)?.[0]);
        return limit < mostUnacknowledged ? this.make(stream, name, subject, limit) : answer;
    }
    describe(event, stream, name, info) {
        const { config } = info;
        const why = whyNoPulling(config, this.route.receive.get(event));
        if (why !== undefined) {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(this.state, event)}: the consumer ${show(name)} ${why}. Remove it, or choose another durable name.`);
        }
        // Each step of a backoff takes the place of ack_wait for one delivery.
        const shortestWaitMs = Math.min(config.ack_wait, ...(config.backoff ?? [])) / NANOSECONDS_PER_MS;
        return {
            event,
            stream,
            name,
            pullSubject: `${this.api.prefix}.CONSUMER.MSG.NEXT.${stream}.${name}`,
            reminderMs: Math.min(shortestWaitMs / 3, LONGEST_REMINDER_MS),
            tries: config.max_deliver > 0 ? config.max_deliver : TRIES,
            lastDelivery: config.max_deliver > 0 ? config.max_deliver : Infinity,
            largestPull: config.max_batch || Infinity,
            longestPullMs: (config.max_expires ?? 0) / NANOSECONDS_PER_MS || Infinity,
            hasBacklog: info.num_pending + info.num_ack_pending > 0,
        };
    }
}

const RETRY_MS = 250;
/** What one durable bridge has on the server. */
class JetStream {
    constructor(state, uplink, route) {
        this.state = state;
        this.route = route;
        this.api = new Api(state, uplink, route.domain);
        this.streams = new Streams(state, this.api, route, uplink.createInbox());
        this.consumers = new Consumers(state, this.api, route, this.streams);
    }
    /** Returns a consumer for each event that comes in. It waits out an election, unless `checkHope` throws. */
    async prepare(checkHope) {
        const { receive, send } = this.route;
        const consumers = [];
        // These first: two services that send to each other may each be refused until the other's consumer exists.
        for (const event of receive.keys()) {
            consumers.push(await this.patiently(() => this.consumers.find(event), checkHope));
        }
        for (const subject of send.values()) {
            await this.patiently(() => this.streams.findForSending(subject), checkHope);
        }
        return consumers;
    }
    async patiently(attempt, checkHope) {
        const start = performance.now();
        for (;;) {
            try {
                return await attempt();
            }
            catch (error) {
                if (!(error instanceof Unavailable))
                    throw error;
                checkHope();
                if (performance.now() - start >= error.patienceMs) {
                    throw error.toError(place(this.state), 'no bridge was made');
                }
            }
            await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        }
    }
}

/** Checks the `send` or the `receive` list. */
function checkNames(state, option, names = []) {
    if (!Array.isArray(names))
        refuse(place(state), option, 'an array of event names', names);
    for (const name of names) {
        if (typeof name !== 'string' && typeof name !== 'number') {
            refuse(place(state), `each name in ${option}`, 'a string or a number', name);
        }
        // Each failure would come to that edge with its info, which no transport can carry, and end up uncaught.
        if (option === 'send' && name === 'error') {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state)}: "error" cannot be in send, because failures stay on their own side. Emit another event from an "error" listener, and send that.`);
        }
    }
    return new Set(names.map(String));
}

/** NATS uses these itself. A stream made on one would take in JetStream's own requests or answers. */
const RESERVED = /^(\$|_INBOX)/;
const MOST_REPLICAS = 5;
function checkConnection(where, connection) {
    const methods = ['publish', 'subscribe', 'request', 'flush', 'status', 'closed'];
    if (!(isObject(connection) && methods.every((method) => typeof connection[method] === 'function'))) {
        refuse(where, 'the connection', "the result of awaiting the NATS client's connect()", connection);
    }
}
function readOptions(state, options) {
    const where = place(state);
    checkOptions(where, options, ['subject', 'send', 'receive', 'queue', 'durable', 'domain', 'replicas']);
    const { subject, queue, durable, domain, replicas } = options;
    if (!isSubject(subject))
        refuse(where, 'subject', SUBJECT_RULE, subject);
    if (RESERVED.test(subject))
        refuse(where, 'subject', 'your own, with no "$" or "_INBOX" at its start', subject);
    if (queue !== undefined && !isSubject(queue))
        refuse(where, 'queue', SUBJECT_RULE, queue);
    if (durable !== undefined && !isSubject(durable))
        refuse(where, 'durable', SUBJECT_RULE, durable);
    if (queue !== undefined && durable !== undefined && queue !== durable) {
        refuse(where, 'queue', `left out, since durable ${show(durable)} names who shares the work`, queue);
    }
    if (domain !== undefined && (!isSubject(domain) || domain.includes('.'))) {
        refuse(where, 'domain', 'a name with no space, dot, "*" or ">"', domain);
    }
    if (replicas !== undefined && !(Number.isInteger(replicas) && replicas >= 1 && replicas <= MOST_REPLICAS)) {
        refuse(where, 'replicas', `a whole number from 1 to ${MOST_REPLICAS}`, replicas);
    }
    if (durable === undefined && (domain ?? replicas) !== undefined) {
        refuse(where, domain === undefined ? 'replicas' : 'domain', 'left out without durable', domain ?? replicas);
    }
    const send = checkNames(state, 'send', options.send);
    const receive = checkNames(state, 'receive', options.receive);
    // The server could give the only copy of such an event to its own sender, which would ignore it.
    const inBoth = [...send].find((event) => receive.has(event));
    if (inBoth !== undefined && (queue ?? durable) !== undefined) {
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state, inBoth)}: with queue or durable, a name cannot be in both send and receive. Use two nodes.`);
    }
    const withSubjects = (names) => new Map([...names].filter(isSubject).map((event) => [event, `${subject}.${event}`]));
    return {
        id: uniqueId(),
        subject,
        queue,
        durable,
        domain,
        replicas,
        listed: { send, receive },
        send: withSubjects(send),
        receive: withSubjects(receive),
    };
}
/** Refuses a server that takes no headers, if this bridge would send any. */
function checkHeaders(state, connection, route) {
    const needsHeaders = route.durable !== undefined || [...route.send.keys()].some((event) => route.receive.has(event));
    if (!needsHeaders || connection.info?.headers)
        return;
    throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state)}: durable, or a name in both send and receive, needs headers. Take no_header_support out of the server's settings.`);
}

// Plain NATS has no way to hold a publisher back, so a burst must be kept here, and a flood cannot be.
const MOST_WAITING = 500_000;
const MOST_WAITING_LENGTH = 64 * 2 ** 20;
/** The receiving half of a plain bridge: one subscription for each event. */
class PlainInbox {
    constructor(state, uplink, intake, route) {
        this.state = state;
        this.uplink = uplink;
        this.intake = intake;
        this.route = route;
        this.subscriptions = [];
        this.waitingLength = 0;
    }
    /** Resolves when the server knows of the subscriptions, and rejects if it refuses one. */
    async subscribe() {
        const { state, uplink, route } = this;
        let hasStarted = false;
        let refusal;
        for (const [event, subject] of route.receive) {
            const mayBeOwn = route.send.has(event);
            const opener = { run: (body) => this.open(event, body) };
            const callback = (error, message) => {
                if (error === null) {
                    if (!(mayBeOwn && message.headers?.get(ORIGIN_HEADER) === route.id))
                        this.take(event, opener, message);
                }
                else if (hasStarted)
                    state.report(error, { event, args: [], edge: undefined });
                else
                    refusal ??= error;
            };
            this.subscriptions.push(uplink.connection.subscribe(subject, { queue: route.queue, callback }));
        }
        const isConfirmed = await uplink.confirm();
        if (refusal !== undefined)
            throw refusal;
        if (!isConfirmed)
            throw closedError(state, undefined, 'no bridge was made, because the connection broke');
        hasStarted = true;
    }
    /** What has arrived is still emitted, since the server would not send it again. */
    stop() {
        return this.uplink.unsubscribe(this.subscriptions);
    }
    take(event, opener, message) {
        const { state, intake } = this;
        const body = readBody(message.data);
        if (intake.size >= MOST_WAITING || this.waitingLength >= MOST_WAITING_LENGTH) {
            const text = `${place(state, event)}: a message was dropped, because ${intake.size} wait already. Share the work with queue, or use durable.`;
            state.report(new TickwireError('ERR_QUEUE_FULL', text), {
                event,
                args: decode(body) ?? [],
                edge: undefined,
            });
            return;
        }
        this.waitingLength += body.length;
        intake.add(opener, body);
    }
    open(event, body) {
        this.waitingLength -= body.length;
        const args = decode(body);
        if (args === undefined)
            reportUnreadable(this.state, event, body);
        else
            this.intake.admit(event, args);
    }
}

/**
 * The sending half of a plain bridge. An event is unfinished until the server has answered a ping sent
 * after it, so the node's capacity bounds what the client buffers. Nothing is published twice.
 */
class PlainOutbox {
    constructor(state, uplink, route) {
        this.state = state;
        this.uplink = uplink;
        this.route = route;
        this.waiting = [];
        this.unconfirmed = new Set();
        this.origin = headers();
        this.isOpen = true;
        this.origin.set(ORIGIN_HEADER, route.id);
        uplink.listeners.add(this);
    }
    add(outbound, text) {
        if (!this.isOpen)
            throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
        // Promise callbacks run when the slice is over, so one ping serves all its events.
        if (this.waiting.length === 0)
            Promise.resolve().then(() => this.flush());
        this.waiting.push({ outbound, text });
    }
    async close() {
        this.isOpen = false;
        this.failWaiting('the bridge is closed');
        if (this.unconfirmed.size > 0)
            await this.uplink.confirm();
        for (const batch of this.unconfirmed)
            this.failUnconfirmed(batch);
        this.uplink.listeners.delete(this);
    }
    onChange() {
        if (!this.uplink.isUp)
            for (const batch of this.unconfirmed)
                this.failUnconfirmed(batch);
        this.flush();
    }
    /** The server names only the subject, so the error cannot be the outcome of one particular event. */
    onRefused(subject, error) {
        const event = subject.slice(this.route.subject.length + 1);
        if (this.route.send.get(event) === subject)
            this.state.report(error, { event, args: [], edge: undefined });
    }
    flush() {
        const { state, uplink, route } = this;
        const { connection } = uplink;
        if (uplink.isClosed)
            this.failWaiting('the connection is closed');
        if (!uplink.isUp || this.waiting.length === 0)
            return;
        const batch = [];
        for (const { outbound, text } of this.waiting.splice(0)) {
            const { event } = outbound;
            // Only an event that could come back needs the header, which costs more than the rest of a message.
            const options = route.receive.has(event) ? { headers: this.origin } : undefined;
            try {
                connection.publish(route.send.get(event), text, options);
                batch.push(outbound);
            }
            catch (error) {
                outbound.reject(publishError(state, connection, event, error));
            }
        }
        this.unconfirmed.add(batch);
        connection.flush().then(() => {
            if (this.unconfirmed.delete(batch))
                for (const outbound of batch)
                    outbound.resolve();
        }, () => this.failUnconfirmed(batch));
    }
    failWaiting(why) {
        for (const { outbound } of this.waiting.splice(0)) {
            outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
        }
    }
    failUnconfirmed(batch) {
        if (!this.unconfirmed.delete(batch))
            return;
        for (const outbound of batch) {
            const message = `${place(this.state, outbound.event)}: the connection ended before the server confirmed this event, so it may be lost. Use durable to have it sent again.`;
            outbound.reject(new TickwireError('ERR_CLOSED', message));
        }
    }
}

/**
 * Joins a node to others through a NATS server, on your own connection. Each event travels as a JSON array
 * of its arguments on `<subject>.<event>`. Wire the node first: events may arrive before this resolves.
 *
 * @example
 * const connection = await connect({ servers });
 * await bridgeNats(shop, connection, { subject: 'shop', send: ['order'], durable: 'billing' });
 * // and in any number of other processes:
 * await bridgeNats(billing, connection, { subject: 'shop', receive: ['order'], durable: 'billing' });
 */
async function bridgeNats(node, connection, options) {
    const state = checkNode('bridgeNats', node);
    checkConnection(place(state), connection);
    const route = readOptions(state, options);
    const uplink = uplinkOf(connection);
    if (connection.isDraining() || !(await uplink.confirm())) {
        throw closedError(state, undefined, 'no bridge was made, because the connection is down or closing');
    }
    checkHeaders(state, connection, route);
    const earlierExcess = uplink.lastExcess;
    function checkSubscriptions() {
        if (uplink.lastExcess === earlierExcess)
            return;
        const message = `${place(state)}: no bridge was made, because the server allows no more subscriptions. Raise max_subscriptions.`;
        throw new TickwireError('ERR_QUEUE_FULL', message, { cause: uplink.lastExcess });
    }
    const jetStream = route.durable === undefined ? undefined : new JetStream(state, uplink, route);
    const consumers = await jetStream?.prepare(checkSubscriptions);
    const outbox = jetStream
        ? new DurableOutbox(state, uplink, route, jetStream.streams)
        : new PlainOutbox(state, uplink, route);
    const attachment = new Attachment(state, 'bridgeNats', route.listed.send, (outbound) => {
        const { event, args } = outbound;
        if (!route.send.has(event))
            throw badName(state, event);
        outbox.add(outbound, encode(state, event, args));
    });
    const intake = new Intake(attachment);
    const inboxes = consumers?.map((consumer) => new DurableInbox(state, uplink, intake, jetStream, consumer, consumers.length)) ?? [new PlainInbox(state, uplink, intake, route)];
    let closed;
    async function shutDown() {
        await Promise.all([outbox.close(), ...inboxes.map((inbox) => inbox.stop())]);
        await intake.emptied();
        await attachment.detach();
        await Promise.all(inboxes.map((inbox) => inbox.finish?.()));
        // The caller may close the connection next, and the last acknowledgements must leave before that.
        await uplink.confirm();
    }
    const close = () => (closed ??= shutDown());
    try {
        await Promise.all([...inboxes.map((inbox) => inbox.subscribe()), uplink.confirm()]);
        // The client tells of a refusal a moment after the answer that followed it.
        await uplink.confirm();
        checkSubscriptions();
        for (const inbox of inboxes)
            inbox.start?.();
    }
    catch (error) {
        await close();
        throw error;
    }
    for (const event of route.listed.receive) {
        if (!isSubject(event))
            state.report(badName(state, event), { event, args: [], edge: undefined });
    }
    return { close };
}

export { bridgeNats };
