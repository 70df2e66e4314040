/*! Tickwire 1.1.0 | MIT License */
/*! Includes @dagrejs/dagre and @dagrejs/graphlib:

Copyright (c) 2012-2014 Chris Pettitt

Permission is hereby granted, free of charge, to any person obtaining a copy
of this software and associated documentation files (the "Software"), to deal
in the Software without restriction, including without limitation the rights
to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
copies of the Software, and to permit persons to whom the Software is
furnished to do so, subject to the following conditions:

The above copyright notice and this permission notice shall be included in
all copies or substantial portions of the Software.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN
THE SOFTWARE.
*/
'use strict';

Object.defineProperty(exports, Symbol.toStringTag, { value: 'Module' });

const tickwireMain = require('./tickwire.cjs');
const node_http = require('node:http');
const node_net = require('node:net');
const node_crypto = require('node:crypto');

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
/** Throws `ERR_INVALID_ARGUMENT`. Callers test first, so that a good call builds no message. */
function refuse(where, what, expected, value) {
    throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${where}: ${what} must be ${expected}, not ${show(value)}.`);
}
/** Whether Tickwire 1.0 made `value`, and marked it with `key`. The two engines share no internals. */
function isFromOldRelease(key, value) {
    return isObject(value) && Symbol.for(`tickwire.1.${key}`) in value;
}
function refuseOldRelease(where, what) {
    throw new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `${where}: ${what} comes from Tickwire 1.0, and this is 1.1. Import both from one copy.`);
}
function isObject(value) {
    return typeof value === 'function' || (typeof value === 'object' && value !== null);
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
/** Reads from a user's object. A window of another origin throws at that, and so may a proxy. */
function peek(read) {
    try {
        return read();
    }
    catch {
        return undefined;
    }
}

/**
 * Keeps internals on an object that users hold. Reflection finds nothing in it, so a deep freeze, a reactive
 * store or a logger stops here, and never reaches what all nodes share.
 */
class Seal {
    #value;
    constructor(value) {
        this.#value = value;
        // Stores leave a frozen object unwrapped.
        Object.freeze(this);
    }
    /** The fast way in. It fails for a proxy of a seal, and for one that another build made. */
    static peek(seal) {
        return seal !== undefined && #value in seal ? seal.#value : undefined;
    }
    open() {
        return this.#value;
    }
}
/** What is sealed under `key`. A proxy may wrap all that is read from it, but it passes descriptors on as they are. */
function unseal(holder, key) {
    let seal;
    for (let at = holder; at !== null && seal === undefined; at = Object.getPrototypeOf(at)) {
        if (Object.hasOwn(at, key))
            seal = Object.getOwnPropertyDescriptor(at, key)?.value ?? Reflect.get(holder, key);
    }
    return (seal ?? Reflect.get(holder, key)).open();
}

/**
 * Where a node keeps its state, out of the way of the user's own fields. A prototype holds a blank there,
 * which has no `node`, and whose `createFor` gives each instance its own state on first use.
 */
const STATE = /* @__PURE__ */ Symbol.for('tickwire.2.state');
/** The state of a node. */
function stateOf(node) {
    const state = Seal.peek(node?.[STATE]);
    return state !== undefined && state.node === node ? state : findOwnState(node);
}
function findOwnState(node) {
    if (!isNode(node)) {
        refuse('A node method', 'this', 'a node (call it on the node, or pass node.emit.bind(node))', node);
    }
    const found = unseal(node, STATE);
    // A proxy of a node is not `state.node`, and yet the state is its own.
    return found.node !== undefined && Object.hasOwn(node, STATE) ? found : found.createFor(node);
}
function isNode(value) {
    return value?.[STATE] !== undefined;
}
/** The state of an argument that should be a node. */
function checkNode(where, value, what = 'the first argument') {
    if (isNode(value))
        return stateOf(value);
    if (isFromOldRelease('state', value))
        refuseOldRelease(where, what);
    return refuse(where, what, 'a node (see from and mixin)', value);
}
/** Stricter than `isNode`, because a target may be a proxy that has something under every key. */
function hasState(object) {
    const seal = peek(() => object[STATE]);
    return typeof seal === 'object' && typeof seal?.open === 'function';
}

// Who may read the dashboard.
function createToken() {
    return node_crypto.randomBytes(16).toString('hex');
}
/** In constant time. Only the length can be learnt, and that is no secret. */
function isToken(given, token) {
    const [a, b] = [Buffer.from(given), Buffer.from(token)];
    return a.length === b.length && node_crypto.timingSafeEqual(a, b);
}
function isLoopback(address) {
    return address === '::1' || /^(::ffff:)?127\./.test(address);
}
/**
 * A site can point its own name at loopback, and so make a browser take the dashboard for a part of that site.
 * It cannot do that with an address or with `localhost`. Any port will do, since a tunnel changes it.
 */
function isOwnHost(header, host) {
    const name = header
        .toLowerCase()
        .replace(/:\d+$/, '')
        .replace(/^\[(.*)\]$/, '$1');
    return name === 'localhost' || name === host.toLowerCase() || node_net.isIP(name) !== 0;
}

/** How long a reader may take in nothing. A write that waits keeps the process alive, so this is short. */
const PATIENCE_MS = 5000;
function toMessage(event, json) {
    return Buffer.from(`event: ${event}\ndata: ${json}\n\n`);
}
/** One open page. It has at most one frame on its way, and misses those that are made meanwhile. */
class Reader {
    constructor(response) {
        this.response = response;
        this.isBusy = false;
        this.last = undefined;
        // A socket does not time out while a long write advances. One with nothing to write is not at fault.
        response.setTimeout(PATIENCE_MS, () => this.isBusy && response.destroy());
    }
    offer(frame) {
        if (this.isBusy)
            return;
        const { last, response } = this;
        const isNew = frame !== undefined && frame !== last;
        this.isBusy = true;
        this.last = frame;
        if (isNew && frame.wiring !== last?.wiring)
            response.write(frame.wiring);
        response.write(isNew ? frame.sample : toMessage('beat', 'null'), () => {
            this.isBusy = false;
        });
    }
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
            graph.nodes.push(describe(identity, id));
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
                kind: kindOf(edge),
                event: text(edge.event),
                method: text(edge.method),
                name: text(edge.name),
                middleware: edge.slots.map(slotName),
            });
        }
    }
    return end(hasAllRoots);
}
/** As `state.edges()`, but one at a time, so that a walk with limits never lists a million of them. */
function* edgesOf(state) {
    for (const channel of state.channelsOf()) {
        for (let edge = channel.first; edge !== undefined; edge = edge.next)
            yield edge;
    }
}
function slotName(slot) {
    return nameOf(slot.middleware, 'anonymous');
}
function describe(object, id) {
    if (hasState(object)) {
        const state = stateOf(object);
        return { id, kind: 'node', label: state.label, middleware: describeSlots(state) };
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
function describeSlots({ slots }) {
    if (slots === undefined)
        return [];
    return [undefined, ...slots.byEvent.keys()].flatMap((event) => slots.own(event).map((slot) => ({ event: text(event), name: slotName(slot) })));
}
function kindOf({ method, end }) {
    if (method === undefined)
        return 'listener';
    return end === undefined ? 'method' : 'forward';
}
function nameOf(named, fallback) {
    const name = typeof named === 'function' && peek(() => named.name);
    return (typeof name === 'string' && name) || fallback;
}
function text(key) {
    return key === undefined ? null : String(key);
}

function countsOf(state) {
    const capacity = state.capacity - state.admitted;
    return {
        label: state.label,
        capacity: capacity === Infinity ? null : capacity,
        paused: state.gate?.isPaused === true,
        queued: state.pending - state.unfinished,
        unfinished: state.unfinished,
        waiting: state.line?.size ?? 0,
    };
}
function edgeStats(edge) {
    let held = edge.end?.holds?.size ?? 0;
    for (const slot of edge.slots)
        held += slot.holds?.size ?? 0;
    return { event: text(edge.event), name: text(edge.name), running: edge.running, held };
}

/** A rate is taken over this long, or up to twice that, so that a slow trickle does not flicker. */
const WINDOW_MS = 1500;
/** Work that has not moved for this long is stuck. */
const STUCK_MS = 2000;
/** Follows one counter of ended events from sample to sample. */
class Meter {
    constructor(total, now) {
        this.total = total;
        /** Events a second. */
        this.rate = 0;
        this.isStuck = false;
        /** The first of the unbroken run of samples that found work and no progress. */
        this.stillSince = undefined;
        this.older = { total, at: now };
        this.newer = this.older;
    }
    /** `hasMoved` is for progress that the counter does not show. */
    read(total, now, hasWork, hasMoved = false) {
        if (!hasWork)
            this.stillSince = undefined;
        else if (hasMoved || total !== this.total || this.stillSince === undefined)
            this.stillSince = now;
        this.isStuck = now - (this.stillSince ?? now) >= STUCK_MS;
        this.total = total;
        if (now - this.newer.at >= WINDOW_MS) {
            this.older = this.newer;
            this.newer = { total, at: now };
        }
        this.rate = now > this.older.at ? ((total - this.older.total) * 1000) / (now - this.older.at) : 0;
    }
}

// Reads the counters that the engine keeps anyway. Nothing here runs while an event is delivered.
/** They are the arguments of one call, which must fit on the stack. `explain` goes on downstream by itself. */
const MOST_EXPLAINED = 10_000;
/** The operators that hold events for a time on purpose. */
const TIMED = /^(batch|debounce|delay|rate|throttle)$/;
/** Takes samples of one graph, and remembers enough of each to tell rates and what is stuck. */
class Sampler {
    constructor(roots) {
        this.roots = roots;
        this.pasts = new WeakMap();
        this.meters = new WeakMap();
        this.edges = [];
    }
    take(now) {
        const { graph, objects, edges } = walk(this.roots);
        // The edges of the last sample, since one that has gone, as a `once` does, may have made progress first.
        const moved = new Set();
        for (const edge of this.edges) {
            if (endedOn(edge) !== this.meters.get(edge)?.total)
                moved.add(edge.state);
        }
        this.edges = edges;
        const edgeRows = edges.map((edge) => this.edgeRow(edge, now));
        const stuck = [];
        let next = 0;
        const nodeRows = objects.map((object, position) => {
            if (graph.nodes[position].kind !== 'node')
                return null;
            const state = stateOf(object);
            // A walk lists the edges node by node.
            const first = next;
            while (edges[next]?.state === state)
                next++;
            const row = this.nodeRow(state, edges.slice(first, next), moved.has(state), now);
            if (row[0] && stuck.length < MOST_EXPLAINED)
                stuck.push(object);
            return row;
        });
        const explanation = stuck.length > 0 ? tickwireMain.explain(...stuck) : '';
        return { graph, sample: { nodes: nodeRows, edges: edgeRows, explanation } };
    }
    edgeRow(edge, now) {
        const { running, held } = edgeStats(edge);
        let meter = this.meters.get(edge);
        if (meter === undefined) {
            meter = new Meter(endedOn(edge), now);
            this.meters.set(edge, meter);
        }
        meter.read(endedOn(edge), now, running + held > 0 && !isOnTimer(edge));
        const { delivered, rare } = edge;
        return [
            bit(meter.isStuck),
            running,
            held,
            delivered,
            rare?.dropped ?? 0,
            rare?.failed ?? 0,
            round(meter.rate),
        ];
    }
    nodeRow(state, edges, hasDelivered, now) {
        const { pending, running, rare } = state;
        const { queued, unfinished, waiting, capacity, paused } = countsOf(state);
        const [dropped, failed, ranAt] = [rare?.dropped ?? 0, rare?.failed ?? 0, rare?.listing?.ranAt];
        let past = this.pasts.get(state);
        if (past === undefined) {
            past = { meter: new Meter(dropped + failed, now), pending, ranAt };
            this.pasts.set(state, past);
        }
        // An event that starts is no progress by itself, but it is if another has made way for it.
        const hasFinished = pending < past.pending || (pending === past.pending && ranAt !== past.ranAt);
        const isWaitingOut = queued + running === 0 && edges.some(isOnTimer);
        past.meter.read(dropped + failed, now, pending + waiting > 0 && !isWaitingOut, hasDelivered || hasFinished);
        past.pending = pending;
        past.ranAt = ranAt;
        let held = 0;
        for (const holds of rare?.holding ?? [])
            held += holds.size;
        // One edge that works must not hide another on which the node's events pile up.
        const isStuck = past.meter.isStuck || edges.some((edge) => this.meters.get(edge)?.isStuck);
        const rate = round(past.meter.rate + this.rateOf(edges));
        return [
            bit(isStuck),
            running,
            held,
            0,
            dropped,
            failed,
            rate,
            queued,
            unfinished,
            waiting,
            capacity,
            bit(paused),
        ];
    }
    /** An event passes every edge of its name and of `onAny`, and should count once. A failure's report is none. */
    rateOf(edges) {
        const fastest = new Map();
        for (const edge of edges) {
            fastest.set(edge.event, Math.max(fastest.get(edge.event) ?? 0, this.meters.get(edge).rate));
        }
        let named = 0;
        for (const [event, rate] of fastest)
            if (event !== undefined && event !== 'error')
                named += rate;
        return Math.max(named, fastest.get(undefined) ?? 0);
    }
}
/** Events that only wait out their time are not stuck, unless they fill the node. */
function isOnTimer(edge) {
    const { running, slots, end } = edge;
    const state = edge.state;
    if (running > 0 || end?.holds?.size || state.pending >= state.capacity || state.gate?.isPaused)
        return false;
    return slots.some((slot) => slot.holds?.size && TIMED.test(slotName(slot)));
}
function endedOn({ delivered, rare }) {
    return delivered + (rare?.dropped ?? 0) + (rare?.failed ?? 0);
}
function bit(isSet) {
    return isSet ? 1 : 0;
}
function round(rate) {
    return Math.round(rate * 10) / 10;
}

const TICK_MS = 500;
const MOST_READERS = 32;
/** A sample is followed by a rest this many times as long, so that a huge graph cannot fill the thread. */
const REST_FACTOR = 20;
/** Decides when to sample, and does it once for all readers. */
class Broadcast {
    constructor(roots) {
        this.roots = roots;
        this.readers = new Set();
        this.session = undefined;
        /** It outlasts a session, so that reloading the page buys no further samples. */
        this.restsUntil = 0;
    }
    get isFull() {
        return this.readers.size >= MOST_READERS;
    }
    /** Sends samples to `response` until its connection closes. */
    add(response) {
        const reader = new Reader(response);
        this.readers.add(reader);
        response.req.socket.once('close', () => this.remove(reader));
        if (this.session !== undefined)
            return reader.offer(this.session.frame);
        const session = {
            sampler: new Sampler(this.roots),
            timer: setInterval(() => this.tick(session), TICK_MS).unref(),
        };
        this.session = session;
        this.tick(session);
    }
    remove(reader) {
        this.readers.delete(reader);
        if (this.readers.size > 0)
            return;
        clearInterval(this.session?.timer);
        this.session = undefined;
    }
    tick(session) {
        const start = performance.now();
        if (start >= this.restsUntil && [...this.readers].some(({ isBusy }) => !isBusy)) {
            sample(session, start);
            const end = performance.now();
            this.restsUntil = end + (end - start) * REST_FACTOR;
        }
        for (const reader of this.readers)
            reader.offer(session.frame);
    }
}
function sample(session, now) {
    const { graph, sample } = session.sampler.take(now);
    const wiring = JSON.stringify(graph);
    const kept = wiring === session.wiring ? session.frame?.wiring : undefined;
    session.wiring = wiring;
    session.frame = {
        wiring: kept ?? toMessage('wiring', wiring),
        sample: toMessage('sample', JSON.stringify(sample)),
    };
}

const markup = "<!doctype html>\n<html lang=\"en\">\n  <head>\n    <meta charset=\"utf-8\">\n    <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n    <title>Tickwire</title>\n    <link rel=\"icon\" href=\"icon.svg?token=\">\n    <link rel=\"stylesheet\" href=\"page.css?token=\">\n    <script src=\"page.js?token=\" defer></script>\n  </head>\n  <body data-link=\"connecting\">\n    <header>\n      <img src=\"icon.svg?token=\" alt=\"\" width=\"26\" height=\"26\">\n      <h1>Tickwire</h1>\n      <span id=\"size\"></span>\n      <span id=\"link\" role=\"status\">Connecting…</span>\n    </header>\n    <main>\n      <dl id=\"totals\"></dl>\n      <section id=\"stuck\" aria-labelledby=\"stuck-title\" hidden>\n        <h2 id=\"stuck-title\">Something is stuck or slow</h2>\n        <pre id=\"explanation\"></pre>\n      </section>\n      <section aria-labelledby=\"graph-title\">\n        <div class=\"bar\">\n          <h2 id=\"graph-title\">Graph</h2>\n          <span id=\"start\"></span>\n          <button id=\"reset\" type=\"button\" hidden>Show from the start</button>\n        </div>\n        <div id=\"picture\"></div>\n      </section>\n      <section aria-labelledby=\"table-title\">\n        <div class=\"bar\">\n          <h2 id=\"table-title\">Nodes and edges</h2>\n          <span id=\"range\"></span>\n          <button id=\"previous\" type=\"button\" hidden>Previous</button>\n          <button id=\"next\" type=\"button\" hidden>Next</button>\n          <input id=\"search\" type=\"search\" placeholder=\"Search\" aria-label=\"Search nodes and edges\">\n        </div>\n        <div class=\"scroller\">\n          <table aria-labelledby=\"table-title\">\n            <thead><tr id=\"columns\"></tr></thead>\n            <tbody id=\"rows\"></tbody>\n          </table>\n        </div>\n      </section>\n    </main>\n  </body>\n</html>\n";
const style = ":root {\n  color-scheme: light dark;\n  --ink: light-dark(#1f2328, #f0f6fc);\n  --muted: light-dark(#59636e, #9198a1);\n  --faint: light-dark(#818b98, #6b7480);\n  --line: light-dark(#d8dee4, #30363d);\n  --card: light-dark(#fff, #11161d);\n  --shade: light-dark(#f6f8fa, #171d26);\n  --blue: light-dark(#0969da, #4493f8);\n  --green: light-dark(#1a7f37, #3fb950);\n  --amber: light-dark(#9a6700, #e3a84a);\n  --red: light-dark(#cf222e, #ff7b72);\n  color: var(--ink);\n  background: light-dark(#f3f5f8, #090c11);\n  font:\n    14px / 1.5 Inter,\n    system-ui,\n    sans-serif;\n}\n\nbody,\nh1,\nh2,\ndl,\ndd,\npre {\n  margin: 0;\n}\n\nheader {\n  position: sticky;\n  top: 0;\n  z-index: 1;\n  display: flex;\n  flex-wrap: wrap;\n  gap: 4px 10px;\n  align-items: center;\n  padding: 11px max(20px, 50% - 680px);\n  background: var(--card);\n  border-bottom: 1px solid var(--line);\n}\n\nh1 {\n  font-size: 17px;\n}\n\nh2 {\n  font-size: 14px;\n  font-weight: 600;\n}\n\n#size,\n.bar span {\n  flex: 1;\n  margin-left: 4px;\n  overflow: hidden;\n  color: var(--muted);\n  text-overflow: ellipsis;\n  white-space: nowrap;\n}\n\n#link,\n.badge {\n  padding: 3px 12px;\n  font-size: 13px;\n  font-weight: 600;\n  color: var(--muted);\n  background: color-mix(in srgb, currentColor 12%, transparent);\n  border-radius: 14px;\n}\n\n#link::before {\n  display: inline-block;\n  width: 8px;\n  height: 8px;\n  margin-right: 7px;\n  content: \"\";\n  background: currentColor;\n  border-radius: 50%;\n}\n\n[data-link=\"live\"] #link {\n  color: var(--green);\n}\n\nmain {\n  display: grid;\n  grid-template-columns: minmax(0, 1fr);\n  gap: 16px;\n  max-width: 1360px;\n  padding: 20px;\n  margin: auto;\n}\n\n:is([data-link=\"lost\"], [data-link=\"refused\"]) {\n  & #link {\n    color: var(--red);\n  }\n\n  & main {\n    opacity: 0.6;\n  }\n}\n\nsection,\n#totals > div {\n  overflow: hidden;\n  scroll-margin-top: 70px;\n  background: var(--card);\n  border: 1px solid var(--line);\n  border-radius: 10px;\n}\n\n#totals {\n  display: grid;\n  grid-template-columns: repeat(auto-fit, minmax(130px, 1fr));\n  gap: 12px;\n\n  & > div {\n    padding: 10px 16px;\n  }\n\n  & dt {\n    font-size: 13px;\n    color: var(--muted);\n  }\n\n  & dd {\n    font-size: 24px;\n    font-weight: 600;\n    font-variant-numeric: tabular-nums;\n    line-height: 1.3;\n  }\n}\n\n#stuck {\n  padding: 14px 16px;\n  background: color-mix(in srgb, #e99b17 9%, var(--card));\n  border-color: color-mix(in srgb, #e99b17 55%, var(--card));\n\n  & h2 {\n    margin-bottom: 6px;\n    color: var(--amber);\n  }\n\n  & pre {\n    font:\n      12.5px / 1.6 ui-monospace,\n      monospace;\n    overflow-wrap: anywhere;\n    white-space: pre-wrap;\n  }\n}\n\n.bar {\n  display: flex;\n  flex-wrap: wrap;\n  gap: 8px;\n  align-items: center;\n  min-height: 32px;\n  padding: 7px 16px;\n  border-bottom: 1px solid var(--line);\n}\n\nbutton,\ninput {\n  padding: 0;\n  font: inherit;\n  color: inherit;\n  background: none;\n  border: 0;\n}\n\nbutton:enabled {\n  cursor: pointer;\n}\n\n.bar :is(button, input) {\n  padding: 4px 12px;\n  background: var(--shade);\n  border: 1px solid var(--line);\n  border-radius: 7px;\n\n  &:disabled {\n    color: var(--faint);\n  }\n}\n\n:focus-visible {\n  outline: 2px solid var(--blue);\n  outline-offset: -1px;\n}\n\n#picture {\n  display: grid;\n  grid-template: minmax(0, 1fr) / minmax(0, 1fr);\n  max-height: max(560px, 60vh);\n  padding: 12px;\n}\n\n.scroller {\n  overflow-x: auto;\n}\n\ntable {\n  width: 100%;\n  min-width: 1020px;\n  font-size: 13px;\n  font-variant-numeric: tabular-nums;\n  table-layout: fixed;\n  border-collapse: collapse;\n}\n\nth,\ntd {\n  padding: 6px 16px 6px 0;\n  overflow: hidden;\n  font-weight: inherit;\n  text-align: right;\n  text-overflow: ellipsis;\n  white-space: nowrap;\n}\n\nthead th {\n  width: 72px;\n  font-size: 12px;\n  font-weight: 600;\n  color: var(--muted);\n\n  &:first-child {\n    width: auto;\n  }\n\n  &[aria-sort] {\n    color: var(--blue);\n  }\n\n  &[aria-sort=\"ascending\"] button::after {\n    content: \" ↑\" / \"\";\n  }\n\n  &[aria-sort=\"descending\"] button::after {\n    content: \" ↓\" / \"\";\n  }\n}\n\ntr > :nth-child(-n + 2) {\n  text-align: left;\n}\n\ntr > :first-child {\n  padding-left: 16px;\n}\n\ntbody tr {\n  border-top: 1px solid color-mix(in srgb, var(--line) 60%, transparent);\n\n  &.node {\n    font-weight: 600;\n    background: var(--shade);\n  }\n\n  &.edge th {\n    padding-left: 32px;\n  }\n\n  & button:hover {\n    color: var(--blue);\n    text-decoration: underline;\n  }\n}\n\n.detail {\n  margin-left: 8px;\n  font-weight: 400;\n  color: var(--muted);\n}\n\n.badge {\n  padding: 1px 8px;\n  font-size: 12px;\n\n  &:empty {\n    display: none;\n  }\n}\n\ntd.zero {\n  font-weight: 400;\n  color: var(--faint);\n}\n\n.badge.busy {\n  color: var(--blue);\n}\n\n.badge.full,\n.badge.paused,\n.dropped {\n  color: var(--amber);\n}\n\n.badge.stuck,\n.failed {\n  color: var(--red);\n}\n";
const script = "/*! Tickwire 1.1.0 | MIT License */\n/*! Includes @dagrejs/dagre and @dagrejs/graphlib:\n\nCopyright (c) 2012-2014 Chris Pettitt\n\nPermission is hereby granted, free of charge, to any person obtaining a copy\nof this software and associated documentation files (the \"Software\"), to deal\nin the Software without restriction, including without limitation the rights\nto use, copy, modify, merge, publish, distribute, sublicense, and/or sell\ncopies of the Software, and to permit persons to whom the Software is\nfurnished to do so, subject to the following conditions:\n\nThe above copyright notice and this permission notice shall be included in\nall copies or substantial portions of the Software.\n\nTHE SOFTWARE IS PROVIDED \"AS IS\", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR\nIMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,\nFITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE\nAUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER\nLIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,\nOUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN\nTHE SOFTWARE.\n*/\n!function(){\"use strict\";function e(e){return document.getElementById(e)}function t(e,...t){const n=document.createElement(e);return n.append(...t),n}function n(e,t,n=e.className){e.textContent!==t&&(e.textContent=t),e.className!==n&&(e.className=n)}function r({middleware:e}){return e.map(({event:e,name:t})=>null===e?`use ${t}`:`use ${t} on ${e}`)}const i=/[\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u{10800}-\\u{10fff}\\u{1e800}-\\u{1efff}]/u;function o({kind:e,event:t,method:n,name:r}){let o=t??\"(any event)\";const s=i.test(o)?\"‎ →\":\" →\";return\"method\"===e?o+=`${s} ${n}()`:\"forward\"===e&&n!==t&&(o+=`${s} ${n}`),r?`${o} (${r})`:o}function s(e){return e.split(/\\r\\n|\\r|\\n/).map(e=>e.replaceAll(\"\\t\",\" \").replace(/[\\p{Cc}\\p{Cs}\\ufffe\\uffff]/gu,\"�\"))}const a=\"Inter, system-ui, sans-serif\",d={font:`medium ${a}`,letterSpacing:\"normal\",wordSpacing:\"normal\",textTransform:\"none\"},l={size:14,weight:600},h={size:12,weight:600},u={size:11,weight:400};function c(e,t=40){const n=[...s(e.slice(0,2*t+2)).join(\" \")];return n.length>t?`${n.slice(0,t-1).join(\"\")}…`:n.join(\"\")}function f(e){return c(e.join(\", \"),1e3)}function g(e,t){return e.length<=t?e.map(e=>c(e)):[...g(e.slice(0,t-1),t),`and ${e.length-t+1} more`]}function p(e){return e===1/0?\"∞\":e<1e6?String(e).replace(/\\B(?=\\d{3}$)/,\",\"):(m??=new Intl.NumberFormat(\"en\",{notation:\"compact\",maximumSignificantDigits:3}),m).format(e)}let m;const w=[\"\",\"busy\",\"full\",\"paused\",\"stuck\"];class v{constructor(e,t){this.state=\"\",this.queued=void 0,this.waiting=void 0,this.running=0,this.held=0,this.rate=0,this.delivered=0,this.dropped=0,this.failed=0,this.name=c(e,300),this.detail=c(t,300),this.words=`${e} ${t}`.toLowerCase()}}class b extends v{constructor(e){super(e.label,r(e).join(\", \")),this.node=e,this.edges=[],this.own={delivered:0,dropped:0,failed:0},this.capacity=1/0,this.pending=0}read(e){const[t,n,r,i,o,s,a,...d]=e,[l,h,u,c,f]=d;Object.assign(this.own,{delivered:i,dropped:o,failed:s}),Object.assign(this,this.own,{running:n,held:r,rate:a,queued:l,waiting:u});for(const e of this.edges)this.delivered+=\"error\"===e.edge.event?0:e.delivered,this.dropped+=e.dropped,this.failed+=e.failed;this.capacity=c??1/0,this.pending=l+h,f?this.state=\"paused\":t?this.state=\"stuck\":this.pending>=this.capacity?this.state=\"full\":this.state=this.pending>0||a>0?\"busy\":\"\"}}class E extends v{constructor(e,t,n){const r=e.middleware.length>0?` via ${e.middleware.join(\", \")}`:\"\";super(o(e),`${t.node.label} to ${n.node.label}${r}`),this.edge=e,this.source=t,this.target=n}read([e,t,n,r,i,o,s]){Object.assign(this,{state:e?\"stuck\":\"\",running:t,held:n,delivered:r,dropped:i,failed:o,rate:s})}}class y{constructor(e){this.graph=e,this.boxes=e.nodes.map(e=>new b(e)),this.nodes=this.boxes.filter(({node:e})=>\"node\"===e.kind);const t=new Map(this.boxes.map(e=>[e.node.id,e]));this.edges=e.edges.map(e=>new E(e,t.get(e.source),t.get(e.target)));for(const e of this.edges)e.source.edges.push(e)}read({nodes:e,edges:t}){for(const[e,n]of t.entries())this.edges[e].read(n);for(const[t,n]of e.entries())null!==n&&this.boxes[t].read(n)}}const x=e=>`color-mix(in oklab, ${e} 72%, currentColor)`,O=\"currentColor\",_=\"color-mix(in srgb, currentColor 68%, transparent)\",k=\"color-mix(in srgb, currentColor 50%, transparent)\",j=x(\"#12964f\"),N=x(\"#d97a00\"),M=x(\"#f0443e\"),I=\"#3b82f6\";class S{constructor(e){this.document=e,this.measure=function(e){const t=e.createElement(\"canvas\").getContext(\"2d\");return(e,{size:n,weight:r})=>t?(t.font=`${r} ${n}px ${a}`,Math.ceil(t.measureText(e).width)):e.length*n*.6}(e)}shape(e,t,...n){const r=this.document.createElementNS(\"http://www.w3.org/2000/svg\",e);return C(r,t),r.append(...n),r}text(e,t,n,r,i){return this.shape(\"text\",{x:t,y:n,fill:i,\"font-size\":r.size,\"font-weight\":r.weight},e)}}function C(e,t){for(const[n,r]of Object.entries(t))e.setAttribute(n,String(r))}class ${constructor(e,t){this.read=e,this.show=t,this.shown=void 0}get isStale(){return this.read()!==this.shown}update(){this.isStale&&(this.shown=this.read(),this.show(this.shown))}}const L={delivered:j,dropped:N,failed:M};function T(e){return e.measure(\"000,000 delivered\",u)}function A(e,t,n,r=!1){return new $(()=>t[n],t=>{e.textContent=0===t&&r?\"\":`${p(t)} ${n}`,e.setAttribute(\"fill\",t>0?L[n]:_)})}const P=[\"delivered\",\"dropped\",\"failed\"];function R(e,t,n,r){const i=c(o(t)),s=t.middleware.map(e=>`via ${e}`),a=\"error\"===t.event,d=g(s,3),l=P.length+(a?1:0),p={width:Math.max(T(e),e.measure(i,h),...d.map(t=>e.measure(t,u))),above:14*(d.length+1)+8,below:14*l+10},m=e=>-7-14*(d.length-e),w=e=>2+14*(e+1),v=e.shape(\"g\",{\"text-anchor\":\"middle\"},e.text(i,0,m(0),h,O),...d.map((t,n)=>e.text(t,0,m(n+1),u,_)));a&&v.append(e.text(\"hears failures\",0,w(0),u,_));const b=P.map((t,n)=>{const i=e.text(\"\",0,w(a?n+1:n),u,_);return v.append(i),A(i,r,t,a)}),E=e.shape(\"path\",{fill:\"none\",\"stroke-width\":\"forward\"===t.kind?2.5:1.25}),y=e.shape(\"path\",{});b.push(new $(()=>Math.sign(r.delivered),e=>{E.setAttribute(\"stroke\",e?I:k),y.setAttribute(\"fill\",e?I:k)}));const x=e.shape(\"title\",{},f([`${n}: ${o(t)}`,...s]));return{element:e.shape(\"g\",{role:\"listitem\"},x,E,y,v),...p,gauges:b,place:function({points:e,label:t}){const[n,r]=e.slice(-2),i={x:r.x-8*Math.sign(r.x-n.x),y:r.y};E.setAttribute(\"d\",function(e){const t=e.slice(1).map(({x:t,y:n},r)=>{const i=e[r],o=t===i.x&&n!==i.y?t+20*Math.sign(t-e[r-1].x):(i.x+t)/2;return`C${o} ${i.y} ${o} ${n} ${t} ${n}`});return`M${e[0].x} ${e[0].y}${t.join(\"\")}`}([...e.slice(0,-1),i])),y.setAttribute(\"d\",`M${r.x} ${r.y}L${i.x} ${i.y-4.5}v9z`),v.setAttribute(\"transform\",`translate(${t.x} ${t.y})`)}}}function F({element:e},{x:t,y:n}){e.setAttribute(\"transform\",`translate(${t} ${n})`)}var D=Object.defineProperty;((e,t)=>{for(var n in t)D(e,n,{get:t[n],enumerable:!0})})({},{Graph:()=>ve,alg:()=>U});var Y=Object.defineProperty,z=(e,t)=>{for(var n in t)Y(e,n,{get:t[n],enumerable:!0})},V=class{constructor(e){this._isDirected=!0,this._isMultigraph=!1,this._isCompound=!1,this._nodes=Object.create(null),this._in=Object.create(null),this._preds=Object.create(null),this._out=Object.create(null),this._sucs=Object.create(null),this._edgeObjs=Object.create(null),this._edgeLabels=Object.create(null),this._nodeCount=0,this._edgeCount=0,this._defaultNodeLabelFn=()=>{},this._defaultEdgeLabelFn=()=>{},e&&(this._isDirected=!(\"directed\"in e)||e.directed,this._isMultigraph=\"multigraph\"in e&&e.multigraph,this._isCompound=\"compound\"in e&&e.compound),this._isCompound&&(this._parent=Object.create(null),this._children=Object.create(null),this._children[\"\\0\"]=Object.create(null))}isDirected(){return this._isDirected}isMultigraph(){return this._isMultigraph}isCompound(){return this._isCompound}setGraph(e){return this._label=e,this}graph(){return this._label}setDefaultNodeLabel(e){return this._defaultNodeLabelFn=\"function\"!=typeof e?()=>e:e,this}nodeCount(){return this._nodeCount}nodes(){return Object.keys(this._nodes)}sources(){return this.nodes().filter(e=>0===this.inEdges(e).length)}sinks(){return this.nodes().filter(e=>0===this.outEdges(e).length)}setNodes(e,t){let n=arguments.length>1;return e.forEach(e=>{n?this.setNode(e,t):this.setNode(e)}),this}setNode(e,t){return e in this._nodes?(arguments.length>1&&(this._nodes[e]=t),this):(this._nodes[e]=arguments.length>1?t:this._defaultNodeLabelFn(e),this._isCompound&&(this._parent[e]=\"\\0\",this._children[e]=Object.create(null),this._children[\"\\0\"][e]=!0),this._in[e]=Object.create(null),this._preds[e]=Object.create(null),this._out[e]=Object.create(null),this._sucs[e]=Object.create(null),++this._nodeCount,this)}node(e){return this._nodes[e]}hasNode(e){return e in this._nodes}removeNode(e){if(e in this._nodes){let t=e=>this.removeEdge(this._edgeObjs[e]);delete this._nodes[e],this._isCompound&&(this._removeFromParentsChildList(e),delete this._parent[e],this.children(e).forEach(e=>{this.setParent(e)}),delete this._children[e]),Object.keys(this._in[e]).forEach(t),delete this._in[e],delete this._preds[e],Object.keys(this._out[e]).forEach(t),delete this._out[e],delete this._sucs[e],--this._nodeCount}return this}setParent(e,t){if(!this._isCompound)throw new Error(\"Cannot set parent in a non-compound graph\");if(e+=\"\",void 0===t)t=\"\\0\";else{for(let n=t+=\"\";void 0!==n;n=this.parent(n))if(n===e)throw new Error(\"Setting \"+t+\" as parent of \"+e+\" would create a cycle\");this.setNode(t)}return this.setNode(e),this._removeFromParentsChildList(e),this._parent[e]=t,this._children[t][e]=!0,this}parent(e){if(this._isCompound){let t=this._parent[e];if(\"\\0\"!==t)return t}}children(e=\"\\0\"){if(this._isCompound){let t=this._children[e];if(t)return Object.keys(t)}else{if(\"\\0\"===e)return this.nodes();if(this.hasNode(e))return[]}return[]}predecessors(e){let t=this._preds[e];if(t)return Object.keys(t)}successors(e){let t=this._sucs[e];if(t)return Object.keys(t)}neighbors(e){let t=this.predecessors(e);if(t){let n=new Set(t),r=this.successors(e);if(r)for(let e of r)n.add(e);return Array.from(n.values())}}isLeaf(e){var t;let n;return n=this.isDirected()?this.successors(e):this.neighbors(e),0===(null!=(t=null==n?void 0:n.length)?t:0)}filterNodes(e){let t=new this.constructor({directed:this._isDirected,multigraph:this._isMultigraph,compound:this._isCompound});t.setGraph(this.graph()),Object.entries(this._nodes).forEach(([n,r])=>{e(n)&&t.setNode(n,r)}),Object.values(this._edgeObjs).forEach(e=>{t.hasNode(e.v)&&t.hasNode(e.w)&&t.setEdge(e,this.edge(e))});let n=Object.create(null),r=e=>{let i=this.parent(e);return null==i||t.hasNode(i)?(n[e]=i,i):i in n?n[i]:r(i)};return this._isCompound&&t.nodes().forEach(e=>t.setParent(e,r(e))),t}setDefaultEdgeLabel(e){return this._defaultEdgeLabelFn=\"function\"!=typeof e?()=>e:e,this}edgeCount(){return this._edgeCount}edges(){return Object.values(this._edgeObjs)}setPath(e,t){if(0===e.length)return this;let n=arguments.length>1;return e.reduce((e,r)=>(n?this.setEdge(e,r,t):this.setEdge(e,r),r)),this}setEdge(e,t,n,r){let i,o,s,a,d=!1;\"object\"==typeof e&&null!==e&&\"v\"in e?(i=e.v,o=e.w,s=e.name,2===arguments.length&&(a=t,d=!0)):(i=e,o=t,s=r,arguments.length>2&&(a=n,d=!0)),i=\"\"+i,o=\"\"+o,void 0!==s&&(s=\"\"+s);let l=q(this._isDirected,i,o,s);if(l in this._edgeLabels)return d&&(this._edgeLabels[l]=a),this;if(void 0!==s&&!this._isMultigraph)throw new Error(\"Cannot set a named edge when isMultigraph = false\");this.setNode(i),this.setNode(o),this._edgeLabels[l]=d?a:this._defaultEdgeLabelFn(i,o,s);let h=function(e,t,n,r){let i=\"\"+t,o=\"\"+n;if(!e&&i>o){let e=i;i=o,o=e}let s={v:i,w:o};return null!=r&&(s.name=r),s}(this._isDirected,i,o,s);return i=h.v,o=h.w,Object.freeze(h),this._edgeObjs[l]=h,B(this._preds[o],i),B(this._sucs[i],o),this._in[o][l]=h,this._out[i][l]=h,this._edgeCount++,this}edge(e,t,n){let r=1===arguments.length?W(this._isDirected,e):q(this._isDirected,e,t,n);return this._edgeLabels[r]}edgeAsObj(e,t,n){let r=1===arguments.length?this.edge(e):this.edge(e,t,n);return\"object\"!=typeof r||null===r?{label:r}:r}hasEdge(e,t,n){return(1===arguments.length?W(this._isDirected,e):q(this._isDirected,e,t,n))in this._edgeLabels}removeEdge(e,t,n){let r=1===arguments.length?W(this._isDirected,e):q(this._isDirected,e,t,n),i=this._edgeObjs[r];if(i){let e=i.v,t=i.w;delete this._edgeLabels[r],delete this._edgeObjs[r],G(this._preds[t],e),G(this._sucs[e],t),delete this._in[t][r],delete this._out[e][r],this._edgeCount--}return this}inEdges(e,t){return this.isDirected()?this.filterEdges(this._in[e],e,t):this.nodeEdges(e,t)}outEdges(e,t){return this.isDirected()?this.filterEdges(this._out[e],e,t):this.nodeEdges(e,t)}nodeEdges(e,t){if(e in this._nodes)return this.filterEdges(Object.assign(Object.create(null),this._in[e],this._out[e]),e,t)}_removeFromParentsChildList(e){delete this._children[this._parent[e]][e]}filterEdges(e,t,n){if(!e)return;let r=Object.values(e);return null==n?r:r.filter(e=>e.v===t&&e.w===n||e.v===n&&e.w===t)}};function B(e,t){e[t]?e[t]++:e[t]=1}function G(e,t){void 0!==e[t]&&! --e[t]&&delete e[t]}function q(e,t,n,r){let i=\"\"+t,o=\"\"+n;if(!e&&i>o){let e=i;i=o,o=e}return i+\"\u0001\"+o+\"\u0001\"+(void 0===r?\"\\0\":r)}function W(e,t){return q(e,t.v,t.w,t.name)}function X(e){let t={options:{directed:e.isDirected(),multigraph:e.isMultigraph(),compound:e.isCompound()},nodes:J(e),edges:H(e)},n=e.graph();return void 0!==n&&(t.value=structuredClone(n)),t}function J(e){return e.nodes().map(t=>{let n=e.node(t),r=e.parent(t),i={v:t};return void 0!==n&&(i.value=n),void 0!==r&&(i.parent=r),i})}function H(e){return e.edges().map(t=>{let n=e.edge(t),r={v:t.v,w:t.w};return void 0!==t.name&&(r.name=t.name),void 0!==n&&(r.value=n),r})}function Q(e){let t=new V(e.options);return void 0!==e.value&&t.setGraph(e.value),e.nodes.forEach(e=>{t.setNode(e.v,e.value),null!=e.parent&&t.setParent(e.v,e.parent)}),e.edges.forEach(e=>{t.setEdge({v:e.v,w:e.w,name:e.name},e.value)}),t}z({},{read:()=>Q,write:()=>X});var U={};z(U,{CycleException:()=>he,bellmanFord:()=>Z,components:()=>ee,dijkstra:()=>re,dijkstraAll:()=>ie,findCycles:()=>ae,floydWarshall:()=>le,isAcyclic:()=>ce,postorder:()=>ge,preorder:()=>pe,prim:()=>me,shortestPaths:()=>we,tarjan:()=>oe,topsort:()=>ue});var K=()=>1;function Z(e,t,n,r){return function(e,t,n,r){let i,o=Object.create(null),s=0,a=e.nodes(),d=function(){a.forEach(function(e){r(e).forEach(function(t){!function(e,t){let r=e.v===t?e.w:e.v,s=o[t],a=o[r];if(!s||!a)return;let d=n(e);s.distance+d<a.distance&&(o[r]={distance:s.distance+d,predecessor:t},i=!0)}(t,e)})})};a.forEach(function(e){let n=e===t?0:Number.POSITIVE_INFINITY;o[e]={distance:n,predecessor:\"\"}});let l=a.length;for(let e=1;e<l&&(i=!1,s++,d(),i);e++);if(s===l-1&&(i=!1,d(),i))throw new Error(\"The graph contains a negative weight cycle\");return o}(e,String(t),n||K,r||function(t){var n;return null!=(n=e.outEdges(t))?n:[]})}function ee(e){let t,n=new Set,r=[];function i(r){var o,s;n.has(r)||(n.add(r),t.push(r),null==(o=e.successors(r))||o.forEach(i),null==(s=e.predecessors(r))||s.forEach(i))}return e.nodes().forEach(function(e){t=[],i(e),t.length&&r.push(t)}),r}var te=class{constructor(){this._arr=[],this._keyIndices=new Map}size(){return this._arr.length}keys(){return this._arr.map(e=>e.key)}has(e){return this._keyIndices.has(String(e))}priority(e){let t=this._keyIndices.get(String(e));if(void 0!==t)return this._arr[t].priority}min(){if(0===this.size())throw new Error(\"Queue underflow\");return this._arr[0].key}add(e,t){let n=this._keyIndices,r=String(e);if(!n.has(r)){let e=this._arr,i=e.length;return n.set(r,i),e.push({key:r,priority:t}),this._decrease(i),!0}return!1}removeMin(){if(0===this.size())throw new Error(\"Queue underflow\");this._swap(0,this._arr.length-1);let e=this._arr.pop();return this._keyIndices.delete(e.key),this._heapify(0),e.key}decrease(e,t){let n=this._keyIndices.get(String(e));if(void 0===n)throw new Error(`Key not found: ${e}`);let r=this._arr[n].priority;if(t>r)throw new Error(`New priority is greater than current priority. Key: ${e} Old: ${r} New: ${t}`);this._arr[n].priority=t,this._decrease(n)}_heapify(e){let t=this._arr,n=2*e,r=n+1,i=e;n<t.length&&(i=t[n].priority<t[i].priority?n:i,r<t.length&&(i=t[r].priority<t[i].priority?r:i),i!==e&&(this._swap(e,i),this._heapify(i)))}_decrease(e){let t,n=this._arr,r=n[e].priority;for(;0!==e&&(t=e>>1,!(n[t].priority<r));)this._swap(e,t),e=t}_swap(e,t){let n=this._arr,r=this._keyIndices,i=n[e],o=n[t];n[e]=o,n[t]=i,r.set(o.key,e),r.set(i.key,t)}},ne=()=>1;function re(e,t,n,r){return function(e,t,n,r){let i,o,s=Object.create(null),a=new te,d=function(e){let t=e.v!==i?e.v:e.w,r=s[t];if(!r)return;let d=n(e),l=o.distance+d;if(d<0)throw new Error(\"dijkstra does not allow negative edge weights. Bad edge: \"+e+\" Weight: \"+d);l<r.distance&&(r.distance=l,r.predecessor=i,a.decrease(t,l))};for(e.nodes().forEach(function(e){let n=e===t?0:Number.POSITIVE_INFINITY;s[e]={distance:n,predecessor:\"\"},a.add(e,n)});a.size()>0;){i=a.removeMin();let e=s[i];if(!e||e.distance===Number.POSITIVE_INFINITY)break;o=e,r(i).forEach(d)}return s}(e,String(t),n||ne,r||function(t){var n;return null!=(n=e.outEdges(t))?n:[]})}function ie(e,t,n){return e.nodes().reduce(function(r,i){return r[i]=re(e,i,t,n),r},Object.create(null))}function oe(e){return se(e,(t,n)=>{var r;null==(r=e.successors(n))||r.forEach(e=>t(e))})}function se(e,t){let n=0,r=[],i=new Map,o=[];function s(e,a){let d={onStack:!0,lowlink:n,index:n++};if(i.set(e,d),r.push(e),t((e,t)=>{if(i.has(e)){let t=i.get(e);null!=t&&t.onStack&&(d.lowlink=Math.min(d.lowlink,t.index))}else{s(e,t);let n=i.get(e);n&&(d.lowlink=Math.min(d.lowlink,n.lowlink))}},e,a),d.lowlink===d.index){let t,n=[];do{t=r.pop();let e=i.get(t);e&&(e.onStack=!1),n.push(t)}while(e!==t);o.push(n)}}return e.nodes().forEach(function(e){i.has(e)||s(e)}),o}function ae(e){let t;return t=e.isDirected()?oe(e):function(e){return se(e,(t,n,r)=>{var i;null==(i=e.nodeEdges(n))||i.forEach(e=>{e!==r&&t(e.v===n?e.w:e.v,e)})})}(e),t.filter(function(t){var n;let r=t[0];return!!r&&(t.length>1||1===t.length&&(null!=(n=e.outEdges(r,r))?n:[]).length>0)})}var de=()=>1;function le(e,t,n){return function(e,t,n){let r=Object.create(null),i=e.nodes();return i.forEach(function(e){let o=Object.create(null);r[e]=o,o[e]={distance:0,predecessor:\"\"},i.forEach(function(t){e!==t&&(o[t]={distance:Number.POSITIVE_INFINITY,predecessor:\"\"})}),n(e).forEach(function(n){let r=n.v===e?n.w:n.v,i=t(n),s=o[r];(!s||i<s.distance)&&(o[r]={distance:i,predecessor:e})})}),i.forEach(function(e){let t=r[e];t&&i.forEach(function(n){let o=r[n];o&&i.forEach(function(n){let r=o[e],i=t[n],s=o[n];if(r&&i&&s){let e=r.distance+i.distance;e<s.distance&&(s.distance=e,s.predecessor=i.predecessor)}})})}),r}(e,t||de,n||function(t){var n;return null!=(n=e.outEdges(t))?n:[]})}var he=class extends Error{constructor(e){super(e),this.name=\"CycleException\"}};function ue(e){let t=new Set,n=new Set,r=[];if(e.sinks().forEach(function i(o){var s;if(n.has(o))throw new he;t.has(o)||(n.add(o),t.add(o),null==(s=e.predecessors(o))||s.forEach(i),n.delete(o),r.push(o))}),t.size!==e.nodeCount())throw new he;return r}function ce(e){if(e.isDirected()){try{ue(e)}catch(e){if(e instanceof he)return!1;throw e}return!0}return function(e){let t=new Set;function n(r,i){var o;t.add(r);for(let s of null!=(o=e.nodeEdges(r))?o:[]){if(s===i)continue;let e=s.v===r?s.w:s.v;if(t.has(e)||n(e,s))return!0}return!1}for(let r of e.nodes())if(!t.has(r)&&n(r))return!1;return!0}(e)}function fe(e,t,n){return function(e,t,n,r,i){Array.isArray(t)||(t=[t]);let o=t=>{var n;return null!=(n=e.isDirected()?e.successors(t):e.neighbors(t))?n:[]},s=new Set;return t.forEach(function(t){if(!e.hasNode(t))throw new Error(\"Graph does not have node: \"+t);i=function(e,t,n,r,i,o){if(n.has(e))return o;let s=[],a=e=>{n.add(e),t||(o=i(o,e)),s.push({node:e,neighbors:r(e),next:0})};for(a(e);s.length>0;){let e=s[s.length-1];if(e.next<e.neighbors.length){let t=e.neighbors[e.next++];n.has(t)||a(t)}else s.pop(),t&&(o=i(o,e.node))}return o}(t,\"post\"===n,s,o,r,i)}),i}(e,t,n,function(e,t){return e.push(t),e},[])}function ge(e,t){return fe(e,t,\"post\")}function pe(e,t){return fe(e,t,\"pre\")}function me(e,t){var n;let r,i=new V({directed:!1}),o=new Map,s=new te;function a(e){let n=e.v===r?e.w:e.v,i=s.priority(n);if(void 0!==i){let a=t(e);a<i&&(o.set(n,r),s.decrease(n,a))}}if(0===e.nodeCount())return i;e.nodes().forEach(function(e){s.add(e,Number.POSITIVE_INFINITY),i.setNode(e)});let d=e.nodes()[0];void 0!==d&&s.decrease(d,0);let l=!1;for(;s.size()>0;){if(r=s.removeMin(),o.has(r))i.setEdge(r,o.get(r));else{if(l)throw new Error(\"Input graph is not connected: \"+e);l=!0}null==(n=e.nodeEdges(r))||n.forEach(a)}return i}function we(e,t,n,r){return function(e,t,n,r){if(void 0===n)return re(e,t,n,r);let i=!1,o=e.nodes();for(let s=0;s<o.length;s++){let a=o[s];if(void 0===a)continue;let d=r(a);for(let e=0;e<d.length;e++){let t=d[e];t&&n(t)<0&&(i=!0)}if(i)return Z(e,t,n,r)}return re(e,t,n,r)}(e,t,n,null!=r?r:t=>{var n;return null!=(n=e.outEdges(t))?n:[]})}var ve=V;function be(e,t,n,r){let i=r;for(;e.hasNode(i);)i=Ie(r);return n.dummy=t,e.setNode(i,n),i}function Ee(e){let t=new ve({multigraph:e.isMultigraph()}).setGraph(e.graph());return e.nodes().forEach(n=>{e.children(n).length||t.setNode(n,e.node(n))}),e.edges().forEach(n=>{t.setEdge(n,e.edge(n))}),t}function ye(e,t){let n,r,i=e.x,o=e.y,s=t.x-i,a=t.y-o,d=e.width/2,l=e.height/2;if(!s&&!a)throw new Error(\"Not possible to find intersection inside of the rectangle\");return 0===s||Math.abs(a)*d>Math.abs(s)*l?(a<0&&(l=-l),n=l*s/a,r=l):(s<0&&(d=-d),n=d,r=d*a/s),{x:i+n,y:o+r}}function xe(e){let t=Se(je(e)+1).map(()=>[]);return e.nodes().forEach(n=>{let r=e.node(n),i=r.rank;void 0!==i&&(t[i]||(t[i]=[]),t[i][r.order]=n)}),t}function Oe(e,t,n,r){let i={width:0,height:0};return arguments.length>=4&&(i.rank=n,i.order=r),be(e,\"border\",i,t)}var _e=65535;function ke(e,t){if(t.length>_e){let n=function(e,t=_e){let n=[];for(let r=0;r<e.length;r+=t){let i=e.slice(r,r+t);n.push(i)}return n}(t);return e(...n.map(t=>e(...t)))}return e(...t)}function je(e){let t=e.nodes().map(t=>{let n=e.node(t).rank;return void 0===n?Number.MIN_VALUE:n});return ke(Math.max,t)}function Ne(e,t){return t()}var Me=0;function Ie(e){return e+\"\"+ ++Me}function Se(e,t,n=1){null==t&&(t=e,e=0);let r=e=>e<t;n<0&&(r=e=>t<e);let i=[];for(let t=e;r(t);t+=n)i.push(t);return i}function Ce(e,t){let n={};for(let r of t)void 0!==e[r]&&(n[r]=e[r]);return n}function $e(e,t){let n;return n=\"string\"==typeof t?e=>e[t]:t,Object.entries(e).reduce((e,[t,r])=>(e[t]=n(r,t),e),Object.create(null))}var Le=\"\\0\";function Te(e,t,n){var r,i,o,s,a,d;if(!(e&&t&&n&&\"edge\"===t.dummy&&\"edge\"===n.dummy&&t.edgeObj&&n.edgeObj&&Object.hasOwn(e,t.edgeObj.v)&&e[t.edgeObj.v]&&Object.hasOwn(e,n.edgeObj.v)&&e[n.edgeObj.v]&&Object.hasOwn(e,t.edgeObj.w)&&e[t.edgeObj.w]&&Object.hasOwn(e,n.edgeObj.w)&&e[n.edgeObj.w]))return 0;let l=!0;t.edgeObj.w===n.edgeObj.w&&(l=!1);let h=l?(null!=(i=null==(r=e[t.edgeObj.v])?void 0:r.rank)?i:NaN)+1:(null!=(s=null==(o=e[t.edgeObj.w])?void 0:o.rank)?s:NaN)-1,u=Object.entries(e).find(e=>{var n,r;return(null==(n=e[1].edgeObj)?void 0:n.v)===t.edgeObj.v&&(null==(r=e[1].edgeObj)?void 0:r.w)===t.edgeObj.w&&e[1].rank===h}),c=Object.entries(e).find(e=>{var t,r;return(null==(t=e[1].edgeObj)?void 0:t.v)===n.edgeObj.v&&(null==(r=e[1].edgeObj)?void 0:r.w)===n.edgeObj.w&&e[1].rank===h});if(!u||!c)return 0;let f=null!=(a=u[1].order)?a:NaN,g=null!=(d=c[1].order)?d:NaN;return isNaN(f-g)?0:f-g}function Ae(e){e._prev._next=e._next,e._next._prev=e._prev,delete e._next,delete e._prev}function Pe(e,t){if(\"_next\"!==e&&\"_prev\"!==e)return t}var Re=class{constructor(){((e,t,n)=>{((e,t,n)=>{t in e?D(e,t,{enumerable:!0,configurable:!0,writable:!0,value:n}):e[t]=n})(e,t+\"\",n)})(this,\"_sentinel\");let e={};e._next=e._prev=e,this._sentinel=e}dequeue(){let e=this._sentinel,t=e._prev;if(t!==e)return Ae(t),t}enqueue(e){let t=this._sentinel;e._prev&&e._next&&Ae(e),e._next=t._next,t._next._prev=e,t._next=e,e._prev=t}toString(){let e=[],t=this._sentinel,n=t._prev;for(;n!==t;)e.push(JSON.stringify(n,Pe)),n=n._prev;return\"[\"+e.join(\", \")+\"]\"}},Fe=()=>1;function De(e,t,n,r,i){let o=[],s=i?o:void 0;return(e.inEdges(r.v)||[]).forEach(r=>{let s=e.edge(r),a=e.node(r.v);i&&o.push({v:r.v,w:r.w}),a.out-=s,Ye(t,n,a)}),(e.outEdges(r.v)||[]).forEach(r=>{let i=e.edge(r),o=r.w,s=e.node(o);s.in-=i,Ye(t,n,s)}),e.removeNode(r.v),s}function Ye(e,t,n){var r,i,o;n.out?n.in?null==(o=e[n.out-n.in+t])||o.enqueue(n):null==(i=e[e.length-1])||i.enqueue(n):null==(r=e[0])||r.enqueue(n)}function ze(e,t){var n;(\"greedy\"===e.graph().acyclicer?function(e,t){if(e.nodeCount()<=1)return[];let n=function(e,t){let n=new ve,r=0,i=0;e.nodes().forEach(e=>{n.setNode(e,{v:e,in:0,out:0})}),e.edges().forEach(e=>{let o=n.edge(e.v,e.w)||0,s=t(e),a=o+s;n.setEdge(e.v,e.w,a);let d=n.node(e.v),l=n.node(e.w);i=Math.max(i,d.out+=s),r=Math.max(r,l.in+=s)});let o=function(e){let t=[];for(let n=0;n<e;n++)t.push(n);return t}(i+r+3).map(()=>new Re),s=r+1;return n.nodes().forEach(e=>{Ye(o,s,n.node(e))}),{graph:n,buckets:o,zeroIdx:s}}(e,t||Fe);return function(e,t,n){var r;let i,o=[],s=t[t.length-1],a=t[0];for(;e.nodeCount();){for(;i=a.dequeue();)De(e,t,n,i);for(;i=s.dequeue();)De(e,t,n,i);if(e.nodeCount())for(let s=t.length-2;s>0;--s)if(i=null==(r=t[s])?void 0:r.dequeue(),i){o=o.concat(De(e,t,n,i,!0)||[]);break}}return o}(n.graph,n.buckets,n.zeroIdx).flatMap(t=>e.outEdges(t.v,t.w)||[])}(e,(n=e,e=>n.edge(e).weight)):function(e,t){let n=[],r=new Set,i=new Set;let o=function t(o){i.has(o)||(i.add(o),r.add(o),e.outEdges(o).forEach(e=>{r.has(e.w)?n.push(e):t(e.w)}),r.delete(o))};return t&&\"function\"==typeof t.node&&(o=function o(s){var a;i.has(s)||(i.add(s),r.add(s),null==(a=e.outEdges(s))||a.forEach(i=>{var a,d;r.has(i.w)||(null==(a=t.node(s))?void 0:a.rank)>(null==(d=t.node(i.w))?void 0:d.rank)&&function(e,t,n){let r=new Set;return function t(i){var o;if(e.sources().includes(i))return!0;r.add(i);for(let s of null!=(o=e.inEdges(i))?o:[])if((s.v!==n.v||s.w!==n.w)&&!r.has(s.v)&&t(s.v))return!0;return!1}(t)}(e,i.w,i)?n.push(i):o(i.w)}),r.delete(s))}),e.sources().forEach(o),e.nodes().forEach(o),n}(e,null!=t?t:null)).forEach(t=>{let n=e.edge(t);e.removeEdge(t),n.forwardName=t.name,n.reversed=!0,e.setEdge(t.w,t.v,n,Ie(\"rev\"))})}function Ve(e){let t=new Set;e.sources().forEach(function n(r){let i=e.node(r);if(t.has(r))return i.rank;t.add(r);let o=e.outEdges(r),s=o?o.map(t=>null==t?Number.POSITIVE_INFINITY:n(t.w)-e.edge(t).minlen):[],a=ke(Math.min,s);return a===Number.POSITIVE_INFINITY&&(a=0),i.rank=a})}function Be(e,t){return e.node(t.w).rank-e.node(t.v).rank-e.edge(t).minlen}var Ge=function(e){let t=new ve({directed:!1}),n=e.nodes();if(0===n.length)throw new Error(\"Graph must have at least one node\");let r,i,o=n[0],s=e.nodeCount();for(t.setNode(o,{});qe(t,e)<s&&(r=We(t,e),r);)i=t.hasNode(r.v)?Be(e,r):-Be(e,r),Xe(t,e,i);return t};function qe(e,t){return e.nodes().forEach(function n(r){let i=t.nodeEdges(r);i&&i.forEach(i=>{let o=i.v,s=r===o?i.w:o;!e.hasNode(s)&&!Be(t,i)&&(e.setNode(s,{}),e.setEdge(r,s,{}),n(s))})}),e.nodeCount()}function We(e,t){return t.edges().reduce((n,r)=>{let i=Number.POSITIVE_INFINITY;return e.hasNode(r.v)!==e.hasNode(r.w)&&(i=Be(t,r)),i<n[0]?[i,r]:n},[Number.POSITIVE_INFINITY,null])[1]}function Xe(e,t,n){e.nodes().forEach(e=>t.node(e).rank+=n)}var{preorder:Je,postorder:He}=U,Qe=Ue;function Ue(e){e=function(e){let t=(new ve).setGraph(e.graph());return e.nodes().forEach(n=>t.setNode(n,e.node(n))),e.edges().forEach(n=>{let r=t.edge(n.v,n.w)||{weight:0,minlen:1},i=e.edge(n);t.setEdge(n.v,n.w,{weight:r.weight+i.weight,minlen:Math.max(r.minlen,i.minlen)})}),t}(e),Ve(e);let t,n,r=Ge(e);for(et(r),Ke(r,e);t=nt(r);)n=rt(r,e,t),it(r,e,t,n)}function Ke(e,t){let n=He(e,e.nodes());n=n.slice(0,n.length-1),n.forEach(n=>function(e,t,n){let r=e.node(n).parent;e.edge(n,r).cutvalue=Ze(e,t,n)}(e,t,n))}function Ze(e,t,n){let r,i=e.node(n).parent,o=!0,s=t.edge(n,i);s||(o=!1,s=t.edge(i,n)),r=s.weight;let a=t.inEdges(n)||[],d=t.outEdges(n)||[],l=a.length,h=l+d.length;for(let s=0;s<h;s++){let h=s<l?a[s]:d[s-l],u=h.v===n;if(s>=l&&h.w===n)continue;let c=u?h.w:h.v;if(c!==i){let i=u===o,s=t.edge(h).weight;r+=i?s:-s;let a=e.edge(n,c);if(a){let e=a.cutvalue;r+=i?-e:e}}}return r}function et(e,t){arguments.length<2&&(t=e.nodes()[0]),tt(e,new Set,1,t)}function tt(e,t,n,r,i){let o=n,s=e.node(r);t.add(r);let a=e.neighbors(r);return a&&a.forEach(i=>{t.has(i)||(n=tt(e,t,n,i,r))}),s.low=o,s.lim=n++,i?s.parent=i:delete s.parent,n}function nt(e){return e.edges().find(t=>e.edge(t).cutvalue<0)}function rt(e,t,n){let r=n.v,i=n.w;t.hasEdge(r,i)||(r=n.w,i=n.v);let o=e.node(r),s=e.node(i),a=o,d=!1;return o.lim>s.lim&&(a=s,d=!0),t.edges().filter(t=>d===ot(0,e.node(t.v),a)&&d!==ot(0,e.node(t.w),a)).reduce((e,n)=>Be(t,n)<Be(t,e)?n:e)}function it(e,t,n,r){let i=n.v,o=n.w;e.removeEdge(i,o),e.setEdge(r.v,r.w,{}),et(e),Ke(e,t),function(e,t){let n=e.nodes().find(t=>!e.node(t).parent);if(!n)return;let r=Je(e,[n]);r=r.slice(1),r.forEach(n=>{let r=e.node(n).parent,i=t.edge(n,r),o=!1;i||(i=t.edge(r,n),o=!0),t.node(n).rank=t.node(r).rank+(o?i.minlen:-i.minlen)})}(e,t)}function ot(e,t,n){return n.low<=t.lim&&t.lim<=n.lim}Ue.initLowLimValues=et,Ue.initCutValues=Ke,Ue.calcCutValue=Ze,Ue.leaveEdge=nt,Ue.enterEdge=rt,Ue.exchangeEdges=it;var st=function(e){let t=e.graph().ranker;if(\"function\"==typeof t)return t(e);switch(t){case\"network-simplex\":default:!function(e){Qe(e)}(e);break;case\"tight-tree\":!function(e){Ve(e),Ge(e)}(e);break;case\"longest-path\":at(e);case\"none\":}},at=Ve;function dt(e){let t=be(e,\"root\",{},\"_root\"),n=function(e){let t=new Map;function n(r,i){let o=e.children(r);o&&o.length&&o.forEach(e=>n(e,i+1)),t.set(r,i)}return e.children(Le).forEach(e=>n(e,1)),t}(e),r=Array.from(n.values()),i=ke(Math.max,r)-1,o=2*i+1;e.graph().nestingRoot=t,e.edges().forEach(t=>e.edge(t).minlen*=o);let s=function(e){return e.edges().reduce((t,n)=>t+e.edge(n).weight,0)}(e)+1;e.children(Le).forEach(r=>{lt(e,t,o,s,i,n,r)}),e.graph().nodeRankFactor=o}function lt(e,t,n,r,i,o,s){var a;let d=e.children(s);if(!d.length)return void(s!==t&&e.setEdge(t,s,{weight:0,minlen:n}));let l=Oe(e,\"_bt\"),h=Oe(e,\"_bb\"),u=e.node(s);e.setParent(l,s),u.borderTop=l,e.setParent(h,s),u.borderBottom=h,d.forEach(a=>{var d;lt(e,t,n,r,i,o,a);let u=e.node(a),c=u.borderTop?u.borderTop:a,f=u.borderBottom?u.borderBottom:a,g=u.borderTop?r:2*r,p=c!==f?1:i-(null!=(d=o.get(s))?d:0)+1;e.setEdge(l,c,{weight:g,minlen:p,nestingEdge:!0}),e.setEdge(f,h,{weight:g,minlen:p,nestingEdge:!0})}),e.parent(s)||e.setEdge(t,l,{weight:0,minlen:i+(null!=(a=o.get(s))?a:0)})}function ht(e,t,n,r,i,o){let s={width:0,height:0,rank:o,borderType:t},a=i[t][o-1],d=be(e,\"border\",s,n);i[t][o]=d,e.setParent(d,r),a&&e.setEdge(a,d,{weight:1})}function ut(e){e.nodes().forEach(t=>ct(e.node(t))),e.edges().forEach(t=>ct(e.edge(t)))}function ct(e){let t=e.width;e.width=e.height,e.height=t}function ft(e){e.y=-e.y}function gt(e){let t=e.x;e.x=e.y,e.y=t}function pt(e,t){let n=0;for(let r=1;r<t.length;++r)n+=mt(e,t[r-1],t[r]);return n}function mt(e,t,n){let r=new Map;n.forEach((e,t)=>r.set(e,t));let i=t.flatMap(t=>{let n=e.outEdges(t);return n?n.map(t=>({pos:r.get(t.w),weight:e.edge(t).weight})).sort((e,t)=>e.pos-t.pos):[]}),o=1;for(;o<n.length;)o<<=1;let s=2*o-1;o-=1;let a=new Array(s).fill(0),d=0;return i.forEach(e=>{let t=e.pos+o;a[t]+=e.weight;let n=0;for(;t>0;)t%2&&(n+=a[t+1]),t=t-1>>1,a[t]+=e.weight;d+=e.weight*n}),d}function wt(e,t,n,r,i){let o=Object.create(null),s=null,a=null,d=i;\"boolean\"==typeof t?(d=t,o=Object.create(null)):t&&(o=t,s=null!=n?n:null,a=null!=r?r:null);let l=function(e){let t={lhs:[],rhs:[]};return e.forEach(e=>{var n;n=e,Object.hasOwn(n,\"barycenter\")?t.lhs.push(e):t.rhs.push(e)}),t}(e),h=l.lhs,u=l.rhs.sort((e,t)=>t.i-e.i),c=[],f=0,g=0,p=0;h.sort(function(e,t,n){return(r,i)=>{if(r.barycenter<i.barycenter)return-1;if(r.barycenter>i.barycenter)return 1;if(e&&(\"string\"==typeof r.vs[0]||\"string\"==typeof i.vs[0])){let n=e.node(r.vs[0]),o=e.node(i.vs[0]),s=Te(t,n,o);if(0!==s)return s}return n?i.i-r.i:r.i-i.i}}(a,s,!!d));for(let[e,t]of Object.entries(o)){let n=h.findIndex(t=>t.vs[0]===e);h.splice(n+1,0,t)}p=vt(c,u,p),h.forEach(e=>{p+=e.vs.length,c.push(e.vs),f+=e.barycenter*e.weight,g+=e.weight,p=vt(c,u,p)});let m={vs:c.flat(1)};return g&&(m.barycenter=f/g,m.weight=g),m}function vt(e,t,n){let r;for(;t.length&&(r=t[t.length-1]).i<=n;)t.pop(),e.push(r.vs),n++;return n}function bt(e,t,n,r,i){var o,s,a,d,l,h,u,c,f,g,p;let m=null,w=i;\"boolean\"==typeof r?(w=r,m=null):void 0!==r&&(m=r);let v=e.children(t),b=e.node(t),E=b?b.borderLeft:void 0,y=b?b.borderRight:void 0,x=new Map;E&&(v=v.filter(e=>e!==E&&e!==y));let O=function(e,t=[]){return t.map(t=>{let n=e.inEdges(t);if(!n||!n.length)return{v:t};{let r=n.reduce((t,n)=>{let r=e.edge(n),i=e.node(n.v);return{sum:t.sum+r.weight*i.order,weight:t.weight+r.weight}},{sum:0,weight:0});return{v:t,barycenter:r.sum/r.weight,weight:r.weight}}})}(e,v);O.forEach(t=>{if(e.children(t.v).length){let r=bt(e,t.v,n,m,w);x.set(t.v,r),Object.hasOwn(r,\"barycenter\")&&function(e,t){void 0!==e.barycenter?(e.barycenter=(e.barycenter*e.weight+t.barycenter*t.weight)/(e.weight+t.weight),e.weight+=t.weight):(e.barycenter=t.barycenter,e.weight=t.weight)}(t,r)}});let _=function(e,t){let n=new Map;return e.forEach((e,t)=>{let r={indegree:0,in:[],out:[],vs:[e.v],i:t};void 0!==e.barycenter&&(r.barycenter=e.barycenter,r.weight=e.weight),n.set(e.v,r)}),t.edges().forEach(e=>{let t=n.get(e.v),r=n.get(e.w);void 0!==t&&void 0!==r&&(r.indegree++,t.out.push(r))}),function(e){let t=[];function n(e){return t=>{t.merged||(void 0===t.barycenter||void 0===e.barycenter||t.barycenter>=e.barycenter)&&function(e,t){let n=0,r=0;e.weight&&(n+=e.barycenter*e.weight,r+=e.weight),t.weight&&(n+=t.barycenter*t.weight,r+=t.weight),e.vs=t.vs.concat(e.vs),e.barycenter=n/r,e.weight=r,e.i=Math.min(t.i,e.i),t.merged=!0}(e,t)}}function r(t){return n=>{n.in.push(t),0===--n.indegree&&e.push(n)}}for(;e.length;){let i=e.pop();t.push(i),i.in.reverse().forEach(n(i)),i.out.forEach(r(i))}return t.filter(e=>!e.merged).map(e=>Ce(e,[\"vs\",\"i\",\"barycenter\",\"weight\"]))}(Array.from(n.values()).filter(e=>!e.indegree))}(O,n);!function(e,t){e.forEach(e=>{e.vs=e.vs.flatMap(e=>{let n=t.get(e);return n?n.vs:e})})}(_,x);let k=Object.create(null);for(let t=0;t<_.length;t++)for(let n=t+1;n<_.length;n++)if(_[t]&&_[n]&&null!=(o=_[t])&&o.barycenter&&null!=(s=_[n])&&s.barycenter&&(null==(a=_[t])?void 0:a.barycenter)===_[n].barycenter){let r=null!=(l=null==(d=_[t])?void 0:d.vs[0])?l:\"\",i=null!=(u=null==(h=_[n])?void 0:h.vs[0])?u:\"\",o=e.node(r),s=e.node(i);if(\"edge\"===o.dummy&&\"edge\"===s.dummy&&(null==(c=o.edgeObj)?void 0:c.v)===(null==(f=s.edgeObj)?void 0:f.v)&&(null==(g=o.edgeObj)?void 0:g.w)===(null==(p=s.edgeObj)?void 0:p.w)){if(o.edgeLabel.reversed){k[i]=_[t],_.splice(t,1),t--;break}k[r]||(k[r]=_[n],_.splice(n,1),n--)}}let j=wt(_,k,m,e,w);if(E&&y){j.vs=[E,j.vs,y].flat(1);let t=e.predecessors(E);if(t&&t.length){let n=e.node(t[0]),r=e.predecessors(y),i=e.node(r[0]);Object.hasOwn(j,\"barycenter\")||(j.barycenter=0,j.weight=0),j.barycenter=(j.barycenter*j.weight+n.order+i.order)/(j.weight+2),j.weight+=2}}return j}function Et(e,t={},n=null){if(\"function\"==typeof t.customOrder)return void t.customOrder(e,Et);let r=je(e),i=yt(e,Se(1,r+1),\"inEdges\"),o=yt(e,Se(r,-1,-1),\"outEdges\"),s=function(e,t=null){let n=new Set,r=e.nodes().filter(t=>!e.children(t).length),i=r.map(t=>e.node(t).rank),o=Se(ke(Math.max,i)+1).map(()=>[]);return r.sort((t,n)=>e.node(t).rank-e.node(n).rank).forEach(function r(i){if(n.has(i))return;n.add(i);let s=e.node(i);o[s.rank].push(i);let a=e.successors(i);a&&[...a].sort((n,r)=>function(n,r){let i=e.node(n),o=e.node(r);return Te(t,i,o)}(n,r)).forEach(r)}),o}(e,n);if(Ot(e,s),t.disableOptimalOrderHeuristic)return;let a,d=Number.POSITIVE_INFINITY,l=t.constraints||[];for(let t=0,r=0;r<4;++t,++r){xt(t%2?i:o,t%4>=2,l,n),s=xe(e);let h=pt(e,s);h<d?(r=0,a=Object.assign({},s),d=h):h===d&&(a=structuredClone(s))}Ot(e,a)}function yt(e,t,n){let r=new Map,i=(e,t)=>{r.has(e)||r.set(e,[]),r.get(e).push(t)};for(let t of e.nodes()){let n=e.node(t);if(\"number\"==typeof n.rank&&i(n.rank,t),\"number\"==typeof n.minRank&&\"number\"==typeof n.maxRank)for(let e=n.minRank;e<=n.maxRank;e++)e!==n.rank&&i(e,t)}return t.map(function(t){return function(e,t,n,r){r||(r=e.nodes());let i=function(e){let t;for(;e.hasNode(t=Ie(\"_root\")););return t}(e),o=new ve({compound:!0}).setGraph({root:i}).setDefaultNodeLabel(t=>e.node(t));return r.forEach(r=>{let s=e.node(r),a=e.parent(r);if(s.rank===t||s.minRank<=t&&t<=s.maxRank){o.setNode(r),o.setParent(r,a||i);let d=e[n](r);d&&d.forEach(t=>{let n=t.v===r?t.w:t.v,i=o.edge(n,r),s=void 0!==i?i.weight:0;o.setEdge(n,r,{weight:e.edge(t).weight+s})}),Object.hasOwn(s,\"minRank\")&&o.setNode(r,{borderLeft:s.borderLeft[t],borderRight:s.borderRight[t]})}}),o}(e,t,n,r.get(t)||[])})}function xt(e,t,n,r){let i=new ve;e.forEach(function(e){n.forEach(e=>i.setEdge(e.left,e.right));let o=e.graph().root,s=bt(e,o,i,r,t);s.vs.forEach((t,n)=>e.node(t).order=n),function(e,t,n){let r,i=new Map;n.forEach(n=>{let o,s,a=e.parent(n);for(;a;){if(o=e.parent(a),o?(s=i.get(o),i.set(o,a)):(s=r,r=a),s&&s!==a)return void t.setEdge(s,a);a=o}})}(e,i,s.vs)})}function Ot(e,t){Object.values(t).forEach(t=>t.forEach((t,n)=>e.node(t).order=n))}function _t(e,t,n){if(t>n){let e=t;t=n,n=e}let r=Object.hasOwn(e,t)?e[t]:void 0;r||(r=Object.create(null),Object.defineProperty(e,t,{value:r,writable:!0,enumerable:!0,configurable:!0})),r[n]=!0}function kt(e,t,n){if(t>n){let e=t;t=n,n=e}let r=Object.hasOwn(e,t)?e[t]:void 0;return void 0!==r&&Object.hasOwn(r,n)}function jt(e,t){let n,r=xe(e),i=Object.assign(function(e,t){let n=Object.create(null);return t.length&&t.reduce(function(t,r){let i=0,o=0,s=t.length,a=r[r.length-1];return r.forEach((t,d)=>{let l=function(e,t){if(e.node(t).dummy){let n=e.predecessors(t);if(n)return n.find(t=>e.node(t).dummy)}}(e,t),h=l?e.node(l).order:s;(l||t===a)&&(r.slice(o,d+1).forEach(t=>{let r=e.predecessors(t);r&&r.forEach(r=>{let o=e.node(r),s=o.order;(s<i||h<s)&&(!o.dummy||!e.node(t).dummy)&&_t(n,r,t)})}),o=d+1,i=h)}),r}),n}(e,r),function(e,t){let n=Object.create(null);function r(t){var n;return\"border\"===(null==(n=e.node(t))?void 0:n.dummy)}if(!e.nodes().some(r))return n;function i(t,r,i,o,s){Se(r,i).forEach(r=>{let i=t[r];if(void 0!==i&&e.node(i).dummy){let t=e.predecessors(i);t&&t.forEach(t=>{if(void 0===t)return;let r=e.node(t);r.dummy&&(r.order<o||r.order>s)&&_t(n,t,i)})}})}return t.length&&t.reduce(function(t,n){let o=-1,s=-1,a=0;return n.forEach((d,l)=>{if(r(d)){let t=e.predecessors(d);if(t&&t.length){let r=t[0];if(void 0===r)return;s=e.node(r).order,i(n,a,l,o,s),a=l,o=s}}i(n,a,n.length,s,t.length)}),n}),n}(e,r)),o={};[\"u\",\"d\"].forEach(s=>{n=\"u\"===s?r:Object.values(r).reverse(),[\"l\",\"r\"].forEach(r=>{\"r\"===r&&(n=n.map(e=>Object.values(e).reverse()));let a=function(e,t,n,r,i){let o=Object.create(null),s=Object.create(null),a=new Map;return t.forEach(e=>{e.forEach((e,t)=>{o[e]=e,s[e]=e,a.set(e,t)})}),t.forEach(t=>{let d=-1,l=-1,h=!1,u=t,c=t.findIndex(t=>(null==i?void 0:i.includes(t))||Nt(t,e,i));c>0&&(u=[t[c],...t.slice(0,c),...t.slice(c+1)],h=!0),u.forEach(t=>{let u=r(t);if(u&&u.length){null!=i&&i.includes(t)&&(u=u.filter(t=>Nt(t,e,i)));let r=u.sort((e,t)=>{let n=a.get(e),r=a.get(t);return(void 0!==n?n:0)-(void 0!==r?r:0)}),c=(r.length-1)/2;for(let e=Math.floor(c),i=Math.ceil(c);e<=i;++e){let i=r[e];if(void 0===i)continue;let u=a.get(i);if(void 0!==u&&s[t]===t&&d<u&&u!==l&&!kt(n,t,i)){let e=o[i];void 0!==e&&(s[i]=t,s[t]=o[t]=e,d=u,h&&(d=-1,l=u,h=!1))}}}})}),{root:o,align:s}}(e,n,i,t=>(\"u\"===s?e.predecessors(t):e.successors(t))||[],t),d=function(e,t,n,r,i=!1){let o=Object.create(null),s=function(e,t,n,r){let i=new ve,o=e.graph(),s=function(e,t,n){return(r,i,o)=>{let s,a=r.node(i),d=r.node(o),l=0;if(l+=a.width/2,Object.hasOwn(a,\"labelpos\"))switch(a.labelpos.toLowerCase()){case\"l\":s=-a.width/2;break;case\"r\":s=a.width/2}if(s&&(l+=n?s:-s),s=void 0,l+=(a.dummy?t:e)/2,l+=(d.dummy?t:e)/2,l+=d.width/2,Object.hasOwn(d,\"labelpos\"))switch(d.labelpos.toLowerCase()){case\"l\":s=d.width/2;break;case\"r\":s=-d.width/2}return s&&(l+=n?s:-s),l}}(o.nodesep,o.edgesep,r);return t.forEach(t=>{let r;t.forEach(t=>{let o=Object.hasOwn(n,t)?n[t]:void 0;if(void 0!==o){if(i.setNode(o),void 0!==r){let a=Object.hasOwn(n,r)?n[r]:void 0;if(void 0!==a){let n=i.edge(a,o);i.setEdge(a,o,Math.max(s(e,t,r),n||0))}}r=t}})}),i}(e,t,n,i),a=i?\"borderLeft\":\"borderRight\";function d(e,t){let n=s.nodes().slice(),r=new Set,i=n.pop();for(;i;){if(r.has(i))e(i);else{r.add(i),n.push(i);for(let e of t(i))n.push(e)}i=n.pop()}}return d(function(e){let t=s.inEdges(e);o[e]=t?t.reduce((e,t)=>{var n;let r=null!=(n=o[t.v])?n:0,i=s.edge(t);return Math.max(e,r+(void 0!==i?i:0))},0):0},function(e){return s.predecessors(e)||[]}),d(function(t){let n=s.outEdges(t),r=Number.POSITIVE_INFINITY;n&&(r=n.reduce((e,t)=>{let n=o[t.w],r=s.edge(t);return Math.min(e,(void 0!==n?n:0)-(void 0!==r?r:0))},Number.POSITIVE_INFINITY));let i=e.node(t);r!==Number.POSITIVE_INFINITY&&i.borderType!==a&&(o[t]=Math.max(void 0!==o[t]?o[t]:0,r))},function(e){return s.successors(e)||[]}),Object.keys(r).forEach(e=>{var t;let r=Object.hasOwn(n,e)?n[e]:void 0;void 0!==r&&(o[e]=null!=(t=o[r])?t:0)}),o}(e,n,a.root,a.align,\"r\"===r);\"r\"===r&&(d=$e(d,e=>-e)),o[s+r]=d})});let s=function(e,t){return Object.values(t).reduce((t,n)=>{let r=Number.NEGATIVE_INFINITY,i=Number.POSITIVE_INFINITY;Object.entries(n).forEach(([t,n])=>{let o=function(e,t){return e.node(t).width}(e,t)/2;r=Math.max(n+o,r),i=Math.min(n-o,i)});let o=r-i;return o<t[0]&&(t=[o,n]),t},[Number.POSITIVE_INFINITY,null])[1]}(e,o);return function(e,t){let n=Object.values(t),r=ke(Math.min,n),i=ke(Math.max,n);[\"u\",\"d\"].forEach(n=>{[\"l\",\"r\"].forEach(o=>{let s=n+o,a=e[s];if(!a||a===t)return;let d=Object.values(a),l=r-ke(Math.min,d);\"l\"!==o&&(l=i-ke(Math.max,d)),l&&(e[s]=$e(a,e=>e+l))})})}(o,s),function(e,t){let n=e.ul;return n?$e(n,(n,r)=>{var i,o;if(t){let n=t.toLowerCase(),i=e[n];if(i&&Object.hasOwn(i,r)&&void 0!==i[r])return i[r]}let s=Object.values(e).map(e=>{let t=Object.hasOwn(e,r)?e[r]:void 0;return void 0!==t?t:0}).sort((e,t)=>e-t);return((null!=(i=s[1])?i:0)+(null!=(o=s[2])?o:0))/2}):Object.create(null)}(o,e.graph().align)}function Nt(e,t,n){var r;if(!n)return!1;let i=null==(r=t.node(e))?void 0:r.edgeObj;if(!i||t.node(e).edgeLabel.reversed)return!1;let o=n.indexOf(null==i?void 0:i.v),s=n.indexOf(null==i?void 0:i.w);return-1!==o&&-1!==s&&o===(s+1)%n.length||o===(s-1)%n.length}var Mt=new WeakMap;function It(e,t={}){return Ct(e,Ne,t),e}function St(e,t,n){let r=t;for(;void 0!==r;){let t=e.parent(r);if(t===n)return r;r=t}}function Ct(e,t,n){var r;let i=e.nodes().filter(t=>e.children(t).length),o=new Map;i.forEach(r=>{let i=e.node(r);if(i&&i.rankdir){let s=new ve({multigraph:!0,compound:!0});s.setGraph({rankdir:i.rankdir});let a=e.children(r);a.forEach(t=>{let n={...e.node(t)};s.setNode(t,n);let i=e.parent(t);i&&i!==r&&a.includes(i)&&s.setParent(t,i)});let d=new Set;e.edges().forEach(t=>{let n=St(e,t.v,r),i=St(e,t.w,r);if(n===t.v&&i===t.w)s.setEdge(t,{...e.edge(t)});else if(n&&i&&n!==i){let r=`${n}\\0${i}`;d.has(r)||(d.add(r),s.setEdge(n,i,{...e.edge(t)}))}}),Ct(s,t,n);let l=Bt(s);Lt(l,t,n,null),Tt(s,l);let h=1/0,u=1/0,c=-1/0,f=-1/0;s.nodes().forEach(e=>{if(e===r)return;let t=s.node(e);t&&\"number\"==typeof t.x&&\"number\"==typeof t.y&&\"number\"==typeof t.width&&\"number\"==typeof t.height&&(h=Math.min(h,t.x-t.width/2),c=Math.max(c,t.x+t.width/2),u=Math.min(u,t.y-t.height/2),f=Math.max(f,t.y+t.height/2))}),(!isFinite(h)||!isFinite(u)||!isFinite(c)||!isFinite(f))&&(h=u=0,c=f=0);let g=c-h,p=f-u;o.set(r,{minX:h,minY:u,maxX:c,maxY:f,width:g,height:p,offsetX:h,offsetY:u}),i._dagreClusterSubgraph=s}});let s=[],a=new Map;i.forEach(t=>{let n=e.node(t);n&&n.rankdir&&o.has(t)&&a.set(t,(e.children(t)||[]).filter(e=>e!==t))});let d=new Set([...a.values()].flat()),l=new Map;a.forEach((t,n)=>{d.has(n)||l.set(n,(t=>{let n=[],r=(e.children(t)||[]).filter(e=>e!==t);for(;r.length>0;){let t=r.shift();n.push(t),(e.children(t)||[]).filter(e=>e!==t).forEach(e=>r.push(e))}return n})(n))});let h=new Set([...l.values()].flat()),u=e=>{for(let[t,n]of l)if(n.includes(e))return t;return e},c=[];e.edges().forEach(t=>{(h.has(t.v)||h.has(t.w))&&c.push({edge:t,label:e.edge(t)})});let f=new Map;h.forEach(t=>{let n=e.parent(t);f.set(t,\"string\"==typeof n?n:void 0)}),l.forEach((t,n)=>{let r=e.node(n),i=[];t.forEach(t=>{let n=e.node(t);n&&(i.push({id:t,node:n,parent:f.get(t)}),e.removeNode(t))});let a=c.filter(({edge:e})=>t.includes(e.v)||t.includes(e.w)),d=o.get(n);r&&(s.push({clusterId:n,subgraph:r._dagreClusterSubgraph,bounds:d,children:t,removedNodes:i,removedEdges:a}),r.width=d.width,r.height=d.height)});let g=new Set;c.forEach(({edge:t,label:n})=>{let r=u(t.v),i=u(t.w);if(r!==i&&e.hasNode(r)&&e.hasNode(i)){let t=`${r}\\0${i}`;!g.has(t)&&!e.hasEdge(r,i)&&(g.add(t),e.setEdge(r,i,{...n,width:0,height:0}))}});let p=Bt(e),m=Lt(p,t,n,null!=(r=Mt.get(e))?r:null);Mt.set(e,m),Tt(e,p),g.forEach(t=>{let n=t.indexOf(\"\\0\"),r=t.slice(0,n),i=t.slice(n+1);e.hasEdge(r,i)&&e.removeEdge(r,i)}),s.forEach(({clusterId:t,subgraph:n,bounds:r,removedNodes:i,removedEdges:o})=>{var s,a;let d=e.node(t),l=null!=(s=null==d?void 0:d.x)?s:0,h=null!=(a=null==d?void 0:d.y)?a:0,u=(r.minX+r.maxX)/2,c=(r.minY+r.maxY)/2;i.forEach(({id:t,node:n,parent:r})=>{e.setNode(t,n),void 0!==r&&e.setParent(t,r)}),o.forEach(({edge:t,label:n})=>{e.setEdge(t,n)}),n.nodes().forEach(r=>{if(r===t)return;let i=n.node(r),o=e.node(r);o&&i&&\"number\"==typeof i.x&&\"number\"==typeof i.y&&(o.x=l+(i.x-u),o.y=h+(i.y-c))}),$t(e,n,l-u,h-c),delete d._dagreClusterSubgraph}),i.forEach(t=>{var n,r;let i=e.node(t),s=o.get(t);if(i&&i.rankdir&&i._dagreClusterSubgraph&&s){let o=i._dagreClusterSubgraph,a=null!=(n=i.x)?n:0,d=null!=(r=i.y)?r:0,l=(s.minX+s.maxX)/2,h=(s.minY+s.maxY)/2;o.nodes().forEach(n=>{if(n===t)return;let r=o.node(n),i=e.node(n);if(i&&r&&\"number\"==typeof r.x&&\"number\"==typeof r.y){let e=r.x-l,t=r.y-h;i.x=a+e,i.y=d+t}}),$t(e,o,a-l,d-h),delete i._dagreClusterSubgraph}})}function $t(e,t,n,r){t.edges().forEach(i=>{if(!e.hasEdge(i))return;let o=t.edge(i),s=e.edge(i);s.points=o.points.map(e=>({x:e.x+n,y:e.y+r})),Object.hasOwn(o,\"x\")&&(s.x=o.x+n,s.y=o.y+r)})}function Lt(e,t,n,r=null){var i,o;let s=!1!==(null==n?void 0:n.useDynamic),a=s&&null!=(i=null==r?void 0:r.graph)?i:null,d=s&&null!=(o=null==r?void 0:r.rawNodes)?o:null;t(\"    makeSpaceForEdgeLabels\",()=>function(e){let t=e.graph();t.ranksep/=2,e.edges().forEach(n=>{var r;let i=e.edge(n);i.minlen*=2,\"c\"!==(null!=(r=i.labelpos)?r:\"r\").toLowerCase()&&(\"TB\"===t.rankdir||\"BT\"===t.rankdir?i.width+=i.labeloffset:i.height+=i.labeloffset)})}(e)),t(\"    removeSelfEdges\",()=>function(e){e.edges().forEach(t=>{if(t.v===t.w){let n=e.node(t.v);n.selfEdges||(n.selfEdges=[]),n.selfEdges.push({e:t,label:e.edge(t)}),e.removeEdge(t)}})}(e)),t(\"    acyclic\",()=>ze(e,a)),t(\"    nestingGraph.run\",()=>dt(e)),t(\"    rank\",()=>st(Ee(e))),t(\"    injectEdgeLabelProxies\",()=>function(e){e.edges().forEach(t=>{let n=e.edge(t);if(n.width&&n.height){let n=e.node(t.v),r={rank:(e.node(t.w).rank-n.rank)/2+n.rank,e:t};be(e,\"edge-proxy\",r,\"_ep\")}})}(e)),t(\"    removeEmptyRanks\",()=>function(e){let t=e.nodes().map(t=>e.node(t).rank).filter(e=>void 0!==e),n=ke(Math.min,t),r=[];e.nodes().forEach(t=>{let i=e.node(t).rank-n;r[i]||(r[i]=[]),r[i].push(t)});let i=0,o=e.graph().nodeRankFactor;Array.from(r).forEach((t,n)=>{void 0===t&&n%o!==0?--i:void 0!==t&&i&&t.forEach(t=>e.node(t).rank+=i)})}(e)),t(\"    nestingGraph.cleanup\",()=>function(e){let t=e.graph();e.removeNode(t.nestingRoot),delete t.nestingRoot,e.edges().forEach(t=>{e.edge(t).nestingEdge&&e.removeEdge(t)})}(e)),t(\"    normalizeRanks\",()=>function(e){let t=e.nodes().map(t=>{let n=e.node(t).rank;return void 0===n?Number.MAX_VALUE:n}),n=ke(Math.min,t);e.nodes().forEach(t=>{let r=e.node(t);Object.hasOwn(r,\"rank\")&&(r.rank-=n)})}(e)),t(\"    assignRankMinMax\",()=>function(e){let t=0;e.nodes().forEach(n=>{let r=e.node(n);r.borderTop&&(r.minRank=e.node(r.borderTop).rank,r.maxRank=e.node(r.borderBottom).rank,t=Math.max(t,r.maxRank))}),e.graph().maxRank=t}(e)),t(\"    removeEdgeLabelProxies\",()=>function(e){e.nodes().forEach(t=>{let n=e.node(t);if(\"edge-proxy\"===n.dummy){let r=n;e.edge(r.e).labelRank=n.rank,e.removeNode(t)}})}(e)),t(\"    normalize.run\",()=>function(e){e.graph().dummyChains=[],e.edges().forEach(t=>function(e,t){let n,r,i,o=t.v,s=e.node(o).rank,a=t.w,d=e.node(a).rank,l=t.name,h=e.edge(t),u=h.labelRank;if(d!==s+1){for(e.removeEdge(t),i=0,++s;s<d;++i,++s)h.points=[],r={width:0,height:0,edgeLabel:h,edgeObj:t,rank:s},n=be(e,\"edge\",r,\"_d\"),s===u&&(r.width=h.width,r.height=h.height,r.dummy=\"edge-label\",r.labelpos=h.labelpos),e.setEdge(o,n,{weight:h.weight},l),0===i&&e.graph().dummyChains.push(n),o=n;e.setEdge(o,a,{weight:h.weight},l)}}(e,t))}(e)),t(\"    parentDummyChains\",()=>function(e){let t=function(e){let t=new Map,n=0;return e.children(Le).forEach(function r(i){let o=n;e.children(i).forEach(r),t.set(i,{low:o,lim:n++})}),t}(e),n=e.graph();Array.isArray(n.dummyChains)&&n.dummyChains.forEach(n=>{let r=e.node(n),i=r.edgeObj,o=function(e,t,n,r){let i,o=[],s=[],a=Math.min(t.get(n).low,t.get(r).low),d=Math.max(t.get(n).lim,t.get(r).lim);i=n;do{i=e.parent(i),o.push(i)}while(i&&(t.get(i).low>a||d>t.get(i).lim));let l=i,h=r;for(;(h=e.parent(h))!==l;)s.push(h);return{path:o.concat(s.reverse()),lca:l}}(e,t,i.v,i.w),s=o.path,a=o.lca,d=0,l=s[d],h=!0;for(;n!==i.w;){if(r=e.node(n),h){for(;(l=s[d])!==a&&e.node(l).maxRank<r.rank;)d++;l===a&&(h=!1)}if(!h){for(;d<s.length-1&&e.node(s[d+1]).minRank<=r.rank;)d++;l=s[d]}void 0!==l&&e.setParent(n,l),n=e.successors(n)[0]}})}(e)),t(\"    addBorderSegments\",()=>function(e){e.children(Le).forEach(function t(n){let r=e.children(n),i=e.node(n);if(r.length&&r.forEach(t),i&&Object.hasOwn(i,\"minRank\")){i.borderLeft=[],i.borderRight=[];for(let t=i.minRank,r=i.maxRank+1;t<r;++t)ht(e,\"borderLeft\",\"_bl\",n,i,t),ht(e,\"borderRight\",\"_br\",n,i,t)}})}(e)),t(\"    order\",()=>Et(e,n,d)),t(\"    insertSelfEdges\",()=>function(e){xe(e).forEach(t=>{let n=0;t.forEach((t,r)=>{let i=e.node(t);\"number\"!=typeof i.rank&&(i.rank=0),i.order=r+n,(i.selfEdges||[]).forEach(t=>{be(e,\"selfedge\",{width:t.label.width,height:t.label.height,rank:i.rank,order:r+ ++n,e:t.e,edgeLabel:t.label},\"_se\"),(!Array.isArray(t.label.points)||7!==t.label.points.length)&&(t.label.points=[{x:0,y:-10},{x:0,y:-10},{x:0,y:0},{x:0,y:10},{x:0,y:10},{x:0,y:0},{x:0,y:0}])}),delete i.selfEdges})})}(e)),t(\"    adjustCoordinateSystem\",()=>function(e){var t;let n=null==(t=e.graph().rankdir)?void 0:t.toLowerCase();(\"lr\"===n||\"rl\"===n)&&ut(e)}(e)),t(\"    position\",()=>function(e,t){(function(e){let t=xe(e),n=e.graph(),r=n.ranksep,i=n.rankalign,o=0;t.forEach(t=>{let n=t.reduce((t,n)=>{var r;let i=null!=(r=e.node(n).height)?r:0;return t>i?t:i},0);t.forEach(t=>{let r=e.node(t);r.y=\"top\"===i?o+r.height/2:\"bottom\"===i?o+n-r.height/2:o+n/2}),o+=n+r})})(e=Ee(e)),Object.entries(jt(e,t)).forEach(([t,n])=>e.node(t).x=n)}(e,n.corePath)),t(\"    positionSelfEdges\",()=>function(e){e.nodes().forEach(t=>{let n=e.node(t),r=e=>\"number\"==typeof e&&isFinite(e);if(\"selfedge\"===n.dummy){let i=n,o=e.node(i.e.v),s=r(null==o?void 0:o.x)?o.x:0,a=r(null==o?void 0:o.y)?o.y:0,d=r(null==o?void 0:o.width)?o.width:0,l=r(null==o?void 0:o.height)?o.height:0,h=r(n.x)?n.x:s,u=r(n.y)?n.y:a,c=d/2,f=l/2;i.edgeLabel.points=[{x:h+c,y:u-f},{x:h+c,y:u-f},{x:h,y:u},{x:h-c,y:u+f},{x:h-c,y:u+f},{x:h,y:u},{x:h,y:u}],i.edgeLabel.x=h,i.edgeLabel.y=u,e.setEdge(i.e,i.edgeLabel),e.removeNode(t)}else n&&Array.isArray(n.selfEdges)&&n.selfEdges.forEach(e=>{if(!Array.isArray(e.label.points)||7!==e.label.points.length){let t=r(n.x)?n.x:0,i=r(n.y)?n.y:0,o=(r(n.width)?n.width:0)/2,s=(r(n.height)?n.height:0)/2;e.label.points=[{x:t+o,y:i-s},{x:t+o,y:i-s},{x:t,y:i},{x:t-o,y:i+s},{x:t-o,y:i+s},{x:t,y:i},{x:t,y:i}]}})})}(e));let l=Object.assign(Object.create(null),JSON.parse(JSON.stringify(e._nodes)));return t(\"    removeBorderNodes\",()=>function(e){e.nodes().forEach(t=>{if(e.children(t).length){let n=e.node(t),r=e.node(n.borderTop),i=e.node(n.borderBottom),o=e.node(n.borderLeft[n.borderLeft.length-1]),s=e.node(n.borderRight[n.borderRight.length-1]);n.width=Math.abs(s.x-o.x),n.height=Math.abs(i.y-r.y),n.x=o.x+n.width/2,n.y=r.y+n.height/2}}),e.nodes().forEach(t=>{\"border\"===e.node(t).dummy&&e.removeNode(t)})}(e)),t(\"    normalize.undo\",()=>function(e){e.graph().dummyChains.forEach(t=>{let n,r=e.node(t),i=r.edgeLabel;for(e.setEdge(r.edgeObj,i);r.dummy;)n=e.successors(t)[0],e.removeNode(t),i.points.push({x:r.x,y:r.y}),\"edge-label\"===r.dummy&&(i.x=r.x,i.y=r.y,i.width=r.width,i.height=r.height),t=n,r=e.node(t)})}(e)),t(\"    fixupEdgeLabelCoords\",()=>function(e){e.edges().forEach(t=>{let n=e.edge(t);if(Object.hasOwn(n,\"x\"))switch((\"l\"===n.labelpos||\"r\"===n.labelpos)&&(n.width-=n.labeloffset),n.labelpos){case\"l\":n.x-=n.width/2+n.labeloffset;break;case\"r\":n.x+=n.width/2+n.labeloffset}})}(e)),t(\"    undoCoordinateSystem\",()=>function(e){var t;let n=null==(t=e.graph().rankdir)?void 0:t.toLowerCase();(\"bt\"===n||\"rl\"===n)&&function(e){e.nodes().forEach(t=>ft(e.node(t))),e.edges().forEach(t=>{var n;let r=e.edge(t);null==(n=r.points)||n.forEach(ft),Object.hasOwn(r,\"y\")&&ft(r)})}(e),(\"lr\"===n||\"rl\"===n)&&(function(e){e.nodes().forEach(t=>gt(e.node(t))),e.edges().forEach(t=>{var n;let r=e.edge(t);null==(n=r.points)||n.forEach(gt),Object.hasOwn(r,\"x\")&&gt(r)})}(e),ut(e))}(e)),t(\"    translateGraph\",()=>function(e){let t=Number.POSITIVE_INFINITY,n=0,r=Number.POSITIVE_INFINITY,i=0,o=e.graph(),s=o.marginx||0,a=o.marginy||0;function d(e){let o=e.x,s=e.y,a=e.width,d=e.height;t=Math.min(t,o-a/2),n=Math.max(n,o+a/2),r=Math.min(r,s-d/2),i=Math.max(i,s+d/2)}e.nodes().forEach(t=>d(e.node(t))),e.edges().forEach(t=>{let n=e.edge(t);Object.hasOwn(n,\"x\")&&d(n)}),t-=s,r-=a,e.nodes().forEach(n=>{let i=e.node(n);i.x-=t,i.y-=r}),e.edges().forEach(n=>{let i=e.edge(n);i.points.forEach(e=>{e.x-=t,e.y-=r}),Object.hasOwn(i,\"x\")&&(i.x-=t),Object.hasOwn(i,\"y\")&&(i.y-=r)}),o.width=n-t+s,o.height=i-r+a}(e)),t(\"    assignNodeIntersects\",()=>function(e){e.edges().forEach(t=>{if(t.v===t.w)return;let n,r,i=e.edge(t),o=e.node(t.v),s=e.node(t.w);i.points?(n=i.points[0],r=i.points[i.points.length-1]):(i.points=[],n=s,r=o),i.points.unshift(ye(o,n)),i.points.push(ye(s,r))})}(e)),t(\"    reversePoints\",()=>function(e){e.edges().forEach(t=>{let n=e.edge(t);n.reversed&&n.points.reverse()})}(e)),t(\"    acyclic.undo\",()=>function(e){e.edges().forEach(t=>{let n=e.edge(t);if(n.reversed){e.removeEdge(t);let r=n.forwardName;delete n.reversed,delete n.forwardName,e.setEdge(t.w,t.v,n,r)}})}(e)),{graph:e,rawNodes:l}}function Tt(e,t){e.nodes().forEach(n=>{let r=e.node(n),i=t.node(n);r&&(r.x=i.x,r.y=i.y,r.order=i.order,r.rank=i.rank,t.children(n).length&&(r.width=i.width,r.height=i.height))}),e.edges().forEach(n=>{let r=e.edge(n),i=t.edge(n);r.points=i.points,Object.hasOwn(i,\"x\")&&(r.x=i.x,r.y=i.y)}),e.graph().width=t.graph().width,e.graph().height=t.graph().height}var At=[\"nodesep\",\"edgesep\",\"ranksep\",\"marginx\",\"marginy\"],Pt={ranksep:50,edgesep:20,nodesep:50,rankdir:\"TB\",rankalign:\"center\"},Rt=[\"acyclicer\",\"ranker\",\"rankdir\",\"align\",\"rankalign\"],Ft=[\"width\",\"height\",\"rank\"],Dt={width:0,height:0},Yt=[\"minlen\",\"weight\",\"width\",\"height\",\"labeloffset\"],zt={minlen:1,weight:1,width:0,height:0,labeloffset:10,labelpos:\"r\"},Vt=[\"labelpos\"];function Bt(e){let t=new ve({multigraph:!0,compound:!0}),n=qt(e.graph());return t.setGraph(Object.assign({},Pt,Gt(n,At),Ce(n,Rt))),e.nodes().forEach(n=>{let r=Gt(qt(e.node(n)),Ft);Object.keys(Dt).forEach(e=>{void 0===r[e]&&(r[e]=Dt[e])}),t.setNode(n,r);let i=e.parent(n);void 0!==i&&t.setParent(n,i)}),e.edges().forEach(n=>{let r=qt(e.edge(n));t.setEdge(n,Object.assign({},zt,Gt(r,Yt),Ce(r,Vt)))}),t}function Gt(e,t){return $e(Ce(e,t),Number)}function qt(e){let t=Object.create(null);return e&&Object.entries(e).forEach(([e,n])=>{\"string\"==typeof e&&(e=e.toLowerCase()),t[e]=n}),t}function Wt(e){return e.reduce((e,{above:t,below:n})=>e+t+n,0)}class Xt{constructor(e){this.gauges=[],this.pen=new S(e),this.svg=this.pen.shape(\"svg\",{role:\"group\",direction:\"ltr\"}),this.element=e.createElement(\"div\"),C(this.element,{role:\"figure\",\"aria-label\":\"Event graph\",tabindex:0}),Object.assign(this.element.style,{overflow:\"auto\",maxWidth:\"100%\",maxHeight:\"100%\"}),Object.assign(this.svg.style,{display:\"block\",maxWidth:\"100%\",height:\"auto\",margin:\"auto\"}),Object.assign(this.svg.style,d),this.element.append(this.svg)}isStale(){return this.gauges.some(e=>e.isStale)}update(){for(const e of this.gauges)e.update()}draw(e){const{pen:t,svg:n}=this,{graph:i}=e,o=new Map(i.nodes.map(({id:e},t)=>[e,t])),s=i.nodes.map((n,i)=>function(e,t,n){const i=t.graph.nodes[n],o=\"node\"===i.kind?function(e,t,{backlog:n,counts:i}){const{capacity:o}=n,s=c(t.label),a=g(r(t),4),d=e=>`backlog ${p(e)} / ${p(o)}`,h=Math.max(e.measure(s,l),e.measure(d(Math.min(10*o,8e5)),u),...a.map(t=>Math.max(e.measure(t,u),T(e)))),f=[];let m=26;const w=t=>(m+=15,f.push(e.text(t,12,m,u,_)),f[f.length-1]);for(const e of a)w(e);const v=(a.length>0?[\"dropped\",\"failed\"]:[]).map(e=>A(w(\"\"),i,e)),b=w(\"\"),E=h+24,y=m+13+12,x=e.shape(\"rect\",{width:E,height:y,rx:10,\"fill-opacity\":.08,\"stroke-width\":1.5}),k={x:12,y:m+7,width:h,height:6,rx:3},j=e.shape(\"rect\",k);return v.push(new $(()=>n.pending,e=>{const t=e>=o?\"#d97706\":I;b.textContent=d(e),b.setAttribute(\"fill\",e>0?O:_),C(x,{fill:t,stroke:t});const n=Math.max(k.height,Math.round(h*Math.min(1,e/o)));C(j,{fill:t,width:e>0?n:0})})),{element:e.shape(\"g\",{},x,e.text(s,12,23,l,O),...f,e.shape(\"rect\",{...k,fill:O,\"fill-opacity\":.12}),j),width:E,height:y,gauges:v}}(e,i,t.nodeAt(n)):function(e,{kind:t,label:n}){const r=c(n),i=e.measure(r,l)+32,o=\"function\"===t?18:2;return{element:e.shape(\"g\",{},e.shape(\"rect\",{width:i,height:36,rx:o,fill:O,\"fill-opacity\":.04,stroke:k}),e.text(r,16,23,l,O)),width:i,height:36,gauges:[]}}(e,i);return o.element.prepend(e.shape(\"title\",{},f([`${i.kind} ${i.label}`,...r(i)]))),o.element.setAttribute(\"role\",\"listitem\"),o}(t,e,i)),a=i.edges.map((n,r)=>{const[s,a]=[n.source,n.target].map(e=>o.get(e)),d=`${c(i.nodes[s].label)} to ${c(i.nodes[a].label)}`;return{...R(t,n,d,e.edgeAt(r)),source:s,target:a}}),d=function(e,t){if(0===e.length)return{top:0,width:0,height:0,corners:[],courses:[]};const n=e.map((e,n)=>t.filter(({source:e,target:t})=>e===n&&t===n)),r=e.map((e,t)=>function(e,t){const n=0===t.length?0:2*(24+6*t.length);return{width:Math.max(e.width,...t.map(({width:e})=>e))+n,height:e.height+Wt(t)}}(e,n[t])),{centres:i,placed:o,width:s}=function(e,t){const n=new ve({multigraph:!0});n.setGraph({rankdir:\"LR\",ranksep:68,nodesep:20,edgesep:10,marginx:8});const r=e.map(e=>({...e,x:0,y:0}));for(const[e,t]of r.entries())n.setNode(`n${e}`,t);const i=new Map;for(const e of t){const{source:t,target:r,width:o,above:s,below:a}=e;if(t===r)continue;const d={width:o,height:2*Math.max(s,a),labelpos:\"c\",x:0,y:0,points:[]};n.setEdge(`n${t}`,`n${r}`,d,`e${i.size}`),i.set(e,d)}return It(n),{centres:r,placed:i,width:n.graph().width}}(r,t),a=e.map(({width:e,height:t},n)=>({x:i[n].x-e/2,y:i[n].y+r[n].height/2-t,width:e,height:t})),d=new Map;for(const{x:e,width:t}of[...i,...o.values()])d.set(e,Math.max(d.get(e)??0,t));const l=t.map(e=>{const{source:t,target:i}=e;return t===i?function(e,t,n,r){const i=n.indexOf(r),o={x:e.x+e.width/2,y:e.y-Wt(n.slice(0,i))-r.below},s=t.width/2-15-6*(n.length-i),a=e.y+16;return{points:[{x:e.x+e.width,y:a},{x:o.x+s,y:a},{x:o.x+s,y:o.y},{x:o.x-s,y:o.y},{x:o.x-s,y:a},{x:e.x,y:a}],label:o}}(a[t],r[t],n[t],e):function(e,t,n,r){const i=Math.sign(t.x-e.x),o=e=>i*(r.get(e)??0)/2,[s,a]=[e,t].map(({x:e,y:t,width:n,height:r})=>({x:e+n/2,y:t+r/2+(i<0?10:0)}));return{points:[{x:s.x+i*e.width/2,y:s.y},{x:s.x+o(s.x)+i,y:s.y},...n.points.slice(1,-1).flatMap(({x:e,y:t})=>[{x:e-o(e),y:t},{x:e+o(e),y:t}]),{x:a.x-o(a.x)-9*i,y:a.y},{x:a.x-i*t.width/2,y:a.y}],label:n}}(a[t],a[i],o.get(e),d)}),h=[...a.flatMap(({y:e,height:t})=>[e,e+t]),...l.flatMap(({points:e,label:n},r)=>[n.y-t[r].above,n.y+t[r].below,...e.map(({y:e})=>e)])],u=h.reduce((e,t)=>Math.min(e,t))-8;return{top:u,width:s,height:h.reduce((e,t)=>Math.max(e,t))+8-u,corners:a,courses:l}}(s,a);for(const[e,t]of s.entries())F(t,d.corners[e]);for(const[e,t]of a.entries())t.place(d.courses[e]);this.gauges=[...s,...a].flatMap(({gauges:e})=>e),this.update();const m=function({graph:{nodes:e,edges:t},isWhole:n}){return 0===e.length?\"No nodes were given.\":n?void 0:`This graph is too large to draw whole. Boxes shown: ${e.length}. Edges shown: ${t.length}.`}(e),w=void 0===m?0:32,v=Math.ceil(Math.max(d.width,t.measure(m??\"\",h)+16)),b=Math.ceil(d.height+w);C(n,{width:v,height:b,viewBox:`0 ${d.top-w} ${v} ${b}`}),n.style.minWidth=.75*v+\"px\",n.replaceChildren(...void 0===m?[]:[t.text(m,8,d.top-12,h,N)],t.shape(\"g\",{role:\"list\",\"aria-label\":\"Nodes\"},...s.map(({element:e})=>e)),t.shape(\"g\",{role:\"list\",\"aria-label\":\"Edges\"},...a.map(({element:e})=>e)))}}const Jt={queued:\"Queued\",running:\"Running\",held:\"Held\",waiting:\"Waiting\",rate:\"Events/s\",delivered:\"Delivered\",dropped:\"Dropped\",failed:\"Failed\"};function Ht(e,t,r){if(void 0===r)return n(e,\"\");n(e,r<10?String(Math.round(10*r)/10):p(Math.round(r)),0===r?\"zero\":t)}const Qt=new Intl.Collator(void 0,{numeric:!0});class Ut{constructor(e){this.name=t(\"button\"),this.detail=t(\"span\"),this.heading=t(\"th\",this.name,this.detail),this.state=t(\"span\"),this.cells=Object.keys(Jt).map(e=>[e,t(\"td\")]),this.item=void 0,this.heading.scope=\"row\",this.element=t(\"tr\",this.heading,t(\"td\",this.state),...this.cells.map(([,e])=>e)),this.name.addEventListener(\"click\",()=>e(this.item instanceof E?this.item.source:this.item))}show(e){e!==this.item&&(this.item=e,this.element.className=e instanceof b?\"node\":\"edge\",this.heading.title=`${e.name} ${e.detail}`.trim(),n(this.name,e.name),n(this.detail,e.detail,\"detail\")),n(this.state,e.state,`badge ${e.state}`);for(const[t,n]of this.cells)Ht(n,t,e[t])}}const Kt={name:\"Name\",state:\"State\",...Jt},Zt=[\"rate\",\"queued\",\"running\",\"held\",\"waiting\",\"failed\"];function en(e,t){return`${p(e)} ${t}${1===e?\"\":\"s\"}`}const tn={live:\"Live\",lost:\"Connection lost. Trying again…\",refused:\"Refused: too many readers, or a new token. After a restart, open its new URL.\"},nn=new class{constructor(){this.values=Zt.map(n=>{const r=t(\"dd\",\"–\");return e(\"totals\").append(t(\"div\",t(\"dt\",Jt[n]),r)),r})}show({nodes:t,edges:r}){n(e(\"size\"),`${en(t.length,\"node\")}, ${en(r.length,\"edge\")}`);for(const[e,n]of Zt.entries()){const r=t.reduce((e,t)=>e+(t[n]??0),0);Ht(this.values[e],n,r)}}},rn=new class{constructor(){this.drawing=new Xt(document),this.model=void 0,this.start=void 0,this.shape=\"\",this.nodes=[],this.edges=[],e(\"picture\").append(this.drawing.element),e(\"reset\").addEventListener(\"click\",()=>this.startAt(void 0))}startAt(e){this.start=e,this.show(this.model),this.scrollToStart(),this.drawing.element.closest(\"section\")?.scrollIntoView({block:\"nearest\"})}show(t){void 0!==this.start&&t!==this.model&&(this.start=function(e,t,n){const r=({nodes:t})=>t.filter(({node:t})=>t.label===e.node.label);return r(n)[r(t).indexOf(e)]}(this.start,this.model,t)),this.model=t,e(\"reset\").hidden=void 0===this.start;const{boxes:r,edges:i,isWhole:o}=function(e){const t=new Set,n=[],r=e=>({boxes:[...t],edges:n,isWhole:e});for(const i of e){if(t.has(i))continue;if(50===t.size)return r(!1);t.add(i);const e=[i];for(const i of e)for(const o of i.edges){const i=!t.has(o.target);if(80===n.length||i&&50===t.size)return r(!1);i&&e.push(o.target),t.add(o.target),n.push(o)}}return r(!0)}(void 0===this.start?t.nodes:[this.start]),s=o?\"\":\"Only a part is drawn. Click a name in the table to draw from there.\";n(e(\"start\"),void 0===this.start?s:`from ${this.start.name}`);const a=new Map(r.map((e,t)=>[e,`n${t}`])),d=e=>a.get(e),l={nodes:r.map(e=>({...e.node,id:d(e)})),edges:i.map(({edge:e,source:t,target:n})=>({...e,source:d(t),target:d(n)}))},h=r.map(({capacity:e,pending:t,own:n})=>({backlog:{capacity:e,pending:t},counts:{...n}})),u=i.map(({delivered:e,dropped:t,failed:n})=>({delivered:e,dropped:t,failed:n})),c=JSON.stringify([l,o,r.map(({capacity:e})=>e)]);if(c===this.shape){for(const[e,{backlog:t,counts:n}]of h.entries())Object.assign(this.nodes[e].backlog,t),Object.assign(this.nodes[e].counts,n);for(const[e,t]of u.entries())Object.assign(this.edges[e],t);return this.drawing.update()}const f=\"\"===this.shape;this.shape=c,this.nodes=h,this.edges=u,this.drawing.draw({graph:l,isWhole:o,nodeAt:e=>h[e],edgeAt:e=>u[e]}),f&&this.scrollToStart()}scrollToStart(){const{element:e}=this.drawing,t=e.querySelector('[role=\"listitem\"]')?.getBoundingClientRect();if(void 0===t)return;const{top:n,height:r}=e.getBoundingClientRect();e.scrollTo(0,e.scrollTop+t.top+t.height/2-n-r/2)}},on=new class{constructor(n){this.onChoose=n,this.search=e(\"search\"),this.previous=e(\"previous\"),this.next=e(\"next\"),this.headings=new Map,this.rows=[],this.nodes=[],this.order=void 0,this.page=0;for(const[e,n]of Object.entries(Kt)){const r=t(\"button\",n);r.addEventListener(\"click\",()=>this.sortBy(e)),this.headings.set(e,Object.assign(t(\"th\",r),{scope:\"col\"}))}e(\"columns\").append(...this.headings.values()),this.search.addEventListener(\"input\",()=>this.turnTo(0)),this.previous.addEventListener(\"click\",()=>this.turnTo(this.page-1)),this.next.addEventListener(\"click\",()=>this.turnTo(this.page+1))}show({nodes:e}){this.nodes=e,this.turnTo(this.page)}sortBy(e){const t=\"name\"!==e;this.order?.column!==e?this.order={column:e,isDescending:t}:this.order=this.order.isDescending===t?{column:e,isDescending:!t}:void 0;for(const e of this.headings.values())e.removeAttribute(\"aria-sort\");void 0!==this.order&&this.headings.get(e)?.setAttribute(\"aria-sort\",this.order.isDescending?\"descending\":\"ascending\"),this.turnTo(0)}turnTo(t){const r=function(e,t,n){const r=t.toLowerCase().split(/\\s+/),i=e=>void 0===n?e:e.toSorted((e,t)=>function(e,t,n){return\"name\"===n?Qt.compare(e.name,t.name):\"state\"===n?w.indexOf(e.state)-w.indexOf(t.state):(e[n]??0)-(t[n]??0)}(e,t,n.column)*(n.isDescending?-1:1));return i(e).flatMap(e=>[e,...i(e.edges)]).filter(({words:e})=>r.every(t=>e.includes(t)))}(this.nodes,this.search.value,this.order),i=Math.max(0,Math.ceil(r.length/100)-1);this.page=Math.min(t,i);const o=100*this.page,s=r.slice(o,o+100);for(const e of this.rows.splice(s.length))e.element.remove();for(;this.rows.length<s.length;){const t=new Ut(this.onChoose);this.rows.push(t),e(\"rows\").append(t.element)}for(const[e,t]of s.entries())this.rows[e].show(t);const a=`${p(o+1)} to ${p(o+s.length)} of ${p(r.length)}`;n(e(\"range\"),0===r.length?\"None found\":i>0?a:\"\"),Object.assign(this.previous,{hidden:0===i,disabled:0===this.page}),Object.assign(this.next,{hidden:0===i,disabled:this.page===i})}}(e=>rn.startAt(e));let sn;!function({onLink:e,onSample:t}){let n,r;function i(e,t){clearTimeout(r),r=setTimeout(t,e)}function o(){i(5e3,()=>{e(\"lost\"),i(25e3,s)})}function s(){if(n?.close(),clearTimeout(r),document.hidden)return;const a=new EventSource(`events${location.search}`);let d;n=a,o(),a.addEventListener(\"wiring\",({data:e})=>{d=JSON.parse(e)}),a.addEventListener(\"sample\",({data:n})=>{t(d,JSON.parse(n)),e(\"live\"),o()}),a.addEventListener(\"beat\",()=>{void 0!==d&&e(\"live\"),o()}),a.addEventListener(\"error\",()=>{e(a.readyState===EventSource.CLOSED?\"refused\":\"lost\"),a.close(),i(1e3,s)})}document.addEventListener(\"visibilitychange\",s),s()}({onLink(t){document.body.dataset.link=t,n(e(\"link\"),tn[t])},onSample(t,r){sn?.graph!==t&&(sn=new y(t)),sn.read(r),e(\"stuck\").hidden=\"\"===r.explanation,n(e(\"explanation\"),r.explanation),nn.show(sn),on.show(sn),rn.show(sn)}})}();\n";

const POLICY = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
].join('; ');
const HEADERS = {
    'content-security-policy': POLICY,
    'cache-control': 'no-store',
    'cross-origin-resource-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
};
const ICON = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#3b82f6"/>' +
    '<path d="M5 17h6l4 6 6-14 2 5h4" fill="none" stroke="#fff" stroke-width="2.5" stroke-linecap="round" stroke-linejoin="round"/></svg>';
/** `host` is the name that the server listens on, if that is loopback. Elsewhere any name may lead to it. */
function createRoutes(broadcast, token, host) {
    const files = new Map([
        ['/', ['text/html', markup.replaceAll('?token=', `?token=${token}`)]],
        ['/page.css', ['text/css', style]],
        ['/page.js', ['text/javascript', script]],
        ['/icon.svg', ['image/svg+xml', ICON]],
    ]);
    return ({ url = '', method, headers }, response) => {
        const [path, query] = url.split('?');
        if (host !== undefined && !isOwnHost(headers.host ?? '', host)) {
            return decline(response, 403, 'Reach this dashboard by localhost or by an IP address.');
        }
        if (!isToken(new URLSearchParams(query).get('token') ?? '', token)) {
            return decline(response, 403, 'The token is wrong or missing. Each start of a dashboard has a new URL.');
        }
        if (method !== 'GET')
            return decline(response.setHeader('allow', 'GET'), 405, 'The dashboard is read-only.');
        if (path === '/events')
            return stream(response, broadcast);
        const file = files.get(path);
        if (file === undefined)
            return decline(response, 404, 'There is no such page.');
        begin(response, 200, file[0]).end(file[1]);
    };
}
function stream(response, broadcast) {
    if (broadcast.isFull)
        return decline(response, 503, 'The dashboard has too many readers.');
    // Or nginx would keep the samples back until it had a buffer full.
    response.setHeader('x-accel-buffering', 'no');
    broadcast.add(begin(response, 200, 'text/event-stream'));
}
function decline(response, status, reason) {
    begin(response.setHeader('connection', 'close'), status, 'text/plain').end(`${reason}\n`);
}
function begin(response, status, type) {
    return response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` });
}

/** Those who have shown no token yet count too. */
const MOST_CONNECTIONS = 256;
async function serve(roots, port, host) {
    const server = node_http.createServer();
    server.maxConnections = MOST_CONNECTIONS;
    server.on('connection', (socket) => socket.unref());
    await listen(server, port, host);
    server.unref();
    const bound = server.address();
    const token = createToken();
    server.on('request', createRoutes(new Broadcast(roots), token, isLoopback(bound.address) ? host : undefined));
    return { url: `http://${nameFor(host, bound)}:${bound.port}/?token=${token}`, close: closer(server) };
}
function listen(server, port, host) {
    return new Promise((resolve, reject) => {
        // It stays, so that a connection that cannot be accepted later does not end the user's process.
        server.on('error', (cause) => {
            const message = cause.code === 'EADDRINUSE'
                ? `port ${port} of ${show(host)} is taken. Choose another, or leave port out to get a free one.`
                : `cannot listen on port ${port} of ${show(host)} (${cause.code}). Choose another host or port.`;
            reject(new tickwireMain.TickwireError('ERR_INVALID_ARGUMENT', `dashboard: ${message}`, { cause }));
        });
        // The workers of a cluster would otherwise share a port, though each has its own graph and token.
        server.listen({ port, host, exclusive: true }, resolve);
    });
}
/** An address that stands for every interface is not one that a browser opens. */
function nameFor(host, { address }) {
    if (address === '0.0.0.0')
        return '127.0.0.1';
    if (address === '::')
        return '[::1]';
    return node_net.isIPv6(host) ? `[${host}]` : host;
}
/** Apart from `serve`, so that a `close` that is kept holds no node once called. */
function closer(server) {
    let closed;
    return () => {
        closed ??= new Promise((resolve) => {
            server.close(() => resolve());
            server.closeAllConnections();
            server.removeAllListeners('request');
        });
        return closed;
    };
}

/**
 * Serves a live, read-only page of these nodes and all that their edges lead to: a picture, a table, and the
 * reason when something is stuck. It sends no payloads, and does not keep the process alive.
 *
 * @example
 * const { url } = await dashboard([orders, mailer]);
 * console.error(`Dashboard: ${url}`);
 */
function dashboard(nodes, options = {}) {
    const roots = Array.isArray(nodes)
        ? Array.from(nodes, (node) => checkNode('dashboard', node, 'each item of the first argument').node)
        : [checkNode('dashboard', nodes).node];
    checkOptions('dashboard', options, ['port', 'host']);
    const { port = 0, host = '127.0.0.1' } = options;
    if (!Number.isInteger(port) || port < 0 || port > 65_535) {
        refuse('dashboard', 'port', 'a whole number from 0 to 65535', port);
    }
    // Node takes an empty host for every interface.
    if (typeof host !== 'string' || host === '')
        refuse('dashboard', 'host', 'a host name or an IP address', host);
    return serve(roots, port, host);
}

exports.dashboard = dashboard;
