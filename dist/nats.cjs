/*! Tickwire 1.0.0 | MIT License */
'use strict';

Object.defineProperty(exports, Symbol.toStringTag, { value: 'Module' });

const stateOf = require('./internal/state-of.cjs');
const tickwireMain = require('./tickwire.cjs');
const natsCore = require('@nats-io/nats-core');
const lend = require('./internal/lend.cjs');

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
                    this.announce();
                }
                else if (status.type === 'error') {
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
        const message = `${stateOf.place(state, event)}: not sent, because JSON cannot hold its arguments (${cause.message}). Convert them first.`;
        throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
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
    const start = typeof body === 'string' ? stateOf.show(body.slice(0, 40)) : 'bytes that are not UTF-8';
    const message = `${stateOf.place(state, event)}: a message was dropped, because it is not a JSON array (${start}). Publish the arguments as one, such as [1,"a"].`;
    state.report(new tickwireMain.TickwireError('ERR_VALIDATION', message, { cause: body }), {
        event,
        args: [],
        edge: undefined,
    });
}
function badName(state, event) {
    const message = `${stateOf.place(state, event)}: NATS cannot carry this event. Give it a name of ${SUBJECT_RULE}.`;
    return new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', message);
}
function closedError(state, event, what) {
    const wayOut = event === undefined ? 'Connect first.' : 'To lose nothing, await idle(node) before closing.';
    return new tickwireMain.TickwireError('ERR_CLOSED', `${stateOf.place(state, event)}: ${what}. ${wayOut}`);
}
/** Explains an error that the client raised for one message. */
function publishError(state, connection, event, cause) {
    if (connection.isClosed() || connection.isDraining()) {
        return closedError(state, event, 'not sent, because the connection is closed or draining');
    }
    if (!String(cause).includes('max_payload'))
        return cause;
    const message = `${stateOf.place(state, event)}: not sent, because it is over the server's limit of ${connection.info?.max_payload} bytes. Send less, or raise max_payload.`;
    return new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', message, { cause });
}

// JetStream's API is JSON requests on the connection. The bridge makes them itself, because the consumers
// of @nats-io/jetstream can neither pull just what a window has room for nor hand back what is on its way
// when they stop.
const NANOSECONDS_PER_MS = 1e6;
const ACK_WAIT_MS = 10_000;
const TRIES$1 = 10;
/** Over all processes. It also bounds how many messages a long outage can make spend their tries at once. */
const MOST_UNACKNOWLEDGED = 10_000;
const LONGEST_STORED_NAME = 255;
const CONSUMER_NOT_FOUND = 10014;
/**
 * Spells a subject in the characters that a name may have. No two subjects get the same spelling, even where
 * the server's file system ignores case, and none has `--`. Stored data is found by these names: never change it.
 */
