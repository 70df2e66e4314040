/*! Tickwire 1.1.0 | MIT License */
'use strict';

const stateOf = require('./state-of.cjs');
const run = require('./run.cjs');

/** Node's EventEmitter, where the host has it. A static import would break the adapters in a browser. */
function hostEmitterClass() {
    const { process } = globalThis;
    return process?.getBuiltinModule?.('node:events');
}
function edgesOf(emitter, name) {
    return stateOf.stateOf(run.nodeOf(emitter)).edges(run.toName(name));
}
function subscriber(options) {
    return function on(name, listener) {
        const node = run.nodeOf(this);
        stateOf.checkFunction(stateOf.place(stateOf.stateOf(node), run.toName(name)), 'the listener', listener);
        const entry = { listener, outlivesRemoval: !options.once };
        run.addEdge(node, run.toName(name), entry, (...args) => listener.apply(this, args), options);
        return this;
    };
}
function off(name, listener) {
    stateOf.checkFunction(stateOf.place(stateOf.stateOf(run.nodeOf(this)), run.toName(name)), 'the listener', listener);
    edgesOf(this, name)
        .findLast((edge) => run.listenerOf(edge) === listener)
        ?.disconnect();
    return this;
}
function listeners(name) {
    return edgesOf(this, name).map(run.listenerOf);
}
const on = subscriber({});
/** EventEmitter's methods, for an object that `attachNode` has given a node. */
const emitterMethods = {
    on,
    addListener: on,
    once: subscriber({ once: true }),
    prependListener: subscriber({ prepend: true }),
    prependOnceListener: subscriber({ once: true, prepend: true }),
    off,
    removeListener: off,
    listeners,
    rawListeners: listeners,
    removeAllListeners(...name) {
        run.nodeOf(this).removeAllListeners(name.length === 0 ? undefined : run.toName(name[0]));
        return this;
    },
    emit(name, ...args) {
        const node = run.nodeOf(this);
        const event = run.toName(name);
        // A lone listener has none before it to remove it, and so can take the core's fast path.
        if (node.listenerCount(event) < 2)
            return node.emitSync(event, ...args);
        run.deliverSync(run.begin(node, event, args));
        return true;
    },
    listenerCount(name, listener) {
        if (listener === undefined)
            return run.nodeOf(this).listenerCount(run.toName(name));
        return edgesOf(this, name).filter((edge) => run.listenerOf(edge) === listener).length;
    },
    eventNames() {
        return run.nodeOf(this).eventNames();
    },
    // A node has no such limit, and gives no warning to turn off.
    setMaxListeners() {
        return this;
    },
    getMaxListeners: () => Infinity,
};

exports.emitterMethods = emitterMethods;
exports.hostEmitterClass = hostEmitterClass;
