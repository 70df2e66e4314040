/*! Tickwire 1.1.0 | MIT License */
'use strict';

const stateOf = require('./state-of.cjs');
const tickwireMain = require('../tickwire.cjs');
const lend = require('./lend.cjs');

var commonjsGlobal = typeof globalThis !== 'undefined' ? globalThis : typeof window !== 'undefined' ? window : typeof global !== 'undefined' ? global : typeof self !== 'undefined' ? self : {};

/*! queue-microtask. MIT License. Feross Aboukhadijeh <https://feross.org/opensource> */

let promise;

var queueMicrotask_1 = typeof queueMicrotask === 'function'
  ? queueMicrotask.bind(typeof window !== 'undefined' ? window : commonjsGlobal)
  // reuse resolved promise, and allocate it lazily
  : cb => (promise || (promise = Promise.resolve()))
    .then(cb)
    .catch(err => setTimeout(() => { throw err }, 0));

// The host's timers as they are now, and as they really are. Test runners replace them, and some hosts drop them.
const host = globalThis;
/** The mocks of node:test keep nothing that could be found. They are its private methods, bound. */
function isNodeMock(timer) {
    return timer?.name?.startsWith('bound #') === true;
}
function findReal() {
    const clock = host.setTimeout?.clock ?? host.setImmediate?.clock ?? host.queueMicrotask?.clock;
    const names = [
        'setTimeout',
        'clearTimeout',
        'setImmediate',
        'queueMicrotask',
        'performance',
        'Date',
    ];
    const found = Object.fromEntries(names.map((name) => [name, clock?.[`_${name}`] ?? host[name]]));
    return { ...found, isMock: isNodeMock(host.setTimeout) };
}
let real = /* @__PURE__ */ findReal();
/** Those that were there at loading, or beneath the fakes that were. Call each apart from this object. */
function realGlobals() {
    if (real.isMock && !isNodeMock(host.setTimeout))
        real = findReal();
    return real;
}

function findMicrotask() {
    // The package keeps whatever was there at loading, even a fake.
    const real = host.queueMicrotask?.clock && realGlobals().queueMicrotask;
    return real ? (callback) => real(callback) : queueMicrotask_1;
}
/** Runs a callback on a real microtask. What it throws is uncaught, and no rejection. */
const microtask = /* @__PURE__ */ findMicrotask();

/** Makes `error` the host's uncaught error without unwinding the caller. */
function throwUncaught(error) {
    microtask(() => {
        throw error;
    });
}

const CORE = /* @__PURE__ */ Symbol.for('tickwire.2.edge');
/** The edge behind what `pipe` has returned. */
function coreOf(face) {
    if (face?.[CORE] === undefined)
        stateOf.refuse('An edge method', 'this', 'an edge (call it on the edge)', face);
    return stateOf.unseal(face, CORE);
}

// Registered symbols, so that the ESM and CJS builds of an adapter know each other's objects.
const NODE = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.node');
const ENTRY = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.entry');
/** Adds members that `Object.keys` and deep comparisons do not see, and that a program may still replace. */
function addHidden(target, members) {
    for (const key of Reflect.ownKeys(members)) {
        const value = Reflect.get(members, key);
        Object.defineProperty(target, key, { value, writable: true, configurable: true, enumerable: false });
    }
    return target;
}
/** Gives `owner` its node. An old program may have its own use for `.node`, so adapters never read that. */
function attachNode(owner, label) {
    if (!stateOf.isObject(owner) || owner === globalThis)
        stateOf.refuse(label, 'this', 'made with new', owner);
    const node = new tickwireMain.Node({ label });
    const isNameFree = owner.node === undefined || owner.node === owner[NODE];
    addHidden(owner, isNameFree ? { [NODE]: node, node } : { [NODE]: node });
    return node;
}
/** The node that `attachNode` gave. */
function nodeOf(owner) {
    return (owner?.[NODE] ??
        stateOf.refuse('An adapter method', 'this', 'an instance whose constructor has run', owner));
}
/** The libraries keep listeners in plain objects, where `1` and `'1'` are one name. */
function toName(name) {
    return typeof name === 'symbol' ? name : String(name);
}
/**
 * Makes the edge for a listener. `handler` is how the native API calls it. The adapter's own dispatch
 * finds `entry` instead, and calls the listener in the manner of its library.
 */