function spell(subject) {
    return subject.replace(/[^a-z0-9]/gu, (character) => {
        if (character === '.')
            return '-';
        const bytes = new TextEncoder().encode(character);
        return Array.from(bytes, (byte) => `_${byte.toString(16).padStart(2, '0')}`).join('');
    });
}
/** Whether the client's error means only that nobody answered. */
function isUnanswered(error) {
    const { name, cause } = error;
    return name === 'TimeoutError' || cause?.name === 'NoResponders';
}
/** Finds a bridge's streams and consumers, and makes those that are missing. It changes none that exist. */
class JetStream {
    constructor(state, uplink, route) {
        this.state = state;
        this.uplink = uplink;
        this.route = route;
        this.consumerNames = new Map();
        this.streamName = this.checkLength(`tickwire--${spell(route.subject)}`);
        for (const [event, subject] of route.receive) {
            this.consumerNames.set(event, this.checkLength(`${spell(route.durable)}--${spell(subject)}`));
        }
    }
    /** Returns a consumer for each event that comes in. */
    async prepare() {
        const consumers = [];
        for (const subject of this.route.send.values())
            await this.findStream(subject);
        for (const event of this.route.receive.keys())
            consumers.push(await this.findConsumer(event));
        return consumers;
    }
    /** Returns the name of the stream that stores `subject`. */
    async findStream(subject) {
        const { streams } = await this.ask('STREAM.NAMES', { subject });
        if (streams?.length > 0)
            return streams[0];
        // Any other retention would drop an event that is sent before its receiver has first started. The
        // server takes the same request twice, so processes may race here.
        const name = this.streamName;
        const subjects = [`${this.route.subject}.>`];
        await this.ask(`STREAM.CREATE.${name}`, { name, subjects, retention: 'limits', storage: 'file' });
        return name;
    }
    async findConsumer(event) {
        const subject = this.route.receive.get(event);
        const name = this.consumerNames.get(event);
        const stream = await this.findStream(subject);
        const found = await this.ask(`CONSUMER.INFO.${stream}.${name}`, undefined, CONSUMER_NOT_FOUND);
        const { config } = found.config
            ? found
            : await this.ask(`CONSUMER.DURABLE.CREATE.${stream}.${name}`, {
                stream_name: stream,
                config: {
                    durable_name: name,
                    filter_subject: subject,
                    deliver_policy: 'all',
                    ack_policy: 'explicit',
                    ack_wait: ACK_WAIT_MS * NANOSECONDS_PER_MS,
                    max_ack_pending: MOST_UNACKNOWLEDGED,
                    // The bridge counts the tries. The server would give up in silence if the last one crashed.
                    max_deliver: -1,
                },
            });
        if (config.deliver_subject || config.ack_policy !== 'explicit' || config.filter_subject !== subject) {
            throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${stateOf.place(this.state, event)}: the consumer ${stateOf.show(name)} exists, but does not pull ${stateOf.show(subject)} with explicit acknowledgement. Remove it, or choose another durable name.`);
        }
        return {
            event,
            pullSubject: `$JS.API.CONSUMER.MSG.NEXT.${stream}.${name}`,
            ackInfix: `.${stream}.${name}.`,
            ackWaitMs: config.ack_wait / NANOSECONDS_PER_MS,
            tries: config.max_deliver > 0 ? config.max_deliver : TRIES$1,
            lastDelivery: config.max_deliver > 0 ? config.max_deliver : Infinity,
            largestPull: config.max_batch || Infinity,
            longestPullMs: config.max_expires / NANOSECONDS_PER_MS || Infinity,
        };
    }
    async ask(api, body, toleratedCode) {
        const where = stateOf.place(this.state);
        const reply = await this.uplink.connection
            .request(`$JS.API.${api}`, JSON.stringify(body), { timeout: ANSWER_MS })
            .catch((cause) => {
            // While it closes, the client fails its requests before it says that it has closed.
            if (!this.uplink.isUp || cause.message === 'connection closed') {
                throw closedError(this.state, undefined, 'JetStream was not reached, because the connection ended');
            }
            if (!isUnanswered(cause))
                throw cause;
            const message = `${where}: durable needs JetStream, which does not answer. Start the server with -js.`;
            throw new tickwireMain.TickwireError('ERR_TIMEOUT', message, { cause });
        });
        const answer = reply.json();
        const { error } = answer;
        if (error === undefined || error.err_code === toleratedCode)
            return answer;
        throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${where}: JetStream refused ${api} (${error.description}). Choose another subject, or set it up on the server.`, { cause: error });
    }
    checkLength(name) {
        if (name.length <= LONGEST_STORED_NAME)
            return name;
        throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${stateOf.place(this.state)}: the JetStream name ${stateOf.show(name)} is over ${LONGEST_STORED_NAME} characters. Shorten subject, durable or the event's name.`);
    }
}

/** Short, because `stop` has to wait for it. */
const PULL_MS = 1000;
const REPAIR_MS = 1000;
const PULL_EXPIRED = 408;
/** An election or a restart is over sooner than this many repairs, and is not worth an error. */
const QUIET_REPAIRS = 5;
/**
 * A server drops a connection for which over 64 MiB wait to be written, so a bridge's open requests aim at this
 * much. They do it by count: with `max_bytes`, nats-server 2.9.10 skips a redelivery that does not fit, and
 * repeats an acknowledged message.
 */
