/*! Tickwire 1.0.0 | MIT License */
'use strict';

Object.defineProperty(exports, Symbol.toStringTag, { value: 'Module' });

/**
 * An error raised by Tickwire itself. Errors from your own code are never wrapped in one.
 *
 * @example
 * node.on('error', (error) => {
 *   if (error instanceof TickwireError && error.code === 'ERR_TIMEOUT') console.warn(error.message);
 * });
 */
class TickwireError extends Error {
    constructor(code, message, options) {
        super(message, options);
        this.code = code;
    }
}
const BRAND = Symbol.for('tickwire.error');
Object.defineProperties(TickwireError.prototype, {
    name: { value: 'TickwireError', writable: true, configurable: true },
    [BRAND]: { value: true },
});
// Each build has its own class, and `instanceof` should hold for an error from any of them.
Object.defineProperty(TickwireError, Symbol.hasInstance, {
    value(value) {
        if (this === TickwireError)
            return BRAND in Object(value);
        return Object.prototype.isPrototypeOf.call(this.prototype, value);
    },
});

/** A value as an error message shows it. It never calls the user's `toString`. */
function show(value) {
    if (typeof value === 'string')
        return JSON.stringify(value);
    if (typeof value === 'function')
        return 'a function';
    if (Array.isArray(value))
        return 'an array';
    return isObject(value) ? 'an object' : String(value);
}
/** The start of an error message: the node, and the event if there is one. */
function place(node, event) {
    return `Node ${show(node.label)}${event === undefined ? '' : `, event ${show(event)}`}`;
}
/** Throws `ERR_INVALID_ARGUMENT`. Callers test first, so that a good call builds no message. */
function refuse(where, what, expected, value) {
    throw new TickwireError('ERR_INVALID_ARGUMENT', `${where}: ${what} must be ${expected}, not ${show(value)}.`);
}
function isObject(value) {
    return typeof value === 'function' || (typeof value === 'object' && value !== null);
}
function isThenable(value) {
    return isObject(value) && typeof value.then === 'function';
}
function isEventName(value) {
    return typeof value === 'string' || typeof value === 'symbol';
}
function checkEventName(node, event) {
    return isEventName(event) ? event : refuse(place(node), 'an event name', 'a string or a symbol', event);
}
/** Takes one name or an array of them. */
function checkEventNames(node, events) {
    return Array.from(Array.isArray(events) ? events : [events], (event) => checkEventName(node, event));
}
function checkFunction(where, what, value) {
    if (typeof value !== 'function')
        refuse(where, what, 'a function', value);
}
function checkCount(where, what, value, least) {
    if (!(Number.isInteger(value) || value === Infinity) || value < least) {
        refuse(where, what, `a whole number of ${least} or more`, value);
    }
}
/** Hosts run a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
function checkDuration(where, what, value) {
    if (typeof value !== 'number' || !(value >= 0 && value <= LONGEST_TIMER_MS)) {
        refuse(where, what, `from 0 to ${LONGEST_TIMER_MS} milliseconds`, value);
    }
}
function checkSignal(where, signal) {
    if (signal !== undefined && !(isObject(signal) && 'aborted' in signal && signal.addEventListener)) {
        refuse(where, 'signal', 'an AbortSignal', signal);
    }
}
/** Given `known`, it also refuses any other key, so that a misspelt option does not pass unnoticed. */
function checkOptions(where, options, known) {
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
        refuse(where, 'the options', 'an object', options);
    }
    const unknown = known && Object.keys(options).find((key) => !known.includes(key));
    if (unknown !== undefined)
        refuse(where, 'an option', `one of ${known?.join(', ')}`, unknown);
}

/**
 * Where a node keeps its state, out of the way of the user's own fields. A prototype holds a blank there,
 * which has no `node`, and whose `createFor` gives each instance its own state on first use.
 */
const STATE = Symbol.for('tickwire.1.state');
/** The state of a node. */
function stateOf(node) {
    const state = node[STATE];
    return state.node === node ? state : findOwnState(node, state);
}
function findOwnState(node, found) {
    // A proxy of a node is not `state.node`, and yet the state is its own.
    return found.node !== undefined && Object.hasOwn(node, STATE) ? found : found.createFor(node);
}
function isNode(value) {
    return value?.[STATE] !== undefined;
}
/** The state of an argument that should be a node. */
function checkNode(where, value, what = 'the first argument') {
    return isNode(value) ? stateOf(value) : refuse(where, what, 'a node (see from and mixin)', value);
}

/** Gives a function the name that errors, traces and pictures show, which no minifier can then change. */
function named(name, fn) {
    return Object.defineProperty(fn, 'name', { value: name });
}

const subscriptions = new WeakMap();
/**
 * Calls `callback` when `signal` aborts, and returns the function that cancels this. All callbacks share
 * one listener, which leaves with the last of them: a host's listener list is searched on every change,
 * and Node warns of a leak at eleven.
 */
function onAbort(signal, callback) {
    const { callbacks, listener } = subscriptions.get(signal) ?? subscribe(signal);
    if (callbacks.size === 0)
        signal.addEventListener('abort', listener, { once: true });
    callbacks.add(callback);
    return () => {
        if (callbacks.delete(callback) && callbacks.size === 0)
            signal.removeEventListener('abort', listener);
    };
}
/** Apart from `onAbort`, so that the long-lived listener does not share a scope with the first callback. */
function subscribe(signal) {
    const callbacks = new Set();
    const listener = () => {
        for (const callback of callbacks)
            callback();
    };
    const subscription = { callbacks, listener };
    subscriptions.set(signal, subscription);
    return subscription;
}

/** Where `intercept` keeps the function that it was given. */
const INTERCEPTOR = Symbol.for('tickwire.1.interceptor');
/** Middleware nest on the stack. This many fit on Node's default one, even if all are operators. */
const LONGEST_CHAIN = 1000;
const NO_STEPS = [];
/** One middleware in one place: on an edge or on a node. */
class Step {
    constructor(middleware) {
        this.middleware = middleware;
        this.isRemoved = false;
        this.controller = undefined;
        this.interceptor = middleware[INTERCEPTOR];
        this.arity = middleware.length;
    }
    get signal() {
        this.controller ??= new AbortController();
        if (this.isRemoved)
            this.controller.abort();
        return this.controller.signal;
    }
    remove() {
        this.isRemoved = true;
        this.controller?.abort();
    }
}
function createSteps(node, event, middleware) {
    return middleware.map((each) => typeof each === 'function'
        ? new Step(each)
        : refuse(place(node, event), 'a middleware', 'a function', each));
}
function checkChainLength(node, event, length) {
    if (length <= LONGEST_CHAIN)
        return;
    throw new TickwireError('ERR_CHAIN_TOO_LONG', `${place(node, event)}: ${length} middleware on one delivery is over the limit of ${LONGEST_CHAIN}. Spread them over several nodes.`);
}

// A host without the symbol gets the one that transpilers fall back on.
const DISPOSE = Symbol.dispose ?? Symbol.for('Symbol.dispose');
/** An edge as the core sees it. Users see the part that the `Edge` type lists. */
class CoreEdge {
    constructor(state, 
    /** `undefined` for `onAny`. */
    event, destination, 
    /** Replaced, never changed, so a running chain keeps its own. */
    steps, settings) {
        this.state = state;
        this.event = event;
        this.steps = steps;
        this.settings = settings;
        /** Connected, not `once`, and with no middleware from `intercept`: a StraightRun can deliver to it. */
        this.isStraight = false;
        /** Where it is while connected. */
        this.channel = undefined;
        this.link = undefined;
        this.cleanups = undefined;
        this.source = state.node;
        this.target = destination.target;
        this.method = destination.method;
        this.name = settings.name;
        this.kind = destination.kind;
        this.handler = this.plainHandler = destination.handler;
    }
    get connected() {
        return this.channel !== undefined;
    }
    /** Connected, with no middleware and not `once`: to deliver is to call the handler, and no more. */
    get isPlain() {
        return this.link?.plainHandler !== undefined;
    }
    use(...middleware) {
        const { state, event } = this;
        const steps = [...this.steps, ...createSteps(state, event, middleware)];
        checkChainLength(state, event, steps.length + (state.steps?.longest(event) ?? 0));
        this.steps = steps;
        this.relink(this.link);
        return this;
    }
    unuse(middleware) {
        createSteps(this.state, this.event, [middleware]);
        const removed = this.steps.findLast((step) => step.middleware === middleware);
        this.steps = this.steps.filter((step) => step !== removed);
        this.relink(this.link);
        removed?.remove();
        return this;
    }
    disconnect() {
        this.detach();
        this.release();
    }
    [DISPOSE]() {
        this.disconnect();
    }
    /** The first half of `disconnect`: no further event reaches the handler. */
    detach() {
        this.channel?.remove(this);
    }
    /** The second half: whatever holds an event or a resource for this edge lets go. */
    release() {
        const { cleanups = [] } = this;
        this.cleanups = undefined;
        for (const step of this.steps)
            step.remove();
        for (const cleanup of cleanups)
            cleanup();
    }
    onRelease(cleanup) {
        this.cleanups ??= [];
        this.cleanups.push(cleanup);
    }
    /** Moves to a new link, or to none. A delivery that still holds the old one will look at the edge itself. */
    relink(link) {
        if (this.link !== undefined)
            this.link.plainHandler = undefined;
        this.link = link;
        this.isStraight =
            link !== undefined && !this.settings.once && !this.steps.some((step) => step.interceptor);
        if (link !== undefined && this.isStraight && this.steps.length === 0)
            link.plainHandler = this.plainHandler;
    }
}

/**
 * The order of a channel's edges with `edge` among them, or `undefined` if no `before` or `after` bears
 * on it. Edges move only as far as they must. It changes nothing, and throws on a contradiction.
 */
function orderWith(channel, edge) {
    const { before, after, prepend } = edge.settings;
    if (before.length + after.length === 0 && !(edge.name !== undefined && channel?.ordered))
        return undefined;
    const mustPrecede = (other) => after.includes(other.name) || other.settings.before.includes(edge.name);
    // The edges are in a valid order already, so one pass finds all that must follow, directly or not.
    const followerNames = new Set([edge.name]);
    const namedAsFollowers = new Set(before);
    const mustFollow = (other) => namedAsFollowers.has(other.name) || other.settings.after.some((name) => followerNames.has(name));
    if (mustPrecede(edge))
        throw orderCycle(edge);
    const rest = channel?.edges() ?? [];
    const kept = [];
    const moved = [];
    for (const other of rest.splice(0, rest.findLastIndex(mustPrecede) + 1)) {
        if (!mustFollow(other))
            kept.push(other);
        else if (mustPrecede(other))
            throw orderCycle(edge);
        else {
            moved.push(other);
            followerNames.add(other.name);
            for (const name of other.settings.before)
                namedAsFollowers.add(name);
        }
    }
    const firstFollower = prepend || moved.length > 0 ? 0 : rest.findIndex(mustFollow);
    const passed = rest.splice(0, firstFollower < 0 ? rest.length : firstFollower);
    return [...kept, ...passed, edge, ...moved, ...rest];
}
function orderCycle(edge) {
    return new TickwireError('ERR_ORDER_CYCLE', `${place(edge.state, edge.event)}: edge "${edge.name ?? 'unnamed'}" would have to run before itself. Remove a before or an after.`);
}

const NO_NAMES = [];
const DEFAULT_SETTINGS = {
    signal: undefined,
    once: false,
    prepend: false,
    name: undefined,
    before: NO_NAMES,
    after: NO_NAMES,
};
/** Takes the edge options, if there are any, off the end of `rest`. */
function takeSettings(state, event, rest) {
    const last = rest.at(-1);
    if (last !== undefined && (typeof last !== 'object' || last === null))
        return DEFAULT_SETTINGS;
    rest.pop();
    if (last === undefined)
        return DEFAULT_SETTINGS;
    const where = place(state, event);
    checkOptions(where, last, Object.keys(DEFAULT_SETTINGS));
    const { signal, once = false, prepend = false, name, before, after } = last;
    checkSignal(where, signal);
    if (typeof once !== 'boolean')
        refuse(where, 'once', 'true or false', once);
    if (typeof prepend !== 'boolean')
        refuse(where, 'prepend', 'true or false', prepend);
    if (name !== undefined && typeof name !== 'string')
        refuse(where, 'name', 'a string', name);
    return { signal, once, prepend, name, before: edgeNames(where, before), after: edgeNames(where, after) };
}
function edgeNames(where, names = NO_NAMES) {
    return [names]
        .flat()
        .map((name) => (typeof name === 'string' ? name : refuse(where, 'before and after', 'edge names', name)));
}
/** Wires `...middleware, listener, edgeOptions?` to each of `events`. */
function wireListener(state, events, rest, overrides) {
    const given = takeSettings(state, events[0], rest);
    const settings = overrides === undefined ? given : { ...given, ...overrides };
    const listener = rest.pop();
    if (typeof listener !== 'function')
        refuse(place(state, events[0]), 'the listener', 'a function', listener);
    if (INTERCEPTOR in listener)
        refuse(place(state, events[0]), 'this middleware', 'followed by a listener', undefined);
    const destination = {
        kind: 'listener',
        target: listener,
        method: undefined,
        handler: listener,
    };
    return wire(state, events, destination, rest, settings);
}
/** Makes an edge for each of `events`. Everything that can be refused is checked before anything changes. */
function wire(state, events, destination, middleware, settings) {
    const edges = events.map((event) => new CoreEdge(state, event, destination, NO_STEPS, settings));
    for (const edge of edges) {
        if (middleware.length > 0)
            edge.use(...middleware);
        if (edges.length > 1)
            orderWith(state.findChannel(edge.event), edge);
    }
    for (const edge of edges)
        connect(edge);
    return edges;
}
function connect(edge) {
    const { state, event } = edge;
    const { signal } = edge.settings;
    const order = orderWith(state.findChannel(event), edge);
    if (signal?.aborted)
        return;
    state.openChannel(event).add(edge, state.nextStamp(), order);
    if (signal !== undefined)
        edge.onRelease(onAbort(signal, () => edge.disconnect()));
}
/** Disconnects the last edge that `listener` handles, as EventEmitter does. */
function unwireListener(state, event, listener) {
    if (typeof listener !== 'function')
        refuse(place(state, event), 'the listener', 'a function', listener);
    state.findChannel(event)?.indexed().findLast(listener)?.disconnect();
}

/**
 * Joins an event to a method of any object, or to a listener, and returns the edge.
 *
 * @example
 * const edge = pipe(sensor, 'reading', alarm, 'ring', (celsius, next) => {
 *   if (celsius > 90) next();
 * });
 * edge.disconnect();
 */
const pipe = function pipe(source, name, ...rest) {
    const state = checkNode('pipe', source, 'the source');
    const event = checkEventName(state, name);
    const [target, method, ...middleware] = rest;
    const hasMethod = isEventName(method) || typeof method === 'number';
    if (!hasMethod && typeof target === 'function')
        return wireListener(state, [event], rest)[0];
    if (!isObject(target))
        refuse(place(state, event), 'the target', 'an object or a listener', target);
    if (!hasMethod)
        refuse(place(state, event), 'the method', 'given by its name', method);
    const settings = takeSettings(state, event, middleware);
    return wire(state, [event], methodOf(state, event, target, method), middleware, settings)[0];
};
function methodOf(state, event, target, method) {
    const handler = (...args) => {
        const current = target[method];
        if (typeof current === 'function')
            return current.call(target, ...args);
        throw new TickwireError('ERR_NO_METHOD', `${place(state, event)}: the target has no method ${show(method)}. Define it, or correct the name given to pipe.`);
    };
    return { kind: 'method', target, method, handler };
}
/**
 * Disconnects the edges of `source` that match all that is given, and returns how many there were.
 *
 * @example
 * unpipe(sensor, 'reading', alarm, 'ring'); // that wiring
 * unpipe(sensor, undefined, alarm); // every edge to alarm
 * unpipe(sensor); // every edge
 */
function unpipe(source, event, target, method) {
    const state = checkNode('unpipe', source, 'the source');
    const name = event === undefined ? undefined : checkEventName(state, event);
    if (target !== undefined && !isObject(target))
        refuse(place(state, name), 'the target', 'an object', target);
    if (isObject(method) || method === null)
        refuse(place(state, name), 'the method', 'given by its name', method);
    const candidates = target
        ? state.channelsOf(name).flatMap((channel) => channel.indexed().find(target))
        : state.edges(name);
    const edges = candidates.filter((edge) => edge.target === (target ?? edge.target) && edge.method === (method ?? edge.method));
    for (const edge of edges)
        edge.disconnect();
    return edges.length;
}

/** Makes the edge that takes one event out through a bridge. It has the name `label` in pictures. */
function wireOutbound(state, label, event, transmit) {
    const listener = (...args) => sendWithPromise(transmit, event, args);
    const edge = pipe(state.node, event, named(label, listener));
    // On these nodes, finishing an event may run handlers, or must happen in the emitter's context.
    if (state.scheduler === undefined || state.carriesContext)
        return edge;
    edge.plainHandler = (...args) => edge.channel?.size === 1 ? sendCounted(transmit, edge, args) : sendWithPromise(transmit, event, args);
    edge.relink(edge.link);
    return edge;
}
/** Sends as any async handler would. */
function sendWithPromise(transmit, event, args) {
    let outbound;
    const promise = new Promise((resolve, reject) => {
        outbound = { event, args, resolve, reject };
    });
    transmit(outbound);
    return promise;
}
/**
 * The fast path, for an event that meets nothing but the bridge's edge: it keeps itself counted. A promise
 * and a Dispatch for each of a long backlog cost more in garbage collection than the sending does.
 */