function addEdge(node, name, entry, handler, options = {}) {
    addHidden(handler, { name: entry.listener.name, [ENTRY]: entry });
    return coreOf(tickwireMain.pipe(node, name, handler, options));
}
/** `undefined` for an edge that was made with the native API. */
function entryOf(edge) {
    return edge.handler[ENTRY];
}
/** The function that a program would name to remove this edge. */
function listenerOf(edge) {
    return entryOf(edge)?.listener ?? edge.handler;
}
/** Starts the record of an event that an adapter emits. */
function begin(node, name, args) {
    const delivery = stateOf.stateOf(node).begin(name, args);
    delivery.extras.revives = outlivesRemoval;
    return delivery;
}
/** An adapter promises nothing of native middleware, so a removed listener that had any stays out. */
function outlivesRemoval(edge) {
    return edge.slots.length === 0 && entryOf(edge)?.outlivesRemoval === true;
}

// The core tells a caller of an outcome by a method. The adapters want a result, a throw or a promise.
const { callEdge, callNode, conclude, deliver, deliverSync, keepOpen, report } = lend.borrow(tickwireMain.callback);
/** Runs the node's middleware around `visitEdges`, which uses `call` on the edges in any order it likes. */
function perform(delivery, visitEdges) {
    function visit(above, args) {
        const end = (hasFailed, value) => conclude(above, hasFailed, value);
        let value;
        try {
            value = visitEdges(args);
            if (stateOf.isThenable(value))
                return keepOpen(delivery, value, end);
        }
        catch (error) {
            return end(true, error);
        }
        end(false, value);
    }
    return outcomeOf((settled) => callNode(delivery, { settled, visit }));
}
/** Runs one edge. `handler` may stand in for the edge's own. */
function call(delivery, edge, args, handler) {
    const mark = delivery.enter();
    try {
        return outcomeOf((settled) => callEdge(delivery, edge, args, { settled }, handler));
    }
    finally {
        delivery.leave(mark);
    }
}
function outcomeOf(start) {
    let onSettled;
    const chain = start(() => onSettled?.());
    const outcome = () => {
        if (chain.failure !== undefined)
            throw chain.failure.error;
        return chain.result;
    };
    if (chain.isSettled)
        return outcome();
    return new Promise((resolve) => {
        onSettled = resolve;
    }).then(outcome);
}

/** How many listeners may be on the stack at once, each inside the `next` of the one before. */
const DEEPEST = 100;
/**
 * Makes the function through which one run takes each of its steps. Programs rely on `next()` running the
 * rest before it returns, so steps nest as far as is safe. Past that a step waits until the one that asked
 * for it has returned, and the call gives `undefined`. Either way all is done before the stack unwinds.
 *
 * @example
 * const loop = createLoop();
 * const from = (position) => loop(() => listeners[position]?.(() => from(position + 1)));
 */
function createLoop() {
    const waiting = [];
    let depth = 0;
    function drain() {
        // A listener may throw after it has called `next`, and the step that it asked for is still due.
        const thrown = [];
        for (let step = waiting.shift(); step !== undefined; step = waiting.shift()) {
            try {
                step();
            }
            catch (error) {
                thrown.push(error);
            }
        }
        if (thrown.length > 1)
            throw new AggregateError(thrown, `${thrown.length} listeners threw.`);
        if (thrown.length === 1)
            throw thrown[0];
    }
    return (step) => {
        depth++;
        try {
            if (depth <= DEEPEST)
                return step();
            waiting.push(step);
            if (depth === DEEPEST + 1)
                drain();
            return undefined;
        }
        finally {
            depth--;
        }
    };
}

