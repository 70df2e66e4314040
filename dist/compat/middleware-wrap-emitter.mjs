/*! Tickwire 1.1.0 | MIT License */
import { isThenable, refuse, stateOf, place, isObject } from '../internal/state-of.mjs';
import { createLoop, attachNode, addHidden, nodeOf, toName, addEdge, begin, hold, deliver, throwUncaught, entryOf } from '../internal/run.mjs';
import { hostEmitterClass, emitterMethods } from '../internal/emitter.mjs';

// The steps of middleware-wrap-emitter. They cannot be an edge's middleware: their `next` gives the result
// of the step after, in a promise of whatever class is global, and a chain may have any length.
const watchedClasses = new WeakMap();
/** A subclass of today's global `Promise` that notices a subscriber. `await` reads only `constructor`. */
function watchedClass() {
    const Base = Promise;
    let found = watchedClasses.get(Base);
    if (found === undefined) {
        found = class extends Base {
        };
        for (const key of ['constructor', 'then']) {
            Object.defineProperty(found.prototype, key, {
                get() {
                    this.isSubscribed = true;
                    return Base.prototype[key];
                },
            });
        }
        watchedClasses.set(Base, found);
    }
    return found;
}
/** A promise library has methods that subscribe unseen, so there a step that returns a promise is trusted. */
function isIgnored(rest, returned) {
    const isNative = Object.prototype.isPrototypeOf.call(Object.getPrototypeOf((async () => { })()), rest);
    return !rest.isSubscribed && (isNative || !isThenable(returned));
}
/**
 * Runs each step inside the one before. When all that started have settled, it settles as the first did.
 * A failure behind a `next()` whose promise was ignored can reach no step, and goes to `onStray`.
 */
async function runOnion(steps, onStray) {
    const loop = createLoop();
    const open = [];
    function runAt(position) {
        let rest;
        let returned;
        function next() {
            if (rest !== undefined)
                return rest;
            let start;
            const promise = new (watchedClass())((resolve, reject) => {
                start = () => runAt(position + 1).then(resolve, reject);
            });
            const checked = promise.then(undefined, async (error) => {
                // A step may keep the promise and come back to it, so only its end tells.
                await own.catch(() => { });
                if (isIgnored(promise, returned))
                    onStray(error);
            });
            promise.isSubscribed = false;
            rest = promise;
            open.push(checked);
            loop(start);
            return promise;
        }
        const own = (async () => {
            returned = steps[position]?.(next);
            return await returned;
        })();
        return own;
    }
    try {
        return await runAt(0);
    }
    finally {
        // The list may grow while it is read.
        for (const checked of open)
            await checked;
    }
}

const LABEL = 'MiddlewareWrapEmitter';
const toNames = (names) => [names].flat().map(toName);
function isPlain(value) {
    if (typeof value !== 'object' || value === null)
        return false;
    const prototype = Object.getPrototypeOf(value);
    return prototype === null || Object.getPrototypeOf(prototype) === null;
}
/** Copies plain objects and arrays all the way down, so that no emit sees what another did to them. */
function copy(value, copies = new Map()) {
    if (!isPlain(value) && !Array.isArray(value))
        return value;
    if (copies.has(value))
        return copies.get(value);
    // Spreading makes a `__proto__` key an own field, and only then is it safe to assign to.
    const made = Array.isArray(value) ? [...value] : { ...value };
    copies.set(value, made);
    for (const key of Object.keys(made))
        made[key] = copy(made[key], copies);
    return made;
}
function createContext(name, defaults, payload) {
    const event = { name };
    const failure = payload instanceof Error || name === 'error' ? { error: payload } : {};
    const [req, res] = [{ ...copy(defaults), ...(isObject(payload) ? payload : {}) }, {}].map((fields) => {
        // A field of the payload with one of these names stays as it is.
        const extras = Object.entries({ ctx: fields, event, ...failure }).filter(([key]) => !Object.hasOwn(fields, key));
        return addHidden(fields, Object.fromEntries(extras));
    });
    return { req, res, event, ...failure };
}
function createEmitter() {
    const HostEmitter = hostEmitterClass();
    if (HostEmitter !== undefined)
        return new HostEmitter();
    const emitter = addHidden({}, emitterMethods);
    attachNode(emitter, 'Emitter');
    return emitter;
}
/**
 * Stands in for the `middleware-wrap-emitter` package: chains of steps, in onion style, on the events of
 * any emitter. The emitter's other methods are forwarded.
 *
 * @example
 * const app = new WrapEmitter();
 * app.on('save', handleErrors, async ({ req, res }) => {
 *   res.id = await database.put(req.user);
 * });
 * app.emit('save', { user });
 */