const PULL_BYTES = 16 * 2 ** 20;
/** With each message, so that a large one is remembered for a few hundred small ones. */
const SIZE_DECAY = 0.99;
/** Asks a consumer for as many messages as there is room for, one request at a time, through any outage. */
class Puller {
    constructor(state, uplink, jetStream, consumer, room, pullerCount, onMessage) {
        this.state = state;
        this.uplink = uplink;
        this.jetStream = jetStream;
        this.consumer = consumer;
        this.room = room;
        this.pullerCount = pullerCount;
        this.onMessage = onMessage;
        this.subscription = undefined;
        /** How many more messages the open request may bring. */
        this.owed = 0;
        /** The size of the largest recent message. Until one has come, any may be as large as the server allows. */
        this.recentSize = undefined;
        /** Leads to a repair: set while a request is open, or after one has gone wrong. */
        this.timer = undefined;
        this.repairs = 0;
        this.isPullDue = false;
        this.isOpen = true;
        this.onRequestEnded = undefined;
        // An account may be allowed only inboxes with the prefix that its connection was given.
        const { options } = uplink.connection;
        this.inbox = natsCore.createInbox(options?.inboxPrefix);
    }
    start() {
        this.subscription = this.uplink.connection.subscribe(this.inbox, {
            callback: (error, message) => (error === null ? this.take(message) : this.report(error)),
        });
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
        await this.uplink.unsubscribe(this.subscription ? [this.subscription] : []);
    }
    /** A message no longer takes up room. */
    release() {
        this.room++;
        this.pullSoon();
    }
    onChange() {
        this.recentSize = undefined;
        this.forgetRequest();
        this.pull();
    }
    onRefused(subject, error) {
        if (subject === this.consumer.pullSubject)
            this.report(error);
    }
    get canPull() {
        return this.isOpen && this.uplink.isUp && !this.uplink.connection.isDraining();
    }
    get expectedSize() {
        return this.recentSize ?? this.uplink.connection.info?.max_payload ?? PULL_BYTES;
    }
    take(message) {
        // A stored message has a subject to acknowledge on. Anything else ends the request.
        if (message.reply) {
            this.room--;
            this.recentSize = Math.max(message.data.length, this.expectedSize * SIZE_DECAY, 1);
            this.repairs = 0;
            if (this.owed > 0 && --this.owed === 0)
                this.forgetRequest();
            this.onMessage(message);
        }
        else {
            this.forgetRequest();
            if (message.headers?.code === PULL_EXPIRED)
                this.repairs = 0;
            else
                this.repairAfter(REPAIR_MS, message.headers?.status);
        }
        this.pullSoon();
    }
    /** Waits for the slice to end, so that one request fills all the room that it made. */
    pullSoon() {
        if (this.isPullDue || this.timer !== undefined)
            return;
        this.isPullDue = true;
        Promise.resolve().then(() => {
            this.isPullDue = false;
            this.pull();
        });
    }
    pull() {
        if (!this.canPull || this.timer !== undefined || this.room <= 0)
            return;
        const { pullSubject, largestPull, longestPullMs } = this.consumer;
        const ms = Math.min(PULL_MS, longestPullMs);
        const fitting = Math.max(1, Math.floor(PULL_BYTES / this.pullerCount / this.expectedSize));
        this.owed = Math.min(this.room, largestPull, fitting);
        const request = JSON.stringify({ batch: this.owed, expires: Math.floor(ms * NANOSECONDS_PER_MS) });
        this.uplink.connection.publish(pullSubject, request, { reply: this.inbox });
        this.repairAfter(ms + ANSWER_MS, 'no answer');
    }
    forgetRequest() {
        clearTimeout(this.timer);
        this.timer = undefined;
        this.owed = 0;
        this.onRequestEnded?.();
    }
    /** The consumer may have been changed or deleted, or the server may have come back without it. */
    repairAfter(ms, why) {
        if (!this.canPull)
            return;
        const timer = setTimeout(async () => {
            const { event } = this.consumer;
            let failure;
            try {
                if (this.isOpen)
                    this.consumer = await this.jetStream.findConsumer(event);
            }
            catch (error) {
                failure = error;
            }
            if (this.timer !== timer)
                return;
            this.forgetRequest();
            if (failure === undefined)
                this.pull();
            else
                this.repairAfter(REPAIR_MS, why);
            if (++this.repairs !== QUIET_REPAIRS || !this.isOpen)
                return;
            const message = `${stateOf.place(this.state, event)}: JetStream gives no messages (${why}). The bridge keeps asking. Check the server.`;
            this.report(failure ?? new tickwireMain.TickwireError('ERR_TIMEOUT', message));
        }, ms);
        this.timer = timer;
    }
    report(error) {
        this.state.report(error, { event: this.consumer.event, args: [], edge: undefined });
    }
}