// `calls.ts` takes a result, a throw or a promise. The libraries go on inside a callback, with no wait for a
// microtask. This file joins the two, for one edge and for a whole event alike.
/** The outcome of what middleware dropped or rescued, and of a native handler that gave `undefined`. */
const NOTHING = { hasFailed: false, value: undefined };
const success = (value) => ({ hasFailed: false, value });
const failure = (value) => ({ hasFailed: true, value });
/** The `next` of a listener that gives no result. */
function errorFirst(done) {
    return (error) => done(error ? failure(error) : NOTHING);
}
/** The error for an error-first callback, which would take a falsy one for success. */
function errorOf({ state, event }, { value }) {
    return (value || new Error(`${stateOf.place(state, event)}: a listener failed with ${stateOf.show(value)}.`, { cause: value }));
}
/** Keeps the event unfinished until `promise` settles, and then goes on. */
function hold(delivery, promise, then) {
    keepOpen(delivery, promise, (hasFailed, value) => {
        try {
            then?.({ hasFailed, value });
        }
        catch (error) {
            throwUncaught(error);
        }
    });
}
/** Runs `work` inside the node's middleware, and gives its outcome to `then`, once. */
function run(delivery, work, then) {
    const hasMiddleware = Boolean(delivery.state.slots?.for(delivery.event).slots.length);
    let hasReturned = false;
    try {
        return through(delivery, (handler) => perform(delivery, handler), hasMiddleware, work, 
        // Once the call has returned there is no caller to throw to.
        (outcome) => then(hasReturned && outcome.wasThrown ? failure(outcome.value) : outcome));
    }
    finally {
        hasReturned = true;
    }
}
/** Runs one edge, with `work` in place of its handler unless it is a native one, and goes on with `then`. */
function runEdge(delivery, edge, args, work, then) {
    return through(delivery, (handler) => call(delivery, edge, args, work && ((...passed) => handler(passed))), edge.slots.length > 0, work, then);
}
/** Takes the edges one at a time until one fails, and returns what the first returns. */
function inTurn(delivery, args, turns, done) {
    const loop = createLoop();
    const from = (position, current) => {
        const edge = delivery.edges[position];
        if (edge === undefined)
            return done(NOTHING);
        const isOwn = edge.event !== undefined;
        return loop(() => runEdge(delivery, edge, isOwn ? current : args, isOwn ? turns.workFor(edge) : undefined, (outcome) => {
            const following = (isOwn && turns.take?.(outcome)) || current;
            return outcome.hasFailed ? done(outcome) : from(position + 1, following);
        }));
    };
    return from(0, args);
}
/**
 * Has the core call `work` by way of `around`. Middleware may yet catch, retry or time out what it wraps,
 * so with any, `then` waits for the core's outcome. With none, `done` calls it directly.
 */
function through(delivery, around, hasMiddleware, work, then) {
    let latest;
    let returned;
    let hasGoneOn = false;
    // Thrown once `done` had gone on, perhaps by the final callback. It is the caller's, and not a failure.
    const escaped = [];
    function goOn(outcome) {
        if (hasGoneOn)
            return undefined;
        hasGoneOn = true;
        return then(outcome);
    }
    function handler(args) {
        let own;
        let wake;
        const end = (outcome) => {
            if (own !== undefined)
                return false;
            latest = own = outcome;
            wake?.();
            return true;
        };
        // The core gets the outcome whole, so that it does not await a result that happens to be a promise.
        const pass = () => {
            if (own?.hasFailed)
                throw own.value;
            return own;
        };
        try {
            returned = work(args, (outcome) => (end(outcome) && !hasMiddleware ? goOn(outcome) : undefined), end);
        }
        catch (error) {
            if (hasGoneOn && !hasMiddleware)
                escaped.push(error);
            else
                latest = own = { hasFailed: true, value: error, wasThrown: true };
        }
        if (own !== undefined)
            return pass();
        return new Promise((resolve) => {
            wake = resolve;
        }).then(pass);
    }
    function finish(outcome) {
        const { hasFailed, value } = outcome;
        if (hasFailed)
            return goOn(latest?.hasFailed && latest.value === value ? latest : outcome);
        if (value === undefined)
            return goOn(NOTHING);
        return goOn(latest === undefined ? outcome : value);
    }
    let outcome;
    try {
        outcome = success(around(handler));
    }
    catch (error) {
        outcome = failure(error);
    }
    if (!outcome.hasFailed && stateOf.isThenable(outcome.value))
        hold(delivery, outcome.value, finish);
    else {
        const following = finish(outcome);
        if (returned === undefined)
            returned = following;
    }
    if (escaped.length > 0)
        throw escaped[0];
    return returned;
}

exports.NOTHING = NOTHING;
exports.addEdge = addEdge;
exports.addHidden = addHidden;
exports.attachNode = attachNode;
exports.begin = begin;
exports.call = call;
exports.createLoop = createLoop;
exports.deliver = deliver;
exports.deliverSync = deliverSync;
exports.entryOf = entryOf;
exports.errorFirst = errorFirst;
exports.errorOf = errorOf;
exports.failure = failure;
exports.hold = hold;
exports.inTurn = inTurn;
exports.listenerOf = listenerOf;
exports.nodeOf = nodeOf;
exports.perform = perform;
exports.report = report;
exports.run = run;
exports.runEdge = runEdge;
exports.success = success;
exports.throwUncaught = throwUncaught;
exports.toName = toName;