function sendCounted(transmit, edge, args) {
    transmit(new CountedOutbound(edge, args));
    edge.state.addPending(1);
}
class CountedOutbound {
    constructor(edge, args) {
        this.edge = edge;
        this.args = args;
    }
    get event() {
        return this.edge.event;
    }
    resolve() {
        this.edge.state.addPending(-1);
        this.edge.state.finished();
    }
    /** Later, as with a promise, so that no `'error'` listener runs in the middle of the transport's work. */
    reject(error) {
        Promise.resolve().then(() => {
            const { edge, event, args } = this;
            edge.state.addPending(-1);
            edge.state.report(error, { event, args, edge });
            edge.state.finished();
        });
    }
}

/** Checks the `send` or the `receive` list. */
function checkNames(state, option, names = []) {
    if (!Array.isArray(names))
        refuse(place(state), option, 'an array of event names', names);
    for (const name of names) {
        if (typeof name !== 'string')
            refuse(place(state), `each name in ${option}`, 'a string', name);
        // Each failure would come to that edge with its info, which no transport can carry, and end up uncaught.
        if (option === 'send' && name === 'error') {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state)}: "error" cannot be in send, because failures stay on their own side. Emit another event from an "error" listener, and send that.`);
        }
    }
    return new Set(names);
}
const LARGEST_WINDOW = 1024;
/** The node's side of a bridge, whatever the transport: its outbound edges and its inbound events. */
class Attachment {
    /** `transmit` takes the events of the outbound edges. They have the name `label` in pictures. */
    constructor(state, label, names, transmit) {
        this.state = state;
        this.unfinished = 0;
        this.onDrained = undefined;
        this.detached = undefined;
        this.window = Math.min(state.settings.capacity, LARGEST_WINDOW);
        this.edges = new Set([...names].map((event) => wireOutbound(state, label, event, transmit)));
    }
    /**
     * Emits an event that has arrived, to every edge but the bridge's own. It takes none of the node's
     * capacity, or two full peers would wait for each other. `prepare` may add to it before it is queued.
     */
    admit(event, args, onFinished, prepare) {
        const { state, edges } = this;
        const dispatch = state.dispatch(event, args);
        if (edges.size > 0)
            dispatch.edges = dispatch.edges.filter((edge) => !edges.has(edge));
        let isFinished = false;
        dispatch.watch({
            finished: () => {
                if (isFinished)
                    return;
                isFinished = true;
                state.capacity--;
                onFinished();
                if (--this.unfinished === 0)
                    this.onDrained?.();
            },
        });
        prepare?.(dispatch);
        state.capacity++;
        this.unfinished++;
        dispatch.enqueue();
    }
    /**
     * Resolves when the admitted events have finished. The transport must have stopped admitting, and
     * `transmit` must fail from now on: the edges stay until what was bound for them has come and failed.
     */
    detach() {
        this.detached ??= this.drainAndDisconnect();
        return this.detached;
    }
    async drainAndDisconnect() {
        // On a 'sync' node a handler may close the bridge while the rest of its batch is still to be admitted.
        while (this.unfinished > 0) {
            await new Promise((resolve) => {
                this.onDrained = resolve;
            });
        }
        if (this.edges.size === 0)
            return;
        const disconnect = () => {
            for (const edge of this.edges)
                edge.disconnect();
        };
        const line = this.state.line;
        // Waiting sends may be held up by other edges for any time, so the caller does not wait for those.
        line?.join(() => this.afterQueued(disconnect));
        await new Promise((resolve) => this.afterQueued(resolve));
        if (line === undefined)
            disconnect();
    }
    afterQueued(run) {
        const { scheduler, pending } = this.state;
        if (scheduler === undefined || pending === 0)
            run();
        else
            scheduler.push({ run }, undefined, 0);
    }
}

function checkPort(where, port) {
    const has = (...methods) => isObject(port) && methods.every((method) => typeof port[method] === 'function');
    if (!(has('postMessage', 'on', 'off') || has('postMessage', 'addEventListener', 'removeEventListener'))) {
        refuse(where, 'the port', 'a MessagePort or a Worker', port);
    }
}
/** Listens beside any other listeners, and returns the function that stops. */
function listen(port, { onMessage, onUnreadable, onEnd }) {
    const target = port;
    // In a worker's global scope, an `on` or a `start` is the user's own function.
    const isScope = port === globalThis;
    const isEmitter = !isScope && typeof target.on === 'function' && typeof target.off === 'function';
    const [add, remove] = isEmitter ? ['on', 'off'] : ['addEventListener', 'removeEventListener'];
    const listeners = Object.entries({
        message: isEmitter ? onMessage : (event) => onMessage(event.data),
        messageerror: onUnreadable,
        close: onEnd,
        exit: onEnd,
    });
    for (const [type, listener] of listeners)
        target[add](type, listener);
    if (!isScope)
        target.start?.();
    // A Node worker that has ended already will not say so again.
    if (port.threadId === -1)
        Promise.resolve().then(onEnd);
    return () => {
        for (const [type, listener] of listeners)
            target[remove](type, listener);
    };
}

function isMessage(data) {
    return isObject(data) && data.tickwire === 1 && typeof data.from === 'string';
}
/**
 * Lays events out in runs of one name and one number of arguments: the name, that number, the length of the
 * run, and then all the arguments. A name and an array for each event cost more to clone than a small payload.
 */
function pack$1(events) {
    const packed = [];
    let run = -1;
    for (const { event, args } of events) {
        if (run < 0 || packed[run] !== event || packed[run + 1] !== args.length) {
            run = packed.length;
            packed.push(event, args.length, 0);
        }
        packed[run + 2]++;
        for (const argument of args)
            packed.push(argument);
    }
    return packed;
}
function unpack$1(packed, take) {
    for (let position = 0; position < packed.length;) {
        const [event, arity, length] = packed.slice(position, position + 3);
        position += 3;
        for (let taken = 0; taken < length; taken++, position += arity) {
            take(event, packed.slice(position, position + arity));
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

/** A quarter of the largest window, so that one side can clone a batch while the other handles the last. */
const LARGEST_BATCH = 256;
/** The sending half of a port bridge. An event is unfinished until the other side has received it. */
class Outbox {
    constructor(state, post) {
        this.state = state;
        this.post = post;
        /** Unsent events, in batches: a long list of single ones is slow for the garbage collector to walk. */
        this.waiting = new Fifo();
        /** The batch that has left `waiting` and goes next, and the one that new events join. They may be the same. */
        this.oldest = [];
        this.newest = this.oldest;
        /** Posted and not yet received, by batch number, oldest first. */
        this.posted = new Map();
        this.batches = 0;
        /** How many more events the other side will take. */
        this.room = 0;
        this.isFlushDue = false;
        this.whyClosed = undefined;
    }
    get awaitsReceipt() {
        return this.posted.size > 0;
    }
    add(outbound) {
        if (this.whyClosed !== undefined)
            throw this.closedError(outbound.event, `not delivered, because ${this.whyClosed}`);
        if (!this.isFlushDue && this.room > 0) {
            this.isFlushDue = true;
            // Promise callbacks run when the slice is over, so all its events go in one message.
            Promise.resolve().then(() => this.flush());
        }
        if (this.newest.length === LARGEST_BATCH) {
            this.newest = [];
            this.waiting.push(this.newest);
        }
        this.newest.push(outbound);
    }
    addRoom(count) {
        this.room += count;
        this.flush();
    }
    /** Messages keep their order, so an earlier batch with no receipt was unreadable to the other side. */
    received(batch) {
        for (const [number, events] of this.posted) {
            if (number > batch)
                break;
            this.posted.delete(number);
            if (number === batch)
                for (const outbound of events)
                    outbound.resolve();
            else {
                this.fail(events, 'not delivered, because the other side could not read the message that held it');
                this.addRoom(events.length);
            }
        }
    }
    postBatch(events) {
        // It is noted first, because a getter may close the bridge, or a port answer, before `post` returns.
        const batch = this.batches++;
        this.posted.set(batch, events);
        this.room -= events.length;
        try {
            this.post(batch, pack$1(events));
        }
        catch (error) {
            if (!this.posted.delete(batch))
                return;
            this.room += events.length;
            // Some payload cannot be cloned. Halving finds it, and lets the others go in their order.
            if (events.length > 1) {
                this.postBatch(events.splice(0, events.length >> 1));
                this.postBatch(events);
            }
            else
                events[0]?.reject(error);
        }
    }
    /** Fails what is unsent, and all that is added from now on. */
    close(why) {
        this.whyClosed ??= why;
        for (const events of [this.oldest, ...this.waiting.take()]) {
            this.fail(events.splice(0), `not delivered, because ${why}`);
        }
    }
    /** No more receipts will come. */
    abandon(why) {
        for (const events of this.posted.values())
            this.fail(events, `it may not have arrived, because ${why}`);
        this.posted.clear();
    }
    flush() {
        this.isFlushDue = false;
        while (this.room > 0) {
            if (this.oldest.length === 0)
                this.oldest = this.waiting.shift() ?? this.oldest;
            if (this.oldest.length === 0)
                return;
            this.postBatch(this.oldest.splice(0, this.room));
        }
    }
    fail(events, what) {
        for (const outbound of events)
            outbound.reject(this.closedError(outbound.event, what));
    }
    closedError(event, what) {
        const message = `${place(this.state, event)}: ${what}. To lose nothing, await idle(node) before closing.`;
        return new TickwireError('ERR_CLOSED', message);
    }
}

const portsInUse = new WeakSet();
/** How long to wait for a peer that may be gone. A browser gives no sign of a dead one. */
const GRACE_MS = 1000;
/**
 * Joins a node to one in another thread, which calls `bridge` on its end of the port. Events keep their
 * order, and a slow receiver holds the sender back.
 *
 * @example
 * bridge(node, worker, { send: ['job'], receive: ['result'] });
 * // and in the worker:
 * bridge(node, parentPort, { send: ['result'], receive: ['job'] });
 */
function bridge(node, port, options) {
    const state = checkNode('bridge', node);
    checkPort(place(state), port);
    checkOptions(place(state), options, ['send', 'receive']);
    const send = checkNames(state, 'send', options.send);
    const receive = checkNames(state, 'receive', options.receive);
    if (portsInUse.has(port)) {
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(state)}: this port has a bridge already. Close that first, or give each bridge its own MessageChannel.`);
    }
    const end = new PortEnd(state, port, send, receive);
    return { close: () => end.close() };
}
/** One end of a port bridge. */
class PortEnd {
    constructor(state, port, send, receive) {
        this.port = port;
        this.receive = receive;
        /** Tells this bridge's messages from those of an earlier one on the same port. */
        this.id = Math.random().toString(36).slice(2);
        this.peer = undefined;
        this.isWelcomed = false;
        this.isOpen = true;
        this.closed = undefined;
        this.graceTimer = undefined;
        this.onEnded = undefined;
        /** Inbound events that have finished since the other side was last told. */
        this.freed = 0;
        this.free = () => {
            if (this.freed++ > 0)
                return;
            Promise.resolve().then(() => {
                const count = this.freed;
                this.freed = 0;
                this.tell({ type: 'room', to: this.to, count });
            });
        };
        this.outbox = new Outbox(state, (batch, events) => this.post({ type: 'events', to: this.to, batch, events }));
        this.attachment = new Attachment(state, 'bridge', send, (outbound) => this.outbox.add(outbound));
        portsInUse.add(port);
        this.stopListening = listen(port, {
            onMessage: (data) => {
                if (isMessage(data) && data.from !== this.id)
                    this.onMessage(data);
            },
            onUnreadable: () => this.tell({ type: 'unreadable', to: this.to }),
            onEnd: () => this.end('the other side has gone'),
        });
        this.tell({ type: 'hello' });
    }
    close() {
        this.closed ??= this.shutDown();
        return this.closed;
    }
    async shutDown() {
        this.tell({ type: 'bye' });
        this.stop('the bridge is closed');
        const detached = this.attachment.detach();
        // The other side may be closing too, so only a receipt shows that a posted event has arrived.
        if (this.outbox.awaitsReceipt) {
            await new Promise((resolve) => {
                this.onEnded = resolve;
                this.endAfterGrace('the other side did not answer before the bridge closed');
            });
        }
        else
            this.end('the bridge is closed');
        await detached;
    }
    get to() {
        return this.peer ?? '';
    }
    /** When the other side goes the edges stay, so that each later event fails aloud until `close`. */
    stop(why) {
        if (!this.isOpen)
            return;
        this.isOpen = false;
        portsInUse.delete(this.port);
        this.outbox.close(why);
    }
    /** Stops, and no longer listens even for receipts. */
    end(why) {
        this.stop(why);
        clearTimeout(this.graceTimer);
        this.stopListening();
        this.outbox.abandon(why);
        this.onEnded?.();
    }
    endAfterGrace(why) {
        clearTimeout(this.graceTimer);
        this.graceTimer = setTimeout(() => this.end(why), GRACE_MS);
    }
    onMessage(message) {
        if ('to' in message && message.to !== this.id)
            return;
        if (this.peer === undefined && (message.type === 'hello' || message.type === 'welcome')) {
            this.peer = message.from;
            clearTimeout(this.graceTimer);
            this.tell({ type: 'welcome', to: this.peer, window: this.attachment.window });
        }
        if (message.from !== this.peer)
            return;
        if (message.type === 'received') {
            this.outbox.received(message.batch);
            if (!this.isOpen && !this.outbox.awaitsReceipt)
                this.end('the bridge is closed');
        }
        else if (message.type === 'bye')
            this.onBye();
        else if (!this.isOpen)
            return;
        else if (message.type === 'events')
            this.admit(message.batch, message.events);
        else if (message.type === 'room')
            this.outbox.addRoom(message.count);
        else if (message.type === 'unreadable')
            this.outbox.postBatch([]);
        else if (message.type === 'welcome' && !this.isWelcomed) {
            this.isWelcomed = true;
            this.outbox.addRoom(message.window);
        }
    }
    onBye() {
        const why = 'the other side has closed its bridge';
        if (this.isWelcomed)
            this.end(why);
        else {
            // It closed before the two had met, perhaps while this side was loading. Its successor may be next in line.
            this.peer = undefined;
            this.endAfterGrace(why);
        }
    }
    admit(batch, events) {
        if (!Array.isArray(events))
            return;
        this.tell({ type: 'received', to: this.to, batch });
        unpack$1(events, (event, args) => {
            if (this.receive.has(event))
                this.attachment.admit(event, args, this.free);
            else
                this.free();
        });
    }
    /** Posts a message that holds no payload. If even that throws, the port is dead. */
    tell(body) {
        if (!this.isOpen)
            return;
        try {
            this.post(body);
        }
        catch {
            this.end('the port no longer takes messages');
        }
    }
    post(body) {
        this.port.postMessage({ tickwire: 1, from: this.id, ...body });
    }
}

var commonjsGlobal = typeof globalThis !== 'undefined' ? globalThis : typeof window !== 'undefined' ? window : typeof global !== 'undefined' ? global : typeof self !== 'undefined' ? self : {};

function getDefaultExportFromCjs (x) {
	return x && x.__esModule && Object.prototype.hasOwnProperty.call(x, 'default') ? x['default'] : x;
}

/*! queue-microtask. MIT License. Feross Aboukhadijeh <https://feross.org/opensource> */

var queueMicrotask_1;
var hasRequiredQueueMicrotask;

function requireQueueMicrotask () {
	if (hasRequiredQueueMicrotask) return queueMicrotask_1;
	hasRequiredQueueMicrotask = 1;
	let promise;

	queueMicrotask_1 = typeof queueMicrotask === 'function'
	  ? queueMicrotask.bind(typeof window !== 'undefined' ? window : commonjsGlobal)
	  // reuse resolved promise, and allocate it lazily
	  : cb => (promise || (promise = Promise.resolve()))
	    .then(cb)
	    .catch(err => setTimeout(() => { throw err }, 0));
	return queueMicrotask_1;
}

var queueMicrotaskExports = requireQueueMicrotask();
const queueMicrotask$1 = /*@__PURE__*/getDefaultExportFromCjs(queueMicrotaskExports);

