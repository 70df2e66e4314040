/*! Tickwire 1.1.0 | MIT License */
'use strict';

const tickwireMain = require('../tickwire.cjs');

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
function isThenable(value) {
    return isObject(value) && typeof value.then === 'function';
}
function checkFunction(where, what, value) {
    if (typeof value !== 'function')
        refuse(where, what, 'a function', value);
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

exports.checkFunction = checkFunction;
exports.checkNode = checkNode;
exports.checkOptions = checkOptions;
exports.hasState = hasState;
exports.isNode = isNode;
exports.isObject = isObject;
exports.isThenable = isThenable;
exports.peek = peek;
exports.place = place;
exports.refuse = refuse;
exports.show = show;
exports.stateOf = stateOf;
exports.unseal = unseal;