const { Attachment, report, watch } = lend.borrow(tickwireMain.bridge);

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
        const error = new tickwireMain.TickwireError(code, `${stateOf.place(state, event)}: a durable message ${what}.`);
        this.setbacks.push({ error, edge });
    }
    give() {
        if (this.isGiven)
            return;
        this.isGiven = true;
        this.onVerdict(this.setbacks);
    }
}

const HANDLED = '+ACK';
const STILL_WORKING = '+WPI';
const COME_AGAIN = '-NAK';
const GIVE_UP = '+TERM';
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
        this.puller = new Puller(state, uplink, jetStream, consumer, share, inboxCount, (message) => this.take(message));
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
                this.answer(held, COME_AGAIN);
        }
        this.uplink.listeners.delete(this);
    }
    onChange() {
        this.remind();
    }
    /** Unreported, this would show only as each message coming again without end. */
    onRefused(subject, error) {
        const { event, ackInfix } = this.puller.consumer;
        if (subject.startsWith('$JS.ACK.') && subject.includes(ackInfix)) {
            this.state.report(error, { event, args: [], edge: undefined });
        }
    }
    take(message) {
        const reply = message.reply;
        // $JS.ACK.<stream>.<consumer>.<tries>.<sequence>.<delivery>.<time>.<left>. Newer servers may put a
        // domain and an account before the stream.
        const tokens = reply.split('.');
        const [tries, sequence, , time] = tokens.slice(tokens.length === 9 ? 4 : 6);
        const key = `${sequence}.${time}`;
        const known = this.held.get(key);
        if (known !== undefined) {
            // The server lost patience, as in an outage, but the first copy will still be answered.
            known.reply = reply;
            known.tries = Number(tries);
            this.puller.release();
            return;
        }
        const isLastDelivery = Number(tries) >= this.puller.consumer.lastDelivery;
        const held = {
            key,
            reply,
            tries: Number(tries),
            isLastDelivery,
            isAdmitted: false,
            answer: undefined,
        };
        this.held.set(key, held);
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
        if (setbacks.length === 0)
            this.answer(held, HANDLED);
        else if (!hasFailed || held.tries < this.puller.consumer.tries) {
            const ms = Math.min(FIRST_DELAY_MS * 2 ** (held.tries - 1), LONGEST_DELAY_MS);
            this.answer(held, `${COME_AGAIN} {"delay":${ms * NANOSECONDS_PER_MS}}`);
        }
        else {
            this.answer(held, GIVE_UP);
            for (const setback of setbacks)
                report(delivery, setback);
        }
    }
    answer(held, answer) {
        held.answer = answer;
        if (!this.tell(held, answer) && this.isOpen && !this.uplink.isClosed)
            return;
        this.held.delete(held.key);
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
        this.timer ??= setTimeout(() => this.remind(), Math.min(this.puller.consumer.ackWaitMs / 3, 60_000));
    }
    /** Returns whether it went out. A message whose answer never does comes again, which is safe. */
    tell({ reply }, text) {
        if (!this.uplink.isUp)
            return false;
        try {
            this.uplink.connection.publish(reply, text);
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

/** Few enough that the last one is stored long before its time to answer is up. */
const MOST_IN_FLIGHT = 256;
const MOST_IN_FLIGHT_LENGTH = 4 * 2 ** 20;
/** Counted only while connected. */
const TRIES = 5;
const RETRY_MS = 500;
/** The sending half of a durable bridge. An event is unfinished until the server has stored it. */
class DurableOutbox {
    constructor(state, uplink, route, jetStream) {
        this.state = state;
        this.uplink = uplink;
        this.route = route;
        this.jetStream = jetStream;
        this.waiting = new Fifo();
        /** Published at least once and not yet stored, oldest first. */
        this.inFlight = new Set();
        this.inFlightLength = 0;
        this.count = 0;
        this.isOpen = true;
        this.isRepairing = false;
        uplink.listeners.add(this);
    }
    add(outbound, text) {
        if (!this.isOpen)
            throw closedError(this.state, outbound.event, 'not sent, because the bridge is closed');
        const id = `${this.route.id}-${++this.count}`;
        this.waiting.push({ outbound, text, id, tries: 0, request: undefined, timer: undefined });
        this.fill();
    }
    /** An event that is on its way gets its answer, but no further try. */
    async close() {
        this.isOpen = false;
        this.failWaiting('the bridge is closed');
        const requests = [...this.inFlight].map(({ request }) => request);
        await Promise.allSettled(requests);
        this.failInFlight('the bridge closed');
        this.uplink.listeners.delete(this);
    }
    onChange() {
        if (this.uplink.isClosed)
            this.failInFlight('the connection closed');
        for (const publication of this.inFlight) {
            clearTimeout(publication.timer);
            publication.request = undefined;
            publication.tries = 0;
            this.publish(publication);
        }
        this.fill();
    }
    fill() {
        const { uplink, waiting, inFlight } = this;
        if (uplink.isClosed)
            this.failWaiting('the connection is closed');
        if (!uplink.isUp)
            return;
        while (waiting.size > 0 &&
            inFlight.size < MOST_IN_FLIGHT &&
            this.inFlightLength < MOST_IN_FLIGHT_LENGTH) {
            const publication = waiting.shift();
            inFlight.add(publication);
            this.inFlightLength += publication.text.length;
            this.publish(publication);
        }
    }
    publish(publication) {
        if (!this.isOpen || !this.uplink.isUp)
            return;
        const { connection } = this.uplink;
        const { text, id } = publication;
        const { event } = publication.outbound;
        const options = { headers: natsCore.headers(), timeout: ANSWER_MS };
        options.headers.set('Nats-Msg-Id', id);
        const request = connection.request(this.route.send.get(event), text, options);
        publication.request = request;
        publication.tries++;
        request.then((reply) => this.onReply(publication, request, reply), (error) => {
            if (publication.request !== request)
                return;
            if (isUnanswered(error))
                this.retry(publication, error);
            else if (error.message === 'connection closed')
                this.failInFlight('the connection closed');
            else
                this.end(publication, publishError(this.state, connection, event, error));
        });
    }
    onReply(publication, request, reply) {
        let receipt = null;
        try {
            receipt = reply.json();
        }
        catch {
            // Any subscriber to the subject can answer, and only JetStream's answer is a receipt.
        }
        const error = receipt?.error;
        if (error === undefined && receipt?.stream && receipt.seq)
            this.end(publication);
        else if (publication.request !== request)
            return;
        else if (error?.err_code === undefined)
            this.retry(publication, undefined);
        else {
            const message = `${stateOf.place(this.state, publication.outbound.event)}: JetStream did not store it (${error.description}). Check the limits of the stream and the server.`;
            const code = error.code === 400 ? 'ERR_INVALID_ARGUMENT' : 'ERR_QUEUE_FULL';
            this.end(publication, new tickwireMain.TickwireError(code, message, { cause: error }));
        }
    }
    retry(publication, cause) {
        publication.request = undefined;
        if (!this.isOpen)
            return;
        if (publication.tries >= TRIES) {
            const message = `${stateOf.place(this.state, publication.outbound.event)}: JetStream did not answer ${TRIES} tries, so the event may not be stored. Check the server.`;
            this.end(publication, new tickwireMain.TickwireError('ERR_TIMEOUT', message, { cause }));
            return;
        }
        publication.timer = setTimeout(() => this.publish(publication), RETRY_MS * publication.tries);
        this.repair(publication.outbound.event);
    }
    /** The server may have come back without its streams. If this fails, so will the event, aloud. */
    repair(event) {
        if (this.isRepairing)
            return;
        this.isRepairing = true;
        const done = () => {
            this.isRepairing = false;
        };
        this.jetStream.findStream(this.route.send.get(event)).then(done, done);
    }
    end(publication, error) {
        if (!this.inFlight.delete(publication))
            return;
        clearTimeout(publication.timer);
        publication.request = undefined;
        this.inFlightLength -= publication.text.length;
        if (error === undefined)
            publication.outbound.resolve();
        else
            publication.outbound.reject(error);
        this.fill();
    }
    failWaiting(why) {
        for (const { outbound } of this.waiting.take()) {
            outbound.reject(closedError(this.state, outbound.event, `not sent, because ${why}`));
        }
    }
    failInFlight(why) {
        this.failWaiting(why);
        for (const publication of this.inFlight) {
            this.end(publication, closedError(this.state, publication.outbound.event, `it may not be stored, because ${why} first`));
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

/** Checks the `send` or the `receive` list. */
function checkNames(state, option, names = []) {
    if (!Array.isArray(names))
        stateOf.refuse(stateOf.place(state), option, 'an array of event names', names);
    for (const name of names) {
        if (typeof name !== 'string')
            stateOf.refuse(stateOf.place(state), `each name in ${option}`, 'a string', name);
        // Each failure would come to that edge with its info, which no transport can carry, and end up uncaught.
        if (option === 'send' && name === 'error') {
            throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${stateOf.place(state)}: "error" cannot be in send, because failures stay on their own side. Emit another event from an "error" listener, and send that.`);
        }
    }
    return new Set(names);
}

/** NATS uses these itself. A stream made on one would take in JetStream's own requests or answers. */
const RESERVED = /^(\$|_INBOX)/;
function checkConnection(where, connection) {
    const methods = ['publish', 'subscribe', 'request', 'flush', 'status', 'closed'];
    if (!(stateOf.isObject(connection) && methods.every((method) => typeof connection[method] === 'function'))) {
        stateOf.refuse(where, 'the connection', "the result of awaiting the NATS client's connect()", connection);
    }
}
function readOptions(state, options) {
    const where = stateOf.place(state);
    stateOf.checkOptions(where, options, ['subject', 'send', 'receive', 'queue', 'durable']);
    const { subject, queue, durable } = options;
    if (!isSubject(subject))
        stateOf.refuse(where, 'subject', SUBJECT_RULE, subject);
    if (RESERVED.test(subject))
        stateOf.refuse(where, 'subject', 'your own, with no "$" or "_INBOX" at its start', subject);
    if (queue !== undefined && !isSubject(queue))
        stateOf.refuse(where, 'queue', SUBJECT_RULE, queue);
    if (durable !== undefined && !isSubject(durable))
        stateOf.refuse(where, 'durable', SUBJECT_RULE, durable);
    if (queue !== undefined && durable !== undefined && queue !== durable) {
        stateOf.refuse(where, 'queue', `left out, since durable ${stateOf.show(durable)} names who shares the work`, queue);
    }
    const send = checkNames(state, 'send', options.send);
    const receive = checkNames(state, 'receive', options.receive);
    // The server could give the only copy of such an event to its own sender, which would ignore it.
    const inBoth = [...send].find((event) => receive.has(event));
    if (inBoth !== undefined && (queue ?? durable) !== undefined) {
        throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${stateOf.place(state, inBoth)}: with queue or durable, a name cannot be in both send and receive. Use two nodes.`);
    }
    const withSubjects = (names) => new Map([...names].filter(isSubject).map((event) => [event, `${subject}.${event}`]));
    return {
        id: uniqueId(),
        subject,
        queue,
        durable,
        listed: { send, receive },
        send: withSubjects(send),
        receive: withSubjects(receive),
    };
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
    async start() {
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
            const text = `${stateOf.place(state, event)}: a message was dropped, because ${intake.size} wait already. Share the work with queue, or use durable.`;
            state.report(new tickwireMain.TickwireError('ERR_QUEUE_FULL', text), {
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
        this.origin = natsCore.headers();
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
            const message = `${stateOf.place(this.state, outbound.event)}: the connection ended before the server confirmed this event, so it may be lost. Use durable to have it sent again.`;
            outbound.reject(new tickwireMain.TickwireError('ERR_CLOSED', message));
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
    const state = stateOf.checkNode('bridgeNats', node);
    checkConnection(stateOf.place(state), connection);
    const route = readOptions(state, options);
    const uplink = uplinkOf(connection);
    if (connection.isDraining() || !(await uplink.confirm())) {
        throw closedError(state, undefined, 'no bridge was made, because the connection is down or closing');
    }
    const jetStream = route.durable === undefined ? undefined : new JetStream(state, uplink, route);
    const consumers = await jetStream?.prepare();
    const outbox = jetStream
        ? new DurableOutbox(state, uplink, route, jetStream)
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
        // The caller may close the connection next, and the last acknowledgements must leave before that.
        await uplink.confirm();
    }
    const close = () => (closed ??= shutDown());
    try {
        await Promise.all(inboxes.map((inbox) => inbox.start()));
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

exports.bridgeNats = bridgeNats;