const host$1 = globalThis;
const originalSetTimeout = globalThis.setTimeout;
const originalSetImmediate = host$1.setImmediate;
/** Makes `error` the host's uncaught error without unwinding the caller. */
function throwUncaught(error) {
    queueMicrotask$1(() => {
        throw error;
    });
}
/** Asks the host for a task. However often it is asked, one request is outstanding at most. */
class HostTask {
    constructor(run) {
        this.run = run;
        this.isRequested = false;
        this.isWatching = false;
        this.timer = undefined;
        this.channel = undefined;
        this.setTimeout = originalSetTimeout;
        this.setImmediate = originalSetImmediate;
        this.onTask = () => {
            this.isRequested = false;
            // A server's timer is left to expire, for it serves every emit until then and costs more than the
            // task. A browser may have delayed its timer, and a fake one would show in the user's test.
            if (this.timer !== undefined && !(this.timer.unref && this.hasOriginalTimers())) {
                if (!this.timersChanged())
                    clearTimeout(this.timer);
                this.timer = undefined;
            }
            this.run();
        };
        this.onTimer = () => {
            this.timer = undefined;
            this.run();
        };
    }
    request() {
        if (this.timersChanged()) {
            // A request made of fake timers dies with them, so forget it and ask again.
            this.setTimeout = globalThis.setTimeout;
            this.setImmediate = host$1.setImmediate;
            this.isRequested = false;
            this.timer = undefined;
        }
        if (this.isRequested)
            return;
        this.isRequested = true;
        if (host$1.setImmediate)
            host$1.setImmediate(this.onTask);
        else if (host$1.MessageChannel)
            this.postMessage();
        else
            setTimeout(this.onTask, 0);
        if (!this.hasOriginalTimers())
            this.watchTimers();
    }
    /**
     * Also sets a timer, and runs on whichever comes first. Hosts do not order timers against other tasks,
     * so nothing else can promise to run before the caller's next `setTimeout(fn, 0)`.
     */
    requestAheadOfTimers() {
        this.request();
        if (this.timer !== undefined)
            return;
        this.timer = setTimeout(this.onTimer, 0);
        this.timer.unref?.();
    }
    /** Unlike nested timers, messages are not held back 4 ms by browsers. */
    postMessage() {
        if (this.channel === undefined) {
            this.channel = new MessageChannel();
            const port = this.channel.port1;
            port.onmessage = () => {
                // On a server an open port holds the process, and a busy one starves timers.
                if (port.unref) {
                    port.close();
                    this.channel = undefined;
                }
                this.onTask();
            };
        }
        this.channel.port2.postMessage(0);
    }
    /** Nothing signals that fake timers were taken away, so look, on a real timer, while a task is owed. */
    watchTimers() {
        if (this.isWatching)
            return;
        this.isWatching = true;
        const timer = originalSetTimeout(() => {
            this.isWatching = false;
            if (!this.isRequested)
                return;
            if (this.timersChanged())
                this.request();
            else
                this.watchTimers();
        }, 1);
        timer.unref?.();
    }
    timersChanged() {
        return this.setTimeout !== globalThis.setTimeout || this.setImmediate !== host$1.setImmediate;
    }
    hasOriginalTimers() {
        return this.setTimeout === originalSetTimeout && this.setImmediate === originalSetImmediate;
    }
}

/** How long one host callback may deliver events: short enough to leave room in a 60 Hz frame. */
const SLICE_MS = 5;
/** Ends a slice where the clock stands still, as it does in some hosts and under fake timers. */
const SLICE_EVENTS = 16_384;
/**
 * Ends a slice of async handlers. None of them can finish before the slice does, and a longer one has the
 * garbage collector copy them all.
 */
const SLICE_PROMISES = 1024;
/** Milliseconds from an arbitrary start. The clock is looked up each time, so fake timers apply. */
function now() {
    return (globalThis.performance ?? Date).now();
}
/**
 * The count at which to read the clock next: 1, 2, 4 … 64, then every 64. Reading it costs more than a
 * delivery, and the early readings catch slow handlers.
 */
function nextClockReading(count) {
    return count + Math.min(count, 64);
}

function taskPace(run) {
    const task = new HostTask(run);
    return { start: () => task.requestAheadOfTimers(), resume: () => task.request() };
}
/** A few microtasks in a row starve nothing, so they go without the cost of a task. */
const UNPACED_MICROTASKS = 4;
/**
 * An async handler that emits again starts a new microtask each time, and no single slice is ever spent.
 * So a row of microtasks has a slice's budget too. Only a task can tell that the row has ended.
 */
function microtaskPace(run) {
    let inRow = 0;
    let readClockAt = 0;
    let deadline = 0;
    let isSpent = false;
    const task = new HostTask(() => {
        inRow = 0;
        isSpent = false;
        run();
    });
    function start() {
        if (++inRow === UNPACED_MICROTASKS) {
            deadline = now() + SLICE_MS;
            readClockAt = inRow + 1;
            task.request();
        }
        else if (inRow === readClockAt) {
            readClockAt = nextClockReading(inRow);
            isSpent ||= inRow >= SLICE_EVENTS || now() >= deadline;
        }
        if (isSpent)
            task.requestAheadOfTimers();
        else
            queueMicrotask$1(runUnlessSpent);
    }
    function runUnlessSpent() {
        if (!isSpent)
            run();
    }
    function resume() {
        isSpent = true;
        task.request();
    }
    return { start, resume };
}
/** Paces by the user's `schedule`. One that calls back at once is served by a loop, on a flat stack. */
function customPace(schedule, run) {
    /** The `setTimeout` in force at the outstanding request, which may have died with fake timers. */
    let requestedUnder = null;
    let isAsking = false;
    let mustAsk = false;
    function onCallback() {
        requestedUnder = null;
        run();
    }
    function request() {
        if (requestedUnder === globalThis.setTimeout)
            return;
        requestedUnder = globalThis.setTimeout;
        mustAsk = true;
        if (isAsking)
            return;
        isAsking = true;
        try {
            while (mustAsk) {
                mustAsk = false;
                schedule(onCallback);
            }
        }
        catch (error) {
            requestedUnder = null;
            throw error;
        }
        finally {
            isAsking = false;
        }
    }
    return { start: request, resume: request };
}

const AsyncResource = globalThis.process?.getBuiltinModule?.('async_hooks')?.AsyncResource;
/** The caller's context, or nothing where the host has none. */
function captureContext() {
    return AsyncResource && new AsyncResource('Tickwire');
}
const loadContext = captureContext();
/**
 * Calls `run` in the context that Tickwire was loaded in, not that of whoever woke the scheduler. It gets
 * a copy, so that a handler's `enterWith` cannot change the original.
 */
