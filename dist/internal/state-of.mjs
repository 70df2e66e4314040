/*! Tickwire 1.0.0 | MIT License */
import { TickwireError } from '../tickwire.mjs';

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
 * Where a node keeps its state, out of the way of the user's own fields. A prototype holds a blank there,
 * which has no `node`, and whose `createFor` gives each instance its own state on first use.
 */
const STATE = Symbol.for('tickwire.2.state');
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
    if (isNode(value))
        return stateOf(value);
    if (isFromOldRelease('state', value))
        refuseOldRelease(where, what);
    return refuse(where, what, 'a node (see from and mixin)', value);
}
/** Stricter than `isNode`, because a target may be a proxy that has something under every key. */
function hasState(object) {
    const state = peek(() => object[STATE]);
    return typeof state === 'object' && typeof state?.createFor === 'function';
}

export { checkFunction, checkNode, checkOptions, hasState, isNode, isObject, isThenable, peek, place, refuse, show, stateOf };
