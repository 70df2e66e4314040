/*! Tickwire 1.1.0 | MIT License */
(function (global, factory) {
    typeof exports === 'object' && typeof module !== 'undefined' ? factory(exports) :
    typeof define === 'function' && define.amd ? define(['exports'], factory) :
    (global = typeof globalThis !== 'undefined' ? globalThis : global || self, factory(global.Tickwire = {}));
})(this, (function (exports) { 'use strict';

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
    const BRAND = /* @__PURE__ */ Symbol.for('tickwire.error');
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
    /** Whether Tickwire 1.0 made `value`, and marked it with `key`. The two engines share no internals. */
    function isFromOldRelease(key, value) {
        return isObject(value) && Symbol.for(`tickwire.1.${key}`) in value;
    }
    function refuseOldRelease(where, what) {
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${where}: ${what} comes from Tickwire 1.0, and this is 1.1. Import both from one copy.`);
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
        if (isEventName(event))
            return event;
        if (typeof event === 'number')
            return String(event);
        return refuse(place(node), 'an event name', 'a string, a number or a symbol', event);
    }
    /** Takes one name or an array of them. */
    function checkEventNames(node, events) {
        return Array.from(Array.isArray(events) ? events : [events], (event) => checkEventName(node, event));
    }
    function checkFunction(where, what, value) {
        if (typeof value !== 'function')
            refuse(where, what, 'a function', value);
    }
    function checkBoolean(where, what, value) {
        if (typeof value !== 'boolean')
            refuse(where, what, 'true or false', value);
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
    /** Reads from a user's object. A window of another origin throws at that, and so may a proxy. */
    function peek(read) {
        try {
            return read();
        }
        catch {
            return undefined;
        }
    }

    // What can be true of a Delivery. They share one field, since millions of events may be waiting.
    /** Someone acts on the outcome, so a `next` that comes late must not deliver. */
    const IS_AWAITED = 1;
    /** Some watcher wants the outcome of each edge, which only a Chain keeps. */
    const IS_FOLLOWED = 2;
    /** Its `emitSync` is on the stack, and takes the first failure. */
    const IS_SYNC = 4;
    /** That failure has come, so no further edge starts. */
    const HAS_THROWN$1 = 8;
    /** It has failures that are yet to be reported. */
    const HAS_FAILURES = 16;
    /** It has taken a place in its node, so its end may let a waiting sender in. */
    const WAS_COUNTED = 32;
    /** It may be in an async context other than the blank context, which a hold must then keep. */
    const HAS_CONTEXT = 64;
    /** It started inside a call, as by `emitSync`, `series` or a failure's report, and not from the queue. */
    const IS_DIRECT = 128;
    /** An operator wants to hear of its drops. */
    const MINDS_DROPS = 256;
    /** Some frame of it may abandon what is beneath. */
    const MAY_ABANDON = 512;
    /** One has. */
    const HAS_ABANDONED = 1024;
    /** It has come through the node's own middleware to the edges. */
    const HAS_VISITED = 2048;
    /** It had not at first, and a watcher wants to know when it does. */
    const IS_KEPT_BACK = 4096;

    // Abandoning: beneath the frame that asks for it, holds let go, signals abort, and the runner starts no further
    // step. What is running goes on, and its outcome comes up as usual.
    /** Lets `frame` abandon later. Call it before anything runs beneath. */
    function openScope(frame) {
        frame.scope = { isAbandoned: false, beneath: undefined };
        frame.delivery.flags |= MAY_ABANDON;
    }
    /** With `sparesRunning`, no signal aborts. That is for a batch, whose handler also works for other events. */
    function abandon(frame, reason, sparesRunning = false) {
        const scope = frame.scope;
        scope.isAbandoned = true;
        frame.hasFailed ||= !sparesRunning;
        frame.delivery.flags |= HAS_ABANDONED;
        for (const member of scope.beneath ?? [])
            if (member.isHeld || !sparesRunning)
                member.abandon(reason);
    }
    /** Has `member` told if a frame above abandons. Returns false if one has already. */
    function joinScopes(above, member) {
        for (let frame = scopeFrom(above); frame !== undefined; frame = scopeAbove(frame)) {
            const scope = frame.scope;
            if (scope.isAbandoned)
                return false;
            scope.beneath ??= new Set();
            scope.beneath.add(member);
        }
        return true;
    }
    function leaveScopes(above, member) {
        for (let frame = scopeFrom(above); frame !== undefined; frame = scopeAbove(frame))
            frame.scope?.beneath?.delete(member);
    }
    /** The nearest frame at or above `outlet` that may abandon it. */
    function scopeFrom(outlet) {
        if (!(outlet.delivery.flags & MAY_ABANDON))
            return undefined;
        for (let at = outlet; at !== undefined; at = at.above) {
            if (at.scope !== undefined)
                return at;
            if (at.batch !== undefined)
                break;
        }
        return undefined;
    }
    /** The frames above a batch speak for one of its events only. */
    function scopeAbove(frame) {
        return frame.batch === undefined ? scopeFrom(frame.above) : undefined;
    }

    /** Stamps go up in steps of four, which leaves two bits of a queued event's tag for other use. */
    const STAMP_STEP = 4;
    const REALM = /* @__PURE__ */ Symbol.for('tickwire.2.realm');
    function findRealm() {
        const host = globalThis;
        if (host[REALM] !== undefined)
            return host[REALM];
        const created = {
            pending: 0,
            drained: undefined,
            task: undefined,
            microtask: undefined,
            resumer: undefined,
            tracer: undefined,
            traces: undefined,
            origins: undefined,
            listed: [],
            sweepAbove: 0,
            sentAt: 0,
            sentTo: undefined,
            forwardVersion: 0,
            stamp: 0,
            reorderedAt: 0,
            serial: 0,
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
    const realm = /* @__PURE__ */ findRealm();

    /** The nearest at or above `outlet`, if anyone asks for that outcome. */
    function chainAt(outlet) {
        let at = outlet;
        while (at !== undefined && !at.isChain)
            at = at.above;
        return at;
    }
    /** The nearest batch at or above `outlet`, if there is one. */
    function batchAt(outlet) {
        let at = outlet;
        while (at !== undefined && at.batch === undefined)
            at = at.above;
        return at?.batch;
    }
    /** Whether a frame at or above `outlet` has abandoned what is beneath it. */
    function isAbandoned(outlet) {
        let at = outlet;
        // The frames above a batch speak for one of its events only.
        while (at !== undefined && !at.scope?.isAbandoned)
            at = at.batch === undefined ? at.above : undefined;
        return at !== undefined;
    }

    // How a run ends short of its handler, and what becomes of a failure that nothing catches.
    function failureAt(origin, edge, error) {
        return {
            error,
            serial: ++realm.serial,
            origin,
            edge,
            rest: undefined,
            shared: undefined,
            silence: undefined,
        };
    }
    /** Ends a run that goes no further, and has not failed. */
    function dropAt(above, edge) {
        const { delivery } = above;
        (edge ?? delivery.state).extras.dropped++;
        if (delivery.flags & MINDS_DROPS)
            delivery.extras.onDrop?.(above, edge);
        above.close(undefined);
    }
    /** Counts a failure that is an event's outcome on an edge, or in the node's own middleware. */
    function countFailure({ origin, edge, silence }) {
        (edge ?? origin.delivery.state).extras[silence === undefined ? 'failed' : 'dropped']++;
    }
    /** A failure has reached a frame that had its outcome already, and so is reported by itself. */
    function stray(delivery, edge, failure) {
        failure.edge = edge;
        showStray(delivery, failure);
        delivery.close(failure);
    }
    function showStray(delivery, failure) {
        for (const watcher of delivery.extras.watchers)
            watcher.strayed?.(failure);
    }
    /** Hands on the failures that the event has gathered, in the order that they happened. */
    function reportFailures(delivery) {
        const { extras } = delivery;
        while (delivery.flags & HAS_FAILURES) {
            delivery.flags &= ~HAS_FAILURES;
            for (const failure of extras.failures.splice(0).sort((a, b) => a.serial - b.serial)) {
                countFailure(failure);
                const shared = delivery.flags & IS_AWAITED ? undefined : failure.shared;
                if (throwSync(delivery, failure.error) || shared?.isReported)
                    continue;
                if (shared !== undefined)
                    shared.isReported = true;
                if (extras.onFailure !== undefined)
                    extras.onFailure(failure);
                else
                    report(delivery, failure);
            }
        }
    }
    /** Gives `error` to `emitSync`, if that is on the stack and has none yet. */
    function throwSync(delivery, error) {
        if ((delivery.flags & (IS_SYNC | HAS_THROWN$1)) !== IS_SYNC)
            return false;
        delivery.flags |= HAS_THROWN$1;
        delivery.extras.thrown = error;
        return true;
    }
    /** Sends a failure to the node's `'error'` listeners. */
    function report(delivery, { error, edge, origin, silence }) {
        if (silence !== undefined)
            return;
        const { state, event, args } = delivery;
        const batch = batchAt(origin)?.emitted();
        state.report(error, { event, args, edge, ...(batch && { batch }), ...realm.origins?.describe(delivery) });
    }

    /** The frame of an operator that wraps the rest of the chain. `note` is the operator's own. */
    class Around {
        constructor(above, step, args, 
        /** Takes the outcome of each run that is started on this frame. */
        onOutcome, note) {
            this.above = above;
            this.step = step;
            this.args = args;
            this.onOutcome = onOutcome;
            this.note = note;
            this.isClosed = false;
            this.hasFailed = false;
            this.scope = undefined;
            this.batch = undefined;
            this.delivery = above.delivery;
        }
        close(failure) {
            this.onOutcome(this, failure);
        }
        /** Gives its own outcome. After the first, a failure is a stray. */
        end(failure) {
            if (!this.isClosed) {
                this.isClosed = true;
                this.hasFailed = failure !== undefined;
                this.above.close(failure);
            }
            else if (failure !== undefined)
                stray(this.delivery, this.step.edge, failure);
        }
    }

    function watch(delivery, watcher) {
        delivery.extras.watchers.push(watcher);
        if (watcher.settled === undefined)
            return;
        delivery.flags |= IS_FOLLOWED;
        delivery.extras.follow = (above, edge) => new Chain(above, edge, undefined);
    }
    /** What became of one event on one route. It is made only for a caller or a watcher. */
    class Chain {
        constructor(above, 
        /** `undefined` for a node's own middleware. */
        edge, caller) {
            this.above = above;
            this.edge = edge;
            this.caller = caller;
            this.isSettled = false;
            this.failure = undefined;
            /** What the handler gave. */
            this.result = undefined;
            /** This and the next two are kept only while a watcher follows the event. */
            this.hasReachedHandler = false;
            /** The middleware that ran last: the one that stopped the event, if it went no further. */
            this.lastSlot = undefined;
            this.startedAt = 0;
            this.delivery = above.delivery;
            if (this.delivery.flags & IS_FOLLOWED)
                this.show('started');
        }
        /** Tells it from the other outlets, in any build. */
        get isChain() {
            return true;
        }
        get hasFailed() {
            return this.failure !== undefined;
        }
        reach(step) {
            if (step.next === undefined)
                this.hasReachedHandler = true;
            else
                this.lastSlot = step.slot;
        }
        /** The handler beneath `outlet` has given `result`. It counts unless a frame between has failed. */
        takeResult(outlet, result) {
            for (let at = outlet; at !== this.above; at = at.above)
                if (at.hasFailed)
                    return;
            this.result = result;
            // A late `next` has delivered what was thought dropped.
            if (this.isSettled && this.delivery.flags & IS_FOLLOWED)
                this.show('settled');
        }
        close(failure) {
            this.isSettled = true;
            this.failure = failure;
            if (this.delivery.flags & IS_FOLLOWED)
                this.show('settled');
            if (this.caller === undefined)
                return this.above.close(failure);
            // A caller's chain for the node gets the failures of the edges again.
            if (failure !== undefined && failure.edge === this.edge)
                countFailure(failure);
            this.caller.settled(this);
        }
        show(moment) {
            for (const watcher of this.delivery.extras.watchers)
                watcher[moment]?.(this);
        }
    }

    function findAsyncResource() {
        return globalThis.process?.getBuiltinModule?.('async_hooks')?.AsyncResource;
    }
    const AsyncResource = /* @__PURE__ */ findAsyncResource();
    /** The caller's context, or nothing where the host has none. */
    function captureContext() {
        return AsyncResource && new AsyncResource('Tickwire');
    }
    /**
     * A context with no store, even if Tickwire is first loaded inside a request. No host has a call that makes one.
     * So this steps out of Deno's current context, and empties the fields in which Node keeps a resource's stores,
     * up to version 22 and since. Bun allows neither, but evaluates an imported module with no store.
     */
    function createBlankContext() {
        const { Deno } = globalThis;
        const core = Deno?.[Deno.internal]?.core;
        const current = core?.getAsyncContext?.();
        core?.setAsyncContext?.(undefined);
        const context = captureContext();
        core?.setAsyncContext?.(current);
        for (const key of Object.getOwnPropertySymbols(context ?? {})) {
            if (/^(kResourceStore|context_frame)$/.test(key.description ?? ''))
                Reflect.set(context, key, undefined);
        }
        return context;
    }
    const blankContext = /* @__PURE__ */ createBlankContext();
    /**
     * Calls `run` in a context with no store, and not in that of whoever woke the scheduler. It gets
     * a copy, so that a handler's `enterWith` cannot change the original.
     */
    function inBlankContext(run) {
        if (blankContext === undefined)
            run();
        else
            blankContext.runInAsyncScope(captureContext, undefined)?.runInAsyncScope(run, undefined);
    }
    /** Makes `job` run in `context`. */
    function inContext(context, job) {
        return { run: (payload, tag) => context.runInAsyncScope(job.run, job, payload, tag), inner: job };
    }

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
    /** Edge runtimes drop the callbacks of a request that has been answered. */
    const IS_EDGE_RUNTIME = /* @__PURE__ */ isEdgeRuntime();
    function isEdgeRuntime() {
        return 'WebSocketPair' in globalThis || 'EdgeRuntime' in globalThis;
    }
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
    /** Whether `setTimeout` is not the host's own, as under fake timers. */
    function areTimersReplaced() {
        return host.setTimeout !== realGlobals().setTimeout || real.isMock;
    }
    /** Under fake timers that are known as such, what stands for their pending timers. It changes when those are lost. */
    function fakeClock() {
        const { setTimeout } = host;
        if (setTimeout.clock !== undefined)
            return setTimeout.clock.timers ?? setTimeout.clock;
        // node:test keeps one `setTimeout` from one `enable` to the next, but makes the promised kind anew.
        if (isNodeMock(setTimeout))
            return host.process?.getBuiltinModule?.('timers/promises')?.setTimeout ?? setTimeout;
        return undefined;
    }
    let turn;
    let onLook;
    const turnWatchers = /* @__PURE__ */ new Set();
    /**
     * A callback that was asked for under one mark may never come under another, and must be asked for again. On a
     * host that loses none it is `setTimeout` itself. Where a loss leaves no sign, it lasts until the next microtask.
     */
    function timersMark() {
        onLook?.();
        if (!IS_EDGE_RUNTIME && !areTimersReplaced())
            return host.setTimeout;
        const clock = fakeClock();
        if (clock !== undefined && clock !== host.setTimeout)
            return clock;
        return currentTurn();
    }
    /** What stands for the code that runs until the next microtask. */
    function currentTurn() {
        if (turn === undefined) {
            turn = Promise.resolve().then(() => {
                turn = undefined;
            });
            for (const watcher of turnWatchers)
                watcher();
        }
        return turn;
    }
    /** Has `watcher` called, or no longer, in each turn that is asked for. It may be the first of a new request. */
    function watchTurns(watcher, isOn) {
        if (isOn)
            turnWatchers.add(watcher);
        else
            turnWatchers.delete(watcher);
    }
    /** Has `look` called whenever someone asks for the mark, which is when a loss would begin to matter. */
    function watchMark(look) {
        onLook = look;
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

    const CORE = /* @__PURE__ */ Symbol.for('tickwire.2.edge');
    /** The edge behind what `pipe` has returned. */
    function coreOf(face) {
        if (face?.[CORE] === undefined)
            refuse('An edge method', 'this', 'an edge (call it on the edge)', face);
        return unseal(face, CORE);
    }
    /**
     * An edge as users see it, made when one first does. It has no field that leads anywhere, so it can be frozen,
     * logged or kept in a store without harm to the graph.
     */
    class EdgeFace {
        constructor(edge) {
            Object.defineProperties(this, {
                [CORE]: { value: new Seal(edge) },
                disconnect: { value: () => edge.disconnect(), writable: true, configurable: true },
            });
        }
        get source() {
            return coreOf(this).state.node;
        }
        get event() {
            return coreOf(this).event;
        }
        get target() {
            return coreOf(this).target;
        }
        get method() {
            return coreOf(this).method;
        }
        get name() {
            return coreOf(this).name;
        }
        get connected() {
            return coreOf(this).connected;
        }
        use(...middleware) {
            coreOf(this).use(...middleware);
            return this;
        }
        unuse(middleware) {
            coreOf(this).unuse(middleware);
            return this;
        }
        toJSON() {
            const { state, event, target, method, name, connected } = coreOf(this);
            const listener = method === undefined ? target.name || 'anonymous' : undefined;
            const text = (key) => key?.toString();
            const all = { source: state.label, event: text(event), listener, method: text(method), name, connected };
            return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
        }
    }
    /** Apart from the class, since a bundler keeps any class that has a computed key. */
    function withSymbols() {
        const { prototype } = EdgeFace;
        const method = (value) => ({ value, writable: true, configurable: true });
        Object.defineProperties(prototype, {
            // A host without the symbol gets the one that transpilers fall back on.
            [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: method(function dispose() {
                this.disconnect();
            }),
            [Symbol.for('nodejs.util.inspect.custom')]: method(prototype.toJSON),
        });
        return EdgeFace;
    }
    const Face = /* @__PURE__ */ withSymbols();
    function createFace(edge) {
        return new Face(edge);
    }

    /** Where an operator, and whatever `intercept` makes, keeps its workings. */
    const OPERATOR = /* @__PURE__ */ Symbol.for('tickwire.2.operator');
    /** Marks a function that makes operators, or handlers. */
    const FACTORY = /* @__PURE__ */ Symbol.for('tickwire.2.factory');
    /** Where a listener of our own keeps the function that makes its stand-in for one edge. */
    const FOR_EDGE = /* @__PURE__ */ Symbol.for('tickwire.2.for-edge');
    /** Middleware nest on the stack. This many fit on Node's default one, even if all are operators. */
    const LONGEST_CHAIN = 1000;
    const NO_SLOTS = [];
    /** `undefined` for a users' middleware. */
    function workingsOf(middleware) {
        return Object.hasOwn(middleware, OPERATOR) ? unseal(middleware, OPERATOR) : undefined;
    }
    function partsOf$1(middleware) {
        return workingsOf(middleware)?.parts ?? [middleware];
    }
    /** One middleware in one place: on an edge or on a node. */
    class Slot {
        constructor(middleware, 
        /** What was given to `use`: the middleware itself, or a `compose`, which all its parts share. */
        given = { middleware }) {
            this.middleware = middleware;
            this.given = given;
            this.isRemoved = false;
            /** The events that it holds. Wiring only keeps the list. */
            this.holds = undefined;
            this.controller = undefined;
            this.isLast = workingsOf(middleware)?.isLast === true;
        }
        /** Aborts when the middleware is taken off or its edge is disconnected. */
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
    function createSlots(node, event, middleware) {
        return middleware.flatMap((each) => {
            if (typeof each !== 'function')
                refuse(place(node, event), 'a middleware', 'a function', each);
            const given = { middleware: each };
            return partsOf$1(each).map((part) => {
                if (isFromOldRelease('interceptor', part))
                    refuseOldRelease(place(node, event), 'a middleware');
                checkWasCalled(node, event, part);
                return new Slot(part, given);
            });
        });
    }
    /** Refuses `debounce` where `debounce(100)` was meant. */
    function checkWasCalled(node, event, given) {
        if (given[FACTORY] !== true)
            return;
        const { name } = given;
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(node, event)}: ${name} was given without being called. Write ${name}(…).`);
    }
    /** The slots of the latest use of `middleware`. */
    function findUse(slots, middleware) {
        const given = slots.findLast((slot) => slot.given.middleware === middleware)?.given;
        return slots.filter((slot) => slot.given === given);
    }
    /** Refuses any of `slots` that may only come last. */
    function checkNoneIsLast(node, event, slots) {
        if (!slots.some((slot) => slot.isLast))
            return;
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${place(node, event)}: withSignal goes last on an edge to a listener or a method. Move it there.`);
    }
    function checkChainLength(node, event, length) {
        if (length <= LONGEST_CHAIN)
            return;
        throw new TickwireError('ERR_CHAIN_TOO_LONG', `${place(node, event)}: ${length} middleware on one delivery is over the limit of ${LONGEST_CHAIN}. Spread them over several nodes.`);
    }

    /** An edge as the core sees it. Users see its `face`. */
    class CoreEdge {
        constructor(state, 
        /** `undefined` for `onAny`. */
        event, destination, settings) {
            this.state = state;
            this.event = event;
            this.settings = settings;
            this.slots = NO_SLOTS;
            this.route = undefined;
            /** The function to call, for as long as to deliver is to call it and no more. */
            this.direct = undefined;
            /** How many of its events wait for a promise of users' code. */
            this.running = 0;
            /** How many its handler has finished. */
            this.delivered = 0;
            /** It went because it had done its job, and not because someone removed it. */
            this.isSpent = false;
            /** Where it is while connected. The channel writes this and the next four. */
            this.channel = undefined;
            this.previous = undefined;
            this.next = undefined;
            /** The realm's stamp once it was wired. An event stamped lower was emitted before it existed. */
            this.stamp = 0;
            /** Whether every edge after it is newer. */
            this.wasAppended = false;
            /** For reading `extras` without making them. */
            this.rare = undefined;
            const { handler, target, end } = destination;
            this.handler = handler;
            this.destination = target === handler && end === undefined ? undefined : destination;
            if (Object.hasOwn(handler, FOR_EDGE))
                this.destination = { ...destination, end: new Slot(Reflect.get(handler, FOR_EDGE)(this)) };
        }
        get target() {
            return this.destination?.target ?? this.handler;
        }
        get method() {
            return this.destination?.method;
        }
        get end() {
            return this.destination?.end;
        }
        get extras() {
            this.rare ??= { dropped: 0, failed: 0, face: undefined, cleanups: undefined };
            return this.rare;
        }
        get face() {
            this.extras.face ??= createFace(this);
            return this.extras.face;
        }
        get name() {
            return this.settings.name;
        }
        get connected() {
            return this.channel !== undefined;
        }
        use(...middleware) {
            const { state, event } = this;
            const kept = this.slots.length - Number(this.slots.at(-1)?.isLast === true);
            const slots = this.slots
                .slice(0, kept)
                .concat(createSlots(state, event, middleware), this.slots.slice(kept));
            checkNoneIsLast(state, event, this.end === undefined ? slots.slice(0, -1) : slots);
            checkChainLength(state, event, slots.length + (state.slots?.longest(event) ?? 0));
            this.refresh(slots);
            return this;
        }
        unuse(middleware) {
            createSlots(this.state, this.event, [middleware]);
            const removed = findUse(this.slots, middleware);
            this.refresh(this.slots.filter((slot) => !removed.includes(slot)));
            for (const slot of removed)
                slot.remove();
            return this;
        }
        disconnect() {
            this.letGo(false);
        }
        /** Disconnects an edge that has done its job. */
        retire() {
            this.isSpent = true;
            this.letGo(true);
        }
        letGo(isDone) {
            const { channel, rare } = this;
            const cleanups = rare?.cleanups ?? [];
            channel?.remove(this);
            if (rare !== undefined)
                rare.cleanups = undefined;
            for (const slot of this.slots)
                slot.remove();
            this.end?.remove();
            this.end?.holds?.dropAll();
            for (const cleanup of cleanups)
                cleanup(isDone);
            if (channel !== undefined)
                this.state.rare?.announce?.(this, false);
        }
        /** No further event reaches the handler. What holds an event or a resource lets go only at `retire`. */
        spend() {
            this.isSpent = true;
            if (this.channel === undefined)
                return;
            this.channel.remove(this);
            this.state.rare?.announce?.(this, false);
        }
        onDisconnect(cleanup) {
            const { extras } = this;
            extras.cleanups ??= [];
            extras.cleanups.push(cleanup);
        }
        /** Keeps an edge that has gone where `stats` finds it, for as long as it has running events. */
        refreshLeaving() {
            if (this.running === 0)
                return void this.state.rare?.leaving?.delete(this);
            const { extras } = this.state;
            extras.leaving ??= new Set();
            extras.leaving.add(this);
        }
        /** Call it when the edge has come or gone, or with new middleware. */
        refresh(slots = this.slots) {
            const isBare = this.connected && slots.length === 0 && !this.settings.once && this.event !== 'error';
            this.slots = slots;
            this.route = undefined;
            if (!this.connected)
                this.refreshLeaving();
            this.direct = isBare ? (this.end?.middleware ?? this.handler) : undefined;
        }
    }
    /** The function that the edge calls in the end. A method is looked up anew, and may be missing. */
    function handlerOf({ target, method, handler }) {
        return method === undefined ? handler : target[method];
    }

    const PASS = 0;
    const TAKER = 1;
    const MIDDLEWARE = 2;
    const HANDLER = 3;
    /** A middleware, or the handler, with all that the runner needs to know of it. A route is its first step. */
    class Step {
        constructor(slot, 
        /** The last step has none, and the runner never asks for it. */
        next, 
        /** `undefined` on a node's route. */
        edge, 
        /** The edge that must be connected for an event to take this step, if any. */
        gate) {
            this.slot = slot;
            this.next = next;
            this.edge = edge;
            this.gate = gate;
            const { middleware } = slot;
            this.operator = workingsOf(middleware);
            this.call = this.operator?.look ?? middleware;
            this.arity = middleware.length;
            if (next === undefined && edge !== undefined)
                this.kind = HANDLER;
            else if (this.operator === undefined)
                this.kind = MIDDLEWARE;
            else
                this.kind = this.call === middleware ? TAKER : PASS;
        }
    }
    /** A slot for a step that the core itself puts on a route. */
    function ownSlot(operator, handler = () => { }) {
        return new Slot(Object.assign(handler, { [OPERATOR]: new Seal(operator) }));
    }
    function link(slots, end, edge, gate) {
        const last = new Step(end, undefined, edge, gate);
        return slots.reduceRight((next, slot) => new Step(slot, next, edge, gate), last);
    }
    /** Two kinds of edge get more than what was emitted, and their routes begin with a pass that adds it. */
    function linkEdge(edge, slots, end, gate) {
        if (edge.event !== undefined && edge.event !== 'error')
            return link(slots, end, edge, gate);
        const pass = { look: () => { }, decide: edge.event === undefined ? addName : addInfo };
        return link([ownSlot(pass), ...slots], end, edge, gate);
    }
    function addName(_seen, args, { delivery }) {
        return [delivery.event, ...args];
    }
    /** An emitted `'error'` gets an `info` where the handler, or a middleware, has a parameter for one. */
    function addInfo(_seen, args, { delivery }, step) {
        const edge = step.edge;
        const isDeclared = (handlerOf(edge)?.length ?? 0) > 1 || edge.slots.some(({ middleware }) => middleware.length > 2);
        return args.length < 2 && isDeclared
            ? [
                args[0],
                { event: 'error', args: delivery.args, edge: undefined, ...realm.origins?.describe(delivery) },
            ]
            : args;
    }
    /** Only a connected edge keeps its route, so one that has a route is connected. */
    function edgeRoute(edge) {
        const route = edge.route ?? linkEdge(edge, edge.slots, edge.end ?? new Slot(edge.handler), edge);
        if (edge.channel !== undefined)
            edge.route = route;
        return route;
    }
    /** The handler's own step. The handler may have given its edge middleware since it was called. */
    function bareRoute(edge) {
        let step = edgeRoute(edge);
        while (step.next !== undefined)
            step = step.next;
        return step;
    }
    /** A route for one event: with `handler` in place of the edge's own, or along an edge that has been removed. */
    function detour(edge, handler, isRevived) {
        const slots = isRevived ? edge.slots.map((slot) => new Slot(slot.middleware)) : edge.slots;
        const end = new Slot(handler ?? edge.end?.middleware ?? edge.handler);
        return linkEdge(edge, slots, end, isRevived ? undefined : edge);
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
    /** A copy of `args` with another first argument. */
    function withFirst(first, args) {
        return args.length <= 1 ? [first] : [first, ...args.slice(1)];
    }

    /** What `next` returns when the rest of the chain has finished already. */
    const FINISHED = /* @__PURE__ */ Promise.resolve();
    /**
     * What `next` returns while the rest of the chain is unfinished or has failed. It notices a subscriber:
     * `await`, `then` and the combinators all read `constructor` first.
     */
    class Rest extends Promise {
        constructor() {
            let resolve;
            let reject;
            super((onResolve, onReject) => {
                resolve = onResolve;
                reject = onReject;
            });
            this.isSubscribed = false;
            this.resolve = resolve;
            this.reject = reject;
        }
        settle(failure) {
            if (failure === undefined)
                return this.resolve();
            // The frames report an ignored failure, so the host must not report it again as unhandled.
            const { isSubscribed } = this;
            this.catch(() => { });
            this.isSubscribed = isSubscribed;
            failure.rest = this;
            this.reject(failure.error);
        }
    }
    function noticeSubscribers() {
        Object.defineProperty(Rest.prototype, 'constructor', {
            get() {
                this.isSubscribed = true;
                return Promise;
            },
        });
        return Rest;
    }
    const RestPromise = /* @__PURE__ */ noticeSubscribers();

    /** Its function has not returned, or the promise that it returned has not settled. */
    const IS_RUNNING = 1;
    /** It is the promise that has not. */
    const IS_WAITING = 2;
    const HAS_THROWN = 4;
    const IS_CLOSED = 8;
    const HAS_FAILED = 16;
    /** It may call `next` again, so each call gets a frame of its own beneath this one. */
    const MAY_REPEAT = 32;
    /**
     * One call of a users' middleware.
     *
     * A frame closes once, and that is its outcome: with a failure as soon as it has one, and otherwise when it
     * has returned and what it passed on has ended. A failure from beneath waits in a running frame, which may
     * yet catch it. A failure that reaches a closed frame is a stray, and is reported by itself.
     */
    class Frame {
        constructor(above, step, args, flags) {
            this.above = above;
            this.step = step;
            this.args = args;
            /** What its latest `next` returned, once it has called `next`. */
            this.rest = undefined;
            /** How many runs that it started have not ended. */
            this.open = 0;
            this.parked = undefined;
            this.delivery = above.delivery;
            this.flags = flags | IS_RUNNING;
        }
        get hasFailed() {
            return (this.flags & HAS_FAILED) !== 0;
        }
        /** If this is its first `next`, and its function is on the stack, opens it for that run and returns true. */
        startFirst() {
            if (this.flags !== IS_RUNNING || this.rest !== undefined)
                return false;
            this.rest = FINISHED;
            this.open = 1;
            return true;
        }
        /** What `next` returns, once it has run the rest. */
        follow() {
            if (this.open > 0)
                this.rest = new RestPromise();
            return this.rest;
        }
        /** Whether any other call of `next(error)` runs the rest of the chain. If not, the reason is raised here. */
        mayGoOn(error) {
            const { flags, rest } = this;
            const isRepeat = rest !== undefined && !(flags & MAY_REPEAT);
            const isLate = !(flags & IS_RUNNING) && this.delivery.flags & IS_AWAITED;
            if (rest === undefined)
                this.rest = FINISHED;
            if (!isRepeat && !isLate && (error === undefined || error === null))
                return !(flags & HAS_THROWN);
            this.refuseNext(isRepeat, isLate, error);
            return false;
        }
        /** The outlet for one call of `next`. */
        branch() {
            if (this.open++ === 0 && this.flags & IS_WAITING)
                this.delivery.countRunning(this.step, -1);
            if (!(this.flags & MAY_REPEAT))
                return this;
            const branch = new Frame(this, this.step, this.args, 0);
            branch.rest = FINISHED;
            branch.open = 1;
            return branch;
        }
        followBranch(branch) {
            const rest = branch.follow();
            this.rest = rest;
            if (branch !== this)
                branch.returned();
            return rest;
        }
        /** It has returned a promise. While the rest is unfinished it is the rest that runs or is held. */
        startWaiting() {
            this.flags |= IS_WAITING;
            if (this.open > 0)
                this.delivery.countRunning(this.step, -1);
        }
        close(failure) {
            // The rest has finished inside its `next`, so there is nobody to tell.
            if (failure === undefined && this.flags === IS_RUNNING && this.rest === FINISHED)
                this.open = 0;
            else
                this.tell(failure);
        }
        tell(failure) {
            const { flags } = this;
            if (!(flags & MAY_REPEAT)) {
                if (failure !== undefined && this.rest === FINISHED)
                    this.rest = new RestPromise();
                if (this.rest !== FINISHED)
                    this.rest.settle(failure);
            }
            if (--this.open === 0 && flags & IS_WAITING)
                this.delivery.countRunning(this.step, 1);
            if (failure === undefined)
                this.closeIfDone();
            else if (!(flags & IS_RUNNING))
                this.fail(failure);
            else {
                this.parked ??= [];
                this.parked.push(failure);
            }
        }
        /** Its function has returned, and not with a promise. */
        returned() {
            if (this.flags !== IS_RUNNING || this.open > 0 || this.parked !== undefined || this.rest === undefined)
                return this.end(false, false, undefined);
            this.flags = IS_CLOSED;
            this.above.close(undefined);
        }
        /** Its function has returned, or thrown `value`, or (`wasAsync`) its promise has settled. */
        end(wasAsync, hasThrown, value) {
            if (wasAsync && this.open > 0)
                this.delivery.countRunning(this.step, 1);
            this.flags = (this.flags & -4) | (hasThrown ? HAS_THROWN : 0);
            const { parked } = this;
            const hasPassedOn = parked !== undefined && this.passOn(parked, wasAsync, hasThrown, value);
            if (!hasThrown || hasPassedOn)
                return this.closeIfDone();
            // An error that only wraps a failure which is not to be reported is not reported either.
            this.failWith(value, parked?.find(({ silence, error }) => silence && error === value?.cause));
        }
        /**
         * Fails with each parked failure that it did not handle, and returns whether its own is among them. Of
         * those that it subscribed to, fulfilling catches all and a new error replaces all. To throw one of them
         * on, as a retry does with its last, stands for those before it.
         */
        passOn(parked, wasAsync, hasThrown, error) {
            const own = hasThrown ? parked.findLastIndex((failure) => Object.is(failure.error, error)) : -1;
            this.parked = undefined;
            for (const [position, failure] of parked.entries()) {
                const isHandled = wasAsync && failure.rest?.isSubscribed && (own < 0 || position < own);
                if (!isHandled)
                    this.fail(failure);
            }
            return own >= 0;
        }
        closeIfDone() {
            if (this.flags & (IS_RUNNING | IS_CLOSED) || this.open > 0)
                return;
            this.flags |= IS_CLOSED;
            if (this.rest === undefined)
                dropAt(this.above, this.step.edge);
            else
                this.above.close(undefined);
        }
        failWith(error, wrapped) {
            const failure = failureAt(this, this.step.edge, error);
            failure.silence = wrapped?.silence;
            this.fail(failure);
        }
        fail(failure) {
            if (this.flags & IS_CLOSED)
                return stray(this.delivery, this.step.edge, failure);
            this.flags |= IS_CLOSED | HAS_FAILED;
            this.above.close(failure);
        }
        refuseNext(isRepeat, isLate, error) {
            const { delivery, step } = this;
            const misuse = (code, how) => new TickwireError(code, `${place(delivery.state, delivery.event)}: middleware ${show(step.call.name || 'anonymous')} called next ${how}`, error === undefined ? undefined : { cause: error });
            if (isRepeat)
                this.failWith(misuse('ERR_NEXT_TWICE', 'twice. To retry or split, use intercept.'));
            else if (isLate) {
                const late = misuse('ERR_NEXT_LATE', 'after it had finished. Return a promise to be waited for.');
                const failure = failureAt(this, step.edge, late);
                showStray(delivery, failure);
                report(delivery, failure);
            }
            else if (isError(error))
                this.failWith(error);
            else
                this.failWith(misuse('ERR_NEXT_VALUE', `with ${show(error)}. Use next(error) or next(null, ...args).`));
        }
    }
    /** The tag finds errors from other realms, such as a frame or a `vm` context. */
    function isError(value) {
        return value instanceof Error || /Error|Exception/.test(Object.prototype.toString.call(value));
    }

    /** Keeps the event unfinished, and counted as running, until `promise` settles. */
    function wait(above, step, args, promise, proceed) {
        const waiting = { above, step, args, proceed };
        subscribe$1(waiting, promise, fulfilled.bind(waiting), rejected.bind(waiting));
    }
    /** The same with callbacks that are bound already, for one who waits for many promises in turn. */
    function subscribe$1({ above: { delivery }, step }, promise, onValue, onError) {
        // The test is the one that `resolve` makes, at less cost.
        (promise.constructor === Promise ? promise : Promise.resolve(promise)).then(onValue, onError);
        delivery.open++;
        delivery.countRunning(step, 1);
        delivery.channel.state.scheduler?.addPromise();
    }
    function fulfilled(value) {
        wake(this, false, value);
    }
    function rejected(error) {
        wake(this, true, error);
    }
    function wake(waiting, hasFailed, value) {
        const { above, step, args } = waiting;
        const { delivery } = above;
        const mark = delivery.enter();
        delivery.open--;
        delivery.countRunning(step, -1);
        waiting.proceed(above, step, args, hasFailed, value);
        delivery.leave(mark);
    }

    // The one way through middleware and into a handler, whatever the dispatch mode.
    /** What a handler of our own returns to have its operator take the event. */
    const HOLD = /* @__PURE__ */ Symbol.for('tickwire.2.hold');
    /** Takes an event from one step to the end of its route. `above` is told the outcome once, now or later. */
    function run(above, from, given) {
        const { delivery } = above;
        let args = given;
        for (let step = from; args !== undefined; step = step.next) {
            const { kind, gate, call } = step;
            if (gate !== undefined && gate.channel === undefined)
                break;
            if (delivery.flags & HAS_ABANDONED && isAbandoned(above))
                break;
            // It was taken off while the event was on its way.
            if (step.slot.isRemoved)
                continue;
            if (delivery.flags & IS_FOLLOWED)
                chainAt(above)?.reach(step);
            if (kind === MIDDLEWARE) {
                const frame = new Frame(above, step, args, 0);
                const { node } = delivery.channel.state;
                let value;
                // It may call `next` inside an async context of its own.
                delivery.flags |= HAS_CONTEXT;
                try {
                    if (step.arity === 2)
                        value = call.call(node, args[0], nextFor(frame));
                    else
                        value = call.call(node, ...fitArguments(args, step.arity), nextFor(frame));
                }
                catch (error) {
                    return frame.end(false, true, error);
                }
                return middlewareReturned(frame, value);
            }
            if (kind === HANDLER) {
                const edge = step.edge;
                let value;
                // The edge is spent now, but its middleware are told only when the handler is done.
                if (edge.settings.once)
                    edge.spend();
                try {
                    value = callWith(call, edge.state.node, args);
                    if (isUnfinished(value))
                        return handlerGoesOn(above, step, args, value);
                }
                catch (error) {
                    return handlerEnded(above, step, args, true, error);
                }
                return handlerEnded(above, step, args, false, value);
            }
            try {
                if (kind === TAKER)
                    return step.operator.take(above, step, args);
                const seen = callWith(call, undefined, args);
                if (isThenable(seen))
                    return wait(above, step, args, seen, passSettled);
                args = step.operator.decide(seen, args, above, step);
            }
            catch (error) {
                return fail(above, step, error);
            }
        }
        dropAt(above, from.edge);
    }
    /** Makes what a users' middleware calls. Most do so once and before they return, which needs no checks. */
    function nextFor(frame) {
        return function next(error, ...given) {
            const args = given.length > 0 ? listOf(...given) : frame.args;
            if ((error !== undefined && error !== null) || !frame.startFirst())
                return nextChecked(frame, error, args);
            run(frame, frame.step.next, args);
            return frame.follow();
        };
    }
    function nextChecked(frame, error, args) {
        const { delivery } = frame;
        const mark = delivery.enter();
        try {
            if (!frame.mayGoOn(error))
                return FINISHED;
            const branch = frame.branch();
            run(branch, frame.step.next, args);
            return frame.followBranch(branch);
        }
        finally {
            delivery.leave(mark);
        }
    }
    function middlewareReturned(frame, value) {
        // `return next()` adds nothing to wait for: a frame waits for what it has passed on anyway.
        if (value === undefined || value === frame.rest || value === FINISHED)
            return frame.returned();
        try {
            if (isThenable(value)) {
                wait(frame, frame.step, frame.args, value, middlewareSettled);
                return frame.startWaiting();
            }
            if (typeof value === 'function' && OPERATOR in value) {
                const where = place(frame.delivery.state, frame.delivery.event);
                refuse(where, 'a middleware', 'an operator itself (call what makes it)', frame.step.call);
            }
        }
        catch (error) {
            // Even reading `then` can throw.
            return frame.end(false, true, error);
        }
        frame.returned();
    }
    function middlewareSettled(frame, _step, _args, hasFailed, value) {
        frame.end(true, hasFailed, value);
    }
    function passSettled(above, step, given, hasFailed, seen) {
        let args;
        try {
            if (hasFailed)
                throw seen;
            args = step.operator.decide(seen, given, above, step);
        }
        catch (error) {
            return fail(above, step, error);
        }
        if (args === undefined)
            dropAt(above, step.edge);
        else
            run(above, step.next, args);
    }
    /** Whether a handler that returned this is not done with its event. */
    function isUnfinished(value) {
        return value !== undefined && (isThenable(value) || value === HOLD);
    }
    function handlerGoesOn(above, step, args, value) {
        if (typeof value === 'symbol')
            step.operator.take(above, step, args);
        else
            wait(above, step, args, value, handlerEnded);
    }
    function handlerEnded(above, step, _args, hasFailed, value) {
        if (step.edge?.settings.once)
            step.edge.retire();
        if (hasFailed)
            return fail(above, step, value);
        if (step.edge !== undefined)
            step.edge.delivered++;
        if (above.delivery.flags & (IS_AWAITED | IS_FOLLOWED))
            chainAt(above)?.takeResult(above, value);
        above.close(undefined);
    }
    function fail(above, step, error) {
        above.close(failureAt(above, step.edge, error));
    }

    // How `emit` and `emitSync` go through a node: its own route, and at the end of that a run along each edge.
    const TO_EDGES = /* @__PURE__ */ ownSlot({ take: visit });
    /** The whole route of a node that has no middleware. */
    const LAST_STEP = /* @__PURE__ */ link([], TO_EDGES);
    function nodeRoute({ state, event }) {
        const lineup = state.slots?.for(event);
        if (lineup === undefined || lineup.slots.length === 0)
            return LAST_STEP;
        lineup.route ??= link(lineup.slots, TO_EDGES);
        return lineup.route;
    }
    /** Delivers as `emit` does: to all edges at once, each failing alone. */
    function deliver(delivery) {
        const mark = delivery.enter();
        const route = nodeRoute(delivery);
        if (route === LAST_STEP)
            visit(delivery, route, delivery.args);
        else
            runNode(outletFor(delivery, undefined), route);
        delivery.leave(mark);
    }
    function runNode(above, route) {
        const { delivery } = above;
        run(above, route, delivery.args);
        const listeners = delivery.state.rare?.onKeptBack;
        if (!listeners?.size || delivery.flags & HAS_VISITED || delivery.open === 0)
            return;
        delivery.flags |= IS_KEPT_BACK;
        for (const tell of listeners)
            tell(delivery);
    }
    /** The same, past the node's middleware. */
    function deliverToEdges(delivery) {
        const mark = delivery.enter();
        runEdges(delivery, undefined, delivery.args, 0);
        delivery.leave(mark);
    }
    /** Delivers as `emitSync` does: the first synchronous failure stops it, and is thrown. */
    function deliverSync(delivery) {
        delivery.flags |= IS_SYNC;
        deliver(delivery);
        endSync(delivery);
    }
    function endSync(delivery) {
        const { flags } = delivery;
        delivery.flags &= -13;
        if (flags & HAS_THROWN$1)
            throw delivery.extras.thrown;
    }
    /** Queues an event that has its record already, room or not. On a `'sync'` node it runs now. */
    function enqueue(delivery, context) {
        const { state } = delivery;
        const { scheduler } = state;
        delivery.flags |= WAS_COUNTED;
        state.addPending(1);
        scheduler?.queue.push(context === undefined ? QUEUED$1 : inContext(context, QUEUED$1), delivery, 0);
        // Only now, so that what a trace listener emits neither passes this event nor takes its place.
        realm.tracer?.(delivery);
        if (scheduler === undefined)
            QUEUED$1.run(delivery, 0);
        else
            scheduler.wake();
    }
    const QUEUED$1 = {
        isRecord: true,
        run(delivery) {
            const { state, channel, stamp, edges } = delivery;
            if (state.scheduler !== undefined && state.gate?.stops(QUEUED$1, delivery, 0))
                return;
            state.addPending(-1);
            delivery.serial = ++realm.serial;
            // Its edges are those of its `emit`, in the order that they have now.
            if (realm.reorderedAt > stamp) {
                const own = new Set(edges);
                const inOrder = state.edgesAt(channel, stamp).filter((edge) => own.has(edge));
                let taken = 0;
                delivery.edges = edges.map((edge) => (edge.connected ? inOrder[taken++] : edge));
            }
            deliver(delivery);
        },
    };
    /** The end of the node's route. `above` is closed when every edge has ended, and gets no failure of theirs. */
    function visit(above, step, args) {
        const { delivery } = above;
        delivery.flags |= HAS_VISITED;
        if (delivery.flags & IS_KEPT_BACK)
            for (const watcher of delivery.extras.watchers)
                watcher.visited?.();
        const caller = delivery.flags & IS_AWAITED ? chainAt(above)?.caller : undefined;
        if (caller?.visit !== undefined)
            return caller.visit(above, args);
        if (delivery.state.rare?.bindsLate)
            bindLate(delivery);
        if (delivery.event === 'error')
            findErrorListeners(delivery, args[0]);
        if (above === delivery)
            return runEdges(delivery, undefined, args, 0);
        const all = new Around(above, step, args, edgeEnded, 1);
        runEdges(delivery, all, args, 0);
        edgeEnded(all, undefined);
    }
    /** Gives an event the edges that exist now, but for older ones that were taken off its list. */
    function bindLate(delivery) {
        const { state, event, channel, stamp, edges } = delivery;
        const own = state.findChannel(event);
        // An emitted 'error' still goes to the listeners that it had, if it has no others.
        if (own === undefined && event === 'error')
            return;
        const current = state.edgesAt(own ?? channel, realm.stamp);
        if (current === edges)
            return;
        const had = new Set(edges);
        delivery.edges = current.filter((edge) => edge.stamp > stamp || had.has(edge));
    }
    /** `note` counts the edges that have not ended, and one more while they are being started. */
    function edgeEnded(all, failure) {
        all.delivery.close(failure);
        if (--all.note === 0)
            all.end(undefined);
    }
    function runEdges(delivery, all, args, from) {
        const { edges } = delivery;
        for (let position = from; position < edges.length && !(delivery.flags & HAS_THROWN$1); position++) {
            const edge = edges[position];
            const outlet = outletFor(all ?? delivery, edge);
            if (all !== undefined)
                all.note++;
            if (edge.route !== undefined)
                run(outlet, edge.route, args);
            else
                runEdge(outlet, edge, args, undefined);
            if (delivery.flags & HAS_FAILURES)
                reportFailures(delivery);
        }
    }
    /** `handler` may stand in for the edge's own. */
    function runEdge(above, edge, args, handler) {
        const isGone = edge.channel === undefined;
        if (isGone && !above.delivery.extras.revives?.(edge))
            dropAt(above, edge);
        else
            run(above, isGone || handler !== undefined ? detour(edge, handler, isGone) : edgeRoute(edge), args);
    }
    function outletFor(above, edge) {
        const { delivery } = above;
        return (delivery.flags & IS_FOLLOWED && delivery.extras.follow?.(above, edge)) || above;
    }
    /** As in EventEmitter, an emitted `'error'` must have a listener. One that was there at the emit will do. */
    function findErrorListeners(delivery, error) {
        const own = delivery.edges.filter((edge) => edge.event === 'error');
        if (own.some((edge) => edge.connected))
            return;
        const wasRemoved = (edge) => edge.event === 'error' && !edge.isSpent;
        if (own.some(wasRemoved))
            delivery.extras.revives = wasRemoved;
        else if (!throwSync(delivery, error)) {
            realm.origins?.announce(delivery.state, { event: 'error', ...realm.origins.describe(delivery) });
            throwUncaught(error);
        }
    }

    // Running an event for a caller who takes the outcome, as `series` and the adapters do.
    /** Runs the node's route. At its end `caller.visit` goes through the edges. */
    function callNode(delivery, caller) {
        const mark = delivery.enter();
        const chain = new Chain(delivery, undefined, caller);
        delivery.flags |= IS_AWAITED;
        runNode(chain, nodeRoute(delivery));
        delivery.leave(mark);
        return chain;
    }
    /** Runs one edge. `handler` may stand in for the edge's own. */
    function callEdge(above, edge, args, caller, handler) {
        const chain = new Chain(above, edge, caller);
        runEdge(chain, edge, args, handler);
        return chain;
    }
    /** Ends a caller's `visit` with a result, or with an error of its own. */
    function conclude$1(above, hasFailed, value) {
        handlerEnded(above, LAST_STEP, above.delivery.args, hasFailed, value);
    }
    /** Keeps the event unfinished until `promise` settles, and then calls `proceed`. */
    function keepOpen(delivery, promise, proceed) {
        const mark = delivery.enter();
        wait(delivery, LAST_STEP, delivery.args, promise, (_above, _step, _args, hasFailed, value) => proceed(hasFailed, value));
        delivery.leave(mark);
    }

    /** How many collected nodes with waiting senders are remembered. */
    const MOST_LOST = 100;
    function listingOf(state) {
        return state.rare?.listing ?? list(state);
    }
    function list(state) {
        const ref = typeof WeakRef === 'undefined' ? undefined : new WeakRef(state);
        const listing = { ref, ranAt: 0, label: state.label, hasLine: false, isPaused: false };
        state.extras.listing = listing;
        if (ref !== undefined && realm.listed.push(listing) > realm.sweepAbove) {
            let lost = 0;
            realm.listed = realm.listed.filter((each) => each.ref?.deref() || (each.hasLine && lost++ < MOST_LOST));
            realm.sweepAbove = 2 * realm.listed.length + MOST_LOST;
        }
        return listing;
    }

    /**
     * One event on its way through a node, and the outlet at the root of all that runs for it. It keeps the event
     * counted as unfinished for as long as anything of it is open.
     */
    class Delivery {
        constructor(channel, args, edges, stamp, flags) {
            this.channel = channel;
            this.args = args;
            this.edges = edges;
            this.stamp = stamp;
            this.flags = flags;
            /** With `stamp`, this orders events as they were emitted. */
            this.serial = ++realm.serial;
            /** How many promises and holds it waits for. Change it only between `enter` and `leave`. */
            this.open = 0;
            /** How many calls into this event are on the stack. */
            this.depth = 0;
            this.rare = undefined;
        }
        get state() {
            return this.channel.state;
        }
        get event() {
            return this.channel.event;
        }
        get extras() {
            this.rare ??= { watchers: [], failures: [], passengers: 0 };
            return this.rare;
        }
        get delivery() {
            return this;
        }
        /** A failure that has come this far is one that nothing has caught. */
        close(failure) {
            if (failure === undefined)
                return;
            this.flags |= HAS_FAILURES;
            this.extras.failures.push(failure);
        }
        /** Call it before running users' code. A running event does not count against what that code emits. */
        enter() {
            if (this.depth++ === 0 && this.open > 0)
                this.state.addUnfinished(-1);
            return realm.serial;
        }
        /** `mark` is what `enter` gave. The sends that are numbered above it were made by this event. */
        leave(mark) {
            if (this.flags & HAS_FAILURES && this.depth === 1)
                reportFailures(this);
            if (--this.depth > 0)
                return;
            const { state } = this;
            if (this.open > 0) {
                this.flags |= WAS_COUNTED;
                state.addUnfinished(1);
                // Its promise may be settled already. Let that show before the next event finds the node full.
                if (state.pending > state.capacity)
                    state.scheduler?.endSlice();
                listingOf(state).ranAt = mark;
                if (realm.sentAt > mark)
                    realm.sentTo?.ref?.deref()?.line?.credit(this, mark);
                state.line?.claim(this, mark);
                return;
            }
            if (this.rare !== undefined)
                for (const watcher of this.rare.watchers)
                    watcher.finished?.();
            if (this.flags & WAS_COUNTED)
                state.finished(this);
        }
        countRunning({ edge }, change) {
            const { state } = this;
            if (edge !== undefined) {
                edge.running += change;
                if (edge.channel === undefined)
                    edge.refreshLeaving();
            }
            state.running += change;
            if (state.running === 0)
                state.rare?.onQuiet?.();
        }
    }
    /** Whether one event was emitted before another. */
    function isOlder(event, than) {
        return event.stamp === than.stamp ? event.serial < than.serial : event.stamp < than.stamp;
    }

    /** Finds one event's edges by handler, so that `off` and `listenerCount` need no search. */
    class EdgeIndex {
        constructor() {
            this.entries = new WeakMap();
        }
        count(handler) {
            return this.entries.get(handler)?.connected ?? 0;
        }
        /** The last edge to run that has this handler. */
        findLast(handler) {
            return this.entries.get(handler)?.edges.at(-1);
        }
        add(edge, isFirst) {
            const entry = this.entries.get(edge.handler) ?? { prepended: [], edges: [], connected: 0 };
            (isFirst && entry.connected > 0 ? entry.prepended : entry.edges).push(edge);
            entry.connected++;
            this.entries.set(edge.handler, entry);
        }
        /** Call it once `edge` is disconnected. Lists are swept when half dead, for constant time on average. */
        remove(edge) {
            const entry = this.entries.get(edge.handler);
            const { prepended, edges } = entry;
            while (edges.at(-1)?.connected === false)
                edges.pop();
            if (--entry.connected === 0)
                this.entries.delete(edge.handler);
            else if (edges.length === 0 || prepended.length + edges.length > 2 * entry.connected) {
                entry.edges = prepended
                    .reverse()
                    .concat(edges)
                    .filter((each) => each.connected);
                entry.prepended = [];
            }
        }
    }

    /**
     * The edges of one event on one node, in the order that they run. They are linked to each other, so that one
     * comes or goes in constant time. Events get them as an array, so that handlers may rewire the links.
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
            /** The stamp of the edge that came last. */
            this.stamp = 0;
            /** All the edges, from when they are asked for until they change. */
            this.all = undefined;
            /** Made by the first `off`. */
            this.index = undefined;
        }
        /** The edges that existed at `stamp` and still do. The array is shared, and never changes. */
        edges(stamp) {
            return (stamp >= this.stamp && this.all) || this.list(stamp);
        }
        list(stamp) {
            if (stamp < this.stamp)
                return this.collect(stamp);
            // A copy has none of the spare room that pushing leaves.
            this.all ??= this.collect(stamp).slice();
            return this.all;
        }
        indexed() {
            if (this.index === undefined) {
                this.index = new EdgeIndex();
                for (const edge of this.edges(realm.stamp))
                    this.index.add(edge, false);
            }
            return this.index;
        }
        /** Connects `edge` at one end. */
        add(edge, stamp) {
            const { prepend } = edge.settings;
            const { first, last } = this;
            edge.stamp = this.stamp = stamp;
            edge.wasAppended = !prepend;
            this.join(prepend ? undefined : last, edge);
            this.join(edge, prepend ? first : undefined);
            this.count(edge, 1);
            this.index?.add(edge, prepend);
        }
        remove(edge) {
            this.join(edge.previous, edge.next);
            edge.previous = edge.next = undefined;
            this.count(edge, -1);
            this.index?.remove(edge);
            if (this.size === 0)
                this.state.closeChannel(this);
        }
        /** `order` lists all the edges. */
        reorder(order) {
            realm.reorderedAt = realm.stamp;
            this.all = this.index = undefined;
            for (let position = 0; position <= order.length; position++)
                this.join(order[position - 1], order[position]);
            for (const edge of order)
                edge.wasAppended = false;
        }
        collect(stamp) {
            const edges = [];
            for (let edge = this.first; edge !== undefined; edge = edge.next) {
                if (edge.stamp <= stamp)
                    edges.push(edge);
                else if (edge.wasAppended)
                    break;
            }
            return edges;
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
            this.all = undefined;
            this.size += change;
            if (edge.settings.before.length + edge.settings.after.length > 0)
                this.ordered += change;
            edge.channel = change > 0 ? this : undefined;
            edge.refresh();
        }
    }

    // The one shortcut. Most events meet only bare edges with synchronous handlers, and for those these loops
    // allocate nothing. At the first edge that needs more, a Delivery takes the event from there.
    // A queued event's tag is the realm's stamp plus one of these, which says what its payload slot holds.
    const NO_ARGUMENT = 0;
    const ONE_ARGUMENT = 1;
    const ARGUMENT_LIST = 2;
    /** A channel is also the job that a scheduler holds for its events, so a delivery starts without a lookup. */
    class EventChannel extends Channel {
        /** Delivers an event that a scheduler has taken off its queue. */
        run(payload, tag) {
            const { state } = this;
            const shape = tag & (STAMP_STEP - 1);
            const stamp = tag - shape;
            const mark = realm.serial;
            if (!state.isPlain)
                return this.runInFull(payload, tag);
            // It stops counting while it runs, so that its handlers may emit even at a capacity of one.
            state.addPending(-1);
            const edges = this.edges(stamp);
            for (let position = 0; position < edges.length; position++) {
                const edge = edges[position];
                const handler = edge.direct;
                let result;
                if (handler !== undefined) {
                    try {
                        if (shape === ONE_ARGUMENT)
                            result = handler.call(state.node, payload);
                        else if (shape === NO_ARGUMENT)
                            result = handler.call(state.node);
                        else
                            result = callWith(handler, state.node, payload);
                        if (result === undefined || !isUnfinished(result)) {
                            edge.delivered++;
                            continue;
                        }
                    }
                    catch (error) {
                        this.fail(edge, error, payload, tag);
                        continue;
                    }
                }
                return goOnFrom(this.takeQueued(payload, tag, edges), position, result, mark);
            }
            state.finished(undefined);
        }
        // These are apart from the loops, which then stay small enough for the engine to inline.
        runInFull(payload, tag) {
            const { state } = this;
            if (state.gate?.stops(this, payload, tag))
                return;
            state.addPending(-1);
            deliver(this.takeQueued(payload, tag, state.edgesAt(this, stampOf(tag))));
        }
        fail(edge, error, payload, tag) {
            edge.extras.failed++;
            this.state.report(error, { event: this.event, args: toArguments(payload, tag), edge });
        }
        takeQueued(payload, tag, edges) {
            const flags = this.state.carriesContext ? WAS_COUNTED | HAS_CONTEXT : WAS_COUNTED;
            return new Delivery(this, toArguments(payload, tag), edges, stampOf(tag), flags);
        }
        takeNow(args, edges) {
            return new Delivery(this, args, edges, this.state.stampNow(), HAS_CONTEXT | IS_DIRECT | IS_SYNC);
        }
    }
    /** Delivers for `emitSync`. `args` is only ever spread, which lets the engine do without the array. */
    function deliverNow(channel, ...args) {
        const { state } = channel;
        const edges = channel.edges(realm.stamp);
        const mark = realm.serial;
        for (let position = 0; position < edges.length; position++) {
            const edge = edges[position];
            const handler = edge.direct;
            let result;
            if (handler !== undefined) {
                // Not a `catch`, so that an uncaught failure is still shown at the line that threw it.
                let hasFailed = true;
                try {
                    result = handler.call(state.node, ...args);
                    hasFailed = false;
                }
                finally {
                    if (hasFailed)
                        edge.extras.failed++;
                }
                if (result === undefined || !isUnfinished(result)) {
                    edge.delivered++;
                    continue;
                }
            }
            return goOnSync(channel.takeNow(listOf(...args), edges), position, result, mark);
        }
    }
    function goOnSync(delivery, position, result, mark) {
        goOnFrom(delivery, position, result, mark);
        endSync(delivery);
    }
    /** Goes on at the edge at `position`. If its handler has been called already, `result` is what it gave. */
    function goOnFrom(delivery, position, result, mark) {
        delivery.enter();
        if (result !== undefined) {
            const step = bareRoute(delivery.edges[position]);
            try {
                handlerGoesOn(delivery, step, delivery.args, result);
            }
            catch (error) {
                fail(delivery, step, error);
            }
        }
        const next = result === undefined ? position : position + 1;
        if (next < delivery.edges.length)
            runEdges(delivery, undefined, delivery.args, next);
        delivery.leave(mark);
    }
    function stampOf(tag) {
        return tag - (tag & (STAMP_STEP - 1));
    }
    function toArguments(payload, tag) {
        const shape = tag & (STAMP_STEP - 1);
        if (shape === ARGUMENT_LIST)
            return payload;
        return shape === ONE_ARGUMENT ? [payload] : [];
    }

    /** `emit` in full: any names, any scheduler. An array of names is queued whole or not at all. */
    function emitAny(state, events, ...args) {
        if (state.scheduler === undefined)
            return emitAnySync(state, events, ...args);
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
    function emitAnySync(state, events, ...args) {
        return checkEventNames(state, events)
            .map((event) => acceptNow(state, event, args))
            .includes(true);
    }
    /** Takes an event that the caller has found room for, and returns whether it has listeners. */
    function accept(state, event, args, context = contextFor(state)) {
        const { scheduler } = state;
        if (scheduler === undefined)
            return acceptNow(state, event, args);
        const channel = state.findChannel(event);
        const hasListeners = channel !== undefined || state.anyChannel !== undefined;
        // These two must know their edges from now on, even those that are removed meanwhile.
        if (realm.tracer !== undefined || event === 'error') {
            enqueue(state.createDelivery(event, args, realm.stamp, context ? HAS_CONTEXT : 0), context);
            return hasListeners;
        }
        // With no listener it is queued all the same: node middleware sees it.
        let job = channel ?? state.createChannel(event);
        if (context !== undefined)
            job = inContext(context, job);
        state.addPending(1);
        if (args.length > 1)
            scheduler.push(job, args, realm.stamp + ARGUMENT_LIST);
        else
            scheduler.push(job, args[0], realm.stamp + (args.length === 1 ? ONE_ARGUMENT : NO_ARGUMENT));
        return hasListeners;
    }
    function acceptNow(state, event, args) {
        const channel = state.findChannel(event);
        const hasListeners = channel !== undefined || state.anyChannel !== undefined;
        if (!state.isPlain || realm.tracer !== undefined || event === 'error')
            deliverSync(state.begin(event, args));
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
            const packed = this.size > PACK_ABOVE ? pack$2(tail.slots) : undefined;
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
                this.head.slots = unpack$2(this.head.slots, slots);
            this.readAt = 0;
        }
    }
    /**
     * A full chunk with one job and one tag throughout, as in a burst, waits as its payloads and then those
     * two. In a long queue most of an entry's cost is the garbage collector copying it, and this is a third.
     */
    function pack$2(slots) {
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
    function unpack$2(packed, slots) {
        const [job, tag] = packed.slice(ENTRIES_PER_CHUNK);
        for (let entry = 0, at = 0; entry < ENTRIES_PER_CHUNK; entry++, at += SLOTS_PER_ENTRY) {
            slots[at] = job;
            slots[at + 1] = packed[entry];
            slots[at + 2] = tag;
        }
        return slots;
    }

    /** Asks the host for a task. However often it is asked, one request is outstanding at most. */
    class HostTask {
        constructor(run, 
        /** Keeps to the real timers, so that fake ones neither see nor hold the task. */
        isReal = false) {
            this.run = run;
            this.isReal = isReal;
            this.isRequested = false;
            this.isWatching = false;
            this.timer = undefined;
            this.channel = undefined;
            this.setTimeout = realGlobals().setTimeout;
            this.setImmediate = realGlobals().setImmediate;
            this.mark = undefined;
            this.onTask = () => {
                this.isRequested = false;
                // A server's timer is left to expire, for it serves every emit until then and costs more than the
                // task. A browser may have delayed its timer, and a fake one would show in the user's test.
                if (this.timer !== undefined && !(this.timer.unref && this.hasOriginalTimers())) {
                    if (!this.timersChanged() && !IS_EDGE_RUNTIME)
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
            const { setImmediate, setTimeout } = this.isReal ? realGlobals() : host;
            const mayBeLost = (!this.isReal || IS_EDGE_RUNTIME) && this.mark !== timersMark();
            if (mayBeLost || setTimeout !== this.setTimeout || setImmediate !== this.setImmediate) {
                this.setTimeout = setTimeout;
                this.setImmediate = setImmediate;
                this.isRequested = false;
                this.timer = undefined;
            }
            if (this.isRequested)
                return;
            this.isRequested = true;
            if (setImmediate)
                setImmediate(this.onTask);
            else if (typeof MessageChannel !== 'undefined' && !IS_EDGE_RUNTIME)
                this.postMessage();
            else
                setTimeout(this.onTask, 0);
            this.mark = timersMark();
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
            this.mark = timersMark();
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
            const { setTimeout } = realGlobals();
            const timer = setTimeout(() => {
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
            return this.setTimeout !== host.setTimeout || this.setImmediate !== host.setImmediate;
        }
        hasOriginalTimers() {
            const { setTimeout, setImmediate } = realGlobals();
            return this.setTimeout === setTimeout && this.setImmediate === setImmediate;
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
    /** A few microtasks in a row starve nothing, so they go without the cost of a task. */
    const UNPACED_STEPS = 4;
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

    /** A task that is coming at all comes within this many messages. */
    const MESSAGES_BEFORE_GIVING_UP = 3;
    /** A fake clock jumps, and says nothing of how long the host has waited. An edge runtime's moves between requests. */
    function realTime() {
        return !IS_EDGE_RUNTIME && host.performance === realGlobals().performance ? now() : 0;
    }
    /**
     * Gives a slice's budget to work that goes from microtask to microtask, outside any scheduler. Nothing but a
     * task can tell that such a row has ended, so each row asks for one.
     */
    class Row {
        /** `onFresh` is called on the task that follows a spent row. */
        constructor(onFresh) {
            this.steps = 0;
            this.readClockAt = UNPACED_STEPS;
            this.deadline = 0;
            this.isSpent = false;
            /** How often it has started anew. */
            this.spells = 0;
            this.askAgain = () => this.realTask.request();
            this.onTask = () => {
                const wasSpent = this.isSpent;
                this.restart();
                if (!wasSpent)
                    return;
                // More is sure to come, so it is timed from the start.
                this.steps = UNPACED_STEPS - 1;
                onFresh();
            };
            this.realTask = new HostTask(this.onTask, true);
            this.currentTask = new HostTask(this.onTask);
        }
        /** Whether one more step may be taken before the host has had a task. */
        spend() {
            if (++this.steps === this.readClockAt)
                this.readClock();
            // The task that it asked for may have been lost.
            else if (this.isSpent)
                this.realTask.request();
            return !this.isSpent;
        }
        restart() {
            this.steps = 0;
            this.readClockAt = UNPACED_STEPS;
            this.isSpent = false;
            this.spells++;
            if (IS_EDGE_RUNTIME)
                watchTurns(this.askAgain, false);
        }
        /** The timers that pass for real may be fake themselves, and never call back. Messages are not faked. */
        checkOnTask(messages) {
            if (typeof MessageChannel === 'undefined')
                return;
            const { port1, port2 } = new MessageChannel();
            const { spells } = this;
            port1.onmessage = () => {
                port1.close();
                if (spells !== this.spells)
                    return;
                if (messages > 1)
                    this.checkOnTask(messages - 1);
                else
                    this.onTask();
            };
            port2.postMessage(0);
        }
        readClock() {
            const timed = this.steps - UNPACED_STEPS;
            if (timed === 0) {
                this.deadline = realTime() + SLICE_MS;
                this.realTask.request();
            }
            else if (timed >= SLICE_EVENTS || realTime() >= this.deadline) {
                this.isSpent = true;
                if (IS_EDGE_RUNTIME) {
                    // A task goes with its request, and the next request may wait for this work without taking a step.
                    this.askAgain();
                    watchTurns(this.askAgain, true);
                }
                // Running the fake timers should finish the work too.
                if (areTimersReplaced())
                    this.currentTask.request();
                this.checkOnTask(MESSAGES_BEFORE_GIVING_UP);
                return;
            }
            this.readClockAt = UNPACED_STEPS + (nextClockReading(timed) || 1);
        }
    }

    const RESOLVED = /* @__PURE__ */ Promise.resolve();
    const CALL = { run: (callback) => callback() };
    /**
     * Runs the work that has been waiting: in order, on a flat stack, in the blank context, and as soon as it may
     * without starving the host. It belongs to no node, so no `flush` is needed to move it.
     */
    class Resumer {
        constructor() {
            this.queue = new Queue();
            this.row = new Row(() => this.drain());
            /** A microtask is on its way. */
            this.isDue = false;
            this.isDraining = false;
            this.runJobs = () => {
                while (this.queue.size > 0 && this.row.spend())
                    this.queue.runNext();
            };
            this.onMicrotask = () => {
                this.isDue = false;
                this.drain();
            };
        }
        /** Runs `job` on a microtask, so that it starts inside nobody's call. */
        soon(job, payload, tag = 0) {
            this.queue.push(job, payload, tag);
            if (this.isDue || this.isDraining)
                return;
            this.isDue = true;
            RESOLVED.then(this.onMicrotask);
        }
        /** For a timer's callback: runs `job` before it returns, unless the slice is spent. */
        now(job, payload, tag = 0) {
            // A test may fire any number of fake timers within one task, and expects each to act at its time.
            // In an edge runtime, work that is put off may go on in another request.
            if (areTimersReplaced() || IS_EDGE_RUNTIME)
                this.row.restart();
            this.queue.push(job, payload, tag);
            this.drain();
        }
        /** For a loop that does such work itself: whether it may take one more step now. */
        mayGoOn() {
            return this.row.spend();
        }
        /** Calls `settle` now, or after a task if the slice is spent. A loop that awaits it then starves nothing. */
        pace(settle) {
            if (this.row.spend())
                settle();
            else
                this.soon(CALL, settle);
        }
        /** A promise of `value` that is settled in that way. */
        paced(value) {
            if (this.row.spend())
                return Promise.resolve(value);
            return new Promise((resolve) => this.soon(CALL, () => resolve(value)));
        }
        drain() {
            if (this.isDraining || this.queue.size === 0)
                return;
            this.isDraining = true;
            try {
                inBlankContext(this.runJobs);
            }
            finally {
                this.isDraining = false;
            }
        }
    }

    /** The tag of a release that a drop may still forestall. */
    const IF_HELD = 1;
    /** The tag of one that nothing can stop, so that it counts as running meanwhile. */
    const COMMITTED = 2;
    /**
     * An event that waits at a step. From `keep` on it is held: it is in its slot's list, and can be dropped from
     * outside. Without that it only keeps the event unfinished. Either way it ends in one call of `run`.
     */
    class Hold {
        constructor(above, step, args, 
        /** `undefined` stands for the blank context. */
        context) {
            this.above = above;
            this.step = step;
            this.args = args;
            this.context = context;
            /** For the operator's own list. */
            this.isWaiting = false;
            /** Its neighbours in the slot's ring, while it is held. */
            this.previous = undefined;
            this.next = undefined;
            above.delivery.open++;
        }
        get isHeld() {
            return this.next !== undefined;
        }
        /** Holds the event. Call it last: if the slot is gone or the run abandoned, this drops it. */
        keep() {
            const { slot } = this.step;
            const { state } = this.above.delivery;
            slot.holds ??= new Holds(slot, state);
            slot.holds.add(this);
            if (!joinScopes(this.above, this) || slot.isRemoved)
                this.drop();
            else if (state.gate?.isPaused)
                state.gate.setAside(this);
            return this;
        }
        /** It is no longer held, though the event stays unfinished. */
        commit() {
            if (this.next === undefined)
                return;
            this.step.slot.holds.remove(this);
            leaveScopes(this.above, this);
        }
        /** Drops the event, if it is still held. With `failure` it ends as that says. */
        drop(failure) {
            if (this.next === undefined)
                return;
            this.commit();
            this.step.operator.forget?.(this);
            this.release(failure === undefined ? dropped$1 : (hold) => dropped$1(hold, failure(hold.above, hold.step.edge)));
        }
        abandon() {
            this.drop();
        }
        /** Has the event come back on a microtask. */
        release(action) {
            resumer().soon(this, action, this.tagForRelease());
        }
        /** The same from a timer's callback, and inside it. */
        releaseNow(action) {
            resumer().now(this, action, this.tagForRelease());
        }
        /** The same at once, for a caller that has seen to the slice. A pause does not stop it. */
        resume(action) {
            this.commit();
            if (this.context === undefined)
                inBlankContext(() => this.run(action, 0));
            else
                this.run(action, 0);
        }
        /** The one way back in. It is called in the blank context, unless the event has its own. */
        run(action, tag) {
            const { delivery } = this.above;
            const { gate } = delivery.state;
            if (tag === COMMITTED)
                delivery.countRunning(this.step, -1);
            else if (this.next === undefined && tag === IF_HELD)
                return;
            else if (this.next !== undefined && gate?.isPaused)
                return gate.park(this, action);
            this.commit();
            if (this.context === undefined)
                this.comeBack(action);
            else
                this.context.runInAsyncScope(this.comeBack, this, action);
        }
        tagForRelease() {
            if (this.isHeld)
                return IF_HELD;
            this.above.delivery.countRunning(this.step, 1);
            return COMMITTED;
        }
        comeBack(action) {
            const { delivery } = this.above;
            const mark = delivery.enter();
            delivery.open--;
            action(this);
            delivery.leave(mark);
        }
    }
    /** The events that one slot holds, in a ring that starts and ends here. While there are any it hears of the slot's end. */
    class Holds {
        constructor(slot, state) {
            this.slot = slot;
            this.state = state;
            this.size = 0;
            this.previous = this;
            this.next = this;
            this.unwatch = undefined;
            this.dropAll = () => {
                while (this.size > 0)
                    this.next.drop();
            };
        }
        /** Oldest first. */
        list() {
            const holds = [];
            for (let at = this.next; at !== this; at = at.next)
                holds.push(at);
            return holds;
        }
        add(hold) {
            if (this.size++ === 0) {
                // A handler's holds are dropped by its edge. A signal takes kilobytes, and a stuck graph has many full forwards.
                if (hold.step.kind !== HANDLER)
                    this.unwatch = onAbort(this.slot.signal, this.dropAll);
                const { extras } = this.state;
                extras.holding ??= new Set();
                extras.holding.add(this);
            }
            hold.previous = this.previous;
            hold.next = this;
            this.previous = this.previous.next = hold;
        }
        remove(hold) {
            const { previous, next } = hold;
            previous.next = next;
            next.previous = previous;
            hold.previous = hold.next = undefined;
            if (--this.size > 0)
                return;
            this.unwatch?.();
            this.state.rare?.holding?.delete(this);
        }
    }
    function resumer() {
        realm.resumer ??= new Resumer();
        return realm.resumer;
    }
    /** The async context to come back in. It costs an object, so it is taken only where there can be one. */
    function contextAt({ delivery }) {
        return delivery.flags & HAS_CONTEXT ? captureContext() : undefined;
    }
    /** Whether a pause keeps this event from taking a place that is free. One that began inside a call may. */
    function mustWait({ delivery }) {
        return delivery.state.gate?.isPaused === true && !(delivery.flags & IS_DIRECT);
    }
    /** The event goes on to the next step. */
    function goOn({ above, step, args }) {
        run(above, step.next, args);
    }
    /** The event has ended here. Where a handler held it, that is a delivery. */
    function finished({ above, step, args }) {
        if (step.kind === HANDLER)
            handlerEnded(above, step, args, false, undefined);
        else
            above.close(undefined);
    }
    /** The event fails here. */
    function failed(error) {
        return ({ above, step, args }) => step.kind === HANDLER ? handlerEnded(above, step, args, true, error) : fail(above, step, error);
    }
    function dropped$1({ above, step }, failure) {
        if (step.kind === HANDLER) {
            const chain = chainAt(above);
            if (chain !== undefined)
                chain.hasReachedHandler = false;
            if (step.edge?.settings.once)
                step.edge.retire();
        }
        if (failure === undefined)
            dropAt(above, step.edge);
        else
            above.close(failure);
    }

    function taskPace(run) {
        const task = new HostTask(run);
        return { start: () => task.requestAheadOfTimers(), resume: () => task.request() };
    }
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
            endRow();
            run();
        });
        // Fake timers may never run, and the events after them must not wait for that.
        const realTask = new HostTask(() => isSpent || endRow(), true);
        function endRow() {
            inRow = 0;
            isSpent = false;
        }
        function start() {
            if (++inRow === UNPACED_STEPS) {
                deadline = now() + SLICE_MS;
                readClockAt = inRow + 1;
                task.request();
                if (areTimersReplaced())
                    realTask.request();
            }
            else if (inRow === readClockAt) {
                readClockAt = nextClockReading(inRow);
                isSpent ||= inRow >= SLICE_EVENTS || now() >= deadline;
            }
            if (isSpent)
                task.requestAheadOfTimers();
            else
                microtask(runUnlessSpent);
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
        /** The timers' mark at the outstanding request. */
        let requestedUnder = null;
        let isAsking = false;
        let mustAsk = false;
        function onCallback() {
            requestedUnder = null;
            run();
        }
        function request() {
            if (requestedUnder === timersMark())
                return;
            requestedUnder = timersMark();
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
             * The timers' mark when a callback was requested, or `null` while quiet. One comparison with `setTimeout`
             * then tells `push` both that nobody has asked and that the callback may have been lost.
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
                // What it was asked for has been taken out, so the next push must ask again.
                else
                    this.requestedUnder = null;
            });
        }
        push(job, payload, tag) {
            this.queue.push(job, payload, tag);
            if (this.requestedUnder !== globalThis.setTimeout)
                this.wake();
        }
        /** Makes sure that a callback is coming for whatever is queued. */
        wake() {
            if (!this.isRunning && this.requestedUnder !== timersMark())
                this.request(this.pace.start);
        }
        /** Leaves the jobs after the current one to a later task, so that promise callbacks get their turn. */
        endSlice() {
            if (this.isRunning)
                this.isSliceOver = true;
            else
                this.request(this.pace.resume);
        }
        /** The running job has left a promise open. */
        addPromise() {
            if (this.isRunning && ++this.promisesInSlice >= this.slicePromises)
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
                inBlankContext(runJobs);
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
            this.requestedUnder = timersMark();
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

    /** What few nodes need, kept apart so that the others are small. Its counts are those of the node's own middleware. */
    class WiringExtras {
        constructor() {
            this.dropped = 0;
            this.failed = 0;
            /** The emitter behind a node made by `from`. */
            this.inlet = undefined;
            this.onWired = undefined;
            /** For `listenerEvents`: an edge is about to come, or has gone. */
            this.announce = undefined;
            this.maxListeners = undefined;
            /** The `forward` edges that leave this node, a spent one too for as long as its event waits. */
            this.forwards = undefined;
            /** By event, the edges of our own that are spent and still hold events, so that removal can reach them. */
            this.spent = undefined;
            /** The edges that have gone, and still have running events. */
            this.leaving = undefined;
        }
    }
    /** One node's edges and middleware. Here no event means `onAny`, unless a method says otherwise. */
    class Wiring {
        constructor(node) {
            this.node = node;
            this.anyChannel = undefined;
            /** The node's own middleware, while it has any. */
            this.slots = undefined;
            /** An event concerns its own channel alone. */
            this.isPlain = true;
            /**
             * A channel lives as long as it has an edge, so one-off names leave nothing behind. This is no Map,
             * because in V8 a key that comes and goes in a large Map costs more each time.
             */
            this.channels = undefined;
            /**
             * The channel that was emitted on last, to spare a run of one event its lookups. Until a node needs
             * `channels`, which is most of its size, this is its only one. It is never that of `'error'`.
             */
            this.recent = undefined;
        }
        /** The channel for whatever was passed to `emit`, if that is a name other than `'error'` and has one. */
        channelToEmit(event) {
            const { recent, channels } = this;
            if (recent !== undefined && recent.event === event)
                return recent;
            if (channels === undefined || !isEventName(event) || event === 'error')
                return undefined;
            this.recent = channels[event];
            return this.recent;
        }
        findChannel(event) {
            if (event === undefined)
                return this.anyChannel;
            return this.recent?.event === event ? this.recent : this.channels?.[event];
        }
        openChannel(event) {
            let channel = this.findChannel(event);
            if (channel !== undefined)
                return channel;
            channel = this.createChannel(event);
            if (event === undefined)
                this.anyChannel = channel;
            else {
                this.rare?.inlet?.subscribe(event);
                const { recent } = this;
                if (this.channels === undefined && recent === undefined && event !== 'error')
                    this.recent = channel;
                else {
                    this.channels ??= Object.create(null);
                    if (recent !== undefined)
                        this.channels[recent.event] = recent;
                    this.channels[event] = channel;
                }
            }
            this.refresh();
            return channel;
        }
        closeChannel({ event }) {
            if (event === undefined)
                this.anyChannel = undefined;
            else {
                delete this.channels?.[event];
                this.recent = undefined;
                this.rare?.inlet?.unsubscribe(event);
            }
            this.refresh();
        }
        refresh() {
            this.isPlain = this.anyChannel === undefined && this.slots === undefined;
        }
        /** The events that have edges. */
        events() {
            if (this.channels !== undefined)
                return Reflect.ownKeys(this.channels);
            return this.recent === undefined ? [] : [this.recent.event];
        }
        /** The channel of one event, or with none given every channel, that of `onAny` last. */
        channelsOf(event) {
            const events = event === undefined ? [...this.events(), undefined] : [event];
            return events.map((each) => this.findChannel(each)).filter((channel) => channel !== undefined);
        }
        /** The edges of one event, or with none given all. */
        edges(event) {
            const edges = [];
            for (const channel of this.channelsOf(event))
                for (let edge = channel.first; edge !== undefined; edge = edge.next)
                    edges.push(edge);
            return edges;
        }
        /** As `edges`, with the spent ones. */
        removable(event) {
            const byEvent = this.rare?.spent;
            if (byEvent === undefined)
                return this.edges(event);
            const spent = event === undefined ? [...byEvent.values()] : [byEvent.get(event) ?? []];
            return this.edges(event).concat(spent.flatMap((edges) => [...edges]));
        }
        /** The edges that an event with this stamp goes to: those of its channel, then those of `onAny`. */
        edgesAt(channel, stamp) {
            const own = channel.edges(stamp);
            return this.anyChannel === undefined ? own : own.concat(this.anyChannel.edges(stamp));
        }
    }

    class NodeExtras extends WiringExtras {
        constructor() {
            super(...arguments);
            this.bindsLate = false;
            /** Called when the node's `running` reaches zero. */
            this.onQuiet = undefined;
            /** The lists of the slots that hold events of this node now. */
            this.holding = undefined;
            this.listing = undefined;
            /** The other nodes whose events have carried some of this one's in a batch. */
            this.carriers = undefined;
            /** Each is told of an event that the node's own middleware has kept from its edges for now. */
            this.onKeptBack = undefined;
            /** What `retain` keeps, by event. */
            this.retainers = undefined;
        }
    }
    /** Everything that Tickwire knows about one node: its wiring, its options, and the events that it has. */
    class NodeState extends Wiring {
        constructor() {
            super(...arguments);
            this.label = '';
            /** `undefined` for `'sync'`. */
            this.scheduler = undefined;
            this.carriesContext = false;
            /** The stated capacity, plus `admitted`. */
            this.capacity = 0;
            /** The unfinished events that bridges have let in over the capacity. */
            this.admitted = 0;
            /** Events queued or unfinished, but for one whose handlers are on the stack right now. */
            this.pending = 0;
            /** Those of them that have left the queue. */
            this.unfinished = 0;
            /** How many promises of users' code its events wait for, with nothing unfinished beneath them. */
            this.running = 0;
            this.rare = undefined;
            this.gate = undefined;
            this.drained = undefined;
            /** There is one only while someone waits. */
            this.line = undefined;
        }
        get extras() {
            this.rare ??= new NodeExtras();
            return this.rare;
        }
        createChannel(event) {
            return new EventChannel(this, event);
        }
        refresh() {
            super.refresh();
            this.isPlain &&= this.gate === undefined && !this.rare?.bindsLate;
        }
        /** The record of an event that is being emitted now. */
        createDelivery(event, args, stamp, flags) {
            const channel = this.findChannel(event) ?? this.createChannel(event);
            return new Delivery(channel, args, this.edgesAt(channel, stamp), stamp, flags);
        }
        /** The same for one that starts inside its caller's call. */
        begin(event, args) {
            const delivery = this.createDelivery(event, args, this.stampNow(), HAS_CONTEXT | IS_DIRECT);
            realm.tracer?.(delivery);
            return delivery;
        }
        /** The stamp of such an event. It starts ahead of those that are queued, and yet is newer than they are. */
        stampNow() {
            if (this.scheduler?.queue.size || this.gate !== undefined)
                realm.stamp += STAMP_STEP;
            return realm.stamp;
        }
        addPending(change) {
            this.pending += change;
            realm.pending += change;
        }
        addUnfinished(change) {
            this.unfinished += change;
            this.addPending(change);
        }
        /** An event has finished: tell those who wait for room or for idleness. */
        finished(delivery) {
            this.line?.admit(delivery);
            if (this.pending > 0)
                return;
            this.drained?.resolve();
            if (realm.pending === 0)
                realm.drained?.resolve();
        }
        /** The error route. It passes by node middleware and `onAny`, so that nothing can hide a failure. */
        report(error, facts) {
            const info = { ...facts, edge: facts.edge?.face };
            const channel = facts.edge?.event === 'error' ? undefined : this.findChannel('error');
            if (channel === undefined) {
                realm.origins?.announce(this, info);
                return throwUncaught(error);
            }
            deliverToEdges(new Delivery(channel, [error, info], channel.edges(realm.stamp), realm.stamp, HAS_CONTEXT | IS_DIRECT));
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
        const rest = [...(channel?.edges(realm.stamp) ?? [])];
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
        checkBoolean(where, 'once', once);
        checkBoolean(where, 'prepend', prepend);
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
        if (isFromOldRelease('interceptor', listener))
            refuseOldRelease(place(state, events[0]), 'a middleware');
        checkWasCalled(state, events[0], listener);
        if (OPERATOR in listener)
            refuse(place(state, events[0]), 'this middleware', 'followed by a listener', undefined);
        const destination = { target: listener, method: undefined, handler: listener };
        return wire(state, events, destination, rest, settings);
    }
    /** Makes an edge for each of `events`. Everything that can be refused is checked before anything changes. */
    function wire(state, events, destination, middleware, settings) {
        const edges = events.map((event) => new CoreEdge(state, event, destination, settings));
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
        // A refused edge is not announced, and those who hear of one may rewire the node.
        let order = orderWith(state.findChannel(event), edge);
        if (state.rare?.announce !== undefined && !signal?.aborted) {
            state.rare.announce(edge, true);
            order = orderWith(state.findChannel(event), edge);
        }
        if (signal?.aborted)
            return;
        const channel = state.openChannel(event);
        realm.stamp += STAMP_STEP;
        channel.add(edge, realm.stamp);
        if (order !== undefined)
            channel.reorder(order);
        if (signal !== undefined)
            edge.onDisconnect(onAbort(signal, () => edge.disconnect()));
        state.rare?.onWired?.(edge);
    }
    /** Has `watcher` told of each edge that is wired from now on. */
    function watchWiring(state, watcher) {
        const { onWired } = state.extras;
        state.extras.onWired = (edge) => {
            onWired?.(edge);
            watcher(edge);
        };
    }
    /** Disconnects the last edge that `listener` handles, as EventEmitter does. */
    function unwireListener(state, event, listener) {
        if (typeof listener !== 'function')
            refuse(place(state, event), 'the listener', 'a function', listener);
        const index = state.findChannel(event)?.indexed();
        // It may be a wrapper from `rawListeners`.
        const wrapped = index?.findLast(listener.listener ?? listener);
        (index?.findLast(listener) ?? (wrapped?.settings.once ? wrapped : undefined))?.disconnect();
    }

    // What EventEmitter says about its own listeners: two events, and a warning when there are many.
    /** A failure of `'removeListener'` is reported and not thrown, since a signal or a delivery may be the remover. */
    function announceListeners({ state, event, handler }, isNew) {
        const name = isNew ? 'newListener' : 'removeListener';
        if (event === undefined || state.findChannel(name) === undefined)
            return;
        (isNew ? deliverSync : deliver)(state.begin(name, [event, handler]));
    }
    /** As EventEmitter removes them: event by event, each from its last listener, and `'removeListener'` at the end. */
    function inOrderToAnnounce(edges) {
        const byEvent = new Map(edges.map(({ event }) => [event, []]));
        for (const edge of edges)
            byEvent.get(edge.event)?.push(edge);
        const last = byEvent.get('removeListener') ?? [];
        byEvent.delete('removeListener');
        return [...byEvent.values(), last].flatMap((each) => each.reverse());
    }
    function setMaxListeners(state, most) {
        if (typeof most !== 'number' || !(most >= 0))
            refuse(place(state), 'the most listeners', 'a number of 0 or more', most);
        const { extras } = state;
        if (extras.maxListeners === undefined) {
            // `getMaxListeners` of node:events reads this field, and does not call the method.
            if (!('_maxListeners' in state.node))
                Reflect.defineProperty(state.node, '_maxListeners', {
                    get: () => extras.maxListeners,
                    configurable: true,
                });
            const warned = new WeakSet();
            watchWiring(state, ({ channel, event }) => {
                const limit = extras.maxListeners || Infinity;
                if (channel === undefined || channel.size <= limit || warned.has(channel))
                    return;
                warned.add(channel);
                warnOfLeak(state, event, channel.size);
            });
        }
        extras.maxListeners = most;
    }
    function warnOfLeak(state, event, count) {
        const message = `${place(state, event)}: possible memory leak, with ${count} listeners added. Remove some, or raise setMaxListeners.`;
        const fields = { name: 'MaxListenersExceededWarning', emitter: state.node, type: event, count };
        const { process } = globalThis;
        (process?.emitWarning ?? console.warn)(Object.assign(new Error(message), fields));
    }
    /** As in EventEmitter, a `once` listener is given in a wrapper that removes itself, wherever it is added again. */
    function rawListener(edge) {
        const { handler, state, event } = edge;
        if (!edge.settings.once)
            return handler;
        let isSpent = false;
        function wrapper(...args) {
            if (isSpent)
                return undefined;
            isSpent = true;
            if (edge.connected)
                edge.retire();
            state.findChannel(event)?.indexed().findLast(wrapper)?.retire();
            return handler.apply(state.node, args);
        }
        return Object.assign(wrapper, { listener: handler });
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
    /** A node behind a proxy is the same target as the node itself. */
    function identityOf(target) {
        return (hasState(target) && Object.hasOwn(target, STATE) && unseal(target, STATE).node) || target;
    }

    /** Where the result of `createScheduler` keeps the scheduler itself. */
    const SCHEDULER = /* @__PURE__ */ Symbol.for('tickwire.2.scheduler');
    /** High enough for any honest burst, low enough to stop a runaway loop before the heap does. */
    const DEFAULT_CAPACITY = 5_000_000;
    /** The state of a node of its own. An object that inherits from that node asks it for another. */
    class OwnState extends NodeState {
        createFor(node) {
            return attachState(node);
        }
    }
    function attachState(node, options) {
        const state = new OwnState(node);
        configure(state, options);
        if (!Reflect.defineProperty(node, STATE, { value: new Seal(state), configurable: true })) {
            refuse(place(state), 'an object that becomes a node', 'used once before it is frozen or sealed', node);
        }
        return state;
    }
    /** Other keys are let through, since a subclass often hands its own options on to `super`. */
    function configure(state, options = {}) {
        const className = state.node.constructor?.name || 'Node';
        checkOptions(className, options);
        const { label = className, capacity = DEFAULT_CAPACITY, context = false, scheduler = 'task' } = options;
        const { lateBinding, listenerEvents } = options;
        if (typeof label !== 'string')
            refuse(className, 'label', 'a string', label);
        const where = place({ label });
        checkCount(where, 'capacity', capacity, 1);
        checkBoolean(where, 'context', context);
        checkBoolean(where, 'lateBinding', lateBinding ?? false);
        checkBoolean(where, 'listenerEvents', listenerEvents ?? false);
        state.scheduler = findScheduler(where, scheduler);
        state.label = label;
        state.capacity = capacity;
        state.carriesContext = context;
        if (lateBinding)
            state.extras.bindsLate = true;
        if (listenerEvents)
            state.extras.announce = announceListeners;
        state.refresh();
        // Nothing else knows of a queue that is not shared.
        if (typeof scheduler === 'object')
            listingOf(state);
    }
    function findScheduler(where, choice) {
        if (choice === 'sync')
            return undefined;
        if (choice === 'task' || choice === 'microtask') {
            realm[choice] ??= new QueueScheduler(choice === 'task' ? taskPace : microtaskPace);
            return realm[choice];
        }
        if (isFromOldRelease('scheduler', choice))
            refuseOldRelease(where, 'the scheduler');
        if (isObject(choice) && choice[SCHEDULER] !== undefined)
            return unseal(choice, SCHEDULER);
        return refuse(where, 'scheduler', '"task", "microtask", "sync" or the result of createScheduler', choice);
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
        return Object.defineProperty(handle, SCHEDULER, { value: new Seal(scheduler) });
    }

    /** Gives a function the name that errors, traces and pictures show, which no minifier can then change. */
    function named(name, fn) {
        return Object.defineProperty(fn, 'name', { value: name });
    }

    const lineup = (slots) => ({ slots, route: undefined });
    /** A node's own middleware. */
    class NodeSlots {
        constructor() {
            /** Those for every event. */
            this.general = lineup(NO_SLOTS);
            /** For an event with middleware of its own: those and the general ones, in the order of `use`. */
            this.byEvent = new Map();
            /** At each position, how many events have that many of their own. */
            this.lengths = [];
        }
        get isEmpty() {
            return this.general.slots.length === 0 && this.byEvent.size === 0;
        }
        for(event) {
            return (this.byEvent.size > 0 && this.byEvent.get(event)) || this.general;
        }
        /** How many middleware `event` passes, or with no event the most that any does. */
        longest(event) {
            if (event !== undefined)
                return this.for(event).slots.length;
            return this.general.slots.length + Math.max(0, this.lengths.findLastIndex(Boolean));
        }
        add(event, added) {
            this.change(event, (slots) => slots.concat(added));
        }
        /** Takes out the latest use of `middleware` that was made for exactly this `event`, and returns its slots. */
        remove(event, middleware) {
            const removed = findUse(this.own(event), middleware);
            this.change(event, (slots) => slots.filter((slot) => !removed.includes(slot)));
            return removed;
        }
        /** Those that were added for exactly this `event`. */
        own(event) {
            const { slots } = this.general;
            return event === undefined ? slots : this.for(event).slots.filter((slot) => !slots.includes(slot));
        }
        change(event, edit) {
            const { general, byEvent, lengths } = this;
            if (event === undefined) {
                this.general = lineup(edit(general.slots));
                for (const [name, { slots }] of byEvent)
                    byEvent.set(name, lineup(edit(slots)));
                return;
            }
            const before = this.for(event).slots;
            const after = edit(before);
            const [had, has] = [before, after].map(({ length }) => length - general.slots.length);
            if (had > 0)
                lengths[had]--;
            if (has === 0)
                byEvent.delete(event);
            else {
                lengths[has] = (lengths[has] ?? 0) + 1;
                byEvent.set(event, lineup(after));
            }
        }
    }

    /** `node.use(event?, ...middleware)` */
    function use(state, args) {
        const events = takeEvents(state, args);
        const slots = state.slots ?? new NodeSlots();
        const middleware = args.length > 0 ? args : [undefined];
        const added = events.map((event) => {
            const own = createSlots(state, event, middleware);
            checkNoneIsLast(state, event, own);
            checkChainLength(state, event, slots.longest(event) + own.length);
            for (const edge of [...state.edges(event), ...(state.anyChannel?.edges(realm.stamp) ?? [])]) {
                const name = edge.event ?? event;
                checkChainLength(state, name, slots.longest(name) + own.length + edge.slots.length);
            }
            return own;
        });
        for (const [position, event] of events.entries())
            slots.add(event, added[position]);
        keep(state, slots);
    }
    /** `node.unuse(event?, middleware)` */
    function unuse(state, args) {
        const events = takeEvents(state, args);
        const [middleware] = args;
        createSlots(state, events[0], [middleware]);
        const { slots } = state;
        if (slots === undefined)
            return;
        const removed = events.flatMap((event) => slots.remove(event, middleware));
        keep(state, slots);
        for (const slot of removed)
            slot.remove();
    }
    /** Takes the names off the front of `args`. `undefined` stands for every event. */
    function takeEvents(state, args) {
        return typeof args[0] === 'function' ? [undefined] : checkEventNames(state, args.shift());
    }
    function keep(state, slots) {
        state.slots = slots.isEmpty ? undefined : slots;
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
    const on = /* @__PURE__ */ subscriber();
    /** All the methods of a node. The `Node` type documents them. */
    const methods = {
        emit(event, ...args) {
            const state = stateOf(this);
            const { scheduler } = state;
            const { stamp } = realm;
            const channel = state.channelToEmit(event);
            if (channel === undefined ||
                scheduler === undefined ||
                state.pending >= state.capacity ||
                state.carriesContext ||
                realm.tracer !== undefined) {
                return emitAny(state, event, ...args);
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
                return emitAnySync(state, event, ...args);
            deliverNow(channel, ...args);
            return true;
        },
        on,
        addListener: on,
        addEventListener: on,
        once: /* @__PURE__ */ subscriber({ once: true }),
        prependListener: /* @__PURE__ */ subscriber({ prepend: true }),
        prependOnceListener: /* @__PURE__ */ subscriber({ once: true, prepend: true }),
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
                const edges = state.removable(event);
                for (const edge of state.rare?.announce ? inOrderToAnnounce(edges) : edges)
                    edge.disconnect();
            }
            return this;
        },
        listeners(event) {
            const state = stateOf(this);
            return state.edges(checkEventName(state, event)).map((edge) => edge.handler);
        },
        rawListeners(event) {
            const state = stateOf(this);
            return state.edges(checkEventName(state, event)).map(rawListener);
        },
        setMaxListeners(most) {
            setMaxListeners(stateOf(this), most);
            return this;
        },
        getMaxListeners() {
            return stateOf(this).rare?.maxListeners ?? Infinity;
        },
        listenerCount(event, listener) {
            const state = stateOf(this);
            const channel = state.findChannel(checkEventName(state, event));
            if (listener === undefined)
                return channel?.size ?? 0;
            return isObject(listener) ? (channel?.indexed().count(listener) ?? 0) : 0;
        },
        eventNames() {
            return stateOf(this).events();
        },
    };
    /** Makes `holder`, and all that inherit from it, nodes. Nothing that it adds is enumerable. */
    function installMethods(holder, leftOut = []) {
        const members = { ...methods, [STATE]: new Seal({ createFor: attachState }) };
        for (const key of Reflect.ownKeys(members)) {
            if (leftOut.includes(key))
                continue;
            Object.defineProperty(holder, key, { value: members[key], writable: true, configurable: true });
        }
    }

    // A function and not a class, because a class cannot be inherited from with `Node.call(this)`.
    function construct(options) {
        if (!isNode(this))
            refuse('Node', 'this', 'made with new, or inherit from Node.prototype', this);
        // A constructor may have wired edges already, or call this twice through two parents.
        if (!Object.hasOwn(this, STATE))
            attachState(this, options);
        else if (options !== undefined)
            configure(stateOf(this), options);
    }
    /** In a function, so that a bundler can leave it all out of a program that makes no node. */
    function createClass() {
        installMethods(named('Node', construct).prototype);
        return construct;
    }
    /**
     * Emits events. They are queued, and delivered to its edges later.
     *
     * @example
     * const sensor = new Node<{ reading: [celsius: number] }>();
     * sensor.on('reading', (celsius) => console.log(celsius));
     * sensor.emit('reading', 21);
     */
    const Node = /* @__PURE__ */ createClass();

    const METHOD_PAIRS = [
        ['on', 'off'],
        ['on', 'removeListener'],
        ['addListener', 'removeListener'],
        ['addEventListener', 'removeEventListener'],
    ];
    function from(emitter, options = {}) {
        const source = emitter;
        const [add, remove] = METHOD_PAIRS.find((pair) => isObject(source) && pair.every((name) => typeof source[name] === 'function')) ?? refuse('from', 'the emitter', 'an EventEmitter or an EventTarget', emitter);
        checkOptions('from', options);
        const { events, signal, capture, passive, lateBinding = events !== undefined } = options;
        checkSignal('from', signal);
        checkBoolean('from', 'capture', capture ?? false);
        checkBoolean('from', 'passive', passive ?? false);
        const node = new Node(Object.create(options, { lateBinding: { value: lateBinding } }));
        const state = stateOf(node);
        const standing = new Set(checkEventNames(state, events ?? []));
        const isTarget = add === 'addEventListener';
        // Browsers choose their own default for `passive`, so only what was given goes on.
        const given = Object.entries({ capture, passive }).filter(([, value]) => value !== undefined);
        const settings = isTarget && given.length > 0 ? [Object.fromEntries(given)] : [];
        const listeners = new Map();
        function subscribe(event) {
            // An EventTarget has no symbol events, so such a name is the node's alone.
            if (listeners.has(event) || signal?.aborted || (isTarget && typeof event === 'symbol'))
                return;
            const listener = (...args) => take$2(state, event, args);
            source[add](event, listener, ...settings);
            listeners.set(event, listener);
        }
        function unsubscribe(event) {
            const listener = listeners.get(event);
            if (!standing.has(event) && listeners.delete(event))
                source[remove](event, listener, ...settings);
        }
        state.extras.inlet = { subscribe, unsubscribe };
        for (const event of standing)
            subscribe(event);
        if (signal !== undefined && !signal.aborted) {
            onAbort(signal, () => {
                standing.clear();
                for (const event of listeners.keys())
                    unsubscribe(event);
            });
        }
        return node;
    }
    /** A full node must not throw into the source. */
    function take$2(state, event, args) {
        if (state.scheduler === undefined || state.pending < state.capacity)
            accept(state, event, args);
        else {
            const wayOut = 'The event was left out. Raise the capacity, or read a stream with feed.';
            state.report(queueFull(state, event, wayOut), { event, args, edge: undefined });
        }
    }

    function wireHolding(state, event, own, middleware, settings) {
        // `listeners` gives this out, so it must work as a plain function too.
        const handler = named(own.name, (...args) => callAlone(state, edge, args));
        const end = ownSlot(own, own.handle);
        const destination = { target: own.target ?? handler, method: own.method, handler, end };
        const [edge] = wire(state, [event], destination, middleware, settings);
        return edge;
    }
    function callAlone(state, edge, args) {
        const delivery = state.createDelivery(edge.event, args, state.stampNow(), HAS_CONTEXT);
        return new Promise((resolve, reject) => {
            const settled = ({ failure }) => (failure ? reject(failure.error) : resolve(undefined));
            const mark = delivery.enter();
            run(new Chain(delivery, edge, { settled }), bareRoute(edge), args);
            delivery.leave(mark);
        });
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
        return untilIdle(nodes.map((node) => checkNode('idle', node, 'each argument')));
    }
    function untilIdle(backlogs) {
        // Fake timers may have gone, and taken a scheduler's callback or an operator's timer with them.
        timersMark();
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

    /** Makes the function that users wire, under the name that traces and pictures show. */
    function operator(name, workings) {
        const middleware = () => {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `Middleware "${name || 'anonymous'}" cannot be called as a function. Give it to on, pipe or use.`);
        };
        return Object.defineProperties(middleware, {
            name: { value: name },
            [OPERATOR]: { value: new Seal(workings) },
        });
    }
    /** Marks what makes an operator or a handler, so that wiring can refuse it if it was not called. */
    function factory(name, make) {
        return Object.defineProperties(make, { name: { value: name }, [FACTORY]: { value: true } });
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
    function intercept$1(interceptor) {
        checkFunction('intercept', 'its argument', interceptor);
        return operator(interceptor.name, {
            take(above, step, args) {
                const frame = new Frame(above, step, args, MAY_REPEAT);
                const { delivery } = frame;
                const event = new Interception(delivery.event, args, step.edge?.face, step.slot);
                let value;
                delivery.flags |= HAS_CONTEXT;
                try {
                    value = interceptor.call(delivery.state.node, event, nextFor(frame));
                }
                catch (error) {
                    return frame.end(false, true, error);
                }
                middlewareReturned(frame, value);
            },
        });
    }
    /** The `event` that a middleware made by `intercept` gets. */
    class Interception {
        #slot;
        constructor(name, args, edge, slot) {
            this.name = name;
            this.args = args;
            this.edge = edge;
            this.#slot = slot;
        }
        get signal() {
            return this.#slot.signal;
        }
    }

    function mixin(target) {
        const holder = (typeof target === 'function' && target.prototype) || target;
        if (!isObject(holder) || !Object.isExtensible(holder)) {
            refuse('mixin', 'the target', 'a class, or an object that is not frozen or sealed', target);
        }
        const mayKeep = ['setMaxListeners', 'getMaxListeners', 'rawListeners'];
        if ('dispatchEvent' in holder)
            mayKeep.push('addEventListener', 'removeEventListener');
        const own = Object.keys(methods).filter((name) => name in holder);
        const clashes = own.filter((name) => !mayKeep.includes(name));
        if (clashes.length > 0) {
            throw new TickwireError('ERR_INVALID_ARGUMENT', `mixin: the target already has ${clashes.join(', ')}. Rename what clashes, or wrap an emitter with from.`);
        }
        installMethods(holder, own);
        // An object gets its state now, in case it is frozen next. An instance gets it on first use.
        if (holder === target)
            attachState(holder);
        else
            Object.defineProperty(holder, STATE, { value: new Seal({ createFor }) });
        return target;
    }
    /** A store may copy all members of the prototype to the instance, as accessors that can only be assigned to. */
    function createFor(instance) {
        const assign = Object.getOwnPropertyDescriptor(instance, STATE)?.set;
        if (assign === undefined)
            return attachState(instance);
        const state = new OwnState(instance);
        configure(state);
        assign.call(instance, new Seal(state));
        return state;
    }

    /** Finds one node's edges by target or by method, under any event, so that `unpipe` needs no search. */
    class Targets {
        constructor() {
            this.byTarget = new WeakMap();
            this.byMethod = new Map();
        }
        add(edge) {
            enter(this.byTarget, edge.target, edge);
            if (edge.method !== undefined)
                enter(this.byMethod, edge.method, edge);
        }
    }
    const targetsByNode = new WeakMap();
    function targetsOf(state) {
        const known = targetsByNode.get(state);
        if (known !== undefined)
            return known;
        const targets = new Targets();
        targetsByNode.set(state, targets);
        for (const edge of state.removable())
            targets.add(edge);
        watchWiring(state, (edge) => targets.add(edge));
        return targets;
    }
    function enter(table, key, edge) {
        const edges = table.get(key) ?? new Set();
        table.set(key, edges.add(edge));
        edge.onDisconnect(() => {
            edges.delete(edge);
            if (edges.size === 0)
                table.delete(key);
        });
    }
    /** For a spent edge that still holds events. */
    function keepRemovable(edge) {
        const { extras } = edge.state;
        extras.spent ??= new Map();
        enter(extras.spent, edge.event, edge);
    }
    /** The edges that match all that is given: those connected, and spent ones that still hold events. */
    function findEdges(state, event, target, method) {
        const named = target === undefined && method === undefined ? undefined : findNamed(state, target, method);
        const isEventFewer = event !== undefined && (state.findChannel(event)?.size ?? 0) < (named?.size ?? 0);
        const candidates = named === undefined || isEventFewer ? state.removable(event) : [...named];
        return candidates.filter((edge) => (edge.connected || state.rare?.spent?.get(edge.event)?.has(edge)) &&
            edge.event === (event ?? edge.event) &&
            edge.target === (target ?? edge.target) &&
            edge.method === (method ?? edge.method));
    }
    /** The edges of the target or those of the method, whichever are fewer. */
    function findNamed(state, target, method) {
        const { byTarget, byMethod } = targetsOf(state);
        const sets = [];
        if (target !== undefined)
            sets.push(byTarget.get(target) ?? new Set());
        if (method !== undefined)
            sets.push(byMethod.get(method) ?? new Set());
        return sets.sort((a, b) => a.size - b.size)[0];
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
            return wireListener(state, [event], rest)[0].face;
        if (!isObject(target))
            refuse(place(state, event), 'the target', 'an object or a listener', target);
        if (!hasMethod)
            refuse(place(state, event), 'the method', 'given by its name', method);
        const settings = takeSettings(state, event, middleware);
        return wire(state, [event], methodOf(state, event, target, method), middleware, settings)[0].face;
    };
    function methodOf(state, event, target, method) {
        const handler = (...args) => {
            const current = target[method];
            if (typeof current === 'function')
                return current.call(target, ...args);
            throw new TickwireError('ERR_NO_METHOD', `${place(state, event)}: the target has no method ${show(method)}. Define it, or correct the name given to pipe.`);
        };
        return { target: identityOf(target), method, handler };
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
        const edges = findEdges(state, name, target && identityOf(target), method);
        for (const edge of edges)
            edge.disconnect();
        return edges.length;
    }

    // A subpath must not bundle a copy of the core, and the main entry exports only what is public. So a public
    // function carries the internals that a subpath needs, and they are shaken out of a bundle with it.
    const TOOLS$2 = /* @__PURE__ */ Symbol.for('tickwire.2.tools');
    function lend(name, carrier, tools) {
        return Object.defineProperties(carrier, { name: { value: name }, [TOOLS$2]: { value: tools } });
    }

    /** Calls `callback` when the events that `state` has queued now have been taken off. A `'sync'` node has none. */
    function afterQueued(state, callback) {
        const marker = {
            state,
            isMarker: true,
            run() {
                if (!state.gate?.stops(marker, undefined, 0))
                    callback();
            },
            cancel: () => resumer().soon({ run: callback }),
        };
        if (state.scheduler === undefined)
            callback();
        else
            state.scheduler.push(marker, undefined, 0);
    }

    /** Makes the edge that takes one event out through a bridge. It has the name `label` in pictures. */
    function wireOutbound(state, label, event, transmit, hasPeer) {
        function take(above, step, args) {
            const outbound = new InTransit(above, step, args, contextAt(above));
            above.delivery.countRunning(step, 1);
            try {
                transmit(outbound);
            }
            catch (error) {
                outbound.resume(failed(error));
            }
        }
        return wireHolding(state, event, { name: label, handle: () => HOLD, take, facts: { kind: 'bridge', hasPeer } }, [], takeSettings(state, event, []));
    }
    /** It counts as running and not as held, since nothing can take it back from the transport. */
    class InTransit extends Hold {
        get event() {
            return this.above.delivery.event;
        }
        resolve() {
            this.release(finished);
        }
        reject(error) {
            this.release(failed(error));
        }
        run(action, tag) {
            this.above.delivery.countRunning(this.step, -1);
            super.run(action, tag);
        }
    }

    const LARGEST_WINDOW = 1024;
    /** The node's side of a bridge, whatever the transport: its outbound edges and its inbound events. */
    class Attachment {
        /** `transmit` takes the events of the outbound edges. They have the name `label` in pictures. */
        constructor(state, label, names, transmit, hasPeer = () => true) {
            this.state = state;
            this.unfinished = 0;
            this.onDrained = undefined;
            this.detached = undefined;
            this.window = Math.min(state.capacity - state.admitted, LARGEST_WINDOW);
            this.edges = new Set([...names].map((event) => wireOutbound(state, label, event, transmit, hasPeer)));
        }
        /**
         * Emits an event that has arrived, to every edge but the bridge's own. It takes none of the node's
         * capacity, or two full peers would wait for each other. `prepare` may add to it before it is queued.
         */
        admit(event, args, onFinished, prepare) {
            const { state, edges } = this;
            const delivery = state.createDelivery(event, args, realm.stamp, state.scheduler ? 0 : HAS_CONTEXT);
            if (edges.size > 0)
                delivery.edges = delivery.edges.filter((edge) => !edges.has(edge));
            let isFinished = false;
            watch(delivery, {
                finished: () => {
                    if (isFinished)
                        return;
                    isFinished = true;
                    state.capacity--;
                    state.admitted--;
                    onFinished();
                    if (--this.unfinished === 0)
                        this.onDrained?.();
                },
            });
            prepare?.(delivery);
            state.capacity++;
            state.admitted++;
            this.unfinished++;
            enqueue(delivery, undefined);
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
            line?.join({ isWaiting: false, admit: () => this.afterQueued(disconnect) });
            await new Promise((resolve) => this.afterQueued(resolve));
            if (line === undefined)
                disconnect();
        }
        afterQueued(run) {
            if (this.state.pending === 0)
                run();
            else
                afterQueued(this.state, run);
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
        let hasLoaded = false;
        const listeners = Object.entries({
            message: (event) => {
                hasLoaded = true;
                onMessage(isEmitter ? event : event.data);
            },
            messageerror: onUnreadable,
            close: () => onEnd('the port has closed'),
            exit: (code) => onEnd(`the worker has ended with exit code ${show(code)}`),
            // An uncaught error comes with a message, and its worker lives on. On an emitter a listener would hide a crash.
            ...(!isEmitter &&
                !isScope && {
                error: (event) => hasLoaded || 'message' in event || onEnd("the worker's script failed to load"),
            }),
        });
        for (const [type, listener] of listeners)
            target[add](type, listener);
        if (!isScope)
            target.start?.();
        // A Node worker that has ended already will not say so again.
        if (port.threadId === -1)
            Promise.resolve().then(() => onEnd('the worker has ended'));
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
    function unpack$1(packed) {
        const events = [];
        for (let position = 0; position < packed.length;) {
            const [event, arity, length] = packed.slice(position, position + 3);
            position += 3;
            for (let taken = 0; taken < length; taken++, position += arity) {
                events.push({ event, args: packed.slice(position, position + arity) });
            }
        }
        return events;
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
                    this.fail(events, 'not delivered, because the other side could not read the message that held it. Send only what it can clone');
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
            const message = `${place(this.state, event)}: ${what}.`;
            return new TickwireError('ERR_CLOSED', message);
        }
    }

    // One message is one clone, so an object that was in several of its events arrives as one object, and so does
    // the memory of small Buffers from Node's pool. The receiver looks for this and not the sender, because a clone
    // has no getters or proxies to set off, and because the events can then still travel together.
    /** Gives each event that shares an object with an earlier one a copy of its own, as if it had come alone. */
    function separate(events) {
        if (events.length < 2)
            return;
        const owners = new Map();
        for (const event of events) {
            if (claim(event, owners))
                continue;
            try {
                event.args = structuredClone(event.args);
            }
            catch {
                // What came by a real port can be cloned. A stand-in that hands over the objects themselves promises no copy.
            }
        }
    }
    /** Marks all that an event reaches as its own. Returns false, and stops, if another has some of it. */
    function claim(event, owners) {
        // A list and no recursion, since a payload may be deeper than what is left of the stack.
        const unseen = [];
        addObjects(unseen, event.args);
        for (let value = unseen.pop(); value !== undefined; value = unseen.pop()) {
            const owner = owners.get(value);
            if (owner === event)
                continue;
            if (owner !== undefined)
                return false;
            owners.set(value, event);
            if (Object.getPrototypeOf(value) === Object.prototype)
                addProperties(unseen, value);
            else
                addObjects(unseen, partsOf(value));
        }
        return true;
    }
    function addObjects(list, values) {
        for (const value of values)
            if (typeof value === 'object' && value !== null)
                list.push(value);
    }
    /** For the commonest payload. On a fresh clone, `Object.values` takes a slow path and makes an array. */
    function addProperties(list, object) {
        for (const key in object) {
            const value = object[key];
            if (typeof value === 'object' && value !== null)
                list.push(value);
        }
    }
    /** All that a clone keeps of what `value` refers to. It goes by tags, since `value` may be of another realm. */
    function partsOf(value) {
        if (Array.isArray(value))
            return Object.values(value);
        if (ArrayBuffer.isView(value))
            return [value.buffer];
        switch (Object.prototype.toString.call(value).slice(8, -1)) {
            case 'Map':
                return [...value.keys(), ...value.values()];
            case 'Set':
                return [...value];
            case 'Error':
                return [value.cause, value.errors];
            case 'ImageData':
                return [value.data];
            case 'String':
                return [];
            default:
                return Object.values(value);
        }
    }

    /** What `tickwire/nats` borrows. */
    const TOOLS$1 = { Attachment, report, watch };
    const portsInUse = new WeakSet();
    /** How long to wait for a peer that may be gone. A browser gives no sign of a dead one. */
    const GRACE_MS = 1000;
    // Why events fail, with the way out: it depends on which side ended the bridge.
    const closed = (why = 'the bridge is closed') => `${why}. To lose nothing, await idle(node) before closing`;
    const lost = (why) => `${why}. To go on, close this bridge and make a new one at both ends`;
    /**
     * Joins a node to one in another thread, which calls `bridge` on its end of the port. Events keep their
     * order, and a slow receiver holds the sender back.
     *
     * @example
     * bridge(node, worker, { send: ['job'], receive: ['result'] });
     * // and in the worker:
     * bridge(node, parentPort, { send: ['result'], receive: ['job'] });
     */
    const bridge = /* @__PURE__ */ lend('bridge', bridgePort, TOOLS$1);
    function bridgePort(node, port, options) {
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
            this.attachment = new Attachment(state, 'bridge', send, (outbound) => this.outbox.add(outbound), () => this.peer !== undefined);
            portsInUse.add(port);
            this.stopListening = listen(port, {
                onMessage: (data) => {
                    if (isMessage(data) && data.from !== this.id)
                        this.onMessage(data);
                },
                onUnreadable: () => this.tell({ type: 'unreadable', to: this.to }),
                onEnd: (why) => this.end(lost(why)),
            });
            this.tell({ type: 'hello' });
        }
        close() {
            this.closed ??= this.shutDown();
            return this.closed;
        }
        async shutDown() {
            this.tell({ type: 'bye' });
            this.stop(closed());
            const detached = this.attachment.detach();
            // The other side may be closing too, so only a receipt shows that a posted event has arrived.
            if (this.outbox.awaitsReceipt) {
                await new Promise((resolve) => {
                    this.onEnded = resolve;
                    this.endAfterGrace(closed('the other side did not answer before the bridge closed'));
                });
            }
            else
                this.end(closed());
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
                    this.end(closed());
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
            const why = lost('the other side has closed its bridge');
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
            const arrivals = unpack$1(events);
            // Before any is admitted, since a handler on a 'sync' node could change what a later event shares.
            separate(arrivals);
            for (const { event, args } of arrivals) {
                if (this.receive.has(event))
                    this.attachment.admit(event, args, this.free);
                else
                    this.free();
            }
        }
        /** Posts a message that holds no payload. If even that throws, the port is dead. */
        tell(body) {
            if (!this.isOpen)
                return;
            try {
                this.post(body);
            }
            catch {
                this.end(lost('the port no longer takes messages'));
            }
        }
        post(body) {
            this.port.postMessage({ tickwire: 1, from: this.id, ...body });
        }
    }

    /** What the adapters borrow, to run the listeners of callback-style libraries. */
    const TOOLS = { callEdge, callNode, conclude: conclude$1, deliver, deliverSync, keepOpen, report };
    /**
     * Makes a handler of a function that ends by calling an error-first `done`, its last parameter. Only the
     * first call of `done` counts.
     *
     * @example
     * node.on('load', callback((path, done) => readFile(path, 'utf8', done)));
     */
    const callback$1 = /* @__PURE__ */ lend('callback', withCallback, TOOLS);
    function withCallback(run) {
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

    /**
     * Makes a handler that writes its first argument to a Node or web writable stream. The event is unfinished
     * while the stream is over its mark, so the node's capacity bounds the buffer. It never ends the stream.
     *
     * @example
     * const lines = new Node({ capacity: 100 }).on('line', writeTo(createWriteStream('out.txt')));
     */
    function writeTo$1(stream) {
        const has = (...names) => isObject(stream) && names.every((name) => typeof stream[name] === 'function');
        if (!has('getWriter') && !has('write', 'on', 'off'))
            refuse('writeTo', 'its argument', 'a writable stream', stream);
        const write = has('getWriter')
            ? writeToWeb(stream)
            : writeToNode(stream);
        function handle(edge, chunk) {
            /** Fails the event while that is unfinished. Afterwards the chunk's failure is reported by itself. */
            let fail = (error) => reportLate(edge, chunk, error);
            const room = write(chunk, (error) => fail(error));
            if (room === undefined)
                return undefined;
            return new Promise((resolve, reject) => {
                const late = fail;
                fail = reject;
                room.then(() => {
                    fail = late;
                    resolve();
                }, reject);
            });
        }
        const forEdge = (edge) => (chunk) => handle(edge, chunk);
        return Object.defineProperty(named('writeTo', forEdge()), FOR_EDGE, { value: forEdge });
    }
    function reportLate(edge, chunk, error) {
        // Called from a function of the user's, it has no node to tell. The stream's next write fails all the same.
        if (edge === undefined)
            return;
        edge.extras.failed++;
        // On an `onAny` edge the first argument is the event's name.
        edge.state.report(error, { event: edge.event ?? chunk, args: [chunk], edge });
    }
    function ended$4() {
        return new TickwireError('ERR_CLOSED', 'writeTo: the stream has ended. Await idle(node) before you end it.');
    }
    function writeToNode(stream) {
        let room;
        let unwritten = 0;
        let isListening = false;
        let failure;
        function settle(error) {
            if (error)
                room?.reject(error);
            else
                room?.resolve();
            room = undefined;
            refresh();
        }
        const listeners = Object.entries({
            drain: () => settle(undefined),
            // A stream that is ending says this in place of 'drain'.
            finish: () => settle(undefined),
            close: () => settle(failure ?? ended$4()),
            error(error) {
                failure ??= error;
                settle(error);
            },
        });
        /** It listens only while it has something to fail. After a failed write it stays, for the `'error'` to come. */
        function refresh() {
            const isNeeded = room !== undefined || unwritten > 0 || Boolean(failure);
            if (isNeeded === isListening)
                return;
            isListening = isNeeded;
            for (const [event, listener] of listeners)
                stream[isNeeded ? 'on' : 'off'](event, listener);
        }
        return (chunk, onFailure) => {
            if (failure || stream.errored)
                throw failure || stream.errored;
            if (stream.destroyed || stream.writableEnded || stream.writable === false)
                throw ended$4();
            const hasRoom = stream.write(chunk, (error) => {
                unwritten--;
                if (error) {
                    failure ??= error;
                    onFailure(error);
                }
                refresh();
            });
            unwritten++;
            if (!hasRoom && room === undefined) {
                let resolve;
                let reject;
                const promise = new Promise((onRoom, onError) => {
                    resolve = onRoom;
                    reject = onError;
                });
                room = { promise, resolve, reject };
            }
            refresh();
            return hasRoom ? undefined : room?.promise;
        };
    }
    /** It has the stream's lock only while events wait, so that its owner can close the stream. */
    function writeToWeb(stream) {
        let writer;
        let waiting = 0;
        function leave() {
            if (--waiting > 0)
                return;
            writer?.releaseLock();
            writer = undefined;
        }
        return (chunk, onFailure) => {
            writer ??= stream.getWriter();
            waiting++;
            const isOpen = (writer.desiredSize ?? 0) > 0;
            const own = writer;
            const written = new Promise((resolve) => resolve(own.write(chunk)));
            if (isOpen && (own.desiredSize ?? 0) > 0) {
                written.catch(onFailure);
                return void leave();
            }
            // With a mark of 0 a stream is never ready. One that has closed is ready, and has no room.
            const ready = own.ready.then(() => ((own.desiredSize ?? 0) > 0 ? undefined : written));
            const explain = async (error) => {
                await Promise.race([own.closed, Promise.reject(error)]);
                throw ended$4();
            };
            return Promise.race([written, ready])
                .then(() => void written.catch(onFailure), explain)
                .finally(leave);
        };
    }

    /**
     * Makes a `delay` for `retry` that doubles with each failure.
     *
     * @example
     * node.on('upload', retry({ times: 5, delay: backoff({ base: 200 }) }), upload);
     */
    function backoff$1(options = {}) {
        checkOptions('backoff', options, ['base', 'max', 'jitter']);
        const { base = 100, max = 30_000, jitter = true } = options;
        checkDuration('backoff', 'base', base);
        checkDuration('backoff', 'max', max);
        checkBoolean('backoff', 'jitter', jitter);
        return (attempt) => {
            // After a thousand attempts the power is infinite, and zero times that is no number.
            const ms = base && Math.min(max, base * 2 ** (attempt - 1));
            return jitter ? (ms * (1 + Math.random())) / 2 : ms;
        };
    }

    /** Sweeping a shorter list would cost more than it frees. */
    const SWEEP_ABOVE = 32;
    /**
     * A waiting line that takes one array slot for each waiter, where a `Fifo` takes an object. One that leaves
     * out of turn is only marked, and the array is swept when half of it is of no use.
     */
    class Waitlist {
        constructor() {
            this.size = 0;
            this.items = [];
            this.head = 0;
        }
        /** The one that has waited longest. */
        get first() {
            if (this.size === 0)
                return undefined;
            while (!this.items[this.head]?.isWaiting)
                this.items[this.head++] = undefined;
            return this.items[this.head];
        }
        /** `item` must not have left this list by `remove` before. */
        push(item) {
            item.isWaiting = true;
            this.items.push(item);
            this.size++;
        }
        shift() {
            const { first } = this;
            if (first !== undefined) {
                this.items[this.head++] = undefined;
                this.remove(first);
            }
            return first;
        }
        /** Takes out all, oldest first. */
        takeAll() {
            const taken = this.items.length === this.size ? this.items : this.waiting();
            for (const item of taken)
                item.isWaiting = false;
            this.reset([]);
            return taken;
        }
        /** Does nothing if it has left already. */
        remove(item) {
            if (!item.isWaiting)
                return;
            item.isWaiting = false;
            if (--this.size === 0)
                this.reset([]);
            else if (this.items.length > 2 * this.size + SWEEP_ABOVE)
                this.reset(this.waiting());
        }
        /** Oldest first. */
        waiting() {
            return this.items.filter((item) => item?.isWaiting === true);
        }
        reset(items) {
            this.items = items;
            this.size = items.length;
            this.head = 0;
        }
    }

    // How `drain` reaches the operators that wait out a time.
    /** One operator's readiness to let go early: while a drain covers its node, and that node's queue is empty. */
    class Hurry {
        constructor(letGo) {
            this.letGo = letGo;
            /** The nodes of the events that it holds. */
            this.states = new Set();
            /** Those for which a look is on its way. */
            this.due = new Set();
        }
        /** It has come to hold an event of this node. */
        watch(state) {
            if (!this.states.has(state)) {
                this.states.add(state);
                realm.hurries ??= new Set();
                realm.hurries.add(this);
            }
            if (realm.drains?.size)
                this.lookSoon(state);
        }
        /** It holds nothing any more. */
        stop() {
            if (this.states.size === 0)
                return;
            this.states.clear();
            realm.hurries?.delete(this);
        }
        check() {
            for (const state of this.states)
                this.lookSoon(state);
        }
        lookSoon(state) {
            if (this.due.has(state) || !isDraining(state))
                return;
            this.due.add(state);
            resumer().soon({ run: () => this.look(state) });
        }
        look(state) {
            const isWanted = this.states.has(state) && isDraining(state);
            if (isWanted && state.pending > state.unfinished) {
                return afterQueued(state, () => resumer().soon({ run: () => this.look(state) }));
            }
            this.due.delete(state);
            if (isWanted)
                this.letGo();
        }
    }
    /** A drain has begun, or may cover more nodes than it did. */
    function checkHurries() {
        if (realm.drains?.size)
            for (const hurry of realm.hurries ?? [])
                hurry.check();
    }
    function isDraining(state) {
        for (const covers of realm.drains ?? [])
            if (covers(state))
                return true;
        return false;
    }

    /** A timer this late has gone with its request. A shorter time could take one from a request that is only slow. */
    const LOST_AFTER_MS = 1000;
    const pending = /* @__PURE__ */ new Set();
    /** None of them is due sooner. */
    let firstDueAt = Infinity;
    /** Sets the timers that have been lost again, in the request that is running. */
    function adoptLost() {
        const lostBefore = Date.now() - LOST_AFTER_MS;
        if (firstDueAt > lostBefore)
            return;
        firstDueAt = Infinity;
        for (const timer of pending) {
            firstDueAt = Math.min(firstDueAt, timer.dueAt);
            if (timer.dueAt <= lostBefore)
                timer.setAgain();
        }
    }
    /** A timer in an edge runtime, which drops those of a request that has been answered. */
    class EdgeTimer {
        constructor(run, ms) {
            this.run = run;
            /** One request cannot clear the timer of another, so this may be called when it is no longer wanted. */
            this.onTime = () => {
                if (pending.delete(this))
                    this.run();
            };
            this.handle = setTimeout(this.onTime, ms);
            this.dueAt = Date.now() + ms;
            firstDueAt = Math.min(firstDueAt, this.dueAt);
            pending.add(this);
            watchTurns(adoptLost, true);
        }
        ref() {
            this.handle.ref?.();
        }
        unref() {
            this.handle.unref?.();
        }
        setAgain() {
            clearTimeout(this.handle);
            this.handle = setTimeout(this.onTime, 0);
        }
        clear() {
            pending.delete(this);
            clearTimeout(this.handle);
        }
    }

    // The timers and the clock of operators. With real timers that are never dropped, these are the host's own.
    /** How often to look whether a fake clock is still there. */
    const LOOK_MS = 5;
    /** Longer than any time that an operator takes. */
    const AGES_MS = 2 ** 32;
    /** The fake clock that was last used, and the timers that are set on it. */
    let faked;
    let isLooking = false;
    /** How far `timerTime` is ahead of the host's clock, because fake timers left that real, or were lost. */
    let skew = 0;
    /**
     * If its fake clock is cleared or thrown away, the time counts as up, so that no event stays unfinished for good.
     * A deadline starts anew instead, since the work that it guards may be about to finish.
     */
    function setTimer(run, ms, isDeadline = false) {
        rescueTimers();
        if (fakeClock() !== undefined)
            return new FakeTimer(run, ms, isDeadline);
        return IS_EDGE_RUNTIME ? new EdgeTimer(run, ms) : setTimeout(run, ms);
    }
    function clearTimer(timer) {
        if (timer instanceof FakeTimer || (IS_EDGE_RUNTIME && timer instanceof EdgeTimer))
            timer.clear();
        else if (timer !== undefined) {
            // Fake timers cannot clear a real one.
            const { clearTimeout } = fakeClock() === undefined ? host : realGlobals();
            clearTimeout(timer);
        }
    }
    /** Milliseconds on the clock that goes with the timers in force. Ages pass when a fake clock is lost. */
    function timerTime() {
        if (faked === undefined && !areTimersReplaced())
            return now() + skew;
        noteClock();
        const real = realGlobals();
        const isDateAlone = areTimersReplaced() && host.performance === real.performance && host.Date !== real.Date;
        return (isDateAlone ? Date.now() : now()) + skew;
    }
    function noteClock() {
        rescueTimers();
        const clock = fakeClock();
        if (clock !== undefined)
            faked ??= { clock, timers: new Set() };
    }
    /** Where fake timers move no clock, sets one so that `timerTime` will show when `ms` have passed. */
    function mindTime(ms) {
        if (!isClockLeftReal())
            return;
        setTimeout(catchUp.bind(undefined, timerTime() + ms), ms);
        noteClock();
    }
    function isClockLeftReal() {
        if (!areTimersReplaced() || fakeClock() === undefined)
            return false;
        const real = realGlobals();
        return host.performance === real.performance && host.Date === real.Date;
    }
    function catchUp(time) {
        if (!isClockLeftReal())
            return;
        const behind = time - timerTime();
        if (behind > 0)
            skew += behind;
    }
    /** Moves the timers of a fake clock that has gone, and in an edge runtime those of a request that has. */
    function rescueTimers() {
        if (IS_EDGE_RUNTIME)
            currentTurn();
        if (faked === undefined)
            return;
        const clock = fakeClock();
        // Unknown timers may be a spy on the same clock.
        if (clock === faked.clock || (clock === undefined && areTimersReplaced()))
            return;
        // A clock may make its list only for the first timer.
        if (clock !== undefined && faked.clock === host.setTimeout.clock) {
            faked.clock = clock;
            return;
        }
        const { timers } = faked;
        faked = undefined;
        skew = Math.ceil(skew) + AGES_MS;
        watchMark(undefined);
        for (const timer of timers)
            timer.move();
    }
    function look() {
        rescueTimers();
        isLooking = faked !== undefined && faked.timers.size > 0;
        const { setTimeout } = realGlobals();
        if (isLooking)
            setTimeout(look, LOOK_MS).unref?.();
    }
    class FakeTimer {
        constructor(run, ms, isDeadline) {
            this.run = run;
            this.ms = ms;
            this.isDeadline = isDeadline;
            this.cancels = [];
            this.isHolding = true;
            this.setOn(host, ms);
            noteClock();
            faked?.timers.add(this);
            watchMark(rescueTimers);
            if (!isLooking)
                look();
        }
        ref() {
            this.isHolding = true;
        }
        unref() {
            this.isHolding = false;
        }
        /** The next test may run its own fake timers, or wait in real time. */
        move() {
            const ms = this.isDeadline ? this.ms : 0;
            // A clock that was cleared gives its numbers out again.
            this.cancels = [];
            const real = this.setOn(realGlobals(), ms);
            if (!this.isHolding)
                real.unref?.();
            if (areTimersReplaced())
                this.setOn(host, ms);
        }
        clear() {
            rescueTimers();
            faked?.timers.delete(this);
            for (const cancel of this.cancels.splice(0))
                cancel();
        }
        setOn({ setTimeout, clearTimeout }, ms) {
            const dueAt = timerTime() + ms;
            const handle = setTimeout(() => {
                this.clear();
                catchUp(dueAt);
                this.run();
            }, ms);
            this.cancels.push(() => clearTimeout(handle));
            return handle;
        }
    }

    // What the operators beneath a `retry` need to know of it. Frames are known by marks in their notes, which
    // hold across builds.
    function hasNoteAbove(above, mark) {
        let at = above;
        while (at !== undefined && !at.note?.[mark])
            at = at.above;
        return at !== undefined;
    }
    function hasRetryAbove(above) {
        return hasNoteAbove(above, 'isRetry');
    }
    function isFurtherTry(above) {
        return hasNoteAbove(above, 'isFurtherTry');
    }
    /** The `decide` of a pass that drops an event for being a repeat, or one too many. */
    function keepUnlessRepeat(isKept, args, above, step) {
        if (isKept)
            return args;
        noteDrop(above, step.edge, 'repeat');
        return undefined;
    }
    /** Has every drop of this event noted, whatever its cause. */
    function mindDrops(delivery) {
        delivery.flags |= MINDS_DROPS;
        delivery.extras.onDrop = noteDrop;
    }
    /** Tells the nearest further try that cares, so that the failure of the try before it is not erased. */
    function noteDrop(above, edge, cause) {
        for (let at = above; at !== undefined; at = at.above) {
            const { note } = at;
            if (note !== undefined && at.batch !== undefined) {
                if (note.drop?.cause === undefined || cause === 'repeat')
                    note.drop = { edge, cause };
                return;
            }
            if (!note?.isFurtherTry || !(cause === 'repeat' || note.reportsDrop))
                continue;
            // A node's `retry` also repeats the edges that had succeeded, and to drop those erases nothing.
            const failed = note.lastFailure?.edge;
            note.isRefused ||= failed === undefined || edge === undefined || failed === edge;
            return;
        }
    }
    /** For an operator that keeps only the newest event: remembers how new that was, even once it has gone on. */
    class Newest {
        constructor() {
            this.stamp = 0;
            this.serial = 0;
        }
        /** Shows it an event, and returns whether that is a further try of an older one, which must give way. */
        outdates(above) {
            const { delivery } = above;
            if (isOlder(delivery, this))
                return isFurtherTry(above);
            this.stamp = delivery.stamp;
            this.serial = delivery.serial;
            return false;
        }
    }

    // A batch on its way. Its newest event carries it down its own route, and the others end as that does.
    class Load {
        constructor(others, carrier, 
        /** Puts an event into a new batch. */
        rejoin) {
            this.others = others;
            this.carrier = carrier;
            this.rejoin = rejoin;
            /** How many events of the carrier's node the others stand for. */
            this.passengers = 0;
            /** One for each member, if a frame above any of them may abandon it. */
            this.seats = undefined;
            /** How many members have been abandoned, and whether that has stopped the batch. */
            this.left = 0;
            this.isStopped = false;
            this.drop = undefined;
            this.listed = undefined;
        }
        get own() {
            return [...this.others, this.carrier];
        }
        members() {
            return this.own.flatMap(eventsOf);
        }
        emitted() {
            this.listed ??= this.members().map(({ above }) => above.delivery.args);
            return this.listed;
        }
    }
    function carry(above, step, args, others, rejoin) {
        const frame = new Around(above, step, args, ended$3, new Load(others, { above, step }, rejoin));
        run(frame, step.next, [pack(frame)]);
    }
    /** Readies the frame, and returns the items. This and `unpack` are apart, to stay off a deep chain's stack. */
    function pack(frame) {
        const { delivery, args, note: load } = frame;
        const items = [];
        let { flags } = delivery;
        for (const member of load.others) {
            const other = member.above.delivery;
            items.push(member.args[0]);
            flags |= other.flags;
            if (other.state !== delivery.state || member.above !== other)
                noteCarrier(member, delivery.state);
            if (other.state !== delivery.state || other === delivery)
                continue;
            load.passengers += member.above === other ? 1 : (batchAt(member.above)?.members().length ?? 1);
        }
        items.push(args[0]);
        frame.batch = load;
        delivery.extras.passengers += load.passengers;
        if (flags & (MINDS_DROPS | MAY_ABANDON))
            mindDrops(delivery);
        if (flags & MAY_ABANDON) {
            openScope(frame);
            load.seats = load.own.map((member) => new Seat(frame, member.above));
        }
        return items;
    }
    function eventsOf(member) {
        return batchAt(member.above)?.members() ?? [member];
    }
    /** So that `clear` finds the event, wherever its batch comes to wait. */
    function noteCarrier(member, carrier) {
        for (const { above } of eventsOf(member)) {
            if (above.delivery.state === carrier)
                continue;
            const { extras } = above.delivery.state;
            extras.carriers ??= new Set();
            extras.carriers.add(listingOf(carrier));
        }
    }
    /** `clear` speaks for one node. The events of others go again. */
    function isSpared(member, failure) {
        const state = failure?.clearedOn;
        return state !== undefined && eventsOf(member).every(({ above }) => above.delivery.state !== state);
    }
    /**
     * An item cannot be taken out of a batch that has left. So when one member is abandoned the batch is stopped
     * wherever it waits, and the others go again without it. A handler that is running still works for them.
     */
    class Seat {
        constructor(frame, above) {
            this.frame = frame;
            this.above = above;
            this.isAbandoned = false;
            joinScopes(above, this);
        }
        abandon(reason) {
            if (this.isAbandoned)
                return;
            const { note, step, delivery } = this.frame;
            this.isAbandoned = true;
            const hasOthers = ++note.left <= note.others.length;
            // One of a node's edges may have had the batch, and must not get the others twice.
            if (hasOthers && step.edge === undefined && delivery.flags & HAS_VISITED && delivery.edges.length > 1)
                return;
            note.isStopped = true;
            abandon(this.frame, reason, hasOthers);
        }
    }
    function ended$3(frame, failure) {
        if (unpack(frame, failure))
            frame.end(failure);
    }
    /** Has the others end as the batch did. Returns whether the carrier does too. */
    function unpack(frame, failure) {
        const { others, rejoin, passengers, seats = [], isStopped, drop } = frame.note;
        const { above, step, args, delivery } = frame;
        // A drop with a cause of its own would have come anyway, and the handler may have had the batch.
        const goesAgain = failure === undefined && isStopped && drop !== undefined && drop.cause === undefined;
        for (const seat of seats)
            leaveScopes(seat.above, seat);
        delivery.extras.passengers -= passengers;
        let action = finished;
        if (goesAgain)
            action = rejoin;
        else if (failure !== undefined) {
            // Each member fails, so that a `retry` or a caller sees its own item fail.
            failure.shared ??= { isReported: false };
            action = (member) => {
                if (isSpared(member, failure))
                    rejoin(member);
                else
                    member.above.close({ ...failure, edge: member.step.edge, rest: undefined });
            };
        }
        else if (drop !== undefined) {
            for (const member of frame.note.own)
                noteDrop(member.above, drop.edge, drop.cause);
        }
        else {
            for (const { step } of others)
                if (step.edge !== undefined)
                    step.edge.delivered++;
        }
        for (const member of others)
            member.release(action);
        if (!goesAgain && !isSpared(frame, failure))
            return true;
        new Hold(above, step, args, contextAt(above)).release(rejoin);
        return false;
    }

    /**
     * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
     * `ms` milliseconds. Each event is unfinished until its batch has been handled.
     *
     * @example
     * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
     */
    function batch$1(options) {
        checkOptions('batch', options, ['size', 'ms']);
        const { size = Infinity, ms } = options;
        checkCount('batch', 'size', size, 1);
        checkDuration('batch', 'ms', ms);
        const waiting = new Waitlist();
        const hurry = new Hurry(flush);
        let timer;
        /** The time of those that wait is up, and a job to send them is on its way. */
        let isDue = false;
        const dueJob = { run: () => isDue && flush() };
        function stop() {
            clearTimer(timer);
            timer = undefined;
            hurry.stop();
            isDue = false;
        }
        /** Those of a paused node stay held, and leave as soon as it resumes. */
        function takeMembers() {
            const members = [];
            stop();
            for (const member of waiting.takeAll()) {
                const { gate } = member.above.delivery.state;
                if (gate?.isPaused)
                    gate.park(member, rejoin);
                else {
                    member.commit();
                    members.push(member);
                }
            }
            return members;
        }
        function flush() {
            const others = takeMembers();
            others.pop()?.run(({ above, step, args }) => carry(above, step, args, others, rejoin), 0);
        }
        function onTime() {
            isDue = true;
            resumer().now(dueJob);
        }
        function take(above, step, args) {
            const isFull = waiting.size + 1 >= size;
            if (isFull && !mustWait(above))
                return carry(above, step, args, takeMembers(), rejoin);
            if (waiting.size === 0)
                timer = setTimer(onTime, ms);
            else
                rescueTimers();
            const member = new Hold(above, step, args, contextAt(above));
            waiting.push(member);
            hurry.watch(above.delivery.state);
            member.keep();
            if (isFull)
                sendSoon();
        }
        /** For an event whose batch had been due already. Others of that batch may be about to follow. */
        function rejoin({ above, step, args }) {
            if (step.slot.isRemoved || isAbandoned(above))
                return dropAt(above, step.edge);
            take(above, step, args);
            sendSoon();
        }
        function sendSoon() {
            if (isDue || waiting.size === 0)
                return;
            isDue = true;
            resumer().soon(dueJob);
        }
        return operator('batch', {
            take,
            facts: { kind: 'batch', size, ms },
            forget(member) {
                waiting.remove(member);
                if (waiting.size === 0)
                    stop();
            },
        });
    }

    function compose$1(...middleware) {
        const parts = middleware.flatMap((each) => typeof each === 'function'
            ? partsOf$1(each)
            : refuse('compose', 'each middleware', 'a function', each));
        return operator('compose', { parts });
    }

    /** An event that is held for a time. Each has a timer of its own, since fake timers may leave the clock real. */
    class Sleeper extends Hold {
        constructor(above, step, args, context, ms, action) {
            super(above, step, args, context);
            this.action = action;
            try {
                this.timer = setTimer(this.wake.bind(this), ms);
            }
            catch (error) {
                // The stack has overflowed, and an event that nothing will wake must not stay unfinished.
                above.delivery.open--;
                throw error;
            }
        }
        commit() {
            clearTimer(this.timer);
            super.commit();
        }
        /** Its time is up, or is cut short. */
        wake() {
            if (this.timer === undefined)
                return;
            clearTimer(this.timer);
            this.timer = undefined;
            this.releaseNow(this.action);
        }
    }

    // What `debounce` and a trailing `throttle` share: of the events in a burst, only the newest waits.
    /**
     * A window opens with an event, and closes when the burst is over or `maxWait` has passed since the last pass,
     * though never sooner than `quietMs` after it opened. The newest event in it then goes on. There is a timer only
     * while an event is held, and without `leading` or `maxWait` the clock decides nothing.
     */
    class Burst {
        constructor(rules) {
            this.rules = rules;
            this.newest = new Newest();
            this.hurry = new Hurry(() => this.held?.wake());
            this.held = undefined;
            this.cameAt = -Infinity;
            this.passedAt = -Infinity;
            this.openedAt = -Infinity;
            this.closesAt = -Infinity;
            this.pass = (hold) => {
                if (hold === this.held) {
                    this.passedAt = timerTime();
                    this.closesAt = -Infinity;
                    if (this.rules.leading)
                        mindTime(this.rules.quietMs);
                }
                this.forget(hold);
                goOn(hold);
            };
        }
        take(above, step, args) {
            if (this.newest.outdates(above)) {
                if (this.rules.keepsFailures)
                    noteDrop(above, step.edge, 'repeat');
                return dropAt(above, step.edge);
            }
            const before = this.held?.timer === undefined ? undefined : this.held;
            const ms = this.timeToWait(timerTime(), before !== undefined);
            this.held =
                ms === undefined ? undefined : new Sleeper(above, step, args, contextAt(above), ms, this.pass);
            if (this.held === undefined)
                this.hurry.stop();
            else
                this.hurry.watch(above.delivery.state);
            this.held?.keep();
            if (before !== undefined) {
                if (this.rules.keepsFailures)
                    noteDrop(before.above, before.step.edge, 'repeat');
                before.drop();
            }
            if (ms !== undefined)
                return;
            mindTime(this.rules.quietMs);
            run(above, step.next, args);
        }
        forget(hold) {
            if (hold !== this.held)
                return;
            this.held = undefined;
            this.hurry.stop();
        }
        /** Moves the window for an event that comes at `time`. `undefined` means that it passes now. */
        timeToWait(time, isHolding) {
            const { quietMs, maxWait, leading } = this.rules;
            // A clock that went back, as when fake timers are installed, must not shut the edge.
            const hasGoneBack = time < this.cameAt;
            const isOpen = isHolding || (time < this.closesAt && !hasGoneBack);
            const isDue = hasGoneBack || time - this.cameAt >= quietMs || time - this.passedAt >= maxWait;
            const restarts = isDue && (!isOpen || maxWait < Infinity);
            this.cameAt = time;
            if (restarts)
                this.passedAt = time;
            if (restarts || !isOpen)
                this.openedAt = time;
            const atLatest = Math.max(this.openedAt + quietMs, this.passedAt + maxWait);
            const ms = maxWait === Infinity ? quietMs : Math.min(quietMs, Math.ceil(atLatest - time));
            this.closesAt = time + ms;
            return restarts && (leading || isOpen) ? undefined : ms;
        }
    }

    /**
     * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
     *
     * @example
     * input.on('change', debounce(200, { maxWait: 1000 }), search);
     */
    function debounce$1(ms, options = {}) {
        checkDuration('debounce', 'the time', ms);
        checkOptions('debounce', options, ['leading', 'maxWait']);
        const { leading = false, maxWait = Infinity } = options;
        checkBoolean('debounce', 'leading', leading);
        if (maxWait !== Infinity)
            checkDuration('debounce', 'maxWait', maxWait);
        return operator('debounce', new Burst({ quietMs: ms, maxWait: Math.max(ms, maxWait), leading, keepsFailures: false }));
    }

    /**
     * Holds each event for `ms` milliseconds.
     *
     * @example
     * door.on('open', delay(5000), close);
     */
    function delay$1(ms) {
        checkDuration('delay', 'the time', ms);
        return operator('delay', {
            take(above, step, args) {
                new Sleeper(above, step, args, contextAt(above), ms, goOn).keep();
            },
        });
    }

    /**
     * Drops an event whose key is the same as that of the one before. The key is the first argument unless
     * `key` gives another.
     *
     * @example
     * door.on('state', distinct(), log);
     */
    function distinct$1(key) {
        if (key !== undefined)
            checkFunction('distinct', 'the key', key);
        // `includes` takes NaN for NaN and 0 for -0, and an empty list for no event yet.
        const previous = [];
        return operator('distinct', {
            look(...args) {
                const current = key === undefined ? args[0] : key(...args);
                const isNew = !previous.includes(current);
                previous[0] = current;
                return isNew;
            },
            decide: keepUnlessRepeat,
        });
    }

    function filter$1(test) {
        checkFunction('filter', 'the test', test);
        return operator('filter', {
            look: test,
            decide: (isKept, args) => (isKept ? args : undefined),
        });
    }

    /** What an operator keeps for one key. */
    class KeyState {
        constructor(key) {
            this.key = key;
            /** How many events need it. */
            this.users = 0;
        }
    }
    /** An operator's state for each key, kept for as long as an event uses it. With no `keyOf` there is one for good. */
    class Keyed {
        constructor(keyOf, create) {
            this.keyOf = keyOf;
            this.create = create;
            this.ofObjects = new WeakMap();
            this.ofValues = new Map();
            /** Unused entries of `ofValues`. In V8 a key that comes and goes in a large Map costs more each time. */
            this.unused = 0;
            this.only = keyOf === undefined ? create(undefined) : undefined;
        }
        /** The state for an event with these arguments. It must be given back by `release`. */
        acquireFor(args) {
            return this.only ?? this.acquire(callWith(this.keyOf, undefined, args));
        }
        acquire(key) {
            if (this.only !== undefined)
                return this.only;
            const table = (isObject(key) ? this.ofObjects : this.ofValues);
            let state = table.get(key);
            if (state === undefined) {
                state = this.create(key);
                table.set(key, state);
            }
            else if (state.users === 0)
                this.unused--;
            state.users++;
            return state;
        }
        release(state) {
            if (state === this.only || --state.users > 0)
                return;
            const { ofValues } = this;
            if (isObject(state.key))
                this.ofObjects.delete(state.key);
            else if (2 * ++this.unused > ofValues.size) {
                for (const [key, { users }] of ofValues)
                    if (users === 0)
                        ofValues.delete(key);
                this.unused = 0;
            }
        }
        /** Keeps `state` while the event may come again, so that a further try finds what has happened since. */
        keepForTries(state, above) {
            if (state === this.only || !hasRetryAbove(above))
                return;
            let kept = this.acquire(state.key);
            const finished = () => {
                if (kept !== undefined)
                    this.release(kept);
                kept = undefined;
            };
            watch(above.delivery, { finished });
        }
    }

    class Track extends KeyState {
        constructor() {
            super(...arguments);
            this.newest = new Newest();
            /** The frame of the event that came last, until that has ended. */
            this.current = undefined;
        }
    }
    /**
     * Passes each event on at once, and abandons the one before, or with `key` the one before that has the same
     * key. That counts as a drop. A handler that is running goes on, unless `withSignal` tells it to stop.
     *
     * @example
     * input.on('query', latest(), withSignal(), (text, signal) => search(text, { signal }));
     */
    function latest$1(options = {}) {
        checkOptions('latest', options, ['key']);
        if (options.key !== undefined)
            checkFunction('latest', 'key', options.key);
        const tracks = new Keyed(options.key, (key) => new Track(key));
        function ended(frame, failure) {
            const { note: track, step } = frame;
            if (track.current === frame)
                track.current = undefined;
            else if (failure === undefined || failure.silence !== undefined) {
                const chain = chainAt(frame);
                noteDrop(frame.above, step.edge, 'superseded');
                chain?.reach(step);
                if (chain !== undefined)
                    chain.hasReachedHandler = false;
            }
            tracks.release(track);
            frame.end(failure);
        }
        return operator('latest', {
            take(above, step, args) {
                const track = tracks.acquireFor(args);
                tracks.keepForTries(track, above);
                if (track.newest.outdates(above)) {
                    tracks.release(track);
                    return dropAt(above, step.edge);
                }
                const before = track.current;
                const frame = new Around(above, step, args, ended, track);
                openScope(frame);
                track.current = frame;
                if (before !== undefined)
                    abandon(before, undefined);
                run(frame, step.next, args);
            },
        });
    }

    /** A binary heap. `precedes` says which of two values comes out first. */
    class Heap {
        constructor(precedes) {
            this.precedes = precedes;
            this.values = [];
        }
        get size() {
            return this.values.length;
        }
        push(value) {
            const { values } = this;
            let at = values.length;
            while (at > 0 && this.precedes(value, values[(at - 1) >> 1])) {
                values[at] = values[(at - 1) >> 1];
                at = (at - 1) >> 1;
            }
            values[at] = value;
        }
        shift() {
            const { values } = this;
            const [first] = values;
            const last = values.pop();
            if (values.length === 0)
                return first;
            let at = 0;
            for (let child = 1; child < values.length; child = 2 * at + 1) {
                if (child + 1 < values.length && this.precedes(values[child + 1], values[child]))
                    child++;
                if (!this.precedes(values[child], last))
                    break;
                values[at] = values[child];
                at = child;
            }
            values[at] = last;
            return first;
        }
        /** Takes out every value that fails `isKept`. */
        sweep(isKept) {
            const kept = this.values.filter(isKept);
            this.values = [];
            for (const value of kept)
                this.push(value);
        }
    }

    // The places and the line that `limit` and `rate` keep for each key. They differ in when a place comes back.
    /** An event in a lane's line. */
    class InLine extends Hold {
        constructor(above, step, args, lane) {
            super(above, step, args, contextAt(above));
            this.lane = lane;
            this.turn = ++realm.serial;
        }
    }
    /** The same with a priority. `turn` keeps those of one priority in order. */
    class Ranked extends InLine {
        constructor() {
            super(...arguments);
            this.priority = 0;
        }
    }
    function outranks(one, other) {
        return one.priority === other.priority ? one.turn < other.turn : one.priority > other.priority;
    }
    /** As a job, it lets waiting events into its free places. */
    class Lane extends KeyState {
        constructor(key, lanes) {
            super(key);
            this.lanes = lanes;
            this.taken = 0;
            this.waiting = new Waitlist();
            /** Only for a `limit` that keeps one event. */
            this.newest = undefined;
            /** Only with priorities: all that wait, and some that have left. */
            this.ranked = undefined;
            this.isDue = false;
        }
        get hasWork() {
            return this.taken < this.lanes.places && this.waiting.size > 0;
        }
        run() {
            while (this.hasWork) {
                this.next().run(startHeld, 0);
                if (!resumer().mayGoOn())
                    break;
            }
            this.isDue = false;
            this.wake();
        }
        wake() {
            if (this.isDue || !this.hasWork)
                return;
            this.isDue = true;
            resumer().soon(this);
        }
        /** Takes the event whose turn it is out of the line. */
        next() {
            const { waiting, ranked } = this;
            let best = (ranked?.shift() ?? waiting.first);
            while (!best.isWaiting)
                best = ranked?.shift();
            this.remove(best);
            return best;
        }
        remove(hold) {
            const { waiting, ranked } = this;
            waiting.remove(hold);
            this.lanes.waiting--;
            if (ranked !== undefined && ranked.size > 2 * waiting.size)
                ranked.sweep((each) => each.isWaiting);
        }
    }
    function startHeld(hold) {
        const { lane, above, step, args } = hold;
        lane.taken++;
        lane.lanes.start(lane, above, step, args);
    }
    /** Each event that waits in a lane, or has a place there, is one of its users. */
    class Lanes {
        constructor(places, keyOf, start) {
            this.places = places;
            this.start = start;
            /** How many events wait, under all keys. */
            this.waiting = 0;
            this.byKey = new Keyed(keyOf, (key) => new Lane(key, this));
        }
        /** Starts the event if a place is free and nobody waits for it, and returns whether it did. */
        tryStart(lane, above, step, args) {
            if (lane.taken >= this.places || lane.waiting.size > 0 || mustWait(above))
                return false;
            lane.taken++;
            this.start(lane, above, step, args);
            // A handler that emits synchronously may have put events in line behind its own.
            while (lane.hasWork && (above.delivery.flags & IS_SYNC || resumer().mayGoOn()))
                lane.next().resume(startHeld);
            return true;
        }
        join(lane, above, step, args, priority) {
            const hold = new (priority === undefined ? InLine : Ranked)(above, step, args, lane);
            lane.waiting.push(hold);
            this.waiting++;
            if (priority !== undefined) {
                hold.priority = priority;
                lane.ranked ??= new Heap(outranks);
                lane.ranked.push(hold);
            }
            hold.keep();
            lane.wake();
        }
        giveBack(lane) {
            lane.taken--;
            lane.wake();
            this.byKey.release(lane);
        }
        /** As an operator's `forget`. */
        forget(hold) {
            if (!hold.isWaiting)
                return;
            const { lane } = hold;
            lane.remove(hold);
            this.byKey.release(lane);
        }
        /** As an operator's `rejoin`. It was let into the line once, so no capacity refuses it now. */
        rejoin(hold) {
            const { lane, above, step, args, priority } = hold;
            this.join(this.byKey.acquire(lane.key), above, step, args, priority);
        }
    }

    /**
     * Lets only so many events through at once. The others wait in order, unfinished. Edges that are given the
     * same `limit` share it.
     *
     * @example
     * crawler.on('url', limit({ concurrency: 8, key: (url) => url.host }), download);
     */
    function limit$1(options = {}) {
        checkOptions('limit', options, ['concurrency', 'capacity', 'overflow', 'onDrop', 'key', 'priority']);
        const { concurrency = 1, capacity = Infinity, overflow = 'error' } = options;
        const { onDrop, key, priority } = options;
        checkCount('limit', 'concurrency', concurrency, 1);
        checkCount('limit', 'capacity', capacity, 0);
        if (!['error', 'drop-oldest', 'drop-newest'].includes(overflow)) {
            refuse('limit', 'overflow', '"error", "drop-oldest" or "drop-newest"', overflow);
        }
        for (const [name, value] of Object.entries({ onDrop, key, priority })) {
            if (value !== undefined)
                checkFunction('limit', name, value);
        }
        const keepsOnlyNewest = overflow === 'drop-oldest' && capacity === 1 && concurrency === 1;
        const lanes = new Lanes(concurrency, key, start);
        function drop(above, step, args) {
            try {
                const value = onDrop?.(...args);
                if (isThenable(value))
                    return wait(above, step, args, value, dropped);
            }
            catch (error) {
                return fail(above, step, error);
            }
            dropAt(above, step.edge);
        }
        function isOutdated(lane, above) {
            lanes.byKey.keepForTries(lane, above);
            lane.newest ??= new Newest();
            return lane.newest.outdates(above);
        }
        function overflowWith(lane, above, step, args, rank) {
            const { delivery } = above;
            const oldest = overflow === 'drop-oldest' && capacity > 0 ? lane.waiting.first : undefined;
            if (oldest !== undefined && !(isOlder(delivery, oldest.above.delivery) && isFurtherTry(above))) {
                lanes.forget(oldest);
                lanes.join(lane, above, step, args, rank);
                return oldest.resume((hold) => drop(hold.above, hold.step, hold.args));
            }
            lanes.byKey.release(lane);
            if (overflow !== 'error')
                return drop(above, step, args);
            throw new TickwireError('ERR_QUEUE_FULL', `${place(delivery.state, delivery.event)}: ${capacity} ${capacity === 1 ? 'event waits' : 'events wait'} at this limit already. Raise its capacity, or choose an overflow that drops.`);
        }
        return operator('limit', {
            take(above, step, args) {
                const rank = priority && rankOf(priority, above, args);
                const lane = lanes.byKey.acquireFor(args);
                if (keepsOnlyNewest && isOutdated(lane, above)) {
                    lanes.byKey.release(lane);
                    return drop(above, step, args);
                }
                if (lanes.tryStart(lane, above, step, args))
                    return;
                // Those for whom a place is free already do not count, and nor does one that a pause will set aside.
                const isFull = lane.waiting.size - (concurrency - lane.taken) >= capacity && !mustWait(above);
                if (isFull)
                    overflowWith(lane, above, step, args, rank);
                else
                    lanes.join(lane, above, step, args, rank);
            },
            facts: { kind: 'limit', concurrency },
            forget: (hold) => lanes.forget(hold),
            rejoin: (hold) => lanes.rejoin(hold),
        });
    }
    function start(lane, above, step, args) {
        run(new Around(above, step, args, ended$2, lane), step.next, args);
    }
    function ended$2(frame, failure) {
        frame.note.lanes.giveBack(frame.note);
        frame.end(failure);
    }
    function rankOf(priority, { delivery }, args) {
        const rank = callWith(priority, undefined, args);
        if (typeof rank === 'number' && !Number.isNaN(rank))
            return rank;
        return refuse(place(delivery.state, delivery.event), 'the priority of an event at a limit', 'a number', rank);
    }
    function dropped(above, step, _args, hasFailed, error) {
        if (hasFailed)
            fail(above, step, error);
        else
            dropAt(above, step.edge);
    }

    /**
     * Replaces the first argument with what `change` returns, and keeps the rest. It may be async.
     *
     * @example
     * socket.on('message', map((text) => JSON.parse(text)), handle);
     */
    function map$1(change) {
        checkFunction('map', 'its argument', change);
        return operator('map', {
            look: change,
            decide: withFirst,
        });
    }

    /** Any text within one part. */
    const WITHIN_PART = 0;
    const ANY_TEXT = 1;
    /** Stands before `ANY_TEXT` and a dot, and lets a name pass over the two. */
    const OPTIONAL_PARTS = 2;
    function tokenize(glob) {
        const tokens = [];
        for (const [text, start] of glob.matchAll(/(^|\.)(?:\*\*\.)+|\*\*+|./gsu)) {
            if (start !== undefined)
                tokens.push(...start, OPTIONAL_PARTS, ANY_TEXT, '.');
            else if (text[0] === '*')
                tokens.push(text === '*' ? WITHIN_PART : ANY_TEXT);
            else
                tokens.push(text);
        }
        return tokens;
    }
    /**
     * Makes the test for a glob. It follows every way to fit at once, one character at a time, where a regular
     * expression would try them in turn and take a power of the name's length.
     */
    function compileGlob(glob) {
        const tokens = tokenize(glob);
        /** For each position among the tokens, the count of characters at which it was last reached. */
        const reachedAt = [];
        let count = 0;
        /** Adds a position, and those that follow from it without a character. */
        function reach(positions, from) {
            for (const due = [from]; due.length > 0;) {
                const position = due.pop();
                if (reachedAt[position] === count)
                    continue;
                reachedAt[position] = count;
                positions.push(position);
                if (typeof tokens[position] === 'number')
                    due.push(position + 1);
                if (tokens[position] === OPTIONAL_PARTS)
                    due.push(position + 3);
            }
            return positions;
        }
        return (name) => {
            count++;
            let positions = reach([], 0);
            for (const character of name) {
                const following = [];
                count++;
                for (const position of positions) {
                    const token = tokens[position];
                    if (token === character)
                        reach(following, position + 1);
                    else if (token === ANY_TEXT || (token === WITHIN_PART && character !== '.'))
                        reach(following, position);
                }
                if (following.length === 0)
                    return false;
                positions = following;
            }
            return positions.includes(tokens.length);
        };
    }

    const MOST_KNOWN = 256;
    /**
     * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
     * for any number of parts. A symbol never fits.
     *
     * @example
     * node.onAny(match('user.*'), (event, user) => console.log(event, user));
     */
    function match$1(glob) {
        if (typeof glob !== 'string' || glob === '')
            refuse('match', 'the glob', 'a string such as "user.*"', glob);
        const fits = compileGlob(glob);
        // Most programs have few names, and repeat them.
        const known = new Map();
        function isFitting(event) {
            let verdict = known.get(event);
            if (verdict === undefined) {
                verdict = fits(event);
                if (known.size === MOST_KNOWN)
                    known.clear();
                known.set(event, verdict);
            }
            return verdict;
        }
        return operator('match', {
            look: () => { },
            decide: (_seen, args, { delivery: { event } }) => typeof event === 'string' && isFitting(event) ? args : undefined,
        });
    }

    /**
     * Lets at most `count` events pass in any `ms` milliseconds. The others wait in order, and none is dropped.
     *
     * @example
     * client.on('request', rate({ count: 10, ms: 1000 }), send);
     */
    function rate$1(options) {
        checkOptions('rate', options, ['count', 'ms', 'key']);
        const { count, ms, key } = options;
        checkCount('rate', 'count', count, 1);
        checkDuration('rate', 'ms', ms);
        if (key !== undefined)
            checkFunction('rate', 'key', key);
        const lanes = new Lanes(count, key, (lane, above, step, args) => {
            window.add(lane);
            run(above, step.next, args);
        });
        const window = new Window(lanes, ms, key !== undefined);
        return operator('rate', {
            take(above, step, args) {
                window.expire();
                const lane = lanes.byKey.acquireFor(args);
                if (!lanes.tryStart(lane, above, step, args))
                    lanes.join(lane, above, step, args, undefined);
                window.setTimer();
            },
            forget(hold) {
                lanes.forget(hold);
                window.setTimer();
            },
            rejoin(hold) {
                lanes.rejoin(hold);
                window.expire();
                window.setTimer();
            },
        });
    }
    /** The places that are taken, under all keys. Each comes back `ms` after its event passed, so they go in order. */
    class Window {
        constructor(lanes, ms, hasKeys) {
            this.lanes = lanes;
            this.ms = ms;
            this.hasKeys = hasKeys;
            this.passes = new Fifo();
            this.timer = undefined;
            /** The time that the timer is set for, and the `setTimeout` that set it. */
            this.dueAt = 0;
            this.setUnder = undefined;
            /** How far fake timers have run ahead of a clock that was left real. */
            this.skew = 0;
            this.onTimer = () => {
                this.timer = undefined;
                // A real timer may be a little early, and is then set again. A fake one is taken at its word.
                if (areTimersReplaced())
                    this.skew += Math.max(0, this.dueAt - timerTime() - this.skew);
                resumer().now(this);
            };
        }
        add(lane) {
            this.passes.push({ lane, at: timerTime() + this.skew });
            mindTime(this.ms);
            this.setTimer();
        }
        expire() {
            const { passes } = this;
            const time = timerTime() + this.skew;
            // A clock that went back, as when fake timers are installed, must not shut the edge.
            const hasGoneBack = time < (passes.newest?.at ?? time);
            for (let pass = passes.oldest; pass && (hasGoneBack || time >= pass.at + this.ms); pass = passes.oldest) {
                passes.shift();
                this.lanes.giveBack(pass.lane);
            }
        }
        /** The timer holds the process only while events wait. Otherwise it is there to free idle keys, if at all. */
        setTimer() {
            const { oldest } = this.passes;
            const isAwaited = this.lanes.waiting > 0;
            const isNeeded = oldest !== undefined && (isAwaited || this.hasKeys);
            if (this.timer !== undefined &&
                (!isNeeded || this.setUnder !== setTimeout || this.dueAt > oldest.at + this.ms)) {
                clearTimer(this.timer);
                this.timer = undefined;
            }
            if (!isNeeded)
                return;
            if (this.timer === undefined) {
                this.dueAt = oldest.at + this.ms;
                this.setUnder = setTimeout;
                this.timer = setTimer(this.onTimer, Math.ceil(this.dueAt - timerTime() - this.skew));
            }
            this.timer?.[isAwaited ? 'ref' : 'unref']?.();
        }
        run() {
            this.expire();
            this.setTimer();
        }
    }

    /**
     * Runs the rest of the chain again when it fails. Only the last failure is reported.
     *
     * @example
     * node.on('upload', retry({ times: 3, delay: backoff(), when: (error) => error.status !== 404 }), upload);
     */
    function retry$1(options = {}) {
        checkOptions('retry', options, ['times', 'delay', 'when', 'reportDropped']);
        const { times = 3, delay = 0, when, reportDropped = false } = options;
        checkCount('retry', 'times', times, 0);
        if (typeof delay !== 'function')
            checkDuration('retry', 'delay', delay);
        if (when !== undefined)
            checkFunction('retry', 'when', when);
        checkBoolean('retry', 'reportDropped', reportDropped);
        function tryEnded(frame, failure) {
            if (failure === undefined)
                conclude(frame, undefined);
            else
                decideLater(frame, () => decide(frame, failure));
        }
        function decide(frame, failure) {
            const attempt = ++frame.note.failures;
            if (attempt > times || failure.silence !== undefined || isOver(frame))
                return conclude(frame, failure);
            let verdict;
            try {
                verdict = when === undefined || when(failure.error, attempt);
                if (isThenable(verdict)) {
                    return wait(frame, frame.step, frame.args, verdict, (_frame, _step, _args, hasFailed, value) => hasFailed ? giveUp(frame, failure, value) : tryAgain(frame, failure, value && !isOver(frame)));
                }
            }
            catch (error) {
                return giveUp(frame, failure, error);
            }
            tryAgain(frame, failure, verdict);
        }
        function tryAgain(frame, failure, isWanted) {
            if (!isWanted)
                return conclude(frame, failure);
            const { note, step, args, delivery } = frame;
            let ms = delay;
            try {
                if (typeof delay === 'function') {
                    ms = delay(note.failures, failure.error);
                    checkDuration(place(delivery.state, delivery.event), 'the delay of retry', ms);
                }
            }
            catch (error) {
                return giveUp(frame, failure, error);
            }
            const chain = chainAt(frame);
            if (chain !== undefined) {
                note.hadReachedHandler ||= chain.hasReachedHandler;
                chain.hasReachedHandler = false;
            }
            if (reportDropped)
                mindDrops(delivery);
            const own = {
                isFurtherTry: true,
                reportsDrop: reportDropped,
                lastFailure: failure,
                isRefused: false,
            };
            const further = new Around(frame, step, args, furtherTryEnded, own);
            if (ms > 0)
                new Sleeper(further, step, args, note.context, ms, goOn).keep();
            else {
                const hold = new Hold(further, step, args, note.context).keep();
                if (hold.isHeld)
                    hold.release(goOn);
            }
        }
        return operator('retry', {
            take(above, step, args) {
                const note = { isRetry: true, failures: 0, context: contextAt(above), hadReachedHandler: false };
                run(new Around(above, step, args, tryEnded, note), step.next, args);
            },
        });
    }
    function furtherTryEnded(further, failure) {
        const frame = further.above;
        const { isRefused, reportsDrop, lastFailure } = further.note;
        further.note.lastFailure = undefined;
        // The echo of an abort is how a handler answers a drop.
        const keepsFailure = failure === undefined ? isRefused : failure.silence === 'echo' && reportsDrop;
        if (keepsFailure)
            decideLater(frame, () => conclude(frame, lastFailure));
        else
            further.end(failure);
    }
    /** What follows a failure never runs on its stack. It does not wait for a slice, or it might miss the edge. */
    function decideLater(frame, decide) {
        const { delivery, step } = frame;
        let hold;
        // In this order, a stack that overflows here leaves nothing counted.
        microtask(() => {
            if (hold === undefined)
                return;
            delivery.countRunning(step, -1);
            hold.resume(decide);
        });
        hold = new Hold(frame, step, frame.args, frame.note.context);
        delivery.countRunning(step, 1);
    }
    /** No further try could start. */
    function isOver(frame) {
        return frame.step.slot.isRemoved || frame.step.gate?.connected === false || isAbandoned(frame);
    }
    /** `when` or `delay` has failed. That is reported beside the failure that it was asked about. */
    function giveUp(frame, failure, error) {
        conclude(frame, failure);
        stray(frame.delivery, frame.step.edge, failureAt(frame, frame.step.edge, error));
    }
    function conclude(frame, failure) {
        const chain = frame.note.hadReachedHandler ? chainAt(frame) : undefined;
        // A further try that loses its edge is a drop, however far the tries before it got.
        if (chain !== undefined && (failure !== undefined || !isOver(frame)))
            chain.hasReachedHandler = true;
        frame.end(failure);
    }

    /**
     * Passes on the first `count` events and drops the rest. The edge stays connected.
     *
     * @example
     * node.on('warning', take(10), console.warn);
     */
    function take$1(count) {
        checkCount('take', 'the count', count, 0);
        let taken = 0;
        return operator('take', { look: () => taken++ < count, decide: keepUnlessRepeat });
    }

    /**
     * Calls `look` with each event, waits for it if it is async, and passes the event on unchanged.
     *
     * @example
     * node.on('order', tap((order) => audit.write(order)), ship);
     */
    function tap$1(look) {
        checkFunction('tap', 'its argument', look);
        return operator('tap', {
            look: look,
            decide(_seen, args, { delivery }) {
                // It is there for its effects, and one may be to enter an async context.
                delivery.flags |= HAS_CONTEXT;
                return args;
            },
        });
    }

    /**
     * Passes an event on at once, and drops those that come in the next `ms` milliseconds. With `trailing`,
     * the last of those goes on when the time is up.
     *
     * @example
     * download.on('progress', throttle(100, { trailing: true }), drawBar);
     */
    function throttle$1(ms, options = {}) {
        checkDuration('throttle', 'the time', ms);
        checkOptions('throttle', options, ['trailing']);
        const { trailing = false } = options;
        checkBoolean('throttle', 'trailing', trailing);
        if (trailing)
            return operator('throttle', new Burst({ quietMs: ms, maxWait: ms, leading: true, keepsFailures: true }));
        let passedAt = -Infinity;
        return operator('throttle', {
            look() {
                const time = timerTime();
                // A clock that went back, as when fake timers are installed, must not shut the edge.
                if (time >= passedAt && time < passedAt + ms)
                    return false;
                passedAt = time;
                mindTime(ms);
                return true;
            },
            decide: keepUnlessRepeat,
        });
    }

    /**
     * Fails with `ERR_TIMEOUT` if the rest of the chain takes over `ms` milliseconds. With `cancel`, or with a
     * `withSignal` behind it, nothing more of the rest then starts. A handler that is running goes on.
     *
     * @example
     * node.on('request', timeout(2000, { cancel: true }), limit(), respond);
     */
    function timeout$1(ms, options = {}) {
        checkDuration('timeout', 'the time', ms);
        checkOptions('timeout', options, ['cancel']);
        const { cancel = false } = options;
        checkBoolean('timeout', 'cancel', cancel);
        return operator('timeout', {
            take(above, step, args) {
                const frame = new Around(above, step, args, ended$1, undefined);
                if (cancel ||
                    (step.edge === undefined ? above.delivery.edges.some(givesSignal) : givesSignal(step.edge)))
                    openScope(frame);
                run(frame, step.next, args);
                if (!frame.isClosed && !step.slot.isRemoved)
                    setAlarm(frame, ms);
            },
        });
    }
    function givesSignal({ slots }) {
        return slots.length > 0 && slots[slots.length - 1].isLast;
    }
    function ended$1(frame, failure) {
        frame.note?.();
        frame.end(failure);
    }
    function setAlarm(frame, ms) {
        const context = contextAt(frame);
        const timer = setTimer(() => ring(frame, ms, context), ms, true);
        frame.note = () => {
            clearTimer(timer);
            unwatch();
        };
        const unwatch = onAbort(frame.step.slot.signal, frame.note);
    }
    function ring(frame, ms, context) {
        const { delivery, step } = frame;
        const message = `${place(delivery.state, delivery.event)}: not finished after ${ms} ms. Allow a longer timeout.`;
        const error = new TickwireError('ERR_TIMEOUT', message);
        const failure = failureAt(frame, step.edge, error);
        const mark = delivery.enter();
        const alarm = new Hold(frame, step, frame.args, context);
        frame.note?.();
        // The rest is too late from now on, even if the report has to wait for the next slice.
        frame.isClosed = frame.hasFailed = true;
        if (frame.scope !== undefined)
            abandon(frame, error);
        delivery.leave(mark);
        alarm.releaseNow(() => frame.above.close(failure));
    }

    /**
     * Checks the first argument against any Standard Schema, and passes on the schema's output in its place.
     * Bad input fails with `ERR_VALIDATION`, whose `cause` is the list of issues.
     *
     * @example
     * socket.on('signup', validate(z.object({ email: z.email() })), createUser);
     */
    function validate$1(schema) {
        if (typeof schema?.['~standard']?.validate !== 'function') {
            refuse('validate', 'the schema', 'a Standard Schema, such as one from zod or valibot', schema);
        }
        return operator('validate', {
            look: (value) => schema['~standard'].validate(value),
            decide(verdict, args, { delivery }) {
                if (!verdict.issues)
                    return withFirst(verdict.value, args);
                const message = `${place(delivery.state, delivery.event)}: the payload does not fit its schema. ${describe$1(verdict.issues)}`;
                throw new TickwireError('ERR_VALIDATION', message, { cause: verdict.issues });
            },
        });
    }
    const ISSUES_IN_MESSAGE = 3;
    function describe$1(issues) {
        const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(({ message, path = [] }) => {
            const keys = path.map((part) => String(isObject(part) ? part.key : part));
            return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
        });
        if (issues.length > lines.length)
            lines.push(`and ${issues.length - lines.length} more`);
        return lines.join('; ');
    }

    /** How far down a chain of `cause`s an echo is looked for. It may be a circle. */
    const DEEPEST_CAUSE = 16;
    /** The signal of one run. */
    class Run {
        constructor() {
            this.controller = new AbortController();
        }
        abandon(reason) {
            this.controller.abort(reason);
        }
    }
    /** The runs that a disconnect of each edge aborts. */
    const runsByEdge = new WeakMap();
    /**
     * Gives the handler an AbortSignal as its last parameter, and goes last on an edge. The signal aborts when a
     * `timeout` or a `latest` before it gives the event up, or the edge is disconnected.
     *
     * @example
     * node.on('url', timeout(5000), withSignal(), (url, signal) => fetch(url, { signal }));
     */
    function withSignal$1() {
        return operator('withSignal', {
            isLast: true,
            take(above, step, args) {
                const edge = step.edge;
                const arity = handlerOf(edge)?.length ?? 0;
                const own = new Run();
                runsOf(edge).add(own);
                joinScopes(above, own);
                run(new Around(above, step, args, ended, own), step.next, [
                    ...fitArguments(args, arity),
                    own.controller.signal,
                ]);
            },
        });
    }
    function runsOf(edge) {
        const known = runsByEdge.get(edge);
        if (known !== undefined)
            return known;
        const runs = new Set();
        runsByEdge.set(edge, runs);
        edge.onDisconnect((isDone) => {
            if (!isDone)
                for (const each of runs)
                    each.abandon(undefined);
        });
        return runs;
    }
    function ended(frame, failure) {
        const { above, step, note } = frame;
        const { signal } = note.controller;
        runsOf(step.edge).delete(note);
        leaveScopes(above, note);
        if (failure !== undefined && signal.aborted && isEcho(failure.error, signal.reason))
            failure.silence = 'echo';
        frame.end(failure);
    }
    function isEcho(error, reason) {
        let cause = error;
        try {
            for (let depth = 0; depth < DEEPEST_CAUSE && isObject(cause); depth++, cause = cause.cause) {
                if (cause === reason || cause.name === 'AbortError')
                    return true;
            }
        }
        catch {
            // A getter threw, so this is no error of the usual kind.
        }
        return false;
    }

    // The functions that make an operator or a handler, each marked so that wiring refuses it if it was not called.
    // They are marked here, since a mark beside the function would keep it in every bundle.
    // The build copies each function's comment to its declaration here.
    const backoff = /* @__PURE__ */ factory('backoff', backoff$1);
    const batch = /* @__PURE__ */ factory('batch', batch$1);
    const callback = /* @__PURE__ */ factory('callback', callback$1);
    const compose = /* @__PURE__ */ factory('compose', compose$1);
    const debounce = /* @__PURE__ */ factory('debounce', debounce$1);
    const delay = /* @__PURE__ */ factory('delay', delay$1);
    const distinct = /* @__PURE__ */ factory('distinct', distinct$1);
    const filter = /* @__PURE__ */ factory('filter', filter$1);
    const intercept = /* @__PURE__ */ factory('intercept', intercept$1);
    const latest = /* @__PURE__ */ factory('latest', latest$1);
    const limit = /* @__PURE__ */ factory('limit', limit$1);
    const map = /* @__PURE__ */ factory('map', map$1);
    const match = /* @__PURE__ */ factory('match', match$1);
    const rate = /* @__PURE__ */ factory('rate', rate$1);
    const retry = /* @__PURE__ */ factory('retry', retry$1);
    const take = /* @__PURE__ */ factory('take', take$1);
    const tap = /* @__PURE__ */ factory('tap', tap$1);
    const throttle = /* @__PURE__ */ factory('throttle', throttle$1);
    const timeout = /* @__PURE__ */ factory('timeout', timeout$1);
    const validate = /* @__PURE__ */ factory('validate', validate$1);
    const withSignal = /* @__PURE__ */ factory('withSignal', withSignal$1);
    const writeTo = /* @__PURE__ */ factory('writeTo', writeTo$1);

    /** Shows each entry of a queue that nodes share. Those for which `takes` is false go round, and keep their order. */
    function sift(queue, takes) {
        if (queue === undefined)
            return;
        const look = (outer, payload, tag) => {
            const job = (outer.inner ?? outer);
            const owner = job.isRecord ? payload.state : job.state;
            if (!takes(owner, job, payload, tag))
                queue.push(outer, payload, tag);
        };
        for (let left = queue.size; left > 0; left--)
            queue.runNext(look);
    }

    /** `idle` and `drain` take several nodes, so one may expect the same here. What `map` adds is let by. */
    function checkOneNode(where, node, second) {
        const state = checkNode(where, node);
        if (!isNode(second))
            return state;
        throw new TickwireError('ERR_INVALID_ARGUMENT', `${where} takes one node. Call it once for each.`);
    }

    function clear(node, second) {
        const state = checkOneNode('clear', node, second);
        const gate = state.gate;
        if (gate?.isPaused)
            gate.isSealed = true;
        const held = clearHeld(state);
        gate?.parked.clear();
        const queued = [...(gate?.stopped.take() ?? []), ...takeQueued(state)];
        const aged = [...held, ...queued.flatMap((each) => cancel(state, each))];
        state.finished(undefined);
        // The sort is stable, so queued events of one stamp keep their order.
        return aged.sort((a, b) => Number(isOlder(b, a)) - Number(isOlder(a, b))).map(({ entry }) => entry);
    }
    function clearHeld(state) {
        const aged = [];
        const seen = new Map();
        const carriers = [...(state.rare?.carriers ?? [])].map(({ ref }) => ref?.deref());
        const lists = [state, ...carriers].flatMap((each) => [...(each?.rare?.holding ?? [])]);
        for (const hold of lists.flatMap((holds) => holds.list())) {
            const own = eventsIn(hold).filter(([{ delivery }]) => delivery.state === state);
            for (const [{ delivery }, edge] of own) {
                const edges = seen.get(delivery) ?? new Set();
                if (edges.has(edge))
                    continue;
                seen.set(delivery, edges.add(edge));
                const { stamp, serial, event, args } = delivery;
                aged.push({ stamp, serial, entry: { event, args, ...(edge && { edge: edge.face }) } });
            }
            if (own.length > 0)
                hold.drop((above, edge) => clearedAt(state, above, edge));
        }
        return aged;
    }
    /** A hold behind a batch stands for all its members, each on the edge that it came by. */
    function eventsIn({ above, step: { edge } }) {
        return (batchAt(above)
            ?.members()
            .map((member) => [member.above, member.step.edge ?? edge]) ?? [[above, edge]]);
    }
    function takeQueued(state) {
        const taken = [];
        sift(state.scheduler?.queue, (owner, job, payload, tag) => {
            // A gate's turns are no events.
            const isEvent = owner === state && !job.isTurn;
            if (isEvent)
                taken.push({ job, payload, tag });
            return isEvent;
        });
        return taken;
    }
    function cancel(state, { job, payload, tag }) {
        if (job.cancel !== undefined) {
            job.cancel();
            return [];
        }
        state.addPending(-1);
        if (!job.isRecord) {
            const entry = { event: job.event, args: toArguments(payload, tag) };
            return [{ stamp: stampOf(tag), serial: Infinity, entry }];
        }
        const delivery = payload;
        const { stamp, event, args } = delivery;
        const mark = delivery.enter();
        stray(delivery, undefined, clearedAt(state, delivery, undefined));
        delivery.leave(mark);
        return [{ stamp, serial: Infinity, entry: { event, args } }];
    }
    function clearedAt(state, above, edge) {
        const { event } = above.delivery;
        const message = `${place(state, event)}: the event was taken out by clear. Emit it again from what clear returned.`;
        return {
            ...failureAt(above, edge, new TickwireError('ERR_CLOSED', message)),
            silence: 'cleared',
            clearedOn: state,
        };
    }

    /** Nodes that can reach each other by forwards share a group. It holds until a forward comes or goes. */
    let groups = new WeakMap();
    let groupsVersion = -1;
    /**
     * Whether a forward from `source` to `target` lies on a cycle of forwards. Event names play no part,
     * because all of a node's events share its capacity.
     */
    function isOnCycle(source, target) {
        // The end of a pipeline needs no search, however often the rest is rewired.
        if (!target.rare?.forwards?.size)
            return false;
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
            path.push({
                targets: Array.from(state.rare?.forwards ?? [], (edge) => stateOf(edge.target)),
                position,
                earliest: position,
            });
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

    // A process whose senders wait for ever has nothing left to do, and ends as if all had gone well. This says so.
    const MOST_NAMES = 5;
    /** Someone has begun to wait for room on this node. */
    function mindStall(state) {
        const { scheduler } = state;
        // A queue of the user's own moves when the user says so.
        listingOf(state).hasLine =
            scheduler === undefined || scheduler === realm.task || scheduler === realm.microtask;
        if (!realm.mindsExit)
            mindExit();
    }
    function mindExit() {
        const { process } = globalThis;
        realm.mindsExit = true;
        if (typeof process?.prependListener !== 'function')
            return;
        let hasRunEmpty = false;
        const goesOn = () => {
            hasRunEmpty = false;
        };
        process.prependListener('beforeExit', () => {
            // Another listener may still call `process.exit`, or give the loop more to do. Only then do these two run.
            const { setImmediate } = host;
            // Bun takes even an unreferenced immediate for more to do, and would come back here for ever.
            const immediate = 'Bun' in globalThis ? undefined : setImmediate?.(goesOn);
            for (const handle of [immediate, setTimeout(goesOn, 0)])
                handle?.unref?.();
            goesOn();
            Promise.resolve().then(() => {
                hasRunEmpty = true;
            });
        });
        process.prependListener('exit', () => {
            const stalled = hasRunEmpty ? realm.listed.filter(({ hasLine, isPaused }) => hasLine && !isPaused) : [];
            // `emitWarning` would wait for a tick that never comes.
            if (stalled.length > 0)
                process.emit('warning', warningFor(stalled));
        });
    }
    function warningFor(stalled) {
        const names = stalled.slice(0, MOST_NAMES).map(({ label }) => show(label));
        const more = stalled.length > MOST_NAMES ? ` and ${stalled.length - MOST_NAMES} more` : '';
        const warning = new Error(`The process ran out of work while senders still wait for room in ${names.join(', ')}${more}. ` +
            "To see why, add process.on('beforeExit', () => console.error(explain())).");
        return Object.assign(warning, { name: 'TickwireWarning', code: 'ERR_STALLED' });
    }

    /**
     * Those who wait for room on one node, first come first served. There is one exception: when every place is
     * taken by an event that waits for a send of its own, or behind those at a `limit`, no room can ever come, and
     * the oldest such send goes in.
     */
    class NodeLine {
        constructor(state) {
            this.state = state;
            this.entrants = new Waitlist();
            /** The waiting sends, oldest first: those that no event has claimed, and those that one has. */
            this.unclaimed = new Fifo();
            this.claimed = new Fifo();
            this.owners = undefined;
            this.ownedPlaces = 0;
            this.isAdmitting = false;
            this.isCheckDue = false;
            mindStall(state);
        }
        get size() {
            return this.entrants.size;
        }
        /** Oldest first. */
        list() {
            return this.entrants.waiting();
        }
        join(entrant) {
            this.entrants.push(entrant);
        }
        joinAsSender(sender) {
            this.join(sender);
            sender.place = this.unclaimed.push(sender);
            realm.sentAt = sender.serial;
            realm.sentTo = listingOf(this.state);
        }
        /** For one that gives up. */
        leave(entrant) {
            this.remove(entrant);
            this.closeIfEmpty();
        }
        credit(delivery, mark) {
            for (let at = this.unclaimed.newest?.place; at !== undefined && at.value.serial > mark; at = at.previous)
                at.value.from ??= delivery;
        }
        claim(delivery, mark) {
            const { unclaimed } = this;
            if (!(unclaimed.newest !== undefined && unclaimed.newest.serial > mark))
                return this.checkLimitsSoon();
            const sends = [];
            while (unclaimed.newest !== undefined && unclaimed.newest.serial > mark)
                sends.push(unclaimed.pop());
            this.owners ??= new Map();
            let owner = this.owners.get(delivery);
            if (owner === undefined) {
                owner = { delivery, sends: new Set(), places: 1 + delivery.extras.passengers };
                this.owners.set(delivery, owner);
                this.ownedPlaces += owner.places;
            }
            for (const sender of sends.reverse()) {
                sender.owner = owner;
                sender.from ??= delivery;
                sender.place = this.claimed.push(sender);
                owner.sends.add(sender);
            }
            this.admit(undefined);
        }
        admit(finished) {
            // It did not wait for its sends after all.
            for (const sender of (finished && this.owners?.get(finished)?.sends) ?? [])
                this.disown(sender);
            // On a 'sync' node a turn runs handlers, which may finish events and come back here.
            if (this.isAdmitting)
                return;
            this.isAdmitting = true;
            for (let entrant = this.findNext(); entrant !== undefined; entrant = this.findNext()) {
                if (this.state.scheduler === undefined && !resumer().mayGoOn())
                    return this.yieldToHost();
                this.remove(entrant);
                entrant.admit();
            }
            this.isAdmitting = false;
            this.checkLimitsSoon();
            this.closeIfEmpty();
        }
        /** Not at once, since a `limit` with a free place lets its next event in on a microtask. */
        checkLimitsSoon() {
            if (this.isCheckDue || !this.isStuckAtLimits())
                return;
            this.isCheckDue = true;
            resumer().soon(CHECK_LIMITS, this);
        }
        checkLimits() {
            this.isCheckDue = false;
            if (this.isAdmitting || !this.isStuckAtLimits())
                return;
            const sender = this.claimed.oldest;
            this.remove(sender);
            sender.admit();
            this.admit(undefined);
        }
        /** Whether only the owners run, and every other event waits at a `limit`. */
        isStuckAtLimits() {
            const { pending, unfinished, running, gate, rare } = this.state;
            if (!this.owners?.size || pending > unfinished || running > this.owners.size || gate?.isSealed)
                return false;
            const holding = [...(rare?.holding ?? [])];
            return (holding.length > 0 && holding.every(({ next }) => next.step.operator.facts?.kind === 'limit'));
        }
        /** The node is not idle meanwhile. */
        yieldToHost() {
            this.state.addUnfinished(1);
            resumer().soon(this);
        }
        /** Goes on admitting after a task. */
        run() {
            this.isAdmitting = false;
            this.state.addUnfinished(-1);
            this.state.finished(undefined);
        }
        findNext() {
            const { pending, capacity, gate } = this.state;
            if (gate?.isSealed)
                return undefined;
            if (pending < capacity)
                return this.entrants.first;
            return this.ownedPlaces >= pending ? this.claimed.oldest : undefined;
        }
        remove(entrant) {
            const { place, owner } = entrant;
            this.entrants.remove(entrant);
            if (owner !== undefined)
                this.disown(entrant);
            else if (place !== undefined)
                this.unclaimed.remove(place);
        }
        disown(sender) {
            const owner = sender.owner;
            this.claimed.remove(sender.place);
            sender.owner = sender.place = undefined;
            owner.sends.delete(sender);
            if (owner.sends.size > 0)
                return;
            this.owners?.delete(owner.delivery);
            this.ownedPlaces -= owner.places;
        }
        closeIfEmpty() {
            if (this.entrants.size > 0 || this.state.line !== this)
                return;
            this.state.line = undefined;
            listingOf(this.state).hasLine = false;
        }
    }
    const CHECK_LIMITS = { run: (line) => line.checkLimits() };
    function lineOf(state) {
        state.line ??= new NodeLine(state);
        return state.line;
    }
    /** Whether an event can be accepted now without passing anyone who waits. */
    function hasRoom(state) {
        return state.line === undefined && state.pending < state.capacity;
    }
    /** The context that a waiting event needs. A `'sync'` node runs its handlers on the stack of whoever made room. */
    function contextToWait(state) {
        return state.scheduler === undefined ? captureContext() : contextFor(state);
    }
    /** Emits an event that has waited, in the context that it took from `contextToWait`. */
    function acceptLate(state, event, args, context, origin) {
        if (origin !== undefined && realm.origins !== undefined)
            realm.origins.lend(origin, () => acceptLate(state, event, args, context, undefined));
        else if (state.scheduler === undefined && context !== undefined) {
            context.runInAsyncScope(() => accept(state, event, args), undefined);
        }
        else
            accept(state, event, args, state.carriesContext ? context : undefined);
    }
    /** A `send`, or an item of a `feed`, from when it joins the line. */
    class Sender {
        constructor(state, event, args, onAccepted, onFailure, isFeed = false) {
            this.state = state;
            this.event = event;
            this.args = args;
            this.onAccepted = onAccepted;
            this.onFailure = onFailure;
            this.isFeed = isFeed;
            this.isWaiting = false;
            this.serial = ++realm.serial;
            this.place = undefined;
            this.owner = undefined;
            /** The unfinished event that made it, if that did so before it first awaited anything. */
            this.from = undefined;
            this.origin = realm.origins?.capture();
            this.context = contextToWait(state);
            lineOf(state).joinAsSender(this);
        }
        admit() {
            let settle = this.onAccepted;
            try {
                acceptLate(this.state, this.event, this.args, this.context, this.origin);
            }
            catch (error) {
                settle = () => this.onFailure(error);
            }
            resumer().pace(settle);
        }
        giveUp() {
            if (this.isWaiting)
                lineOf(this.state).leave(this);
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
        checkNode('forward', targetNode, 'the target');
        const hasTargetEvent = rest[0] === undefined || isEventName(rest[0]) || typeof rest[0] === 'number';
        const targetEvent = checkEventName(state, (hasTargetEvent ? rest.shift() : undefined) ?? event);
        return wireForward(state, event, targetNode, targetEvent, rest, (args) => args);
    };
    /** `rest` is the middleware, and then any options of the edge. */
    function wireForward(state, event, targetNode, targetEvent, rest, argumentsFor) {
        const target = stateOf(targetNode);
        const settings = takeSettings(state, event, rest);
        /** An origin goes on with its event, and only `take` knows which event this is. */
        function handle(...args) {
            return realm.origins === undefined ? pass(args) : HOLD;
        }
        function passFrom({ delivery }, args) {
            const { origins } = realm;
            return origins === undefined ? pass(args) : origins.lend(origins.of(delivery), () => pass(args));
        }
        function pass(args) {
            if (!hasRoom(target)) {
                if (!isOnCycle(state, target))
                    return HOLD;
                if (target.pending >= target.capacity) {
                    throw queueFull(target, targetEvent, 'A forward on a cycle cannot wait for room. Raise the capacity.');
                }
            }
            accept(target, targetEvent, argumentsFor(args));
            return undefined;
        }
        function take(above, step, args) {
            if (realm.origins === undefined || passFrom(above, args) === HOLD)
                join(above, step, args);
            else
                handlerEnded(above, step, args, false, undefined);
        }
        function join(above, step, args) {
            const waiting = new WaitingForward(above, step, args, contextToWait(target) ?? contextAt(above));
            if (edge.isSpent)
                keepRemovable(edge);
            lineOf(target).join(waiting);
            waiting.keep();
        }
        function forget(hold) {
            if (hold.isWaiting)
                lineOf(target).leave(hold);
        }
        function rejoin(hold) {
            try {
                if (passFrom(hold.above, hold.args) === HOLD)
                    return join(hold.above, hold.step, hold.args);
            }
            catch (error) {
                return failed(error)(hold);
            }
            finished(hold);
        }
        const own = {
            name: 'forward',
            target: identityOf(targetNode),
            method: targetEvent,
            handle,
            take,
            forget,
            rejoin,
            argumentsFor,
        };
        const edge = wireHolding(state, event, own, rest, settings);
        if (edge.connected) {
            state.extras.forwards ??= new Set();
            state.extras.forwards.add(edge);
            realm.forwardVersion++;
            checkHurries();
        }
        edge.onDisconnect(() => {
            state.rare?.forwards?.delete(edge);
            realm.forwardVersion++;
        });
        return edge.face;
    }
    /** An event that stands in the target's line. */
    class WaitingForward extends Hold {
        constructor() {
            super(...arguments);
            this.turn = ++realm.serial;
        }
        admit() {
            const { target, method } = this.step.edge;
            const { argumentsFor } = this.step.operator;
            let action = finished;
            this.commit();
            try {
                acceptLate(stateOf(target), method, argumentsFor(this.args), this.context, realm.origins?.of(this.above.delivery));
            }
            catch (error) {
                action = failed(error);
            }
            this.release(action);
        }
    }

    function combine(inputs, options = {}) {
        const isRecord = typeof inputs === 'object' && inputs !== null && !Array.isArray(inputs);
        const entries = isRecord ? Object.entries(inputs) : [];
        if (entries.length === 0)
            refuse('combine', 'the inputs', 'an object of one or more [node, event]', inputs);
        for (const [name, input] of entries) {
            if (!Array.isArray(input) || input.length !== 2)
                refuse('combine', `the input "${name}"`, '[node, event]', input);
            checkEventName(checkNode('combine', input[0], `the node of "${name}"`), input[1]);
        }
        checkOptions('combine', options);
        const { signal, label = 'combine', ...nodeOptions } = options;
        checkSignal('combine', signal);
        const node = new Node({ label, ...nodeOptions });
        // Made with every name, so that one like `__proto__` is an own field before it is assigned to.
        const values = Object.fromEntries(entries.map(([name]) => [name, undefined]));
        const missing = new Set(Object.keys(values));
        for (const [name, [source, event]] of entries) {
            // The input's events are numbered, since a pause may let one overtake another.
            let newest = 0;
            let shown = 0;
            const update = operator('combine', {
                look(value) {
                    if (missing.size > 0)
                        values[name] = value;
                    missing.delete(name);
                },
                decide: (_seen, [value]) => (missing.size > 0 ? undefined : [value, ++newest]),
            });
            // The object is made only when the node takes it, or one that had waited would bring back old values.
            const state = stateOf(source);
            wireForward(state, checkEventName(state, event), node, 'value', [update, { signal }], ([value, number]) => {
                if (number > shown)
                    [values[name], shown] = [value, number];
                return [{ ...values }];
            });
        }
        return node;
    }

    /**
     * As `idle`, but also for every node that these lead to. Meanwhile `batch`, `debounce` and a trailing `throttle`
     * let go whenever their node's queue is empty, without waiting out their time.
     *
     * @example
     * await feed(reader, 'row', rows);
     * await drain(reader);
     */
    function drain(...nodes) {
        return drainFrom(nodes.map((node) => checkNode('drain', node, 'each argument')));
    }
    async function drainFrom(roots) {
        let covered = new Set();
        let coveredAt = realm.stamp;
        function covers(state) {
            if (roots.length === 0 || covered.has(state))
                return true;
            // What it waits for may wait for a node that was wired since.
            if (coveredAt !== realm.stamp)
                covered = downstreamOf(covered);
            coveredAt = realm.stamp;
            return covered.has(state);
        }
        realm.drains ??= new Set();
        realm.drains.add(covers);
        let reached = downstreamOf(roots);
        // Handlers may wire further nodes meanwhile. One that was unwired may still have what it was given.
        do {
            covered = reached;
            checkHurries();
            await untilIdle([...covered]);
            reached = downstreamOf(covered);
        } while (reached.size > covered.size || [...reached].some((state) => state.pending > 0));
        realm.drains.delete(covers);
    }
    function downstreamOf(roots) {
        const reached = new Set(roots);
        // A Set's iterator also visits what is added on the way.
        for (const state of reached) {
            for (const { target } of state.removable()) {
                if (hasState(target))
                    reached.add(stateOf(target));
            }
        }
        return reached;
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
                if (isObject(items) && typeof items.destroy === 'function' && typeof items.pipe === 'function') {
                    // Its iterator listens only from the first read, and an error after that would end the process.
                    if (typeof items.on === 'function')
                        items.on('error', () => { });
                    items.destroy();
                }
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
        let sender;
        let onFresh;
        const row = mayPause(state, items) ? new Row(() => onFresh()) : undefined;
        const origin = realm.origins?.capture();
        /** It gives a promise if the item has to wait. */
        function offer(item) {
            if (hasRoom(state))
                return void accept(state, name, [item]);
            return new Promise((resolve, reject) => {
                sender = new Sender(state, name, [item], resolve, reject, true);
            });
        }
        async function pump() {
            while (!signal?.aborted) {
                if (row?.spend() === false) {
                    await new Promise((resolve) => {
                        onFresh = resolve;
                    });
                    continue;
                }
                const read = reader.read();
                const { done, value } = isThenable(read) ? await read : read;
                if (done || signal?.aborted)
                    return;
                try {
                    const waiting = realm.origins ? realm.origins.lend(origin, () => offer(value)) : offer(value);
                    if (waiting !== undefined)
                        await waiting;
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
                sender?.giveUp();
                stop(signal?.reason);
                reject(signal?.reason);
            };
            if (signal?.aborted)
                abort();
            else if (signal !== undefined)
                unwatch = onAbort(signal, abort);
            pump().then(() => resumer().pace(resolve), reject);
        }).finally(() => {
            unwatch?.();
            reader.release?.();
        });
    }
    /** A collection has an end, and on a scheduler that is not shared the user says when work is done. */
    function mayPause({ scheduler }, items) {
        const isCollection = Array.isArray(items) || items instanceof Set;
        return (!isCollection && scheduler !== undefined && (scheduler === realm.task || scheduler === realm.microtask));
    }

    // The events that end a `waitFor` or an `iterate`: those of `close` and `rejectOn`.
    function readNames(state, names) {
        return names === undefined ? [] : [...new Set(checkEventNames(state, names))];
    }
    /**
     * Calls `onEnd` for the first of these events, once the events emitted before it have been delivered. Their
     * edges go with `main`, which has the name `label` in pictures, as they do.
     */
    function wireEndings(main, label, events, onEnd) {
        const state = main.state;
        const endings = { waiting: undefined };
        /** The events of `main` that the node's own middleware has, and what to do when one leaves it. */
        const keptBack = new Set();
        let onLeave;
        function onKeptBack(delivery) {
            if (!delivery.edges.includes(main))
                return;
            const leave = () => keptBack.delete(delivery) && onLeave?.(delivery);
            keptBack.add(delivery);
            watch(delivery, { visited: leave, finished: leave });
        }
        function afterKeptBack(ending, end) {
            const older = new Set([...keptBack].filter((each) => isOlder(each, ending)));
            if (older.size === 0)
                return end();
            endings.waiting = ending;
            onLeave = (delivery) => {
                // It has yet to reach its edges.
                if (older.delete(delivery) && older.size === 0)
                    resumer().soon({ run: end });
            };
        }
        function take(above, step, args) {
            const { flags, event } = above.delivery;
            const ending = { event, first: args[0] };
            const conclude = () => (main.connected ? onEnd(ending) : passOver(state, ending));
            const end = () => afterKeptBack(above.delivery, conclude);
            unwire();
            // A failure's report, like `emitSync`, comes ahead of what was queued before it.
            if (flags & IS_DIRECT && state.pending > state.unfinished)
                afterQueued(state, end);
            else
                end();
            handlerEnded(above, step, args, false, undefined);
        }
        function unwire() {
            for (const edge of edges)
                edge.retire();
        }
        const wireOne = (event) => wireHolding(state, event, { name: label, handle: () => HOLD, take }, [], takeSettings(state, event, []));
        const edges = main.connected ? events.map(wireOne) : [];
        if (edges.length === 0)
            return endings;
        const { extras } = state;
        extras.onKeptBack ??= new Set();
        extras.onKeptBack.add(onKeptBack);
        main.onDisconnect(() => {
            unwire();
            extras.onKeptBack?.delete(onKeptBack);
        });
        return endings;
    }
    /** For an ending that rejects nothing after all. An `'error'` that nobody else has heard must not vanish here. */
    function passOver(state, { event, first }) {
        if (event === 'error' && state.findChannel('error') === undefined)
            throwUncaught(first);
    }

    function iterate(node, event, options = {}) {
        const state = checkNode('iterate', node);
        const name = checkEventName(state, event);
        checkOptions(place(state, name), options, ['signal', 'close', 'rejectOn']);
        const { signal } = options;
        checkSignal(place(state, name), signal);
        const [close, rejectOn] = [options.close, options.rejectOn].map((names) => readNames(state, names));
        // One of the two is always empty.
        const items = new Waitlist();
        const pulls = new Fifo();
        let owesAbort = signal?.aborted === true;
        let rejection;
        let isEnding = false;
        /** Once an ending has come only older events count, and only `take` knows an event's age. */
        function handle(...args) {
            return endings.waiting === undefined ? give(args) : HOLD;
        }
        function give(args) {
            const pull = pulls.shift();
            if (pull === undefined)
                return HOLD;
            pull({ done: false, value: args });
            return undefined;
        }
        function take(above, step, args) {
            if (endings.waiting !== undefined) {
                if (!isOlder(above.delivery, endings.waiting))
                    return dropAt(above, edge);
                if (give(args) !== HOLD)
                    return handlerEnded(above, step, args, false, undefined);
            }
            const item = new Hold(above, step, args, contextAt(above));
            items.push(item);
            item.keep();
        }
        /** An abort or a `rejectOn` rejects one pull, and those after it find the iterator done. */
        async function end() {
            const owed = rejection ?? (owesAbort ? { first: signal?.reason } : undefined);
            rejection = undefined;
            owesAbort = false;
            if (owed !== undefined)
                throw owed.first;
            return { done: true, value: undefined };
        }
        function forget(item) {
            items.remove(item);
            retireIfEmpty();
        }
        /** After its ending the edge takes no more, and goes with the last item. */
        function retireIfEmpty() {
            if (!isEnding || items.size > 0)
                return;
            isEnding = false;
            edge.retire();
        }
        function stop() {
            edge.disconnect();
            if (rejection !== undefined)
                passOver(state, rejection);
            rejection = undefined;
            owesAbort = false;
            return end();
        }
        const own = { name: 'iterate', handle, take, forget, facts: { kind: 'iterate' } };
        const edge = wireHolding(state, name, own, [], takeSettings(state, name, [{ signal }]));
        const endings = wireEndings(edge, 'iterate', [...new Set([...close, ...rejectOn])], (ending) => {
            if (rejectOn.includes(ending.event))
                rejection = ending;
            isEnding = true;
            edge.spend();
            keepRemovable(edge);
            retireIfEmpty();
        });
        edge.onDisconnect(() => {
            // Nobody reads any more, so an 'error' that is still queued must not be left here.
            edge.isSpent = true;
            owesAbort = signal?.aborted === true;
            for (const pull of pulls.take())
                pull(end());
        });
        return {
            next() {
                const item = items.shift();
                if (item === undefined)
                    return edge.connected ? new Promise((pull) => pulls.push(pull)) : end();
                item.commit();
                item.release(finished);
                retireIfEmpty();
                // The list may be shared with other edges, and the reader may change its own.
                return resumer().paced({ done: false, value: [...item.args] });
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
        const delivery = state.begin(checkEventName(state, event), args);
        return new Promise((resolve, reject) => {
            callNode(delivery, new PromisedCall(visit, fallback, resolve, reject));
        });
    }
    class PromisedCall {
        constructor(visit, fallback, resolve, reject) {
            this.visit = visit;
            this.fallback = fallback;
            this.resolve = resolve;
            this.reject = reject;
        }
        settled({ failure, result }) {
            if (failure !== undefined)
                this.reject(failure.error);
            else
                this.resolve(result === undefined ? this.fallback : result);
        }
    }
    /** Edges made by `onAny` or `retain` see the event but give no result. */
    function givesResult(edge) {
        return (edge.event !== undefined && (edge.end === undefined || bareRoute(edge).operator?.facts?.kind !== 'retain'));
    }

    /** Takes the edges one at a time until one fails. It is a loop, and stays synchronous while they do. */
    class Turns {
        constructor(above, args, fold, sum) {
            this.above = above;
            this.args = args;
            this.fold = fold;
            this.sum = sum;
            this.position = 0;
            this.isWaiting = false;
            /** The caller's, while an edge's middleware may end in a context of their own. */
            this.context = undefined;
            // As its own Wait, with one pair of callbacks for the promises of all its bare edges.
            this.step = undefined;
            this.onValue = undefined;
            this.onError = undefined;
        }
        goOn() {
            const { above, fold } = this;
            const { delivery } = above;
            while (this.position < delivery.edges.length) {
                const edge = delivery.edges[this.position++];
                const isOwn = givesResult(edge);
                const args = isOwn ? fold.argumentsFor(this.sum, this.args) : this.args;
                if (args === undefined)
                    continue;
                const isBare = isOwn && edge.direct === edge.handler && !(delivery.flags & (IS_FOLLOWED | HAS_ABANDONED));
                if (!(isBare ? this.callBare(edge, args) : this.callChain(edge, args)))
                    return;
            }
            conclude$1(above, false, fold.result(this.sum));
        }
        /** The shortcut. Like `callChain` and `take`, it returns whether the next edge is due now. */
        callBare(edge, args) {
            let result;
            try {
                result = callWith(edge.handler, edge.state.node, args);
                if (isThenable(result)) {
                    this.step = bareRoute(edge);
                    this.onValue ??= fulfilled.bind(this);
                    this.onError ??= rejected.bind(this);
                    subscribe$1(this, result, this.onValue, this.onError);
                    return false;
                }
            }
            catch (error) {
                this.fail(edge, error);
                return false;
            }
            edge.delivered++;
            this.sum = this.fold.add(this.sum, result);
            return true;
        }
        fail(edge, error) {
            edge.extras.failed++;
            this.above.close(failureAt(this.above, edge, error));
        }
        proceed(_above, step, _args, hasFailed, value) {
            const edge = step.edge;
            if (hasFailed)
                return this.fail(edge, value);
            edge.delivered++;
            this.sum = this.fold.add(this.sum, value);
            this.goOn();
        }
        callChain(edge, args) {
            const hasMiddleware = edge.slots.length > 0;
            const chain = callEdge(this.above, edge, args, this);
            if (chain.isSettled)
                return this.take(chain);
            this.isWaiting = true;
            this.context =
                hasMiddleware && this.position < chain.delivery.edges.length ? captureContext() : undefined;
            return false;
        }
        take({ edge, failure, result }) {
            if (failure !== undefined)
                this.above.close(failure);
            else if (givesResult(edge))
                this.sum = this.fold.add(this.sum, result);
            return failure === undefined;
        }
        settled(chain) {
            if (!this.isWaiting)
                return;
            this.isWaiting = false;
            if (!this.take(chain))
                return;
            if (this.context === undefined)
                this.goOn();
            else
                this.context.runInAsyncScope(this.goOn, this);
        }
    }

    function series(node, event, ...args) {
        return perform('series', node, event, args, visitSeries, []);
    }
    const COLLECT = {
        argumentsFor: (_results, args) => args,
        add(results, result) {
            results.push(result);
            return results;
        },
        result: (results) => results,
    };
    function visitSeries(above, args) {
        new Turns(above, args, COLLECT, []).goOn();
    }
    function parallel(node, event, ...args) {
        return perform('parallel', node, event, args, visitParallel, []);
    }
    function visitParallel(above, args) {
        const { delivery } = above;
        // One more while they are being started.
        let unsettled = delivery.edges.length + 1;
        const caller = { settled };
        const chains = delivery.edges.map((edge) => callEdge(above, edge, args, caller));
        settled();
        function settled() {
            if (--unsettled === 0)
                concludeParallel(above, chains);
        }
    }
    function concludeParallel(above, chains) {
        const { delivery } = above;
        const failures = chains.flatMap(({ failure }) => failure ?? []);
        const cleared = failures.find(({ silence }) => silence === 'cleared');
        if (cleared !== undefined) {
            // No `retry` may bring the event back, so the caller gets this alone and the others are reported.
            for (const failure of failures)
                if (failure.silence === undefined)
                    delivery.close(failure);
            above.close(cleared);
        }
        else if (failures.length === 1)
            above.close(failures[0]);
        else if (failures.length > 1) {
            const message = `${place(delivery.state, delivery.event)}: ${failures.length} edges failed.`;
            const errors = failures.map(({ error }) => error);
            conclude$1(above, true, new AggregateError(errors, message));
        }
        else {
            const results = chains.filter(({ edge }) => givesResult(edge)).map(({ result }) => result);
            conclude$1(above, false, results);
        }
    }
    function waterfall(node, event, ...args) {
        return perform('waterfall', node, event, args, visitWaterfall, args[0]);
    }
    const PASS_ALONG = {
        argumentsFor: (current) => current,
        // A copy, since middleware of the edges before may still hold the list.
        add: (current, result) => (result === undefined ? current : withFirst(result, current)),
        result: (current) => current[0],
    };
    function visitWaterfall(above, args) {
        new Turns(above, args, PASS_ALONG, args).goOn();
    }
    function bail(node, event, ...args) {
        return perform('bail', node, event, args, visitBail);
    }
    const FIND = {
        argumentsFor: (found, args) => (found === undefined ? args : undefined),
        add: (_found, result) => result,
        result: (found) => found,
    };
    function visitBail(above, args) {
        new Turns(above, args, FIND, undefined).goOn();
    }
    function invoke(node, event, ...args) {
        return perform('invoke', node, event, args, visitInvoke);
    }
    function visitInvoke(above, args) {
        const { delivery } = above;
        const count = delivery.edges.filter((edge) => givesResult(edge) && edge.connected).length;
        if (count === 1)
            return visitBail(above, args);
        const message = `${place(delivery.state, delivery.event)}: invoke needs one listener and found ${count}. For any number, use series or bail.`;
        conclude$1(above, true, new TickwireError('ERR_LISTENER_COUNT', message));
    }

    function pause(node, second) {
        const state = checkOneNode('pause', node, second);
        state.gate ??= new NodeGate(state);
        state.refresh();
        state.gate.close();
        return untilQuiet(state);
    }
    function resume(node, second) {
        checkOneNode('resume', node, second).gate?.open();
    }
    async function untilQuiet(state) {
        // A handler that is on the stack is not counted, so look only once that has unwound.
        await undefined;
        while (state.running > 0) {
            await new Promise((resolve) => {
                const { extras } = state;
                const { onQuiet } = extras;
                extras.onQuiet = () => {
                    extras.onQuiet = undefined;
                    onQuiet?.();
                    resolve();
                };
            });
        }
    }
    /**
     * Stands between a node and its scheduler from `pause` until all that it stopped has gone on. The scheduler's
     * queue is shared, so a paused node's events leave it as their turns come, and wait here.
     *
     * As a job it is one turn, for the oldest of them.
     */
    class NodeGate {
        constructor(state) {
            this.state = state;
            this.isTurn = true;
            this.isPaused = false;
            this.isSealed = false;
            this.stopped = new Fifo();
            /** The holds that would have gone on, in that order, each with what it will do. */
            this.parked = new Map();
            /** Goes up with each `pause`. Queued events go on only once it is `opened` for that one. */
            this.pauses = 0;
            this.opened = 0;
            this.isPassing = false;
        }
        close() {
            if (this.isPaused)
                return;
            this.isPaused = listingOf(this.state).isPaused = true;
            this.pauses++;
            const held = [...(this.state.rare?.holding ?? [])].flatMap((holds) => holds.list());
            const inLines = held.filter(({ step }) => step.operator.rejoin !== undefined);
            // Several edges may share a line.
            for (const hold of inLines.sort((a, b) => a.turn - b.turn))
                this.setAside(hold);
        }
        open() {
            if (!this.isPaused)
                return;
            const { parked, pauses } = this;
            this.isPaused = this.isSealed = listingOf(this.state).isPaused = false;
            this.parked = new Map();
            const rejoins = (hold, action) => action === hold.step.operator.rejoin;
            for (const [hold, action] of parked)
                if (hold.isHeld && !rejoins(hold, action))
                    hold.release(action);
            for (const [hold, action] of parked)
                if (hold.isHeld && rejoins(hold, action))
                    this.rejoin(hold, action);
            // Twice, since a hold that rejoins a line starts on the round after.
            const later = (run) => () => resumer().soon({ run });
            const openQueue = () => this.openQueue(pauses);
            if (parked.size === 0)
                openQueue();
            else
                later(later(openQueue))();
            this.state.line?.admit(undefined);
        }
        setAside(hold) {
            const { operator } = hold.step;
            if (operator.rejoin === undefined || !hold.isWaiting)
                return;
            operator.forget?.(hold);
            this.park(hold, operator.rejoin);
        }
        park(hold, action) {
            this.parked.set(hold, action);
        }
        stops(job, payload, tag) {
            if (this.isPassing || (job.isMarker && this.stopped.size === 0)) {
                this.isPassing = false;
                return false;
            }
            this.stopped.push({
                job,
                payload,
                tag,
                context: this.state.carriesContext ? captureContext() : undefined,
            });
            // It gives its turn to an older one.
            this.run();
            return true;
        }
        run() {
            const { state } = this;
            if (this.opened !== this.pauses)
                return;
            const oldest = this.stopped.shift();
            if (oldest !== undefined) {
                const { job, payload, tag, context } = oldest;
                this.isPassing = true;
                if (context === undefined)
                    job.run(payload, tag);
                else
                    context.runInAsyncScope(job.run, job, payload, tag);
            }
            if (this.opened !== this.pauses || this.stopped.size > 0 || state.gate !== this)
                return;
            state.gate = undefined;
            state.refresh();
        }
        /** At once, so that no newer event gets into the line ahead of it. */
        rejoin(hold, action) {
            if (!this.isPaused && resumer().mayGoOn())
                hold.resume(action);
            else
                hold.release(action);
        }
        openQueue(pauses) {
            if (pauses !== this.pauses)
                return;
            this.opened = pauses;
            if (this.stopped.size === 0)
                return this.run();
            for (let turns = this.stopped.size; turns > 0; turns--)
                this.state.scheduler?.push(this, undefined, 0);
        }
    }

    function retain(node, event) {
        const state = checkNode('retain', node);
        const name = checkEventName(state, event);
        if (name === 'error')
            refuse(place(state), 'a retained event', 'other than "error", whose failures would go unheard', name);
        const retainers = retainersOf(state);
        if (!retainers.has(name)) {
            const retainer = new Retainer(state, name);
            retainers.set(name, retainer);
            retainer.edge.onDisconnect(() => retainers.delete(name));
        }
        return retainers.get(name).edge.face;
    }
    function retainersOf(state) {
        const known = state.extras.retainers;
        if (known !== undefined)
            return known;
        const retainers = new Map();
        state.extras.retainers = retainers;
        watchWiring(state, (edge) => retainers.get(edge.event)?.owe(edge));
        return retainers;
    }
    /**
     * An edge that keeps what it gets. A new edge is paid when its turn in the queue comes, since by then all that
     * was emitted before its wiring has passed by here.
     */
    class Retainer {
        constructor(state, event) {
            this.state = state;
            this.event = event;
            this.last = undefined;
            /** The edges whose turn has not come. */
            this.owed = new Set();
            /** The stamp of the newest edge whose turn has. */
            this.paidUpTo = 0;
            const own = {
                name: 'retain',
                handle: () => HOLD,
                take: this.take.bind(this),
                facts: { kind: 'retain' },
            };
            this.edge = wireHolding(state, event, own, [], takeSettings(state, event, [{ prepend: true }]));
            this.edge.onDisconnect(() => {
                this.last = undefined;
            });
        }
        owe(edge) {
            const { state, owed } = this;
            const end = (isDue) => {
                state.addPending(-1);
                if (owed.delete(edge) && isDue)
                    this.pay(edge);
                state.finished(undefined);
            };
            const turn = {
                state,
                run() {
                    if (state.scheduler === undefined || !state.gate?.stops(turn, undefined, 0))
                        end(true);
                },
                cancel: () => end(false),
            };
            owed.add(edge);
            this.keepFirst();
            state.addPending(1);
            if (state.scheduler === undefined)
                resumer().soon(turn);
            else
                state.scheduler.push(turn, undefined, 0);
        }
        /** So that it can pay an edge before a newer event reaches that. */
        keepFirst() {
            const { edge } = this;
            const { channel, stamp } = edge;
            if (channel === undefined || channel.first === edge)
                return;
            channel.remove(edge);
            channel.add(edge, realm.stamp);
            edge.stamp = stamp;
        }
        take(above, step, args) {
            const { stamp, serial, edges } = above.delivery;
            const isLate = this.state.rare?.bindsLate === true;
            // With `lateBinding` the event itself reaches edges that were wired after it.
            if (isLate)
                for (const edge of edges)
                    if (edge.stamp > stamp)
                        this.owed.delete(edge);
            // `emitSync` has overtaken their turn. They still get the older event first.
            if (this.owed.size > 0 && stamp >= this.owed.values().next().value.stamp) {
                for (const edge of edges)
                    if (this.owed.delete(edge))
                        this.pay(edge);
            }
            if (this.edge.connected && (this.last === undefined || !isOlder({ stamp, serial }, this.last))) {
                this.last = { args, stamp, serial };
                // The node's middleware kept it back until after the turn of edges that it was emitted before.
                if (this.paidUpTo > stamp && !isLate) {
                    for (const edge of this.state.edges(this.event))
                        if (edge.stamp > stamp && !this.owed.has(edge))
                            this.pay(edge);
                }
            }
            handlerEnded(above, step, args, false, undefined);
        }
        pay(edge) {
            const { last } = this;
            this.paidUpTo = Math.max(this.paidUpTo, edge.stamp);
            if (last === undefined || !edge.connected)
                return;
            const delivery = new Delivery(edge.channel, last.args, [edge], last.stamp, 
            // Like every event of a 'sync' node, it starts even during a pause.
            this.state.scheduler === undefined ? HAS_CONTEXT | IS_DIRECT : HAS_CONTEXT);
            delivery.serial = last.serial;
            realm.tracer?.(delivery);
            deliverToEdges(delivery);
        }
    }

    function send(node, event, ...args) {
        const state = checkNode('send', node);
        const name = checkEventName(state, event);
        if (!hasRoom(state))
            return new Promise((resolve, reject) => new Sender(state, name, args, resolve, reject));
        try {
            accept(state, name, args);
        }
        catch (error) {
            return resumer()
                .paced(undefined)
                .then(() => Promise.reject(error));
        }
        return resumer().paced(undefined);
    }

    function waitFor(node, event, options = {}) {
        const state = checkNode('waitFor', node);
        const name = checkEventName(state, event);
        const where = place(state, name);
        checkOptions(where, options, ['filter', 'timeout', 'signal', 'rejectOn']);
        const { filter, timeout = Infinity, signal } = options;
        if (filter !== undefined)
            checkFunction(where, 'filter', filter);
        if (timeout !== Infinity)
            checkDuration(where, 'timeout', timeout);
        checkSignal(where, signal);
        const rejectOn = readNames(state, options.rejectOn);
        if (signal?.aborted)
            return Promise.reject(signal.reason);
        return new Promise((resolve, reject) => {
            let isSettled = false;
            /** The answers that an async filter owes. An ending waits for them, since their events came first. */
            let owed = 0;
            let ending;
            const settle = (finish, value) => {
                isSettled = true;
                finish(value);
                edge.disconnect();
            };
            const fail = (error) => settle(reject, error);
            function endIfDue() {
                if (ending === undefined || owed > 0 || isSettled)
                    return;
                const { first } = ending;
                ending = undefined;
                fail(first);
            }
            function answered() {
                owed--;
                endIfDue();
            }
            function listener(...args) {
                if (ending !== undefined)
                    return undefined;
                const decide = (isWanted) => isWanted && settle(resolve, args);
                try {
                    const verdict = filter === undefined || filter(...args);
                    if (isThenable(verdict)) {
                        owed++;
                        return Promise.resolve(verdict).then(decide, fail).then(answered);
                    }
                    decide(verdict);
                }
                catch (error) {
                    fail(error);
                }
                return undefined;
            }
            const [edge] = wireListener(state, [name], [named('waitFor', listener)], { signal });
            wireEndings(edge, 'waitFor', rejectOn, (given) => {
                ending = given;
                endIfDue();
            });
            const expire = () => fail(new TickwireError('ERR_TIMEOUT', `${where}: no event came within ${timeout} ms. Allow a longer timeout.`));
            const timer = timeout === Infinity ? undefined : setTimer(expire, timeout, true);
            edge.onDisconnect(() => {
                // Nobody waits any more, so an 'error' that is still queued must not be left here.
                edge.isSpent = true;
                clearTimer(timer);
                if (ending !== undefined)
                    passOver(state, ending);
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
                return `  ${id} [label=${quote$2(text)}, ${shape}];`;
            }),
            ...arrows.map(({ source, target, kind, text }) => `  ${source} -> ${target} [label=${quote$2(text)}${kind === 'forward' ? ', style=bold' : ''}];`),
            '}',
            '',
        ].join('\n');
    }
    /** Graphviz expands backslash codes and HTML entities inside a quoted label. */
    function quote$2(text) {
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
                graph.nodes.push(describe(identity, id));
            }
            return id;
        }
        const hasAllRoots = roots.every((root) => idOf(root) !== undefined);
        // A Map's iterator also visits what is added on the way.
        for (const [object, source] of ids) {
            for (const edge of hasState(object) ? edgesOf$1(stateOf(object)) : []) {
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
    function* edgesOf$1(state) {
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

    /**
     * A node's counts at this moment, as plain JSON. Nothing needs to be switched on for it.
     *
     * @example
     * const { queued, unfinished } = stats(crawler);
     * console.log(`${queued + unfinished} pages to go`);
     */
    function stats(node) {
        const state = checkNode('stats', node);
        return { ...countsOf(state), edges: edgesOf(state).map(edgeStats) };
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
    /** Those that are connected, and then those that have gone and still have events. */
    function edgesOf(state) {
        const leaving = state.rare?.leaving;
        return leaving?.size ? [...new Set([...state.removable(), ...leaving])] : state.removable();
    }
    function edgeStats(edge) {
        let held = edge.end?.holds?.size ?? 0;
        for (const slot of edge.slots)
            held += slot.holds?.size ?? 0;
        return { event: text(edge.event), name: text(edge.name), running: edge.running, held };
    }

    // What the counters, holds and lines show of each node that is not idle. Nothing here is a guess.
    /** There may be 100,000 cases, and most of their lists are empty, so they share this one. */
    const NONE = [];
    class Case {
        constructor(state) {
            this.state = state;
            /** The nodes that must move before it can, and those that wait for it. */
            this.waits = NONE;
            this.waiters = NONE;
            /** How many of its running events are known to have made a send that waits. */
            this.sending = 0;
            /** It is a cause, or has been put behind one. */
            this.isExplained = false;
            this.limits = undefined;
            const holding = state.rare?.holding;
            this.piles = holding?.size
                ? [...holding].map((holds) => ({ holds, step: holds.next.step }))
                : NONE;
            this.running = state.running > 0 ? edgesOf(state).filter((edge) => edge.running > 0) : NONE;
            this.sends = sendsOf(state);
            this.looseSends = this.sends === NONE ? NONE : this.sends.filter(isLoose);
        }
        get line() {
            return this.state.line;
        }
        /** The piles at the limits of one edge, or of the node itself. */
        limitsOn(edge) {
            if (this.limits === undefined) {
                this.limits = new Map();
                for (const pile of this.piles.filter(isLimit))
                    this.limits.set(pile.step.edge, [...this.limitsOn(pile.step.edge), pile]);
            }
            return this.limits.get(edge) ?? NONE;
        }
        waitFor(target, how) {
            this.waits = added(this.waits, { target, how });
            target.waiters = added(target.waiters, this);
        }
    }
    function added(list, item) {
        if (list === NONE)
            return [item];
        list.push(item);
        return list;
    }
    function isBusy(state) {
        return state.pending > 0 || state.line !== undefined;
    }
    function sendsOf({ line }) {
        const entrants = line?.list();
        return entrants?.some(isSender) ? entrants.filter(isSender) : NONE;
    }
    /** Not `instanceof`, which fails for those of another build. */
    function isSender(entrant) {
        return 'isFeed' in entrant;
    }
    function isLoose(send) {
        return !send.isFeed && makerOf(send) === undefined;
    }
    function makerOf({ from }) {
        return from !== undefined && from.open > 0 ? from : undefined;
    }
    /** A case for each of `states` that is busy, and for each node that one of them is known to wait for. */
    class Evidence {
        constructor(states, listed) {
            this.listed = listed;
            this.cases = new Map();
            /** For each node, its events that wait for a send, and the node that each sends to. */
            this.senders = new Map();
            this.users = undefined;
            for (const target of listed) {
                for (const send of sendsOf(target)) {
                    const maker = makerOf(send);
                    if (maker === undefined)
                        continue;
                    this.senders.set(maker.state, (this.senders.get(maker.state) ?? new Map()).set(maker, target));
                }
            }
            for (const state of states)
                if (isBusy(state))
                    this.caseOf(state);
            // A Map's iterator also visits what is added on the way.
            for (const each of this.cases.values())
                this.findWaits(each);
        }
        caseOf(state) {
            let found = this.cases.get(state);
            if (found === undefined) {
                found = new Case(state);
                this.cases.set(state, found);
            }
            return found;
        }
        findWaits(own) {
            const senders = this.senders.get(own.state);
            own.sending = senders?.size ?? 0;
            for (const target of senders?.values() ?? [])
                own.waitFor(this.caseOf(target), 'send');
            for (const { step } of own.state.gate?.isPaused ? [] : own.piles) {
                if (isForward(step))
                    own.waitFor(this.caseOf(stateOf(step.edge.target)), 'forward');
                else if (step.operator.facts?.kind === 'limit') {
                    const user = this.userOf(step.slot.middleware);
                    if (user !== undefined && user !== own.state)
                        own.waitFor(this.caseOf(user), 'limit');
                }
            }
        }
        /** A node whose events have places in this `limit`, which nodes may share. */
        userOf(limit) {
            if (this.users === undefined) {
                this.users = new Map();
                for (const state of this.listed) {
                    const own = state.slots === undefined ? [] : [state.slots.general, ...state.slots.byEvent.values()];
                    for (const { slots } of state.running > 0 ? own : [])
                        for (const slot of slots)
                            this.users.set(slot.middleware, state);
                    for (const { slots, running, end } of edgesOf(state)) {
                        let isBeyond = running > 0 || Boolean(end?.holds?.size);
                        for (const slot of slots.toReversed()) {
                            if (isBeyond)
                                this.users.set(slot.middleware, state);
                            isBeyond ||= Boolean(slot.holds?.size);
                        }
                    }
                }
            }
            return this.users.get(limit);
        }
    }
    function isLimit({ step }) {
        return step.operator.facts?.kind === 'limit';
    }
    function isForward({ next, edge }) {
        return next === undefined && edge?.method !== undefined;
    }

    // How `explain` names things. Users' text is quoted and cut short, so that no label can fill the screen.
    const LONGEST_NAME = 60;
    /** The operators that wait for no promise of users' code. */
    const NEVER_RUNNING = /^(batch|combine|debounce|delay|distinct|latest|limit|match|rate|retry|take|throttle|timeout|withSignal)$/;
    function quote$1(name) {
        const text = String(name);
        return JSON.stringify(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME - 1)}…` : text);
    }
    function count(number, noun) {
        return `${number} ${noun}${number === 1 ? '' : 's'}`;
    }
    /** The first few, and how many more there are. */
    function some(items, say, most = 3) {
        if (items.length <= 1)
            return items.length === 0 ? '' : say(items[0]);
        const more = items.length > most ? ` and ${items.length - most} more` : '';
        return items.slice(0, most).map(say).join(', ') + more;
    }
    function capacityOf(state) {
        return state.capacity - state.admitted;
    }
    function nodeName(state) {
        const fullness = state.pending >= state.capacity ? ` (full, capacity ${capacityOf(state)})` : '';
        return quote$1(state.label) + fullness;
    }
    function edgeName({ event, name }) {
        return ((event === undefined ? 'any event' : quote$1(event)) + (name === undefined ? '' : ` (edge ${quote$1(name)})`));
    }
    function handlerName(edge) {
        const name = edge.method ?? nameOf(handlerOf(edge), '');
        const handler = `the handler ${name === '' ? '' : `${quote$1(name)} `}of ${edgeName(edge)}`;
        if (edge.slots.length === 0)
            return handler;
        const others = edge.slots.map(slotName).filter((each) => !NEVER_RUNNING.test(each));
        return others.length === 0 ? handler : `${handler}, or its middleware ${some(others, quote$1)},`;
    }
    function stepName({ step: { edge, slot, next } }) {
        const name = next === undefined && edge !== undefined ? edge.handler.name : slotName(slot);
        return `${name} on ${edge === undefined ? 'the node itself' : edgeName(edge)}`;
    }

    // The causes that one node shows by itself, each with its way out.
    /** The order in which causes are told: from what can never mend itself to what soon will. */
    const DEADLOCK = 0;
    const NEEDS_HELP = 1;
    const MAY_BE_SLOW = 2;
    const TIMED = 3;
    const QUEUED = 4;
    const SETTLE = 'Make its promise settle. To give up after a time, put timeout(ms), withSignal() before the handler, and pass the signal on.';
    const OWN_LIMIT = 'Do not await an event through the same limit: emit it, or give it an edge with a limit of its own.';
    const DO_NOT_AWAIT = 'Within a cycle, use emit in place of send, and give the node a large capacity. To bound the work in progress, use limit({ concurrency }) instead.';
    function causeAt(own, [rank, problem, wayOut]) {
        return { rank, cases: [own], problem, wayOut };
    }
    function plainCauses(all) {
        const causes = [];
        const add = (own, finding) => finding && causes.push(causeAt(own, finding));
        for (const own of all) {
            if (own.state.gate?.isPaused)
                add(own, paused(own));
            else {
                add(own, queued(own));
                for (const pile of own.piles)
                    add(own, held(own, pile));
            }
            for (const edge of own.running)
                add(own, leaving(edge));
        }
        return causes;
    }
    function paused({ state }) {
        return [
            NEEDS_HELP,
            `it is paused, with ${count(state.pending, 'event')} queued or unfinished.`,
            'Call resume(node), or take the events out with clear(node).',
        ];
    }
    function queued({ state: { pending, unfinished, scheduler } }) {
        if (pending === unfinished)
            return undefined;
        const events = count(pending - unfinished, 'queued event');
        if (scheduler === undefined || scheduler === realm.task || scheduler === realm.microtask) {
            const wayOut = areTimersReplaced() ? 'If the timers are fake, run them.' : 'None is needed.';
            return [QUEUED, `it has ${events}, which it will deliver in turn.`, wayOut];
        }
        return [
            NEEDS_HELP,
            `it has ${events} on a scheduler from createScheduler, which has not run them.`,
            "Call the scheduler's flush(), or have its schedule call back.",
        ];
    }
    function held(own, pile) {
        if (isForward(pile.step))
            return undefined;
        const { state } = own;
        const { facts } = pile.step.operator;
        const holds = `${stepName(pile)} holds ${count(pile.holds.size, 'event')}`;
        if (facts?.kind === 'iterate')
            return unread(own, holds);
        if (facts?.kind === 'limit')
            return awaitsOwnLimit(own, pile, holds);
        const behind = meanwhile(own.limitsOn(pile.step.edge));
        if (slotName(pile.step.slot) === 'retry')
            return [
                TIMED,
                `${holds} between tries, because what follows it has failed${behind}.`,
                'Mend what fails. It is reported after the last try; to see it now, log it from the when option of retry.',
            ];
        if (facts?.kind !== 'batch')
            return [TIMED, `${holds} until a timer lets them go${behind}.`, 'Wait, or give it a shorter time.'];
        const places = placesBefore(own, pile);
        if (facts.size > places && pile.holds.size >= places) {
            return [
                NEEDS_HELP,
                `${holds}${behind}. The batch can never fill, because the limit before it lets only ${places} by. Each batch waits out its ${facts.ms} ms.`,
                'Put the limit after the batch.',
            ];
        }
        const capacity = capacityOf(state);
        if (facts.size > capacity && state.pending >= state.capacity) {
            const size = facts.size === Infinity
                ? 'it has no size'
                : `its size of ${facts.size} is over the node's capacity of ${capacity}`;
            return [
                NEEDS_HELP,
                `${holds}, and can never fill, because ${size}. Each batch waits out its ${facts.ms} ms.`,
                `Give the batch a size of ${capacity} or less, or raise the capacity.`,
            ];
        }
        return [
            TIMED,
            `${holds} until it is full, or for ${facts.ms} ms at most${behind}.`,
            'Wait, or send it now with drain(node).',
        ];
    }
    function unread({ looseSends }, words) {
        const read = 'Read the iterator with for await, or end it with return() or its signal.';
        if (looseSends.length === 0)
            return [
                NEEDS_HELP,
                `${words} that nobody has read.`,
                `${read} If a loop reads it already, that loop's body is slow or stuck.`,
            ];
        return [
            NEEDS_HELP,
            `${words} that nobody has read. If the loop that reads it awaits a send to this node, it waits for room that only it can make.`,
            `${read} From inside that loop, use emit, and give the node a large capacity.`,
        ];
    }
    /** The concurrency of a full `limit` that comes before this step on its edge. */
    function placesBefore(own, { step: { edge, slot } }) {
        const slots = edge?.slots ?? [];
        const before = own.limitsOn(edge).find(({ step }) => slots.indexOf(step.slot) < slots.indexOf(slot));
        const facts = before?.step.operator.facts;
        return facts?.kind === 'limit' ? facts.concurrency : Infinity;
    }
    /** What these limits hold, as the end of a sentence. */
    function meanwhile(limits) {
        if (limits.length === 0)
            return '';
        return `, and meanwhile ${some(limits, (pile) => `${stepName(pile)} holds ${pile.holds.size} more`)}`;
    }
    /** How many of these events a caller waits for. */
    function awaitedIn({ holds }) {
        return holds.list().filter(({ above }) => above.delivery.flags & IS_AWAITED).length;
    }
    /** Otherwise a `limit` is no cause: whatever has its places is. */
    function awaitsOwnLimit(own, pile, words) {
        const { step } = pile;
        const isBehind = (edge) => step.edge === undefined || edge.slots.some(({ middleware }) => middleware === step.slot.middleware);
        const awaited = awaitedIn(pile);
        const edge = awaited > 0 ? own.running.find(isBehind) : undefined;
        if (edge === undefined || own.sending > 0)
            return undefined;
        return [
            MAY_BE_SLOW,
            `${handlerName(edge)} has not finished ${count(edge.running, 'event')}, and keeps the places of a limit. ${words}, ${awaited} of them awaited by invoke, series or the like. If the handler is what awaits them, it waits for its own place: a deadlock.`,
            `${OWN_LIMIT} If the callers are elsewhere, the handler is slow or stuck. ${SETTLE}`,
        ];
    }
    /** Whether the edge's running events wait for something other than users' code. */
    function leaving(edge) {
        if (edge.end === undefined && edge.handler.name !== 'writeTo')
            return undefined;
        const { facts } = bareRoute(edge).operator ?? {};
        const events = `${count(edge.running, 'event')} of ${quote$1(edge.event ?? '')}`;
        if (facts?.kind === 'bridge') {
            return facts.hasPeer()
                ? [
                    MAY_BE_SLOW,
                    `a bridge has ${events} that the other side has not taken.`,
                    'Call explain() on the other side, which may be full, and check the connection.',
                ]
                : [
                    NEEDS_HELP,
                    `a bridge has ${events} to send, and no peer.`,
                    'Call bridge on the other end of the port, or close this bridge.',
                ];
        }
        if (edge.handler.name !== 'writeTo')
            return undefined;
        return [
            MAY_BE_SLOW,
            `writeTo has ${events} waiting, because its stream is over its mark.`,
            'Read from the stream, or mend what it writes to.',
        ];
    }
    /** Its handlers that run, and what waits for their places. */
    function unsettled(own) {
        const edges = own.running.filter((edge) => leaving(edge) === undefined);
        const running = some(edges, (edge) => `${handlerName(edge)} has not finished ${count(edge.running, 'event')}`);
        const first = running || `its own middleware has not finished ${count(own.state.running, 'event')}`;
        return `${first}${meanwhile(own.piles.filter(isLimit))}.`;
    }

    // Which running handlers are causes, and which only wait for room on another node.
    const IGNORES_TIMEOUT = 'It may only be slow. Its timeout cannot stop a handler, which keeps its place until its promise settles. Put withSignal() before the handler, and pass the signal on to what it awaits.';
    /** A node that has stopped, and those whose handlers seem to wait for it. */
    class Jam {
        constructor(first) {
            this.cases = [];
            /** The untraced sends in their lines that no handler has been matched with, and the serial of the newest. */
            this.sends = 0;
            this.sentAt = 0;
            this.last = undefined;
            this.add(first);
        }
        takes(each) {
            const running = unexplained(each);
            if (this.sends < running || this.sentAt <= ranAt(each))
                return false;
            each.waitFor(this.last, 'likely send');
            this.sends -= running;
            this.add(each);
            return true;
        }
        add(each) {
            const sends = each.looseSends;
            this.cases.push(each);
            this.sends += sends.length;
            this.sentAt = Math.max(this.sentAt, sends.at(-1)?.serial ?? 0);
            if (sends.length > 0)
                this.last = each;
        }
    }
    /**
     * A send that follows an `await` cannot be traced to its handler. So count, and go by time: a node may wait for
     * one that stopped before it did, if that has enough untraced sends in its line, made since. If enough are left
     * over for the handlers of the first, they may all wait for each other.
     */
    function blameHandlers(all, plain, seesAll) {
        const told = new Set(plain.filter(({ rank }) => rank === MAY_BE_SLOW).map(({ cases }) => cases[0]));
        const isSuspect = (each) => unexplained(each) > 0 && !(told.has(each) && each.running.length === 1);
        const others = [...new Set(plain.map(({ cases }) => cases[0]))].filter((each) => !isSuspect(each));
        const open = others.map((each) => new Jam(each)).filter(({ sends }) => sends > 0);
        const jams = [];
        for (const each of all.filter(isSuspect).sort((a, b) => ranAt(a) - ranAt(b))) {
            if (open.slice(-8).findLast((jam) => jam.takes(each)) !== undefined)
                continue;
            const jam = new Jam(each);
            jams.push(jam);
            if (jam.sends > 0)
                open.push(jam);
        }
        return jams.map(({ cases, sends, sentAt }) => maySend(cases[0], sends, sentAt) ? sendsToItself(cases) : hasNotSettled(cases[0], seesAll));
    }
    /** Whether there are enough sends for all its running events. The last event to start made none before it did. */
    function maySend(own, sends, sentAt) {
        return sends >= unexplained(own) && (sentAt > ranAt(own) || own.piles.length > 0);
    }
    function hasNotSettled(own, seesAll) {
        const { state, piles, running } = own;
        let problem = unsettled(own);
        if (piles.some(isLimit))
            problem += ' If it awaits one of those, it waits for its own place.';
        if (state.gate?.isPaused)
            problem += ' If it awaits pause of its own node, it waits for itself.';
        else if (state.drained !== undefined || realm.drained !== undefined)
            problem += ' Something awaits idle or drain: if that is the handler, it waits for itself.';
        let wayOut = running.some(hasTimeout) ? IGNORES_TIMEOUT : `It may only be slow. ${SETTLE}`;
        if (!seesAll)
            wayOut += ' If it awaits a send, explain() with no argument also shows the other full nodes.';
        return { rank: MAY_BE_SLOW, cases: [own], problem, wayOut, isHandler: true };
    }
    function hasTimeout({ slots }) {
        return slots.some((slot) => slotName(slot) === 'timeout');
    }
    /** A handler may wait for one of the nodes that wait for it. That shows only once those are known. */
    function closeCircle(cause, behind) {
        if (!cause.isHandler || behind.length === 0)
            return cause;
        const [own] = cause.cases;
        let [sends, sentAt, awaited] = [0, 0, 0];
        for (const each of behind) {
            sends += each.looseSends.length;
            sentAt = Math.max(sentAt, each.looseSends.at(-1)?.serial ?? 0);
            for (const { how } of each.waits)
                if (how === 'likely send')
                    sends -= unexplained(each);
            if (!each.waits.some(({ target, how }) => how === 'limit' && target === own))
                continue;
            for (const pile of each.piles.filter(isLimit))
                awaited += awaitedIn(pile);
        }
        const deadlock = (what, wayOut) => ({
            rank: DEADLOCK,
            cases: cause.cases,
            problem: `${unsettled(own)} If it awaits ${what}: a deadlock.`,
            wayOut: `${wayOut} ${otherwise(own)}`,
        });
        if (awaited >= unexplained(own))
            return deadlock(`${count(awaited, 'event')} of another node that its limit holds, it waits for its own place`, OWN_LIMIT);
        sends += own.looseSends.length;
        if (sentAt === 0 || !maySend(own, sends, sentAt))
            return cause;
        const lined = some(behind.filter(({ looseSends }) => looseSends.length > 0), ({ state }) => quote$1(state.label));
        return deadlock(`a send to ${lined}, it waits for room in a node that waits for it`, DO_NOT_AWAIT);
    }
    function otherwise({ state }) {
        return `If it awaits no such thing, the handler of ${quote$1(state.label)} is slow or stuck. ${SETTLE}`;
    }
    function ranAt({ state }) {
        return state.rare?.listing?.ranAt ?? 0;
    }
    /** How many of its running events wait for something unknown. */
    function unexplained({ state, running, sending }) {
        return running.reduce((left, edge) => left - (leaving(edge) ? edge.running : 0), state.running - sending);
    }
    function sendsToItself(cases) {
        const [first] = cases;
        const sends = count(cases.reduce((sum, each) => sum + each.looseSends.length, 0), 'send');
        const each = () => some(cases, (each) => `in ${quote$1(each.state.label)} ${unsettled(each).slice(0, -1)}`);
        const problem = cases.length === 1
            ? `${unsettled(first)} If it awaits ${sends} in this node's own line, it waits for a place that it keeps itself: a deadlock.`
            : `${each()}. If these handlers await the ${sends} in their lines, the nodes send to each other, and each waits for a place that another keeps: a deadlock.`;
        return { rank: DEADLOCK, cases, problem, wayOut: `${DO_NOT_AWAIT} ${otherwise(first)}` };
    }

    // Tells causes from their effects: each node that waits is put behind the cause that it waits for.
    /** Without `seesAll`, there are full nodes beyond those that were asked about. */
    function diagnose({ cases }, seesAll) {
        const all = [...cases.values()];
        const plain = plainCauses(all);
        const diagnoses = plain
            .concat(blameHandlers(all, plain, seesAll))
            .sort((a, b) => a.rank - b.rank)
            .map(withBehind);
        // What waits, and for no cause, waits in a circle.
        for (const each of all)
            if (!each.isExplained)
                diagnoses.push(withBehind(circleFrom(each)));
        return diagnoses.sort((a, b) => a.cause.rank - b.cause.rank);
    }
    function withBehind(cause) {
        const behind = [];
        const reach = ({ waiters }) => {
            for (const waiter of waiters) {
                if (!waiter.isExplained)
                    behind.push(waiter);
                waiter.isExplained = true;
            }
        };
        const own = cause.cases.filter(({ isExplained }) => !isExplained);
        for (const each of own)
            each.isExplained = true;
        for (const each of own)
            reach(each);
        // An array's iterator also visits what is added on the way.
        for (const each of behind)
            reach(each);
        return { cause: closeCircle(cause, behind), behind };
    }
    function circleFrom(start) {
        const path = new Map();
        let at = start;
        while (at !== undefined && !path.has(at)) {
            path.set(at, path.size);
            at = at.waits.find(({ target }) => !target.isExplained)?.target;
        }
        if (at === undefined) {
            const last = [...path.keys()].at(-1);
            return causeAt(last, [
                MAY_BE_SLOW,
                `it has ${count(last.state.pending, 'unfinished event')}, about to go on.`,
                'None is needed.',
            ]);
        }
        const cases = [...path.keys()].slice(path.get(at));
        const links = cases.map((each, position) => [each, cases[(position + 1) % cases.length]]);
        const steps = some(links, ([from, to]) => linkName(from, to), 4);
        return { rank: DEADLOCK, cases, problem: `a deadlock, in which ${steps}.`, wayOut: DO_NOT_AWAIT };
    }
    function linkName(from, to) {
        const [source, target] = [from, to].map(({ state }) => quote$1(state.label));
        const how = from.waits.find(({ target }) => target === to)?.how;
        if (how === 'limit')
            return `${source} waits for a place in a limit that ${target} keeps`;
        return how === 'forward'
            ? `a forward of ${source} waits for room in ${target}`
            : `the handlers of ${source} wait to send to ${target}`;
    }

    /** Call it when `trace` or `recordOrigins` has come or gone. An `emit` checks one field for both. */
    function refreshTracer() {
        const { traces, origins } = realm;
        if (origins === undefined)
            realm.tracer = traces;
        else {
            realm.tracer = (delivery) => {
                origins.record(delivery);
                traces?.(delivery);
            };
        }
    }

    /** The most frames that lie between a program's call and the capture of its stack. */
    const OWN_FRAMES = 12;
    /** The frame of a function by which programs emit, as V8, Firefox and Safari write it. */
    const ENTRY = /^\s*(at )?(\S+\.)?(emit|emitSync|send|feed|series|parallel|waterfall|bail|invoke)[ @]/;
    /**
     * Until the function that it returns is called, a failure's `info.origin` is the stack of the call that emitted
     * its event, and an uncaught failure is preceded by that. It makes every `emit` much slower.
     *
     * @example
     * const stop = recordOrigins();
     * node.on('error', (error, { origin }) => console.error(error, '\nemitted\n', origin));
     */
    function recordOrigins() {
        realm.origins ??= new Recorder();
        const recorder = realm.origins;
        let isStopped = false;
        recorder.users++;
        refreshTracer();
        return () => {
            if (isStopped)
                return;
            isStopped = true;
            if (--recorder.users === 0)
                realm.origins = undefined;
            refreshTracer();
        };
    }
    /** An origin is an Error, since a host writes a stack out only when it is read. */
    class Recorder {
        constructor() {
            this.users = 0;
            this.origins = new WeakMap();
            this.lent = undefined;
        }
        capture() {
            const { lent } = this;
            this.lent = undefined;
            if (lent !== undefined)
                return lent;
            const limit = Reflect.get(Error, 'stackTraceLimit');
            if (typeof limit === 'number')
                Reflect.set(Error, 'stackTraceLimit', limit + OWN_FRAMES);
            const origin = new Error();
            if (typeof limit === 'number')
                Reflect.set(Error, 'stackTraceLimit', limit);
            return origin;
        }
        record(delivery) {
            this.origins.set(delivery, this.capture());
        }
        of(delivery) {
            return this.origins.get(delivery);
        }
        lend(origin, emit) {
            this.lent = origin;
            try {
                return emit();
            }
            finally {
                this.lent = undefined;
            }
        }
        describe(delivery) {
            const origin = delivery && this.of(delivery);
            return origin === undefined ? {} : { origin: stackOf(origin) };
        }
        announce(state, { event, origin }) {
            const emitted = origin === undefined ? '.' : `. It was emitted ${origin.trimStart()}`;
            console.error('%s', `${place(state, event)} has an uncaught failure${emitted}`);
        }
    }
    /** The frames of an origin, from the program's own call on. Where a minifier has renamed ours, they stay. */
    function stackOf(origin) {
        const frames = String(origin.stack).split('\n');
        if (/^Error:? ?$/.test(frames[0]))
            frames.shift();
        const entry = frames.slice(0, OWN_FRAMES).findIndex((frame) => ENTRY.test(frame));
        return frames.slice(entry + 1).join('\n');
    }

    // Turns diagnoses into a text that fits a screen or two, however many nodes there are.
    const MOST_CAUSES = 5;
    const WIDTH = 110;
    const UNLABELLED = /* @__PURE__ */ quote$1('Node');
    /** One paragraph for each cause. Nodes that have the same trouble share one. */
    function tell$1(diagnoses) {
        const groups = new Map();
        const untold = new Set();
        for (const { cause, behind } of diagnoses) {
            let group = groups.get(cause.problem);
            if (group === undefined && groups.size < MOST_CAUSES) {
                group = { cause, cases: [], behind: [] };
                groups.set(cause.problem, group);
            }
            for (const each of cause.cases) {
                if (group === undefined)
                    untold.add(each);
                else
                    group.cases.push(each);
            }
            for (const each of behind)
                group?.behind.push(each);
        }
        const paragraphs = [...groups.values()].map(paragraph);
        const rest = [...untold];
        if (rest.length > 0)
            paragraphs.push(wrap(`There is more to tell of ${some(rest, ({ state }) => quote$1(state.label))}. Give a node to explain to see it.`));
        if (paragraphs.join().split(UNLABELLED).length > 2)
            paragraphs.push("To tell nodes apart here, give each a label: new Node({ label: 'orders' }).");
        return paragraphs;
    }
    function paragraph({ cause, cases, behind }) {
        const names = some(cases, ({ state }) => nodeName(state));
        const lines = [
            `${cases.length === 1 ? 'Node' : cases.length === cause.cases.length ? 'Nodes' : 'Each of the nodes'} ${names}: ${cause.problem}`,
        ];
        const lined = cases.concat(behind).filter(({ line }) => line !== undefined);
        if (behind.length > 0)
            lines.push(`  Held up behind it: ${some(behind, heldUp)}.`);
        if (lined.length > 0)
            lines.push(`  Waiting for room: ${some(lined, waiters)}.`);
        lines.push(`  Way out: ${cause.wayOut}`);
        return lines.map(wrap).join('\n');
    }
    function heldUp({ state, waits }) {
        const [{ target, how }] = waits;
        const label = quote$1(target.state.label);
        const ways = {
            forward: `forwards to ${label}`,
            send: `sends to ${label}`,
            'likely send': `seems to send to ${label}`,
            limit: `shares a limit with ${label}`,
        };
        return `${quote$1(state.label)} (${count(state.pending, 'event')}; it ${ways[how]})`;
    }
    function waiters({ state, sends, line }) {
        const feeds = sends.filter(({ isFeed }) => isFeed).length;
        const kinds = { send: sends.length - feeds, feed: feeds, forward: (line?.size ?? 0) - sends.length };
        const parts = Object.entries(kinds).flatMap(([kind, number]) => (number > 0 ? count(number, kind) : []));
        const origin = sends.find(({ origin }) => origin !== undefined)?.origin;
        const from = origin === undefined ? '' : ` (the oldest was made ${stackOf(origin).trim().split('\n')[0]})`;
        return `${parts.join(' and ')} in ${quote$1(state.label)}${from}`;
    }
    /** The events that count against `idle()`, and whose nodes have been collected. */
    function lostEvents(found) {
        let lost = realm.pending;
        for (const { pending } of found)
            lost -= pending;
        if (lost <= 0 || typeof WeakRef === 'undefined')
            return [];
        const gone = realm.listed.filter(({ ref, hasLine }) => hasLine && ref?.deref() === undefined);
        const such = gone.length > 0 ? `, such as ${some(gone, ({ label }) => quote$1(label))}` : '';
        return [
            [
                `Nodes that nothing held have been collected${such}, with ${count(lost, 'event')} that can never finish.`,
                '  Way out: Keep a reference to your nodes, and explain will say what they wait for.',
            ]
                .map(wrap)
                .join('\n'),
        ];
    }
    /** Breaks a line between sentences, so that a phrase can still be searched for. */
    function wrap(line) {
        const lines = [];
        for (const sentence of line.split(/(?<=\.) (?=[A-Z])/)) {
            const last = lines.length - 1;
            if (last < 0)
                lines.push(sentence);
            else if (lines[last].length + sentence.length < WIDTH)
                lines[last] += ` ${sentence}`;
            else
                lines.push(`    ${sentence}`);
        }
        return lines.join('\n');
    }

    /**
     * Says why these nodes and those downstream, or with no argument all nodes, are not idle, and what would mend
     * it. The cause comes first. It gives `''` when they are idle, and never shows a payload.
     *
     * @example
     * process.on('SIGUSR2', () => console.error(explain() || 'All is idle.'));
     */
    function explain(...nodes) {
        const roots = nodes.map((node) => checkNode('explain', node, 'each argument'));
        const listed = realm.listed
            .map(({ ref }) => ref?.deref())
            .filter((state) => state !== undefined && isBusy(state));
        const states = roots.length > 0 ? downstreamOf(roots) : withQueued(listed);
        const evidence = new Evidence(states, listed);
        const seesAll = roots.length === 0 || listed.every((state) => state.line === undefined || evidence.cases.has(state));
        const paragraphs = tell$1(diagnose(evidence, seesAll));
        if (roots.length === 0)
            paragraphs.push(...lostEvents(evidence.cases.keys()));
        return paragraphs.join('\n\n');
    }
    /** A node whose events are all in a shared queue is not listed. */
    function withQueued(listed) {
        const states = new Set();
        for (const scheduler of [realm.task, realm.microtask]) {
            sift(scheduler?.queue, (owner) => {
                if (owner !== undefined)
                    states.add(owner);
                return false;
            });
        }
        return listed.concat([...states]);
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
        realm.traces ??= createTracer();
        refreshTracer();
        const tracer = realm.traces;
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
                realm.traces = undefined;
            refreshTracer();
        };
    }
    function createTracer() {
        const follow = (delivery) => {
            if (!tracer.isPublishing)
                new EventTrace(tracer, delivery).begin();
        };
        const tracer = Object.assign(follow, { subscribers: [], isPublishing: false });
        return tracer;
    }
    /** Turns the course of one event into records. */
    class EventTrace {
        constructor(tracer, delivery) {
            this.tracer = tracer;
            this.delivery = delivery;
            this.hasOutcome = false;
            this.edgeFailures = undefined;
            this.subscribers = tracer.subscribers;
            this.args = delivery.args.slice();
        }
        begin() {
            watch(this.delivery, this);
            this.publish({ type: 'emit' }, undefined, 0);
        }
        started(chain) {
            chain.startedAt = now();
        }
        settled(chain) {
            const { failure, edge, lastSlot } = chain;
            let detail;
            if (failure !== undefined) {
                if (edge === undefined && this.isFromEdges(failure.error))
                    return;
                this.edgeFailures ??= new Set();
                this.edgeFailures.add(failure.error);
            }
            if (failure !== undefined && failure.silence === undefined)
                detail = { type: 'error', error: failure.error };
            else if (failure === undefined && chain.hasReachedHandler) {
                if (edge === undefined)
                    return;
                detail = { type: 'deliver' };
            }
            else {
                const stopped = edge === undefined || edge.connected ? 'middleware' : 'disconnected';
                const reason = failure?.silence === 'cleared' ? 'cleared' : stopped;
                detail = { type: 'drop', reason, middleware: lastSlot && slotName(lastSlot) };
            }
            this.hasOutcome = true;
            this.publish(detail, edge, now() - chain.startedAt);
        }
        strayed({ error, edge, silence }) {
            if (silence === undefined)
                this.publish({ type: 'error', error }, edge, 0);
            else if (silence === 'cleared') {
                this.hasOutcome = true;
                this.publish({ type: 'drop', reason: 'cleared', middleware: undefined }, edge, 0);
            }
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
            if (edgeFailures === undefined || !(this.delivery.flags & IS_AWAITED))
                return false;
            if (edgeFailures.has(error))
                return true;
            return error instanceof AggregateError && error.errors.every((each) => edgeFailures.has(each));
        }
        publish(detail, core, duration) {
            const edge = core?.face;
            const { tracer, delivery, args } = this;
            const { state, event } = delivery;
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

    exports.EventNode = Node;
    exports.Node = Node;
    exports.TickwireError = TickwireError;
    exports.backoff = backoff;
    exports.bail = bail;
    exports.batch = batch;
    exports.bridge = bridge;
    exports.callback = callback;
    exports.clear = clear;
    exports.combine = combine;
    exports.compose = compose;
    exports.createScheduler = createScheduler;
    exports.debounce = debounce;
    exports.delay = delay;
    exports.distinct = distinct;
    exports.drain = drain;
    exports.explain = explain;
    exports.feed = feed;
    exports.filter = filter;
    exports.forward = forward;
    exports.from = from;
    exports.graph = graph;
    exports.idle = idle;
    exports.intercept = intercept;
    exports.invoke = invoke;
    exports.iterate = iterate;
    exports.latest = latest;
    exports.limit = limit;
    exports.map = map;
    exports.match = match;
    exports.mixin = mixin;
    exports.parallel = parallel;
    exports.pause = pause;
    exports.pipe = pipe;
    exports.rate = rate;
    exports.recordOrigins = recordOrigins;
    exports.resume = resume;
    exports.retain = retain;
    exports.retry = retry;
    exports.send = send;
    exports.series = series;
    exports.stats = stats;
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
    exports.withSignal = withSignal;
    exports.writeTo = writeTo;

    Object.defineProperty(exports, Symbol.toStringTag, { value: 'Module' });

}));