function inLoadContext(run) {
    if (loadContext === undefined)
        run();
    else
        loadContext.runInAsyncScope(captureContext, undefined)?.runInAsyncScope(run, undefined);
}
/** Makes `job` run in `context`. */
function inContext(context, job) {
    return { run: (payload, tag) => context.runInAsyncScope(job.run, job, payload, tag) };
}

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
    /** Takes the oldest entry off, then runs it. The queue must not be empty. */
    runNext() {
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
        job.run(payload, tag);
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

/** One queue, emptied in slices on the callbacks that its pace provides. */
class QueueScheduler {
    constructor(createPace, sliceMs = SLICE_MS, sliceEvents = SLICE_EVENTS, slicePromises = SLICE_PROMISES) {
        this.sliceMs = sliceMs;
        this.sliceEvents = sliceEvents;
        this.slicePromises = slicePromises;
        this.queue = new Queue();
        this.isRunning = false;
        this.isSliceOver = false;
        this.promisesInSlice = 0;
        /**
         * The `setTimeout` in force when a callback was requested, or `null` while quiet. One comparison then
         * tells `push` both that nobody has asked and that the timers asked have since been swapped.
         */
        this.requestedUnder = null;
        this.runSlice = () => {
            const { queue, sliceEvents } = this;
            const deadline = now() + this.sliceMs;
            let count = 0;
            this.isSliceOver = false;
            this.promisesInSlice = 0;
            for (let readClockAt = 1;; readClockAt = Math.min(nextClockReading(count), sliceEvents)) {
                for (; count < readClockAt; count++) {
                    queue.runNext();
                    if (queue.size === 0 || this.isSliceOver)
                        return;
                }
                if (count === sliceEvents || now() >= deadline)
                    return;
            }
        };
        this.pace = createPace(() => {
            if (this.queue.size > 0)
                this.exclusively(this.runSlice);
        });
    }
    push(job, payload, tag) {
        this.queue.push(job, payload, tag);
        if (this.requestedUnder !== globalThis.setTimeout)
            this.wake();
    }
    /** Makes sure that a callback is coming for whatever is queued. */
    wake() {
        if (!this.isRunning && this.requestedUnder !== globalThis.setTimeout)
            this.request(this.pace.start);
    }
    /** Leaves the jobs after the current one to a later task, so that promise callbacks get their turn. */
    endSlice() {
        if (this.isRunning)
            this.isSliceOver = true;
        else
            this.request(this.pace.resume);
    }
    /** The running job has left `count` promises open. */
    addPromises(count) {
        if (!this.isRunning)
            return;
        this.promisesInSlice += count;
        if (this.promisesInSlice >= this.slicePromises)
            this.isSliceOver = true;
    }
    /** Runs up to `max` jobs now, and returns how many. From inside a job it runs none, to keep the order. */
    flush(max) {
        let count = 0;
        this.exclusively(() => {
            for (; count < max && this.queue.size > 0; count++)
                this.queue.runNext();
        });
        return count;
    }
    exclusively(runJobs) {
        if (this.isRunning)
            return;
        this.isRunning = true;
        try {
            inLoadContext(runJobs);
        }
        finally {
            this.isRunning = false;
            this.request(this.pace.resume);
        }
    }
    request(ask) {
        this.requestedUnder = null;
        if (this.queue.size === 0)
            return;
        this.requestedUnder = globalThis.setTimeout;
        try {
            ask();
        }
        catch (error) {
            // The user's `schedule` threw. The events stay queued, and the next emit asks again.
            this.requestedUnder = null;
            throwUncaught(error);
        }
    }
}

const REALM = Symbol.for('tickwire.1.realm');
const host = globalThis;
function createRealm() {
    const created = {
        pending: 0,
        drained: undefined,
        task: undefined,
        microtask: undefined,
        tracer: undefined,
        forwardVersion: 0,
    };
    // Where the global object is frozen this does nothing, and each build keeps its own.
    Reflect.defineProperty(host, REALM, { value: created, configurable: true });
    return created;
}
/**
 * It lives on the global object so that the ESM and CJS builds, loaded side by side, keep one order of
 * events and one `idle()`. The number in each `Symbol.for` key stands for the shape of the internals:
 * raise them all when a release can no longer work on the nodes of an earlier one.
 */
const realm = host[REALM] ?? createRealm();

/** Where the result of `createScheduler` keeps the scheduler itself. */
const SCHEDULER = Symbol.for('tickwire.1.scheduler');
/** High enough for any honest burst, low enough to stop a runaway loop before the heap does. */
const DEFAULT_CAPACITY = 5_000_000;
/** Other keys are let through, since a subclass often hands its own options on to `super`. */
function readNodeOptions(node, options = {}) {
    const className = node.constructor?.name || 'Node';
    checkOptions(className, options);
    const { label = className, capacity = DEFAULT_CAPACITY, context = false, scheduler = 'task' } = options;
    if (typeof label !== 'string')
        refuse(className, 'label', 'a string', label);
    const where = place({ label });
    checkCount(where, 'capacity', capacity, 1);
    if (typeof context !== 'boolean')
        refuse(where, 'context', 'true or false', context);
    return { label, capacity, carriesContext: context, scheduler: findScheduler(where, scheduler) };
}
function findScheduler(where, choice) {
    if (choice === 'sync')
        return undefined;
    if (choice === 'task' || choice === 'microtask') {
        realm[choice] ??= new QueueScheduler(choice === 'task' ? taskPace : microtaskPace);
        return realm[choice];
    }
    return (choice?.[SCHEDULER] ??
        refuse(where, 'scheduler', '"task", "microtask", "sync" or the result of createScheduler', choice));
}

/**
 * Makes a queue apart from the shared ones, for the `scheduler` option of any number of nodes.
 *
 * @example
 * const frames = createScheduler({ schedule: requestAnimationFrame });
 * const manual = createScheduler({ schedule: () => {} });
 * new Node({ scheduler: manual }).emit('step');
 * manual.flush(); // 1
 */
function createScheduler(options = {}) {
    const where = 'createScheduler';
    checkOptions(where, options, ['schedule', 'sliceMs', 'sliceEvents']);
    const { schedule, sliceMs, sliceEvents } = options;
    if (schedule !== undefined)
        checkFunction(where, 'schedule', schedule);
    if (sliceEvents !== undefined)
        checkCount(where, 'sliceEvents', sliceEvents, 1);
    if (sliceMs !== undefined && !(typeof sliceMs === 'number' && sliceMs >= 0)) {
        refuse(where, 'sliceMs', 'a number of 0 or more', sliceMs);
    }
    const createPace = schedule === undefined ? taskPace : (run) => customPace(schedule, run);
    // The user's own slices stand as given: a callback may be a whole frame away.
    const scheduler = new QueueScheduler(createPace, sliceMs, sliceEvents, Infinity);
    const handle = {
        get size() {
            return scheduler.queue.size;
        },
        flush(max = Infinity) {
            checkCount('flush', 'max', max, 0);
            return scheduler.flush(max);
        },
    };
    return Object.defineProperty(handle, SCHEDULER, { value: scheduler });
}

/** `apply`, with the short lists spelt out, because a call that spreads a list is slower. */
function callWith(handler, self, args) {
    if (args.length === 1)
        return handler.call(self, args[0]);
    if (args.length === 2)
        return handler.call(self, args[0], args[1]);
    if (args.length === 3)
        return handler.call(self, args[0], args[1], args[2]);
    return handler.apply(self, args);
}
/**
 * Copies rest arguments that must outlive the call. An engine makes no array for rest arguments that are
 * only counted, indexed or spread, so a fast path that keeps them this way pays only when it does.
 */
function listOf(...args) {
    return args;
}
/** The arguments that go before `next`, cut or padded so that `next` is the last declared parameter. */
function fitArguments(args, arity) {
    if (arity < 2 || args.length === arity - 1)
        return args;
    return Array.from({ length: arity - 1 }, (_, position) => args[position]);
}

/**
 * What `next` returns while the rest of the chain is unfinished or has failed. It notices a subscriber:
 * `await`, `then` and the combinators all read `constructor` first.
 */
class RestPromise extends Promise {
    constructor() {
        super(...arguments);
        this.isSubscribed = false;
        this.isSettled = false;
    }
}
Object.defineProperty(RestPromise.prototype, 'constructor', {
    get() {
        this.isSubscribed = true;
        return Promise;
    },
});
/** What `next` returns when the rest of the chain has finished already. */
const FINISHED = Promise.resolve();
/** Whether a promise from `next` has its outcome already, which no promise can otherwise tell at once. */
function isSettled(rest) {
    return rest === FINISHED || rest.isSettled;
}
/**
 * One call of a middleware or of the handler. Each `next` makes a child, so frames form a tree.
 *
 * A frame closes once, and that is its outcome: with a failure as soon as it has one, and otherwise when
 * it has returned and its children have closed. A child's failure waits in a running parent, which may
 * yet catch it. A failure that reaches a closed frame is a stray, and is reported by itself.
 */
class Frame {
    constructor(owner, parent) {
        this.owner = owner;
        this.parent = parent;
        /** Its function has not returned, or the promise that it returned has not settled. */
        this.isRunning = true;
        this.isClosed = false;
        this.hasFailed = false;
        this.error = undefined;
        /** What its latest `next` returned, once it has called `next`. */
        this.rest = undefined;
        this.openChildren = 0;
        this.failedChildren = undefined;
        this.promised = undefined;
        if (parent !== undefined)
            parent.openChildren++;
    }
    /** Whether a middleware above it has given up on it, as `timeout` does. */
    get isAbandoned() {
        for (let above = this.parent; above !== undefined; above = above.parent)
            if (above.hasFailed)
                return true;
        return false;
    }
    /** What `next` returns, once it has run `child`. */
    follow(child) {
        this.rest = child.promise();
        return this.rest;
    }
    /** Its outcome as a promise. Ask once. */
    promise() {
        return this.isClosed && !this.hasFailed ? FINISHED : this.createPromise();
    }
    createPromise() {
        let resolve;
        let reject;
        const promise = new RestPromise((onResolve, onReject) => {
            resolve = onResolve;
            reject = onReject;
        });
        this.promised = { promise, resolve, reject };
        if (this.isClosed)
            this.settlePromise();
        return promise;
    }
    /** Its function has returned, or thrown, or (`wasAsync`) its promise has settled. */
    end(wasAsync, hasFailed, error) {
        this.isRunning = false;
        const hasPassedOn = this.failedChildren !== undefined && this.passOn(this.failedChildren, wasAsync, hasFailed, error);
        if (hasFailed && !hasPassedOn)
            this.fail(error);
        else
            this.closeIfDone();
    }
    /**
     * Fails with each child's failure that it did not handle, and returns whether its own is among them. Of
     * those that it subscribed to, fulfilling catches all and a new error replaces all. To throw one of them
     * on, as a retry does with its last, stands for those before it.
     */
    passOn(children, wasAsync, hasFailed, error) {
        const own = hasFailed ? children.findLastIndex((child) => Object.is(child.error, error)) : -1;
        for (const [position, child] of children.entries()) {
            const isHandled = wasAsync && child.promised?.promise.isSubscribed && (own < 0 || position < own);
            if (!isHandled)
                this.fail(child.error);
        }
        return own >= 0;
    }
    fail(error) {
        if (this.isClosed) {
            this.owner.stray(error);
            return;
        }
        this.hasFailed = true;
        this.error = error;
        this.close();
    }
    closeIfDone() {
        if (!this.isRunning && !this.isClosed && this.openChildren === 0)
            this.close();
    }
    close() {
        const { parent } = this;
        this.isClosed = true;
        if (this.promised !== undefined)
            this.settlePromise();
        if (parent === undefined) {
            this.owner.settle();
            return;
        }
        parent.openChildren--;
        if (!this.hasFailed)
            parent.closeIfDone();
        else if (!parent.isRunning)
            parent.fail(this.error);
        else {
            parent.failedChildren ??= [];
            parent.failedChildren.push(this);
        }
    }
    settlePromise() {
        const { promise, resolve, reject } = this.promised;
        promise.isSettled = true;
        if (!this.hasFailed) {
            resolve();
            return;
        }
        // The frames report an ignored failure, so the host must not report it again as unhandled.
        const { isSubscribed } = promise;
        promise.catch(() => { });
        promise.isSubscribed = isSubscribed;
        reject(this.error);
    }
}

/** The `event` that a middleware made by `intercept` gets. */
class Interception {
    #chain;
    #step;
    constructor(chain, step, args) {
        this.args = args;
        this.name = chain.dispatch.event;
        this.edge = chain.edge;
        this.#chain = chain;
        this.#step = step;
    }
    get signal() {
        return this.#step.signal;
    }
    /** Not public: the operators read it to name the node in errors, and to learn if a caller is waiting. */
    get dispatch() {
        return this.#chain.dispatch;
    }
}

/** Whatever was holding an event resolves with this when it lets go because its edge is gone. */
const LOST = Symbol.for('tickwire.1.lost');
/** One event's run through one list of middleware and into a handler. A StraightRun leaves to it whatever is hard. */
class Chain {
    constructor(dispatch, 
    /** `undefined` for a node's own middleware. */
    edge, steps, handler, 
    /** The caller takes a failure from `outcome`, so it is not reported. */
    isTaken) {
        this.dispatch = dispatch;
        this.edge = edge;
        this.steps = steps;
        this.handler = handler;
        this.isTaken = isTaken;
        this.hasReachedHandler = false;
        /** The middleware that ran last: the one that stopped the event, if it went no further. */
        this.lastStep = undefined;
        /** For a watcher that times it. */
        this.startedAt = 0;
        this.root = new Frame(this, undefined);
        this.result = undefined;
    }
    get isSettled() {
        return this.root.isClosed;
    }
    start(args) {
        for (const watcher of this.dispatch.watchers)
            watcher.started?.(this);
        this.run(this.root, 0, args);
    }
    /** Returns the handler's result, throws the failure, or returns a promise of either. Ask once. */
    outcome() {
        const { root } = this;
        if (!root.isClosed)
            return root.promise().then(() => this.result);
        if (root.hasFailed)
            throw root.error;
        return this.result;
    }
    settle() {
        for (const watcher of this.dispatch.watchers)
            watcher.settled?.(this);
        if (this.root.hasFailed && !this.isTaken)
            this.dispatch.fail(this.root.error, this.edge);
    }
    stray(error) {
        for (const watcher of this.dispatch.watchers)
            watcher.strayed?.(error, this.edge);
        this.dispatch.fail(error, this.edge);
    }
    /**
     * Runs one step, which is a middleware or at the end the handler. This and `next` stay on the stack for
     * each middleware, so they leave to other methods whatever need not.
     */
    run(frame, from, args) {
        const index = this.findStep(from);
        if (this.edge?.connected === false) {
            frame.end(false, false, undefined);
            return;
        }
        const step = index < this.steps.length ? this.steps[index] : undefined;
        let hasFailed = false;
        let value;
        try {
            if (step === undefined)
                value = this.callHandler(args);
            else {
                const { node } = this.dispatch.state;
                const next = (...given) => this.next(frame, index, args, given);
                this.lastStep = step;
                if (step.interceptor)
                    value = step.interceptor.call(node, new Interception(this, step, args), next);
                else if (step.arity === 2)
                    value = step.middleware.call(node, args[0], next);
                else
                    value = step.middleware.call(node, ...fitArguments(args, step.arity), next);
            }
        }
        catch (error) {
            hasFailed = true;
            value = error;
        }
        this.returned(frame, step === undefined, hasFailed, value);
    }
    /** The middleware at `index`, which got `args`, has called `next(...given)`. */
    next(frame, index, args, given) {
        this.dispatch.enter();
        try {
            if (!this.mayGoOn(frame, this.steps[index], given[0]))
                return FINISHED;
            const child = new Frame(this, frame);
            this.run(child, index + 1, given.length > 1 ? given.slice(1) : args);
            return frame.follow(child);
        }
        finally {
            this.dispatch.leave();
        }
    }
    /** A step's function has returned `value`, or thrown it. */
    returned(frame, isHandler, hasFailed, value) {
        try {
            // `return next()` adds nothing to wait for: a frame waits for its children anyway.
            if (!hasFailed && value !== FINISHED && value !== frame.rest && isThenable(value)) {
                this.endLater(frame, isHandler, value);
                return;
            }
        }
        catch (error) {
            // Even reading `then` can throw.
            this.end(frame, isHandler, false, true, error);
            return;
        }
        this.end(frame, isHandler, false, hasFailed, value);
    }
    callHandler(args) {
        const { node } = this.dispatch.state;
        this.hasReachedHandler = true;
        // The edge is spent now, but its middleware are told only when the handler is done.
        if (this.edge?.settings.once)
            this.edge.detach();
        return callWith(this.handler, node, args);
    }
    /** Passes over middleware that was taken off while the event was on its way. */
    findStep(from) {
        let index = from;
        while (index < this.steps.length && this.steps[index].isRemoved)
            index++;
        return index;
    }
    /** Whether a call of `next` runs the rest of the chain. If not, the reason is raised here. */
    mayGoOn(frame, step, error) {
        const { dispatch } = this;
        const isRepeat = frame.rest !== undefined && step.interceptor === undefined;
        frame.rest ??= FINISHED;
        if (isRepeat) {
            frame.fail(this.misuse('ERR_NEXT_TWICE', step, 'twice. To retry or split, use intercept.', error));
        }
        else if (dispatch.isAwaited && !frame.isRunning) {
            const how = 'after it had finished. Return a promise to be waited for.';
            const late = this.misuse('ERR_NEXT_LATE', step, how, error);
            for (const watcher of dispatch.watchers)
                watcher.strayed?.(late, this.edge);
            dispatch.report(late, this.edge);
        }
        else if (error === undefined || error === null) {
            return true;
        }
        else if (isError(error)) {
            frame.fail(error);
        }
        else {
            const how = `with ${show(error)}. Use next(error) or next(null, ...args).`;
            frame.fail(this.misuse('ERR_NEXT_VALUE', step, how, error));
        }
        return false;
    }
    /** Apart from `returned`, so that a synchronous step does not pay for this closure's scope. */
    endLater(frame, isHandler, promise) {
        this.dispatch.wait(promise, (hasFailed, value) => this.end(frame, isHandler, true, hasFailed, value));
    }
    end(frame, isHandler, wasAsync, hasFailed, value) {
        if (value === LOST)
            this.hasReachedHandler = false;
        if (isHandler) {
            if (this.edge?.settings.once)
                this.edge.release();
            if (!hasFailed && value !== LOST && !frame.isAbandoned) {
                this.result = value;
                // A late `next` has delivered what was thought dropped.
                if (this.root.isClosed)
                    this.settle();
            }
        }
        frame.end(wasAsync, hasFailed, value);
    }
    misuse(code, step, how, cause) {
        const { state, event } = this.dispatch;
        const message = `${place(state, event)}: middleware ${show(step.middleware.name || 'anonymous')} called next ${how}`;
        return new TickwireError(code, message, cause === undefined ? undefined : { cause });
    }
}
/** The tag finds errors from other realms, such as a frame or a `vm` context. */
function isError(value) {
    return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
}

const NO_WATCHERS = [];
/**
 * One event on its way through a node: the node's middleware, and inside that a chain for each edge. It
 * keeps the event counted as unfinished for as long as any of them has a promise open.
 */
class Dispatch {
    constructor(state, event, args, edges) {
        this.state = state;
        this.event = event;
        this.args = args;
        this.edges = edges;
        /** Someone acts on the outcome, so a `next` that comes late must not deliver. */
        this.isAwaited = false;
        this.watchers = NO_WATCHERS;
        /** Takes the failures that would otherwise go to `'error'`. */
        this.onFailure = undefined;
        /** Some watcher wants the outcome of each edge, which only a chain has. */
        this.isFollowed = false;
        this.openPromises = 0;
        /** One callback serves the promises of all its plain edges. */
        this.onFulfilled = undefined;
        /** How many calls into this event are on the stack. */
        this.depth = 0;
        this.isCounted = false;
        this.wasCounted = false;
        /** While `emitSync` is on the stack: a list that takes its first failure. */
        this.thrown = undefined;
    }
    watch(watcher) {
        this.watchers = [...this.watchers, watcher];
        this.isFollowed ||= watcher.settled !== undefined;
    }
    /** Queues the event, room or not. On a `'sync'` node it runs now. */
    enqueue(context) {
        const { scheduler } = this.state;
        this.count();
        if (scheduler === undefined)
            this.run();
        else
            scheduler.push(context === undefined ? this : inContext(context, this), undefined, 0);
    }
    /** Delivers as `emit` does: to all edges at once, each failing alone. */
    run() {
        const steps = this.state.steps?.for(this.event) ?? NO_STEPS;
        if (steps.length === 0) {
            this.raiseIfUnheard(this.args);
            this.runEdges();
            return;
        }
        this.enter();
        new Chain(this, undefined, steps, (...args) => this.startAndAwaitEdges(args), false).start(this.args);
        this.leave();
    }
    /** The same without node middleware. A fast path that has met a promise passes it on, with its edge. */
    runEdges(edge, promise) {
        this.enter();
        if (promise !== undefined)
            this.waitForHandler(edge, promise);
        for (const each of this.edges) {
            if (this.thrown?.length)
                break;
            if (this.needsChain(each))
                this.startEdge(each, this.args, each.handler, false);
            else
                this.runPlain(each);
        }
        this.leave();
    }
    /** Delivers as `emitSync` does: the first synchronous failure stops it, and is thrown. */
    runSync(isHandedOver = false, edge, promise) {
        const thrown = [];
        this.thrown = thrown;
        if (isHandedOver)
            this.runEdges(edge, promise);
        else
            this.run();
        this.thrown = undefined;
        if (thrown.length > 0)
            throw thrown[0];
    }
    /**
     * Runs the node's middleware around `visitEdges`, which uses `call` on the edges in any order it likes.
     * Like `call`, it returns a result, throws a failure, or returns a promise of either.
     */
    perform(visitEdges) {
        this.isAwaited = true;
        const steps = this.state.steps?.for(this.event) ?? NO_STEPS;
        const chain = new Chain(this, undefined, steps, (...args) => visitEdges(args), true);
        this.enter();
        chain.start(this.args);
        this.leave();
        return chain.outcome();
    }
    /** Runs one edge for a caller who takes its outcome. `handler` may stand in for the edge's own. */
    call(edge, args, handler = edge.handler) {
        this.enter();
        try {
            if (this.needsChain(edge))
                return this.startEdge(edge, args, handler, true).outcome();
            const result = callWith(handler, this.state.node, this.argumentsFor(edge, args));
            return isThenable(result)
                ? Promise.resolve(result).then((value) => (value === LOST ? undefined : value))
                : result;
        }
        finally {
            this.leave();
        }
    }
    /** Keeps the event unfinished until `promise` settles, and then calls `onSettled`. */
    wait(promise, onSettled) {
        Promise.resolve(promise).then((value) => this.settle(onSettled, false, value), (error) => this.settle(onSettled, true, error));
        this.openPromises++;
    }
    /** A failure that no middleware caught and no caller takes. */
    fail(error, edge) {
        if (this.thrown?.length === 0)
            this.thrown.push(error);
        else if (this.onFailure !== undefined)
            this.onFailure(error, edge);
        else
            this.report(error, edge);
    }
    report(error, edge) {
        this.state.report(error, { event: this.event, args: this.args, edge });
    }
    /** Call it before running users' code. A running event does not count against what that code emits. */
    enter() {
        if (this.depth++ > 0 || !this.isCounted)
            return;
        this.isCounted = false;
        this.state.addPending(-1);
    }
    leave() {
        if (--this.depth > 0)
            return;
        const { state } = this;
        if (this.openPromises > 0) {
            this.count();
            state.scheduler?.addPromises(this.openPromises);
            // The promise may be settled already. Let that show before the next event finds the node full.
            if (state.pending > state.capacity)
                state.scheduler?.endSlice();
            return;
        }
        for (const watcher of this.watchers)
            watcher.finished?.();
        if (this.wasCounted)
            state.finished();
    }
    count() {
        this.isCounted = this.wasCounted = true;
        this.state.addPending(1);
    }
    /** As in EventEmitter, an emitted `'error'` must have a listener. */
    raiseIfUnheard(args) {
        if (this.event !== 'error' || this.edges.some((edge) => edge.event === 'error' && edge.connected))
            return;
        if (this.thrown?.length === 0)
            this.thrown.push(args[0]);
        else
            throwUncaught(args[0]);
    }
    needsChain(edge) {
        return !edge.isPlain || this.isFollowed;
    }
    /** The fast path for an edge with nothing but a handler, whose outcome nobody takes. */
    runPlain(edge) {
        try {
            const result = callWith(edge.handler, this.state.node, this.argumentsFor(edge, this.args));
            if (isThenable(result))
                this.waitForHandler(edge, result);
        }
        catch (error) {
            this.fail(error, edge);
        }
    }
    /** As `wait`, with fewer closures, since it runs for each call of an async handler. */
    waitForHandler(edge, promise) {
        this.onFulfilled ??= () => this.settle(undefined, false, undefined);
        Promise.resolve(promise).then(this.onFulfilled, (error) => this.settle(() => this.fail(error, edge), true, error));
        this.openPromises++;
    }
    settle(onSettled, hasFailed, value) {
        this.enter();
        this.openPromises--;
        onSettled?.(hasFailed, value);
        this.leave();
    }
    startAndAwaitEdges(args) {
        this.raiseIfUnheard(args);
        const chains = [];
        for (const edge of this.edges) {
            if (this.thrown?.length)
                break;
            chains.push(this.startEdge(edge, args, edge.handler, false));
        }
        const unsettled = chains.filter((chain) => !chain.isSettled);
        return unsettled.length > 0 ? Promise.allSettled(unsettled.map((chain) => chain.outcome())) : undefined;
    }
    startEdge(edge, args, handler, isTaken) {
        const chain = new Chain(this, edge, edge.steps, handler, isTaken);
        chain.start(this.argumentsFor(edge, args));
        return chain;
    }
    argumentsFor(edge, args) {
        return edge.event === undefined ? [this.event, ...args] : args;
    }
}

/** The edges from `first` on that are connected and that existed at `stamp`. */
function collectEdges(first, stamp) {
    let edges;
    for (let link = first; link !== undefined; link = link.next) {
        if (link.stamp > stamp) {
            if (link.wasAppended)
                break;
        }
        else if (link.edge.connected) {
            // A push to an empty array makes room for seventeen, and most events have one edge.
            if (edges === undefined)
                edges = [link.edge];
            else
                edges.push(link.edge);
        }
    }
    return edges ?? [];
}

/**
 * The fast path through middleware, for the usual kind that either calls `next()` once before it returns,
 * or never. Two numbers then say all that a chain's frames would, at a third of the cost.
 *
 *     step      0         1         2         3
 *               running   running   returned  not started      firstReturned = 2, lastStarted = 2
 *
 * It decides nothing else. At the first promise, failure or other use of `next`, it builds the frames
 * that a Chain would have by now, and leaves the rest to that.
 */
class StraightRun {
    /** `edge` must be straight. */
    constructor(edge, args) {
        this.edge = edge;
        this.args = args;
        /** Set once a Chain has taken over. If that was before `start` returned, it has been entered. */
        this.dispatch = undefined;
        this.frames = undefined;
        this.lastStarted = 0;
        this.steps = edge.steps;
        this.firstReturned = this.steps.length + 1;
    }
    /** Returns the Dispatch that took over, if one did. The caller must `leave` it. */
    start() {
        this.run(0);
        return this.dispatch;
    }
    run(index) {
        const { edge, steps, args } = this;
        const isHandler = index === steps.length;
        let hasFailed = false;
        let value;
        this.lastStarted = index;
        try {
            if (isHandler)
                value = callWith(edge.handler, edge.source, args);
            else {
                const { middleware, arity } = steps[index];
                const next = (...given) => this.next(index, ...given);
                if (arity === 2)
                    value = middleware.call(edge.source, args[0], next);
                else
                    value = middleware.call(edge.source, ...fitArguments(args, arity), next);
            }
            if (this.frames === undefined && (value === FINISHED || !isThenable(value))) {
                this.firstReturned = index;
                return;
            }
        }
        catch (error) {
            hasFailed = true;
            value = error;
        }
        const frame = this.frameAt(index);
        frame.owner.returned(frame, isHandler, hasFailed, value);
    }
    next(index, ...given) {
        const { edge } = this;
        const isFirstCallInTime = index === this.lastStarted && index < this.firstReturned;
        if (!isFirstCallInTime ||
            given.length > 0 ||
            this.frames ||
            !edge.connected ||
            edge.steps !== this.steps) {
            const frame = this.frameAt(index);
            return frame.owner.next(frame, index, this.args, listOf(...given));
        }
        this.run(index + 1);
        return this.frames === undefined ? FINISHED : this.frameAt(index).follow(this.frameAt(index + 1));
    }
    frameAt(index) {
        this.frames ??= this.handOver();
        return this.frames[index];
    }
    handOver() {
        const { edge, args, lastStarted, firstReturned } = this;
        this.dispatch = new Dispatch(edge.state, edge.event, args, []);
        if (firstReturned > 0)
            this.dispatch.enter();
        const chain = new Chain(this.dispatch, edge, this.steps, edge.handler, false);
        const frames = [chain.root];
        for (let index = 0; index < lastStarted; index++) {
            frames[index].rest = FINISHED;
            frames.push(new Frame(chain, frames[index]));
        }
        for (let index = lastStarted; index >= firstReturned; index--)
            frames[index].end(false, false, undefined);
        return frames;
    }
}

// The fast paths. Most events meet only plain edges with synchronous handlers, and for those these loops
// allocate nothing. At the first promise, `once` or `intercept` they hand the rest to a Dispatch.
// A queued event's tag is the node's stamp plus one of these, which says what its payload slot holds.
// Stamps go up in steps of four, so a tag compares with a link's stamp as the stamp itself would.
const NO_ARGUMENT = 0;
const ONE_ARGUMENT = 1;
const ARGUMENT_LIST = 2;
const STAMP_STEP = 4;
/** Delivers an event that a scheduler has taken off its queue. */
function deliverQueued(channel, payload, tag) {
    const { state } = channel;
    const shape = tag & (STAMP_STEP - 1);
    // It stops counting while it runs, so that its handlers may emit even at a capacity of one.
    state.addPending(-1);
    if (!state.isPlain || channel.isError) {
        new Dispatch(state, channel.event, toArguments(payload, shape), state.edgesAt(channel, tag)).run();
    }
    else {
        for (let link = channel.first; link !== undefined; link = link.next) {
            const handler = link.plainHandler;
            if (link.stamp > tag) {
                if (link.wasAppended)
                    break;
                continue;
            }
            if (handler === undefined) {
                if (deliverToMiddleware(channel, link, toArguments(payload, shape), tag))
                    continue;
                break;
            }
            try {
                let result;
                if (shape === ONE_ARGUMENT)
                    result = handler.call(state.node, payload);
                else if (shape === NO_ARGUMENT)
                    result = handler.call(state.node);
                else
                    result = callWith(handler, state.node, payload);
                if (result !== undefined && isThenable(result)) {
                    handOver(channel, toArguments(payload, shape), link.next, tag).runEdges(link.edge, result);
                    break;
                }
            }
            catch (error) {
                state.report(error, {
                    event: channel.event,
                    args: toArguments(payload, shape),
                    edge: link.edge,
                });
            }
        }
    }
    state.finished();
}
/** Returns whether the later edges are still the caller's to deliver to. If not, a Dispatch has seen to them. */
function deliverToMiddleware(channel, link, args, stamp) {
    if (!link.edge.isStraight) {
        handOver(channel, args, link, stamp).runEdges();
        return false;
    }
    const dispatch = new StraightRun(link.edge, args).start();
    if (dispatch === undefined)
        return true;
    dispatch.edges = collectEdges(link.next, stamp);
    dispatch.runEdges();
    dispatch.leave();
    return false;
}
/** Delivers for `emitSync`. `args` is only ever spread, which lets the engine do without the array. */
function deliverNow(channel, ...args) {
    const { node, stamp } = channel.state;
    for (let link = channel.first; link !== undefined; link = link.next) {
        const handler = link.plainHandler;
        if (link.stamp > stamp)
            continue;
        if (handler === undefined) {
            handOver(channel, listOf(...args), link, stamp).runSync(true);
            return;
        }
        const result = handler.call(node, ...args);
        if (result !== undefined && isThenable(result)) {
            handOver(channel, listOf(...args), link.next, stamp).runSync(true, link.edge, result);
            return;
        }
    }
}
function toArguments(payload, shape) {
    if (shape === ARGUMENT_LIST)
        return payload;
    return shape === ONE_ARGUMENT ? [payload] : [];
}
function handOver(channel, args, rest, stamp) {
    return new Dispatch(channel.state, channel.event, args, collectEdges(rest, stamp));
}

/** Finds one event's edges by handler or by target, so that `off` and `unpipe` need no search. */
class EdgeIndex {
    constructor() {
        this.entries = new WeakMap();
    }
    /** The edges whose handler or target is `key`, in running order. */
    find(key) {
        const { prepended = [], edges = [] } = this.entries.get(key) ?? {};
        return [...prepended]
            .reverse()
            .concat(edges)
            .filter((edge) => edge.connected);
    }
    /** The last edge to run that has this handler. */
    findLast(handler) {
        const entry = this.entries.get(handler);
        const isMatch = (edge) => edge.connected && edge.handler === handler;
        return entry?.edges.findLast(isMatch) ?? entry?.prepended.find(isMatch);
    }
    add(edge, isFirst) {
        for (const key of keysOf(edge)) {
            const entry = this.entries.get(key) ?? { prepended: [], edges: [], connected: 0 };
            (isFirst && entry.connected > 0 ? entry.prepended : entry.edges).push(edge);
            entry.connected++;
            this.entries.set(key, entry);
        }
    }
    /** Call it once `edge` is disconnected. Lists are swept when half dead, for constant time on average. */
    remove(edge) {
        for (const key of keysOf(edge)) {
            const entry = this.entries.get(key);
            const { prepended, edges } = entry;
            while (edges.at(-1)?.connected === false)
                edges.pop();
            if (--entry.connected === 0)
                this.entries.delete(key);
            else if (edges.length === 0 || prepended.length + edges.length > 2 * entry.connected) {
                entry.edges = this.find(key);
                entry.prepended = [];
            }
        }
    }
}
function keysOf({ handler, target }) {
    return handler === target ? [handler] : [handler, target];
}

/**
 * The edges of one event on one node, in the order that they run. It is also the job that a scheduler
 * holds for that event, so a delivery starts without a lookup.
 *
 * A link that is taken out keeps its `next`, and a new order gets new links. So a delivery can walk the
 * list while handlers rewire it, and nothing is copied.
 */
class Channel {
    constructor(state, 
    /** `undefined` for the channel of `onAny`. */
    event) {
        this.state = state;
        this.event = event;
        this.first = undefined;
        this.size = 0;
        /** How many of the edges have a `before` or an `after`. */
        this.ordered = 0;
        this.last = undefined;
        /** Made by the first `off` or `unpipe`. */
        this.index = undefined;
        this.isError = event === 'error';
    }
    run(payload, tag) {
        deliverQueued(this, payload, tag);
    }
    edges() {
        return collectEdges(this.first, Infinity);
    }
    indexed() {
        if (this.index === undefined) {
            this.index = new EdgeIndex();
            for (const edge of this.edges())
                this.index.add(edge, false);
        }
        return this.index;
    }
    /** Connects `edge`: at one end, or else where it stands in `order`, which lists all the edges. */
    add(edge, stamp, order) {
        if (order !== undefined) {
            this.first = this.last = this.index = undefined;
            for (const each of order)
                this.insert(each, each.link?.stamp ?? stamp, false, this.last, undefined);
        }
        else if (edge.settings.prepend)
            this.insert(edge, stamp, false, undefined, this.first);
        else
            this.insert(edge, stamp, true, this.last, undefined);
        edge.channel = this;
        this.count(edge, 1);
        this.index?.add(edge, edge.settings.prepend);
    }
    remove(edge) {
        const { previous, next } = edge.link;
        this.join(previous, next);
        edge.channel = undefined;
        edge.relink(undefined);
        this.count(edge, -1);
        this.index?.remove(edge);
        if (this.size === 0)
            this.state.closeChannel(this);
    }
    insert(edge, stamp, wasAppended, previous, next) {
        const link = { edge, plainHandler: undefined, stamp, wasAppended, previous, next };
        edge.relink(link);
        this.join(previous, link);
        this.join(link, next);
    }
    join(previous, next) {
        if (previous === undefined)
            this.first = next;
        else
            previous.next = next;
        if (next === undefined)
            this.last = previous;
        else
            next.previous = previous;
    }
    count(edge, change) {
        this.size += change;
        if (edge.settings.before.length + edge.settings.after.length > 0)
            this.ordered += change;
    }
}

/** `emit` in full: any names, any scheduler. An array of names is queued whole or not at all. */
function emit(state, events, ...args) {
    if (state.scheduler === undefined)
        return emitSync(state, events, ...args);
    if (!Array.isArray(events)) {
        const event = checkEventName(state, events);
        if (state.pending >= state.capacity)
            throw queueFull(state, event);
        return accept(state, event, args);
    }
    const names = checkEventNames(state, events);
    if (names.length > 0 && state.pending + names.length > state.capacity)
        throw queueFull(state, names[0]);
    return names.map((event) => accept(state, event, args)).includes(true);
}
/** `emitSync` in full. */
function emitSync(state, events, ...args) {
    return checkEventNames(state, events)
        .map((event) => acceptNow(state, event, args))
        .includes(true);
}
/** Takes an event that the caller has found room for, and returns whether it has listeners. */
function accept(state, event, args, context = contextFor(state)) {
    const { scheduler } = state;
    if (scheduler === undefined)
        return acceptNow(state, event, args);
    const channel = state.channels[event];
    const hasListeners = channel !== undefined || state.anyChannel !== undefined;
    if (realm.tracer !== undefined) {
        state.dispatch(event, args).enqueue(context);
        return hasListeners;
    }
    // With no listener it is queued all the same: node middleware sees it, and an 'error' is raised.
    let job = channel ?? new Channel(state, event);
    if (context !== undefined)
        job = inContext(context, job);
    state.addPending(1);
    if (args.length > 1)
        scheduler.push(job, args, state.stamp + ARGUMENT_LIST);
    else
        scheduler.push(job, args[0], state.stamp + (args.length === 1 ? ONE_ARGUMENT : NO_ARGUMENT));
    return hasListeners;
}
function acceptNow(state, event, args) {
    const channel = state.channels[event];
    const hasListeners = channel !== undefined || state.anyChannel !== undefined;
    if (!state.isPlain || realm.tracer !== undefined || event === 'error')
        state.dispatch(event, args).runSync();
    else if (channel !== undefined)
        deliverNow(channel, ...args);
    return hasListeners;
}
/** The caller's AsyncLocalStorage context, if this node carries contexts. */
function contextFor(state) {
    return state.carriesContext ? captureContext() : undefined;
}
function queueFull(state, event, wayOut = 'Use send or feed to wait for room, or raise the capacity.') {
    return new TickwireError('ERR_QUEUE_FULL', `${place(state, event)}: the node is full, with ${state.pending} events queued or unfinished. ${wayOut}`);
}

/** Everything that Tickwire knows about one node. */
class NodeState {
    constructor(node, settings) {
        this.node = node;
        /** Events queued or unfinished, but for one whose handlers are on the stack right now. */
        this.pending = 0;
        this.drained = undefined;
        /** Marks the wiring as it stands: it goes up with each new edge, and each queued event carries it. */
        this.stamp = 0;
        /**
         * A channel lives as long as it has an edge, so one-off names leave nothing behind. This is no Map,
         * because in V8 a key that comes and goes in a large Map costs more each time.
         */
        this.channels = Object.create(null);
        /** The channel that was emitted on last, to spare a run of one event its lookups. */
        this.recent = undefined;
        this.anyChannel = undefined;
        this.steps = undefined;
        /** No `use` and no `onAny`: an event concerns its own channel alone. */
        this.isPlain = true;
        /** The `send`s that wait for room, while there are any. */
        this.line = undefined;
        /** The `forward` edges that leave this node, each with the node that it leads to. */
        this.forwards = undefined;
        /** The emitter behind a node made by `from`. */
        this.inlet = undefined;
        this.configure(settings);
    }
    get label() {
        return this.settings.label;
    }
    configure(settings) {
        this.settings = settings;
        this.scheduler = settings.scheduler;
        this.carriesContext = settings.carriesContext;
        this.capacity = settings.capacity;
    }
    /** For an object that inherits from this node: it gets a state of its own. */
    createFor(node) {
        return attachState(node);
    }
    /** The channel for whatever was passed to `emit`, if that is a name and has one. */
    channelToEmit(event) {
        const { recent } = this;
        if (recent !== undefined && recent.event === event)
            return recent;
        this.recent = isEventName(event) ? this.channels[event] : undefined;
        return this.recent;
    }
    /** Here and below, no event means `onAny`. */
    findChannel(event) {
        return event === undefined ? this.anyChannel : this.channels[event];
    }
    openChannel(event) {
        let channel = this.findChannel(event);
        if (channel === undefined) {
            channel = new Channel(this, event);
            if (event === undefined)
                this.anyChannel = channel;
            else {
                this.inlet?.subscribe(event);
                this.channels[event] = channel;
            }
            this.refresh();
        }
        return channel;
    }
    closeChannel({ event }) {
        if (event === undefined)
            this.anyChannel = undefined;
        else {
            delete this.channels[event];
            this.recent = undefined;
            this.inlet?.unsubscribe(event);
        }
        this.refresh();
    }
    refresh() {
        this.isPlain = this.anyChannel === undefined && this.steps === undefined;
    }
    nextStamp() {
        this.stamp += STAMP_STEP;
        return this.stamp;
    }
    /** The channel of one event, or with none given every channel, that of `onAny` last. */
    channelsOf(event) {
        const events = event === undefined ? [...Reflect.ownKeys(this.channels), undefined] : [event];
        return events.flatMap((each) => this.findChannel(each) ?? []);
    }
    edges(event) {
        return this.channelsOf(event).flatMap((channel) => channel.edges());
    }
    /** The edges that an event with this stamp goes to: those of its channel, then those of `onAny`. */
    edgesAt(channel, stamp) {
        const own = collectEdges(channel?.first, stamp);
        return this.anyChannel === undefined ? own : own.concat(collectEdges(this.anyChannel.first, stamp));
    }
    /** Starts the record of an event that is being emitted now. */
    dispatch(event, args) {
        const dispatch = new Dispatch(this, event, args, this.edgesAt(this.channels[event], this.stamp));
        realm.tracer?.(dispatch);
        return dispatch;
    }
    addPending(change) {
        this.pending += change;
        realm.pending += change;
    }
    /** An event has finished: tell those who wait for room or for idleness. */
    finished() {
        this.line?.admit();
        if (this.pending > 0)
            return;
        this.drained?.resolve();
        if (realm.pending === 0)
            realm.drained?.resolve();
    }
    /** The error route. It passes by node middleware and `onAny`, so that nothing can hide a failure. */
    report(error, info) {
        const listeners = info.edge?.event === 'error' ? [] : this.edges('error');
        if (listeners.length === 0)
            throwUncaught(error);
        else
            new Dispatch(this, 'error', [error, info], listeners).runEdges();
    }
}
function attachState(node, options) {
    const state = new NodeState(node, readNodeOptions(node, options));
    if (!Reflect.defineProperty(node, STATE, { value: state, configurable: true })) {
        refuse(place(state), 'an object that becomes a node', 'used once before it is frozen or sealed', node);
    }
    return state;
}

/** A node's own middleware. The lists are replaced, never changed, so a running chain keeps its own. */
class NodeSteps {
    constructor() {
        /** The steps for every event. */
        this.general = NO_STEPS;
        /** For an event with steps of its own: those and the general ones, in the order of `use`. */
        this.byEvent = new Map();
    }
    get isEmpty() {
        return this.general.length === 0 && this.byEvent.size === 0;
    }
    for(event) {
        return this.byEvent.get(event) ?? this.general;
    }
    /** How many steps `event` passes, or with no event the most that any does. */
    longest(event) {
        if (event !== undefined)
            return this.for(event).length;
        return [...this.byEvent.values()].reduce((most, steps) => Math.max(most, steps.length), this.general.length);
    }
    add(event, added) {
        this.change(event, (steps) => [...steps, ...added]);
    }
    /** Takes out the latest use of `middleware` that was made for exactly this `event`, and returns it. */
    remove(event, middleware) {
        const own = event === undefined ? this.general : this.for(event).filter((step) => !this.general.includes(step));
        const removed = own.findLast((step) => step.middleware === middleware);
        this.change(event, (steps) => steps.filter((step) => step !== removed));
        return removed;
    }
    change(event, edit) {
        if (event === undefined)
            this.general = edit(this.general);
        for (const name of event === undefined ? this.byEvent.keys() : [event]) {
            const steps = edit(this.for(name));
            if (steps.length > this.general.length)
                this.byEvent.set(name, steps);
            else
                this.byEvent.delete(name);
        }
    }
}

/** `node.use(event?, ...middleware)` */
function use(state, args) {
    const events = takeEvents(state, args);
    const steps = state.steps ?? new NodeSteps();
    const middleware = args.length > 0 ? args : [undefined];
    const added = events.map((event) => {
        checkChainLength(state, event, steps.longest(event) + middleware.length);
        for (const edge of [...state.edges(event), ...(state.anyChannel?.edges() ?? [])]) {
            const name = edge.event ?? event;
            checkChainLength(state, name, steps.longest(name) + middleware.length + edge.steps.length);
        }
        return createSteps(state, event, middleware);
    });
    for (const [position, event] of events.entries())
        steps.add(event, added[position]);
    keep(state, steps);
}
/** `node.unuse(event?, middleware)` */
function unuse(state, args) {
    const events = takeEvents(state, args);
    const [{ middleware }] = createSteps(state, events[0], [args[0]]);
    const { steps } = state;
    if (steps === undefined)
        return;
    const removed = events.map((event) => steps.remove(event, middleware));
    keep(state, steps);
    for (const step of removed)
        step?.remove();
}
/** Takes the names off the front of `args`. `undefined` stands for every event. */
function takeEvents(state, args) {
    return typeof args[0] === 'function' ? [undefined] : checkEventNames(state, args.shift());
}
function keep(state, steps) {
    state.steps = steps.isEmpty ? undefined : steps;
    state.refresh();
}

function subscriber(overrides) {
    return function on(events, ...rest) {
        const state = stateOf(this);
        wireListener(state, checkEventNames(state, events), rest, overrides);
        return this;
    };
}
function off(events, listener) {
    const state = stateOf(this);
    for (const event of checkEventNames(state, events))
        unwireListener(state, event, listener);
    return this;
}
const on = subscriber();
/** All the methods of a node. The `Node` type documents them. */
const methods = {
    emit(event, ...args) {
        const state = stateOf(this);
        const { scheduler, stamp } = state;
        const channel = state.channelToEmit(event);
        if (channel === undefined ||
            scheduler === undefined ||
            state.pending >= state.capacity ||
            state.carriesContext ||
            realm.tracer !== undefined) {
            return emit(state, event, ...args);
        }
        // The fast path: a name with a channel needs no checking, and a lone argument no array.
        state.addPending(1);
        if (args.length === 1)
            scheduler.push(channel, args[0], stamp + ONE_ARGUMENT);
        else if (args.length === 0)
            scheduler.push(channel, undefined, stamp + NO_ARGUMENT);
        else
            scheduler.push(channel, listOf(...args), stamp + ARGUMENT_LIST);
        return true;
    },
    emitSync(event, ...args) {
        const state = stateOf(this);
        const channel = state.channelToEmit(event);
        if (channel === undefined || !state.isPlain || realm.tracer !== undefined)
            return emitSync(state, event, ...args);
        deliverNow(channel, ...args);
        return true;
    },
    on,
    addListener: on,
    addEventListener: on,
    once: subscriber({ once: true }),
    prependListener: subscriber({ prepend: true }),
    prependOnceListener: subscriber({ once: true, prepend: true }),
    off,
    removeListener: off,
    removeEventListener: off,
    onAny(...rest) {
        wireListener(stateOf(this), [undefined], rest);
        return this;
    },
    offAny(listener) {
        unwireListener(stateOf(this), undefined, listener);
        return this;
    },
    use(...args) {
        use(stateOf(this), args);
        return this;
    },
    unuse(...args) {
        unuse(stateOf(this), args);
        return this;
    },
    removeAllListeners(events) {
        const state = stateOf(this);
        for (const event of events === undefined ? [undefined] : checkEventNames(state, events)) {
            for (const edge of state.edges(event))
                edge.disconnect();
        }
        return this;
    },
    listeners(event) {
        const state = stateOf(this);
        return state.edges(checkEventName(state, event)).map((edge) => edge.handler);
    },
    listenerCount(event, listener) {
        const state = stateOf(this);
        const channel = state.channels[checkEventName(state, event)];
        if (listener === undefined)
            return channel?.size ?? 0;
        return channel?.edges().filter((edge) => edge.handler === listener).length ?? 0;
    },
    eventNames() {
        return Reflect.ownKeys(stateOf(this).channels);
    },
};
/** Makes `holder`, and all that inherit from it, nodes. Nothing that it adds is enumerable. */
function installMethods(holder) {
    const members = { ...methods, [STATE]: { createFor: attachState } };
    for (const key of Reflect.ownKeys(members)) {
        Object.defineProperty(holder, key, { value: members[key], writable: true, configurable: true });
    }
}

// A function and not a class, because a class cannot be inherited from with `Node.call(this)`.
function construct(options) {
    if (!isNode(this))
        refuse('Node', 'this', 'made with new, or inherit from Node.prototype', this);
    // A constructor may have wired edges already, or call this twice through two parents.
    if (this[STATE].node !== this)
        attachState(this, options);
    else if (options !== undefined)
        this[STATE].configure(readNodeOptions(this, options));
}
named('Node', construct);
installMethods(construct.prototype);
/**
 * Emits events. They are queued, and delivered to its edges later.
 *
 * @example
 * const sensor = new Node<{ reading: [celsius: number] }>();
 * sensor.on('reading', (celsius) => console.log(celsius));
 * sensor.emit('reading', 21);
 */
const Node = construct;

const METHOD_PAIRS = [
    ['on', 'off'],
    ['on', 'removeListener'],
    ['addListener', 'removeListener'],
    ['addEventListener', 'removeEventListener'],
];
/**
 * Makes a node that emits what an EventEmitter or an EventTarget emits. It listens to an event only while
 * that event has an edge, and sends nothing back.
 *
 * @example
 * from(socket).on('secret', hasAccess, (request, reply) => reply(secret));
 */
function from(emitter, options) {
    const source = emitter;
    const [add, remove] = METHOD_PAIRS.find((pair) => isObject(source) && pair.every((name) => typeof source[name] === 'function')) ?? refuse('from', 'the emitter', 'an EventEmitter or an EventTarget', emitter);
    const node = new Node(options);
    const state = stateOf(node);
    const listeners = new Map();
    state.inlet = {
        subscribe(event) {
            const listener = (...args) => {
                if (state.scheduler === undefined || state.pending < state.capacity)
                    accept(state, event, args);
                else {
                    const error = queueFull(state, event, 'The event was left out. Raise the capacity, or read a stream with feed.');
                    state.report(error, { event, args, edge: undefined });
                }
            };
            // An EventTarget has no symbol events, so such a name is the node's alone.
            if (typeof event === 'symbol' && add === 'addEventListener')
                return;
            source[add](event, listener);
            listeners.set(event, listener);
        },
        unsubscribe(event) {
            const listener = listeners.get(event);
            if (listeners.delete(event))
                source[remove](event, listener);
        },
    };
    return node;
}

/**
 * Resolves when these nodes, or with no argument all nodes, have no queued or unfinished event. A handler
 * that awaits its own node's idleness waits for itself.
 *
 * @example
 * node.emit('save', document);
 * await idle(node);
 */
function idle(...nodes) {
    const backlogs = nodes.map((node) => checkNode('idle', node, 'each argument'));
    // Fake timers may have gone, and taken a scheduler's callback with them.
    realm.task?.wake();
    realm.microtask?.wake();
    for (const { scheduler } of backlogs)
        scheduler?.wake();
    return untilEmpty(backlogs.length > 0 ? backlogs : [realm]);
}
async function untilEmpty(backlogs) {
    // A running event is not counted, so look only once the stack has unwound.
    await undefined;
    for (let hasWaited = true; hasWaited;) {
        // While it waits for one node, another may fill again. Only a pass with no wait settles it.
        hasWaited = false;
        for (const backlog of backlogs) {
            if (backlog.pending === 0)
                continue;
            hasWaited = true;
            await drained(backlog);
        }
    }
}
/** All who wait for one backlog share one promise. */
function drained(backlog) {
    if (backlog.drained === undefined) {
        let resolve;
        const promise = new Promise((onDrained) => {
            resolve = () => {
                backlog.drained = undefined;
                onDrained();
            };
        });
        backlog.drained = { promise, resolve };
    }
    return backlog.drained.promise;
}

/**
 * Makes a middleware that fits any event. It gets `(event, next)` whatever was emitted, and may call
 * `next` more than once, to retry or to split. It takes the name of the function that it is given.
 *
 * @example
 * const timed = intercept(async function timed(event, next) {
 *   const start = performance.now();
 *   await next();
 *   console.log(event.name, performance.now() - start);
 * });
 * node.on('save', timed, save);
 */
function intercept(interceptor) {
    checkFunction('intercept', 'its argument', interceptor);
    const middleware = () => {
        throw new TickwireError('ERR_INVALID_ARGUMENT', `Middleware "${middleware.name || 'anonymous'}" cannot be called as a function. Give it to on, pipe or use.`);
    };
    return Object.defineProperties(middleware, {
        name: { value: interceptor.name },
        [INTERCEPTOR]: { value: interceptor },
    });
}

function mixin(target) {
    const holder = (typeof target === 'function' && target.prototype) || target;
    if (!isObject(holder) || !Object.isExtensible(holder)) {
        refuse('mixin', 'the target', 'a class, or an object that is not frozen or sealed', target);
    }
    const clashes = Object.keys(methods).filter((name) => name in holder);
    if (clashes.length > 0) {
        throw new TickwireError('ERR_INVALID_ARGUMENT', `mixin: the target already has ${clashes.join(', ')}. Rename what clashes, or wrap an emitter with from.`);
    }
    installMethods(holder);
    // An object gets its state now, in case it is frozen next. An instance gets it on first use.
    if (holder === target)
        attachState(holder);
    return target;
}

function callback(run) {
    checkFunction('callback', 'its argument', run);
    function handler(...args) {
        let outcome;
        let onDone;
        const done = (error, result) => {
            outcome ??= () => {
                if (error !== undefined && error !== null)
                    throw error;
                return result;
            };
            onDone?.();
        };
        const returned = run.call(this, ...fitArguments(args, run.length), done);
        // A `done` that has come already needs no promise, so `emitSync` and `series` stay synchronous.
        if (outcome !== undefined && !isThenable(returned))
            return outcome();
        const called = new Promise((resolve) => {
            onDone = resolve;
            if (outcome !== undefined)
                resolve();
        });
        const result = called.then(() => outcome?.());
        return Promise.all([result, returned]).then(([value]) => value);
    }
    return named(run.name, handler);
}

/** Returns a function that runs code later in the AsyncLocalStorage context that is in force now. */
function inThisContext() {
    const context = captureContext();
    return (run) => (context === undefined ? run() : context.runInAsyncScope(run, undefined));
}

/** Those who wait for room on one node, first come first served. A node has a line only while it is needed. */
class Line {
    constructor(state) {
        this.state = state;
        this.turns = new Fifo();
        this.isAdmitting = false;
    }
    /** Calls `turn` when all before it have gone and there is room. Returns the function that leaves. */
    join(turn) {
        const place = this.turns.push(turn);
        return () => {
            this.turns.remove(place);
            this.closeIfEmpty();
        };
    }
    admit() {
        // On a 'sync' node a turn runs handlers, which may finish events and come back here.
        if (this.isAdmitting)
            return;
        const { state, turns } = this;
        this.isAdmitting = true;
        while (turns.size > 0 && state.pending < state.capacity)
            turns.shift()?.();
        this.isAdmitting = false;
        this.closeIfEmpty();
    }
    closeIfEmpty() {
        if (this.turns.size === 0 && this.state.line === this)
            this.state.line = undefined;
    }
}
/** Whether an event can be accepted now without passing anyone who waits. */
function hasRoom(state) {
    return state.line === undefined && state.pending < state.capacity;
}
/** Emits an event when its turn comes, and says so through a callback. Returns the function that gives up. */
function waitToEmit(state, event, args, onAccepted, onFailure) {
    const context = contextFor(state);
    // A 'sync' node runs its handlers in the turn itself, on the stack of whichever event made room.
    const resume = state.scheduler === undefined ? inThisContext() : undefined;
    state.line ??= new Line(state);
    return state.line.join(() => {
        try {
            if (resume === undefined)
                accept(state, event, args, context);
            else
                resume(() => accept(state, event, args));
            onAccepted();
        }
        catch (error) {
            onFailure(error);
        }
    });
}

function openReader(where, items) {
    const source = Object(items);
    if (typeof source.getReader === 'function') {
        if (source.locked === true)
            refuse(where, 'the source', 'a stream that has no reader yet', items);
        const reader = source.getReader();
        return {
            read: () => reader.read(),
            stop: (reason) => reader.cancel(reason),
            release: () => reader.releaseLock(),
        };
    }
    const iterate = source[Symbol.asyncIterator] ?? source[Symbol.iterator];
    if (typeof iterate !== 'function')
        refuse(where, 'the source', 'an iterable, an async iterable or a stream', items);
    const iterator = iterate.call(items);
    return {
        read: () => iterator.next(),
        stop() {
            // The `return` of a Node stream's iterator waits behind a read that may never end.
            if (isObject(items) && typeof items.destroy === 'function' && typeof items.pipe === 'function')
                items.destroy();
            return iterator.return?.();
        },
    };
}

/**
 * Sends each item of an iterable, an async iterable or a stream, and reads no faster than the node makes
 * room. It resolves when the last item is accepted. An abort stops the source and rejects.
 *
 * @example
 * await feed(parser, 'chunk', createReadStream('big.log'));
 * await idle(parser);
 */
function feed(node, event, items, options = {}) {
    const state = checkNode('feed', node);
    const name = checkEventName(state, event);
    const where = place(state, name);
    checkOptions(where, options, ['signal']);
    const { signal } = options;
    checkSignal(where, signal);
    const reader = openReader(where, items);
    let leaveLine;
    async function pump() {
        while (!signal?.aborted) {
            const read = reader.read();
            const { done, value } = isThenable(read) ? await read : read;
            if (done || signal?.aborted)
                return;
            try {
                if (hasRoom(state))
                    accept(state, name, [value]);
                else {
                    await new Promise((resolve, reject) => {
                        leaveLine = waitToEmit(state, name, [value], resolve, reject);
                    });
                }
            }
            catch (error) {
                stop(error);
                throw error;
            }
        }
    }
    /** As in a `for…of` that throws, the reason for stopping outranks an error from the source's clean-up. */
    function stop(reason) {
        // Not at once: a generator that aborts its own feed cannot be closed until it has yielded.
        Promise.resolve()
            .then(() => reader.stop(reason))
            .catch(() => { });
    }
    let unwatch;
    return new Promise((resolve, reject) => {
        const abort = () => {
            leaveLine?.();
            stop(signal?.reason);
            reject(signal?.reason);
        };
        if (signal?.aborted)
            abort();
        else if (signal !== undefined)
            unwatch = onAbort(signal, abort);
        pump().then(resolve, reject);
    }).finally(() => {
        unwatch?.();
        reader.release?.();
    });
}

/** Nodes that can reach each other by forwards share a group. It holds until a forward comes or goes. */
let groups = new WeakMap();
let groupsVersion = -1;
/**
 * Whether a forward from `source` to `target` lies on a cycle of forwards. Event names play no part,
 * because all of a node's events share its capacity.
 */
function isOnCycle(source, target) {
    if (groupsVersion !== realm.forwardVersion) {
        groups = new WeakMap();
        groupsVersion = realm.forwardVersion;
    }
    if (!groups.has(source))
        findGroups(source);
    return groups.get(source) === groups.get(target);
}
/** Tarjan's strongly connected components, with a list for a stack, since a pipeline may be very long. */
function findGroups(start) {
    const positions = new Map();
    const ungrouped = [];
    const path = [];
    const enter = (state) => {
        const position = ungrouped.push(state) - 1;
        positions.set(state, position);
        path.push({ targets: [...(state.forwards?.values() ?? [])], position, earliest: position });
    };
    enter(start);
    for (let visit = path.at(-1); visit !== undefined; visit = path.at(-1)) {
        const target = visit.targets.pop();
        if (target === undefined) {
            path.pop();
            if (visit.earliest === visit.position) {
                const group = {};
                for (const state of ungrouped.splice(visit.position))
                    groups.set(state, group);
            }
            else {
                const caller = path.at(-1);
                caller.earliest = Math.min(caller.earliest, visit.earliest);
            }
        }
        else if (!groups.has(target)) {
            const position = positions.get(target);
            if (position === undefined)
                enter(target);
            else
                visit.earliest = Math.min(visit.earliest, position);
        }
    }
}

/**
 * Emits an event again on another node, under the same name or a new one. While that node is full the
 * event stays unfinished on `source`, so pressure travels upstream.
 *
 * @example
 * forward(reader, 'line', parser);
 * forward(parser, 'record', store, 'insert', filter(isValid));
 */
const forward = function forward(source, name, targetNode, ...rest) {
    const state = checkNode('forward', source, 'the source');
    const event = checkEventName(state, name);
    const target = checkNode('forward', targetNode, 'the target');
    const hasTargetEvent = rest[0] === undefined || isEventName(rest[0]);
    const targetEvent = (hasTargetEvent ? rest.shift() : undefined) ?? event;
    const settings = takeSettings(state, event, rest);
    const waiting = new Set();
    function handler(...args) {
        if (!hasRoom(target)) {
            if (!isOnCycle(state, target))
                return wait(args);
            if (target.pending >= target.capacity) {
                throw queueFull(target, targetEvent, 'A forward on a cycle cannot wait for room. Raise the capacity.');
            }
        }
        accept(target, targetEvent, args);
        return undefined;
    }
    function wait(args) {
        return new Promise((resolve, reject) => {
            const giveUp = () => {
                leaveLine();
                resolve(LOST);
            };
            const onAccepted = () => {
                waiting.delete(giveUp);
                resolve(undefined);
            };
            const onFailure = (error) => {
                waiting.delete(giveUp);
                reject(error);
            };
            const leaveLine = waitToEmit(target, targetEvent, args, onAccepted, onFailure);
            waiting.add(giveUp);
        });
    }
    const destination = {
        kind: 'forward',
        target: targetNode,
        method: targetEvent,
        handler,
    };
    const [edge] = wire(state, [event], destination, rest, settings);
    if (edge.connected) {
        state.forwards ??= new Map();
        state.forwards.set(edge, target);
        realm.forwardVersion++;
        edge.onRelease(() => {
            state.forwards?.delete(edge);
            realm.forwardVersion++;
            for (const giveUp of waiting)
                giveUp();
            waiting.clear();
        });
    }
    return edge;
};

function iterate(node, event, options = {}) {
    const state = checkNode('iterate', node);
    const name = checkEventName(state, event);
    checkOptions(place(state, name), options, ['signal']);
    const { signal } = options;
    checkSignal(place(state, name), signal);
    // One of the two is always empty.
    const items = new Fifo();
    const pulls = new Fifo();
    let owesAbort = signal?.aborted === true;
    function listener(...args) {
        const pull = pulls.shift();
        if (pull === undefined)
            return new Promise((finish) => items.push({ args, finish }));
        pull({ done: false, value: args });
        return undefined;
    }
    /** An abort rejects one pull, and those after it find the iterator done. */
    async function end() {
        if (!owesAbort)
            return { done: true, value: undefined };
        owesAbort = false;
        throw signal?.reason;
    }
    function stop() {
        edge.disconnect();
        owesAbort = false;
        return end();
    }
    const [edge] = wireListener(state, [name], [named('iterate', listener)], { signal });
    edge.onRelease(() => {
        owesAbort = signal?.aborted === true;
        for (const item of items.take())
            item.finish(LOST);
        for (const pull of pulls.take())
            pull(end());
    });
    return {
        next() {
            const item = items.shift();
            if (item === undefined)
                return edge.connected ? new Promise((pull) => pulls.push(pull)) : end();
            item.finish(undefined);
            return Promise.resolve({ done: false, value: item.args });
        },
        return: stop,
        // A Node stream calls this when it is destroyed with an error.
        throw: (error) => stop().then(() => Promise.reject(error)),
        [Symbol.asyncIterator]() {
            return this;
        },
    };
}

/**
 * Starts an event now and gives its outcome to the caller. `fallback` is the result if the node's own
 * middleware drops the event or catches its failure.
 */
function perform(where, node, event, args, visit, fallback) {
    const state = checkNode(where, node);
    const dispatch = state.dispatch(checkEventName(state, event), args);
    try {
        const outcome = dispatch.perform((passed) => visit(dispatch, passed));
        return Promise.resolve(after(outcome, (result) => (result === undefined ? fallback : result)));
    }
    catch (error) {
        return Promise.reject(error);
    }
}
/** Edges made by `onAny` see the event but give no result. */
function givesResult(edge) {
    return edge.event !== undefined;
}
/** Goes on with a value at once, or with a promise's value later. */
function after(value, proceed) {
    return isThenable(value) ? Promise.resolve(value).then(proceed) : proceed(value);
}
/** Takes the edges one at a time. It is a loop, and stays synchronous until an edge returns a promise. */
function inTurn(edges, turns) {
    for (let position = 0; position < edges.length; position++) {
        const edge = edges[position];
        const result = turns.start(edge);
        if (isThenable(result))
            return finishInTurn(edges, turns, position, result);
        if (givesResult(edge))
            turns.take(result);
    }
    return turns.result();
}
async function finishInTurn(edges, turns, from, started) {
    for (let position = from; position < edges.length; position++) {
        const edge = edges[position];
        let result = position === from ? started : turns.start(edge);
        if (isThenable(result))
            result = await result;
        if (givesResult(edge))
            turns.take(result);
    }
    return turns.result();
}

function series(node, event, ...args) {
    return perform('series', node, event, args, visitSeries, []);
}
function visitSeries(dispatch, args) {
    const results = [];
    return inTurn(dispatch.edges, {
        start: (edge) => dispatch.call(edge, args),
        take: (result) => results.push(result),
        result: () => results,
    });
}
function parallel(node, event, ...args) {
    return perform('parallel', node, event, args, visitParallel, []);
}
function visitParallel(dispatch, args) {
    const { edges, state, event } = dispatch;
    const started = edges.map((edge) => {
        try {
            return dispatch.call(edge, args);
        }
        catch (error) {
            return Promise.reject(error);
        }
    });
    const own = (results) => results.filter((_, position) => givesResult(edges[position]));
    if (!started.some(isThenable))
        return own(started);
    return Promise.allSettled(started).then((outcomes) => {
        const errors = outcomes.filter((outcome) => outcome.status === 'rejected').map(({ reason }) => reason);
        if (errors.length > 1)
            throw new AggregateError(errors, `${place(state, event)}: ${errors.length} edges failed.`);
        if (errors.length === 1)
            throw errors[0];
        return own(outcomes.map(({ value }) => value));
    });
}
function waterfall(node, event, ...args) {
    return perform('waterfall', node, event, args, visitWaterfall, args[0]);
}
function visitWaterfall(dispatch, args) {
    let current = args;
    return inTurn(dispatch.edges, {
        start: (edge) => dispatch.call(edge, givesResult(edge) ? current : args),
        take(result) {
            if (result === undefined)
                return;
            // A copy, since middleware of the edges before may still hold the list.
            current = current.slice();
            current[0] = result;
        },
        result: () => current[0],
    });
}
function bail(node, event, ...args) {
    return perform('bail', node, event, args, visitBail);
}
function visitBail(dispatch, args) {
    let found;
    return inTurn(dispatch.edges, {
        start: (edge) => (found !== undefined && givesResult(edge) ? found : dispatch.call(edge, args)),
        take(result) {
            found = result;
        },
        result: () => found,
    });
}
function invoke(node, event, ...args) {
    return perform('invoke', node, event, args, visitInvoke);
}
function visitInvoke(dispatch, args) {
    const count = dispatch.edges.filter((edge) => givesResult(edge) && edge.connected).length;
    if (count === 1)
        return visitBail(dispatch, args);
    throw new TickwireError('ERR_LISTENER_COUNT', `${place(dispatch.state, dispatch.event)}: invoke needs one listener and found ${count}. For any number, use series or bail.`);
}

function send(node, event, ...args) {
    const state = checkNode('send', node);
    const name = checkEventName(state, event);
    return new Promise((resolve, reject) => {
        if (hasRoom(state)) {
            accept(state, name, args);
            resolve();
        }
        else
            waitToEmit(state, name, args, resolve, reject);
    });
}

function waitFor(node, event, options = {}) {
    const state = checkNode('waitFor', node);
    const name = checkEventName(state, event);
    const where = place(state, name);
    checkOptions(where, options, ['filter', 'timeout', 'signal']);
    const { filter, timeout = Infinity, signal } = options;
    if (filter !== undefined)
        checkFunction(where, 'filter', filter);
    if (timeout !== Infinity)
        checkDuration(where, 'timeout', timeout);
    checkSignal(where, signal);
    if (signal?.aborted)
        return Promise.reject(signal.reason);
    return new Promise((resolve, reject) => {
        let isSettled = false;
        const settle = (finish, value) => {
            isSettled = true;
            finish(value);
            edge.disconnect();
        };
        const fail = (error) => settle(reject, error);
        function listener(...args) {
            const decide = (isWanted) => isWanted && settle(resolve, args);
            try {
                const verdict = filter === undefined || filter(...args);
                if (isThenable(verdict))
                    return Promise.resolve(verdict).then((late) => void decide(late), fail);
                decide(verdict);
            }
            catch (error) {
                fail(error);
            }
            return undefined;
        }
        const [edge] = wireListener(state, [name], [named('waitFor', listener)], { signal });
        const expire = () => fail(new TickwireError('ERR_TIMEOUT', `${where}: no event came within ${timeout} ms. Allow a longer timeout.`));
        const timer = timeout === Infinity ? undefined : setTimeout(expire, timeout);
        edge.onRelease(() => {
            clearTimeout(timer);
            if (isSettled)
                return;
            const message = `${where}: the edge of waitFor was disconnected before an event came. Wait again, or catch this.`;
            reject(signal?.aborted ? signal.reason : new TickwireError('ERR_CLOSED', message));
        });
    });
}

function toPicture(where, graph) {
    checkGraph(where, graph);
    const ids = new Map(graph.nodes.map((node, position) => [node.id, `n${position}`]));
    const idOf = (id) => ids.get(id) ?? refuse(where, "each of an edge's ends", "a node's id", id);
    return {
        boxes: graph.nodes.map((node, position) => ({
            id: `n${position}`,
            kind: node.kind,
            text: [node.label, ...usesOf(node)].join('\n'),
        })),
        arrows: graph.edges.map((edge) => ({
            source: idOf(edge.source),
            target: idOf(edge.target),
            kind: edge.kind,
            text: edge.middleware.length > 0 ? `${routeOf(edge)}\nvia ${edge.middleware.join(', ')}` : routeOf(edge),
        })),
    };
}
/** A graph may come from a file. Fields that this release does not know are let through. */
function checkGraph(where, graph) {
    if (![graph?.nodes, graph?.edges].every((list) => isListOf(list, isObject))) {
        refuse(where, 'its argument', 'the result of graph()', graph);
    }
    const ids = new Set();
    graph.nodes.forEach(({ id, label, middleware }, position) => {
        const at = `nodes[${position}]`;
        if (!isText(id) || ids.has(id))
            refuse(where, `${at}.id`, 'a string that no other node has', id);
        ids.add(id);
        if (!isText(label))
            refuse(where, `${at}.label`, 'a string', label);
        if (!isListOf(middleware, (use) => isObject(use) && isText(use.name) && isTextOrNull(use.event))) {
            refuse(where, `${at}.middleware`, 'an array of { event, name }', middleware);
        }
    });
    graph.edges.forEach((edge, position) => {
        const at = `edges[${position}]`;
        for (const key of ['event', 'method', 'name']) {
            if (!isTextOrNull(edge[key]))
                refuse(where, `${at}.${key}`, 'a string or null', edge[key]);
        }
        if (!isListOf(edge.middleware, isText))
            refuse(where, `${at}.middleware`, 'an array of names', edge.middleware);
    });
}
function isListOf(list, isItem) {
    // `every` alone would skip the holes of a sparse array.
    return Array.isArray(list) && Array.from(list).every(isItem);
}
function isText(value) {
    return typeof value === 'string';
}
function isTextOrNull(value) {
    return value === null || isText(value);
}
/** A line for each of a node's own middleware. */
function usesOf({ middleware }) {
    return middleware.map(({ event, name }) => (event === null ? `use ${name}` : `use ${name} on ${event}`));
}
/** The blocks of Unicode that are set aside for such scripts. */
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** An edge's event, what it becomes at the target, and the edge's name. */
function routeOf({ kind, event, method, name }) {
    let route = event ?? '(any event)';
    // Two right-to-left names would swap places around the arrow, unless a left-to-right mark parts them.
    const arrow = RIGHT_TO_LEFT.test(route) ? '\u200e →' : ' →';
    if (kind === 'method')
        route += `${arrow} ${method}()`;
    else if (kind === 'forward' && method !== event)
        route += `${arrow} ${method}`;
    return name ? `${route} (${name})` : route;
}
/** Splits text into lines, and replaces what no SVG may contain: control characters and half surrogates. */
function toLines(text) {
    return text
        .split(/\r\n|\r|\n/)
        .map((line) => line.replaceAll('\t', ' ').replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd'));
}

/**
 * Writes a graph in Graphviz's DOT language. A `forward` is a bold arrow.
 *
 * @example
 * writeFileSync('graph.dot', toDot(graph(sensor)));
 */
function toDot(graph) {
    const { boxes, arrows } = toPicture('toDot', graph);
    return [
        'digraph {',
        '  rankdir=LR;',
        ...boxes.map(({ id, kind, text }) => {
            const shape = kind === 'function' ? 'shape=ellipse' : `shape=box${kind === 'object' ? '' : ', style=rounded'}`;
            return `  ${id} [label=${quote$1(text)}, ${shape}];`;
        }),
        ...arrows.map(({ source, target, kind, text }) => `  ${source} -> ${target} [label=${quote$1(text)}${kind === 'forward' ? ', style=bold' : ''}];`),
        '}',
        '',
    ].join('\n');
}
/** Graphviz expands backslash codes and HTML entities inside a quoted label. */
function quote$1(text) {
    const lines = toLines(text).map((line) => line.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'));
    return `"${lines.join('\\n')}"`;
}

/** Describes all that can be reached from `roots`, breadth first. It looks no further than the limits. */
function walk(roots, mostObjects = Infinity, mostEdges = Infinity) {
    const graph = { nodes: [], edges: [] };
    const ids = new Map();
    const edges = [];
    const end = (isWhole) => ({ graph, objects: [...ids.keys()], edges, isWhole });
    /** `undefined` for one object too many. */
    function idOf(object) {
        const identity = hasState(object) ? stateOf(object).node : object;
        let id = ids.get(identity);
        if (id === undefined && ids.size < mostObjects) {
            id = `n${ids.size}`;
            ids.set(identity, id);
            graph.nodes.push(describe$1(identity, id));
        }
        return id;
    }
    const hasAllRoots = roots.every((root) => idOf(root) !== undefined);
    // A Map's iterator also visits what is added on the way.
    for (const [object, source] of ids) {
        for (const edge of hasState(object) ? edgesOf(stateOf(object)) : []) {
            const target = edges.length < mostEdges ? idOf(edge.target) : undefined;
            if (target === undefined)
                return end(false);
            edges.push(edge);
            graph.edges.push({
                source,
                target,
                kind: edge.kind,
                event: text(edge.event),
                method: text(edge.method),
                name: text(edge.name),
                middleware: edge.steps.map(stepName),
            });
        }
    }
    return end(hasAllRoots);
}
/** Stricter than `isNode`, because a target may be a proxy that has something under every key. */
function hasState(object) {
    const state = peek(() => object[STATE]);
    return typeof state === 'object' && typeof state?.createFor === 'function';
}
/** Reads from a user's object. A window of another origin throws at that, and so may a proxy. */
function peek(read) {
    try {
        return read();
    }
    catch {
        return undefined;
    }
}
/** As `state.edges()`, but one at a time, so that a walk with limits never lists a million of them. */
function* edgesOf(state) {
    for (const channel of state.channelsOf()) {
        for (let link = channel.first; link !== undefined; link = link.next)
            yield link.edge;
    }
}
function stepName(step) {
    return nameOf(step.middleware, 'anonymous');
}
function describe$1(object, id) {
    if (hasState(object)) {
        const state = stateOf(object);
        return { id, kind: 'node', label: state.label, middleware: describeSteps(state) };
    }
    if (typeof object === 'function')
        return { id, kind: 'function', label: nameOf(object, 'anonymous'), middleware: [] };
    return {
        id,
        kind: 'object',
        label: nameOf(peek(() => Object.getPrototypeOf(object)?.constructor), 'Object'),
        middleware: [],
    };
}
function describeSteps({ steps }) {
    if (steps === undefined)
        return [];
    const { general, byEvent } = steps;
    return [
        ...general.map((step) => ({ event: null, name: stepName(step) })),
        ...[...byEvent].flatMap(([event, own]) => own
            .filter((step) => !general.includes(step))
            .map((step) => ({ event: text(event), name: stepName(step) }))),
    ];
}
function nameOf(named, fallback) {
    const name = typeof named === 'function' && peek(() => named.name);
    return (typeof name === 'string' && name) || fallback;
}
function text(key) {
    return key === undefined ? null : String(key);
}

/**
 * Describes these nodes and all that their edges lead to, as plain JSON.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
function graph(...nodes) {
    return walk(nodes.map((node) => checkNode('graph', node, 'each argument').node)).graph;
}

/**
 * Writes a graph as a Mermaid flowchart. A `forward` is a thick arrow.
 *
 * @example
 * console.log(toMermaid(graph(sensor)));
 */
function toMermaid(graph) {
    const { boxes, arrows } = toPicture('toMermaid', graph);
    return [
        'flowchart LR',
        ...boxes.map(({ id, kind, text }) => {
            if (kind === 'function')
                return `  ${id}([${quote(text)}])`;
            return kind === 'object' ? `  ${id}[${quote(text)}]` : `  ${id}(${quote(text)})`;
        }),
        ...arrows.map(({ source, target, kind, text }) => `  ${source} ${kind === 'forward' ? '==>' : '-->'}|${quote(text)}| ${target}`),
        '',
    ].join('\n');
}
// Mermaid reads Markdown, HTML, icons, maths and some of its own keywords even inside quotes. So all is
// written as entity codes but words, single spaces between them, and marks where they can mean nothing.
const PLAIN = /[\p{L}\p{N}→(,]|(?<=[\p{L}\p{N}])(?<!www)[._-](?=[\p{L}\p{N}])|(?<=\S)(?<!direction) (?=\S)|(?<!^\d+)\)/iuy;
// In a label of several lines Mermaid undoes the codes, and then looks for maths, icons, `\n` and its own
// stand-ins for entities. An element that shows nothing splits each of those at these places.
const INSIDE_MARK = /(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=\\)(?=n)|(?<=\ufb02)(?=°)|(?<=¶)(?=ß)/;
function quote(text) {
    const lines = toLines(text).map((line) => line.split(INSIDE_MARK).map(encode).join('<wbr>'));
    return `"${lines.join('<br>') || '#32;'}"`;
}
function encode(text) {
    return text.replace(/./gsu, (character, position) => {
        PLAIN.lastIndex = position;
        return PLAIN.test(text) ? character : `#${character.codePointAt(0)};`;
    });
}

/**
 * Reports what becomes of each event that any node emits from now on, and returns the function that stops
 * this. Events that the listener itself emits are not reported.
 *
 * @example
 * const stop = trace((record) => {
 *   if (record.type === 'drop') console.log(record.event, 'stopped by', record.middleware);
 * });
 */
function trace(listener) {
    checkFunction('trace', 'the listener', listener);
    realm.tracer ??= createTracer();
    const tracer = realm.tracer;
    const subscriber = { listener, hasThrown: false };
    tracer.subscribers = [...tracer.subscribers, subscriber];
    return stopper(tracer, subscriber);
}
function stopper(tracer, subscriber) {
    return () => {
        if (subscriber.listener === undefined)
            return;
        subscriber.listener = undefined;
        tracer.subscribers = tracer.subscribers.filter((each) => each !== subscriber);
        if (tracer.subscribers.length === 0)
            realm.tracer = undefined;
    };
}
function createTracer() {
    const follow = (dispatch) => {
        if (!tracer.isPublishing)
            dispatch.watch(new EventTrace(tracer, dispatch));
    };
    const tracer = Object.assign(follow, { subscribers: [], isPublishing: false });
    return tracer;
}
/** Turns the course of one event into records. */
class EventTrace {
    constructor(tracer, dispatch) {
        this.tracer = tracer;
        this.dispatch = dispatch;
        this.hasOutcome = false;
        this.edgeFailures = undefined;
        this.subscribers = tracer.subscribers;
        this.args = dispatch.args.slice();
        this.publish({ type: 'emit' }, undefined, 0);
    }
    started(chain) {
        chain.startedAt = now();
    }
    settled(chain) {
        const { root, edge, lastStep } = chain;
        let detail;
        if (root.hasFailed) {
            if (edge === undefined && this.isFromEdges(root.error))
                return;
            this.edgeFailures ??= new Set();
            this.edgeFailures.add(root.error);
            detail = { type: 'error', error: root.error };
        }
        else if (chain.hasReachedHandler) {
            if (edge === undefined)
                return;
            detail = { type: 'deliver' };
        }
        else {
            const reason = edge === undefined || edge.connected ? 'middleware' : 'disconnected';
            detail = { type: 'drop', reason, middleware: lastStep && stepName(lastStep) };
        }
        this.hasOutcome = true;
        this.publish(detail, edge, now() - chain.startedAt);
    }
    strayed(error, edge) {
        this.publish({ type: 'error', error }, edge, 0);
    }
    finished() {
        if (this.hasOutcome)
            return;
        this.hasOutcome = true;
        this.publish({ type: 'drop', reason: 'no-edge', middleware: undefined }, undefined, 0);
    }
    /** In `series` and its kin an edge's failure goes on through the node's middleware. It has its record. */
    isFromEdges(error) {
        const { edgeFailures } = this;
        if (edgeFailures === undefined || !this.dispatch.isAwaited)
            return false;
        if (edgeFailures.has(error))
            return true;
        return error instanceof AggregateError && error.errors.every((each) => edgeFailures.has(each));
    }
    publish(detail, edge, duration) {
        const { tracer, dispatch, args } = this;
        const { state, event } = dispatch;
        const record = { type: detail.type, node: state.node, event, args, edge, duration };
        // Most records have no more than that, and copying costs as much as the rest of a traced delivery.
        if (detail.type === 'drop' || detail.type === 'error')
            Object.assign(record, detail);
        const wasPublishing = tracer.isPublishing;
        tracer.isPublishing = true;
        for (const subscriber of this.subscribers)
            tell(subscriber, record);
        tracer.isPublishing = wasPublishing;
    }
}
function tell(subscriber, record) {
    const { listener } = subscriber;
    try {
        const result = listener?.(record);
        if (isThenable(result))
            result.then(undefined, (error) => logOnce(subscriber, error));
    }
    catch (error) {
        logOnce(subscriber, error);
    }
}
/** To throw a listener's error on would end the program that is being watched. */
function logOnce(subscriber, error) {
    if (subscriber.hasThrown)
        return;
    subscriber.hasThrown = true;
    console.error('A trace listener threw. Its later errors are not shown.', error);
}

/** `intercept`, under the name that traces and pictures show. */
function operator(name, interceptor) {
    return intercept(named(name, interceptor));
}
/**
 * Keeps an event unfinished until it is released, or its edge is disconnected, which drops it. `start`
 * must not release it at once, and returns what to undo when the hold ends either way.
 */
function hold(event, start) {
    return new Promise((resolve, reject) => {
        const { signal } = event;
        if (signal.aborted) {
            resolve(undefined);
            return;
        }
        // Another event may be the one that releases it.
        const resume = inThisContext();
        const release = (proceed) => {
            unwatch();
            undo();
            try {
                resolve(proceed && resume(proceed));
            }
            catch (error) {
                reject(error);
            }
        };
        const unwatch = onAbort(signal, () => release());
        const undo = start(release);
    });
}
/** Holds an event for a time. */
function holdFor(event, ms, proceed) {
    return hold(event, (release) => {
        const timer = setTimeout(() => release(proceed), ms);
        return () => clearTimeout(timer);
    });
}
// The three things that operators know and `intercept` does not make public.
/** The node and the event, for an error message. */
function placeOf(event) {
    return place(event.dispatch.state, event.name);
}
/** For events that share one outcome: `'error'` hears of their failure once. Whoever awaits one still gets it. */
function reportOnce(events) {
    const reported = new Set();
    for (const { dispatch, edge } of events) {
        if (dispatch.isAwaited)
            continue;
        const { onFailure = dispatch.report } = dispatch;
        dispatch.onFailure = (error, failedEdge) => {
            if (failedEdge === edge) {
                if (reported.has(error))
                    return;
                reported.add(error);
            }
            onFailure.call(dispatch, error, failedEdge);
        };
    }
}
/** Whether the promise from `next` says that the rest of the chain has finished already. */
function hasFinished(rest) {
    return isSettled(rest);
}

/**
 * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
 * `ms` milliseconds. Each event is unfinished until its batch has been handled.
 *
 * @example
 * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
 */
function batch(options) {
    checkOptions('batch', options, ['size', 'ms']);
    const { size = Infinity, ms } = options;
    checkCount('batch', 'size', size, 1);
    checkDuration('batch', 'ms', ms);
    const waiting = new Set();
    let timer;
    /** The newest event carries the batch down its own chain, and the others end as that does. */
    function deliver(last) {
        const others = [...waiting];
        const items = [...others, last].map(({ event }) => event.args[0]);
        let follow;
        const outcome = new Promise((resolve) => {
            follow = resolve;
        });
        // Each member fails, so that a `retry` or a caller sees its own item fail.
        reportOnce([...others, last].map(({ event }) => event));
        outcome.catch(() => { });
        for (const { release } of others)
            release(() => outcome);
        const rest = last.next(null, items);
        follow(rest);
        return rest;
    }
    function deliverPartial() {
        const last = [...waiting].at(-1);
        last?.release(() => deliver(last));
    }
    return operator('batch', (event, next) => {
        if (waiting.size + 1 >= size)
            return deliver({ event, next });
        return hold(event, (release) => {
            const member = { event, next, release };
            if (waiting.size === 0)
                timer = setTimeout(deliverPartial, ms);
            waiting.add(member);
            return () => {
                waiting.delete(member);
                if (waiting.size === 0)
                    clearTimeout(timer);
            };
        });
    });
}

/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200), search);
 */
function debounce(ms) {
    checkDuration('debounce', 'the time', ms);
    let releaseHeld;
    return operator('debounce', (event, next) => {
        releaseHeld?.();
        return hold(event, (release) => {
            const timer = setTimeout(() => release(next), ms);
            releaseHeld = release;
            return () => {
                clearTimeout(timer);
                releaseHeld = undefined;
            };
        });
    });
}

/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
function delay(ms) {
    checkDuration('delay', 'the time', ms);
    return operator('delay', (event, next) => holdFor(event, ms, next));
}

/**
 * Drops an event whose key is the same as that of the one before. The key is the first argument unless
 * `key` gives another.
 *
 * @example
 * door.on('state', distinct(), log);
 */
function distinct(key) {
    if (key !== undefined)
        checkFunction('distinct', 'the key', key);
    // `includes` takes NaN for NaN and 0 for -0, and an empty list for no event yet.
    const previous = [];
    return operator('distinct', ({ args }, next) => {
        const current = key === undefined ? args[0] : key(...args);
        if (previous.includes(current))
            return undefined;
        previous[0] = current;
        return next();
    });
}

function filter(test) {
    checkFunction('filter', 'the test', test);
    return operator('filter', (event, next) => after(test(...event.args), (isKept) => (isKept ? next() : undefined)));
}

/**
 * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
 * same `limit` share it.
 *
 * @example
 * crawler.on('url', limit({ concurrency: 8 }), download);
 */
function limit(options = {}) {
    checkOptions('limit', options, ['concurrency', 'capacity', 'overflow', 'onDrop']);
    const { concurrency = 1, capacity = Infinity, overflow = 'error', onDrop } = options;
    checkCount('limit', 'concurrency', concurrency, 1);
    checkCount('limit', 'capacity', capacity, 0);
    if (!['error', 'drop-oldest', 'drop-newest'].includes(overflow)) {
        refuse('limit', 'overflow', '"error", "drop-oldest" or "drop-newest"', overflow);
    }
    if (onDrop !== undefined)
        checkFunction('limit', 'onDrop', onDrop);
    const waiting = new Fifo();
    let running = 0;
    function run(next) {
        running++;
        const rest = next();
        if (hasFinished(rest))
            running--;
        else
            rest.then(onFinished, onFinished);
        return rest;
    }
    function onFinished() {
        running--;
        runWaiting();
    }
    function runWaiting() {
        while (running < concurrency) {
            const oldest = waiting.shift();
            if (oldest === undefined)
                return;
            oldest.release(() => run(oldest.next));
        }
    }
    function drop(event) {
        return onDrop?.(...event.args);
    }
    return operator('limit', (event, next) => {
        if (running < concurrency && waiting.size === 0) {
            const rest = run(next);
            // A handler that emits synchronously may have put events in line behind its own.
            runWaiting();
            return rest;
        }
        if (waiting.size >= capacity) {
            if (overflow === 'error') {
                throw new TickwireError('ERR_QUEUE_FULL', `${placeOf(event)}: ${capacity} events wait at this limit already. Raise its capacity, or choose an overflow that drops.`);
            }
            const oldest = overflow === 'drop-oldest' ? waiting.shift() : undefined;
            if (oldest === undefined)
                return drop(event);
            oldest.release(() => drop(oldest.event));
        }
        return hold(event, (release) => {
            const place = waiting.push({ event, next, release });
            return () => waiting.remove(place);
        });
    });
}

/**
 * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
 *
 * @example
 * socket.on('message', map((text) => JSON.parse(text)), handle);
 */
function map(change) {
    checkFunction('map', 'its argument', change);
    return operator('map', ({ args }, next) => after(change(...args), (value) => next(null, value, ...args.slice(1))));
}

/**
 * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
 * for any number of parts. A symbol never fits.
 *
 * @example
 * node.onAny(match('user.*'), (event, user) => console.log(event, user));
 */
function match(glob) {
    if (typeof glob !== 'string' || glob === '')
        refuse('match', 'the glob', 'a string such as "user.*"', glob);
    const source = glob.replace(/(^|\.)(?:\*\*\.)+|\*\*+|[^\w\s]/gu, (token, start) => {
        if (start !== undefined)
            return `${start && '\\.'}(?:.*\\.)?`;
        if (token === '*')
            return '[^.]*';
        return token.startsWith('**') ? '.*' : `\\u{${token.codePointAt(0)?.toString(16)}}`;
    });
    const pattern = new RegExp(`^${source}$`, 'su');
    return operator('match', ({ name }, next) => typeof name === 'string' && pattern.test(name) ? next() : undefined);
}

/** Tries without a delay follow each other on microtasks. After this many, one waits for a timer. */
const TRIES_IN_A_ROW = 64;
/**
 * Runs the rest of the chain again when it fails, up to `times` more times (3 by default), after `delay`
 * milliseconds (none by default). Only the last failure is reported.
 *
 * @example
 * node.on('upload', retry({ times: 3, delay: 500 }), timeout(5000), upload);
 */
function retry(options = {}) {
    checkOptions('retry', options, ['times', 'delay']);
    const { times = 3, delay = 0 } = options;
    checkCount('retry', 'times', times, 0);
    checkDuration('retry', 'delay', delay);
    return operator('retry', async (event, next) => {
        for (let tries = 1;; tries++) {
            try {
                return await next();
            }
            catch (error) {
                if (tries > times || event.signal.aborted)
                    throw error;
            }
            if (delay > 0 || tries % TRIES_IN_A_ROW === 0)
                await holdFor(event, delay);
            if (event.signal.aborted)
                return LOST;
        }
    });
}

/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
function take(count) {
    checkCount('take', 'the count', count, 0);
    let taken = 0;
    return operator('take', (_event, next) => (taken++ < count ? next() : undefined));
}

/**
 * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
 *
 * @example
 * node.on('order', tap((order) => audit.write(order)), ship);
 */
function tap(look) {
    checkFunction('tap', 'its argument', look);
    return operator('tap', (event, next) => after(look(...event.args), () => next()));
}

/**
 * Passes an event on at once, and drops those that come in the next `ms` milliseconds.
 *
 * @example
 * download.on('progress', throttle(100), drawBar);
 */
function throttle(ms) {
    checkDuration('throttle', 'the time', ms);
    let passedAt = -Infinity;
    return operator('throttle', (_event, next) => {
        const time = now();
        // A clock that went back, as when fake timers are installed, must not shut the edge.
        if (time >= passedAt && time < passedAt + ms)
            return undefined;
        passedAt = time;
        return next();
    });
}

/**
 * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. It cannot stop the
 * handler, so the event stays unfinished until that returns.
 *
 * @example
 * node.on('request', timeout(2000), respond);
 */
function timeout(ms) {
    checkDuration('timeout', 'the time', ms);
    return operator('timeout', (event, next) => {
        const rest = next();
        if (hasFinished(rest) || event.signal.aborted)
            return rest;
        return new Promise((resolve, reject) => {
            const timer = setTimeout(() => {
                stop();
                reject(new TickwireError('ERR_TIMEOUT', `${placeOf(event)}: not finished after ${ms} ms. Allow a longer timeout.`));
            }, ms);
            const stop = () => {
                clearTimeout(timer);
                unwatch();
            };
            const unwatch = onAbort(event.signal, stop);
            rest.then(resolve, reject);
            rest.then(stop, stop);
        });
    });
}

/**
 * Checks the first argument against any Standard Schema, and passes on the schema's output in its place.
 * Bad input fails with `ERR_VALIDATION`, whose `cause` is the list of issues.
 *
 * @example
 * socket.on('signup', validate(z.object({ email: z.email() })), createUser);
 */
function validate(schema) {
    if (typeof schema?.['~standard']?.validate !== 'function') {
        refuse('validate', 'the schema', 'a Standard Schema, such as one from zod or valibot', schema);
    }
    return operator('validate', (event, next) => after(schema['~standard'].validate(event.args[0]), (verdict) => {
        if (!verdict.issues)
            return next(null, verdict.value, ...event.args.slice(1));
        const message = `${placeOf(event)}: the payload does not fit its schema. ${describe(verdict.issues)}`;
        throw new TickwireError('ERR_VALIDATION', message, { cause: verdict.issues });
    }));
}
const ISSUES_IN_MESSAGE = 3;
function describe(issues) {
    const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(({ message, path = [] }) => {
        const keys = path.map((part) => String(isObject(part) ? part.key : part));
        return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
    });
    if (issues.length > lines.length)
        lines.push(`and ${issues.length - lines.length} more`);
    return lines.join('; ');
}

exports.EventNode = Node;
exports.Node = Node;
exports.TickwireError = TickwireError;
exports.bail = bail;
exports.batch = batch;
exports.bridge = bridge;
exports.callback = callback;
exports.createScheduler = createScheduler;
exports.debounce = debounce;
exports.delay = delay;
exports.distinct = distinct;
exports.feed = feed;
exports.filter = filter;
exports.forward = forward;
exports.from = from;
exports.graph = graph;
exports.idle = idle;
exports.intercept = intercept;
exports.invoke = invoke;
exports.iterate = iterate;
exports.limit = limit;
exports.map = map;
exports.match = match;
exports.mixin = mixin;
exports.parallel = parallel;
exports.pipe = pipe;
exports.retry = retry;
exports.send = send;
exports.series = series;
exports.take = take;
exports.tap = tap;
exports.throttle = throttle;
exports.timeout = timeout;
exports.toDot = toDot;
exports.toMermaid = toMermaid;
exports.trace = trace;
exports.unpipe = unpipe;
exports.validate = validate;
exports.waitFor = waitFor;
exports.waterfall = waterfall;