class WrapEmitter {
    /** The one listener that the wrapped emitter has for all the edges of an event. */
    #inlets = new Map();
    constructor(options, emitter = createEmitter()) {
        if (typeof emitter?.on !== 'function' || typeof emitter.emit !== 'function') {
            refuse(LABEL, 'the emitter', 'an object with on and emit', emitter);
        }
        this.emitter = emitter;
        this.options = options;
        stateOf(attachNode(this, LABEL)).extras.inlet = {
            subscribe: (name) => {
                const inlet = (...args) => this.#deliver(name, args);
                emitter.on(name, inlet);
                this.#inlets.set(name, inlet);
            },
            unsubscribe: (name) => {
                this.#removeFromEmitter(name, this.#inlets.get(name));
                this.#inlets.delete(name);
            },
        };
        for (let holder = emitter; holder !== null; holder = Object.getPrototypeOf(holder)) {
            for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
                if (typeof value !== 'function' || key in this)
                    continue;
                addHidden(this, { [key]: (...args) => this.emitter[key](...args) });
            }
        }
    }
    /** Adds one chain to each of the events. */
    on(names, ...steps) {
        return this.#add(names, steps, false);
    }
    /** As `on`, for one emit of each event. */
    once(names, ...steps) {
        return this.#add(names, steps, true);
    }
    emit(names, ...args) {
        for (const name of toNames(names)) {
            // With no edge the node has no inlet, and yet its middleware and `onAny` should see the event.
            if (!this.#inlets.has(name) && name !== 'error')
                this.#deliver(name, args);
            this.emitter.emit(name, ...args);
        }
        return this;
    }
    /** Removes the newest chain that has these steps, or without any all the chains of the events. */
    off(names, ...steps) {
        for (const name of toNames(names)) {
            const edges = stateOf(nodeOf(this)).edges(name);
            const stepsOf = (edge) => entryOf(edge)?.steps ?? [];
            const matches = edges.filter((edge) => steps.every((step) => step === edge.handler || stepsOf(edge).includes(step)));
            const best = matches.findLast((edge) => stepsOf(edge).length === steps.length) ?? matches.at(-1);
            if (steps.length === 0)
                nodeOf(this).removeAllListeners(name);
            else if (best !== undefined)
                best.disconnect();
            else
                this.#removeFromEmitter(name, steps[0]);
        }
        return this;
    }
    /** The same as `off`. */
    removeListener(names, ...steps) {
        return this.off(names, ...steps);
    }
    /** Removes the chains and the wrapped emitter's listeners, of one event or of all. */
    removeAllListeners(...name) {
        nodeOf(this).removeAllListeners(name.length === 0 ? undefined : toName(name[0]));
        this.emitter.removeAllListeners?.(...name);
        return this;
    }
    /** The wrapped emitter's listeners, with one for each chain. */
    listeners(name) {
        const inlet = this.#inlets.get(toName(name));
        return (this.emitter.listeners?.(name) ?? (inlet ? [inlet] : [])).flatMap((listener) => listener === inlet ? nodeOf(this).listeners(toName(name)) : [listener]);
    }
    /** How many `listeners` there are, or how many of them are `listener`. */
    listenerCount(name, listener) {
        return this.listeners(name).filter((each) => listener === undefined || each === listener).length;
    }
    #add(names, steps, once) {
        const node = nodeOf(this);
        const functions = [];
        let defaults = {};
        for (const step of steps) {
            if (typeof step === 'function')
                functions.push(step);
            else if (isPlain(step))
                defaults = { ...defaults, ...step };
            else
                refuse(place(stateOf(node), toNames(names)[0]), 'each step', 'a function or a plain object', step);
        }
        for (const name of toNames(names)) {
            // Clearing the wrapped emitter directly took the inlet, and with it the chains that the node still has.
            const inlet = this.#inlets.get(name);
            if (inlet && this.emitter.listeners?.(name).includes(inlet) === false)
                node.removeAllListeners(name);
            const chain = (payload) => {
                const context = createContext(name, defaults, payload);
                return runOnion(functions.map((step) => (next) => step.call(this, context, next)), (error) => this.#report(name, error));
            };
            const entry = { listener: functions.at(-1) ?? chain, steps, outlivesRemoval: !once };
            addEdge(node, name, entry, chain, { once });
        }
        return this;
    }
    #deliver(name, args) {
        const delivery = begin(nodeOf(this), name, args);
        delivery.extras.onFailure = ({ error }) => hold(delivery, Promise.resolve(), () => this.#report(name, error));
        deliver(delivery);
    }
    /** The failure of an `'error'` chain would come back to that chain, so it goes to the host. */
    #report(name, error) {
        try {
            if (name === 'error')
                throwUncaught(error);
            else
                this.emitter.emit('error', error);
        }
        catch (unheard) {
            throwUncaught(unheard);
        }
    }
    #removeFromEmitter(name, listener) {
        (this.emitter.removeListener ?? this.emitter.off)?.call(this.emitter, name, listener);
    }
}

export { WrapEmitter as default };
