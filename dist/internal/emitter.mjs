/*! Tickwire 1.1.0 | MIT License */
import { checkFunction, place, stateOf } from './state-of.mjs';
import { nodeOf, toName, listenerOf, deliverSync, begin, addEdge } from './run.mjs';

/** Node's EventEmitter, where the host has it. A static import would break the adapters in a browser. */
function hostEmitterClass() {
    const { process } = globalThis;
    return process?.getBuiltinModule?.('node:events');
}
function edgesOf(emitter, name) {
    return stateOf(nodeOf(emitter)).edges(toName(name));
}
function subscriber(options) {
    return function on(name, listener) {
        const node = nodeOf(this);
        checkFunction(place(stateOf(node), toName(name)), 'the listener', listener);
        const entry = { listener, outlivesRemoval: !options.once };
        addEdge(node, toName(name), entry, (...args) => listener.apply(this, args), options);
        return this;
    };
}
function off(name, listener) {
    checkFunction(place(stateOf(nodeOf(this)), toName(name)), 'the listener', listener);
    edgesOf(this, name)
        .findLast((edge) => listenerOf(edge) === listener)
        ?.disconnect();
    return this;
}
function listeners(name) {
    return edgesOf(this, name).map(listenerOf);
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
        nodeOf(this).removeAllListeners(name.length === 0 ? undefined : toName(name[0]));
        return this;
    },
    emit(name, ...args) {
        const node = nodeOf(this);
        const event = toName(name);
        // A lone listener has none before it to remove it, and so can take the core's fast path.
        if (node.listenerCount(event) < 2)
            return node.emitSync(event, ...args);
        deliverSync(begin(node, event, args));
        return true;
    },
    listenerCount(name, listener) {
        if (listener === undefined)
            return nodeOf(this).listenerCount(toName(name));
        return edgesOf(this, name).filter((edge) => listenerOf(edge) === listener).length;
    },
    eventNames() {
        return nodeOf(this).eventNames();
    },
    // A node has no such limit, and gives no warning to turn off.
    setMaxListeners() {
        return this;
    },
    getMaxListeners: () => Infinity,
};

export { emitterMethods, hostEmitterClass };
