/*! Tickwire 1.1.0 | MIT License */
import { stateOf, checkFunction, isObject } from '../internal/state-of.mjs';
import { callback } from '../tickwire.mjs';
import { nodeOf, attachNode, addHidden, begin, hold, run, errorOf, inTurn, entryOf, addEdge, success, failure, errorFirst } from '../internal/run.mjs';

const LABEL = 'ListenerCollection';
const EVENT = 'fire';
const HOOKS = Symbol('hooks');
/** A native edge goes by its name. */
function hasKey(edge, key) {
    const entry = entryOf(edge);
    return entry === undefined ? key !== undefined && edge.name === key : entry.registration.key === key;
}
function append(collection, key, context, last, prepend = false) {
    const fn = (last ?? context);
    checkFunction(LABEL, 'the listener', fn);
    const registration = { key, fn, context: context ?? fn };
    const withNext = callback((...args) => {
        const done = args.pop();
        return fn.call(registration.context, ...args, (error) => done(error || null));
    });
    // A native call does not choose between the two ways to fire, so the listener's arity does.
    const handler = (...args) => fn.length > args.length ? withNext(...args) : fn.apply(registration.context, args);
    const entry = { listener: fn, registration, outlivesRemoval: true };
    const name = typeof key === 'string' ? key : undefined;
    return addEdge(nodeOf(collection), EVENT, entry, handler, { name, prepend });
}
function indexIn(edges, position) {
    if (!isObject(position))
        return Number.isNaN(Number(position)) ? edges.length : Number(position);
    const lastWith = (key) => key === undefined ? -1 : edges.findLastIndex((edge) => hasKey(edge, key));
    const after = lastWith(position.after);
    if (after >= 0)
        return after + 1;
    const before = lastWith(position.before);
    return before >= 0 ? before : edges.length;
}
function fireWithCallback(collection, args, last) {
    const delivery = begin(nodeOf(collection), EVENT, args);
    const workFor = (edge) => {
        const own = entryOf(edge)?.registration;
        if (own === undefined)
            return undefined;
        return (passed, done, end) => {
            // The library lets a listener return before the following one starts. A failure does not wait.
            let isRunning = true;
            const next = errorFirst((outcome) => (isRunning && !outcome.hasFailed ? end : done)(outcome));
            own.fn.call(own.context, ...passed, (error) => void next(error));
            isRunning = false;
        };
    };
    run(delivery, (passed, done) => inTurn(delivery, passed, { workFor }, done), (outcome) => {
        if (outcome.wasThrown)
            throw outcome.value;
        last(outcome.hasFailed ? errorOf(delivery, outcome) : null);
    });
}
async function callWithHooks(hooks, registration, args) {
    for (const hook of hooks.pre)
        hook.apply(registration, args);
    try {
        const result = await registration.fn.apply(registration.context, args);
        for (const hook of hooks.post)
            hook.apply(registration, args);
        return result;
    }
    catch (error) {
        for (const hook of hooks.postFail)
            hook.call(registration, error, ...args);
        throw error;
    }
}
function fireWithPromise(collection, args) {
    const delivery = begin(nodeOf(collection), EVENT, args);
    const workFor = (edge) => {
        const own = entryOf(edge)?.registration;
        if (own === undefined)
            return undefined;
        return (passed, _done, end) => callWithHooks(collection[HOOKS], own, passed).then(success, failure).then(end);
    };
    const work = (passed, done) => {
        const results = [];
        const take = ({ value }) => {
            results.push(value);
        };
        inTurn(delivery, passed, { workFor, take }, (outcome) => done(outcome.hasFailed ? outcome : success(results)));
    };
    return new Promise((resolve, reject) => {
        hold(delivery, Promise.resolve(), () => run(delivery, work, ({ hasFailed, value }) => hasFailed ? reject(value) : resolve((value ?? []))));
    });
}
function hookAdder(kind) {
    return function addHook(hook) {
        checkFunction(LABEL, `the ${kind} hook`, hook);
        this[HOOKS][kind].push(hook);
    };
}
/**
 * Stands in for the `listener-collection` package: one event, whose listeners have keys and run in turn.
 *
 * @example
 * const beforeRender = new ListenerCollection();
 * beforeRender.add('templates', async (request) => loadTemplate(request));
 * await beforeRender.fire(request);
 */
// A function and not a class, because programs inherit from it with `ListenerCollection.call(this)`.
const ListenerCollection = function ListenerCollection() {
    attachNode(this, LABEL);
    addHidden(this, { [HOOKS]: { pre: [], post: [], postFail: [] } });
};
Object.assign(ListenerCollection.prototype, {
    add(key, context, listener) {
        append(this, key, context, listener);
    },
    insert(position, key, context, listener) {
        const isKeyFirst = typeof position === 'string' && context === undefined && listener === undefined;
        if (isKeyFirst)
            append(this, position, key, undefined);
        else if (position === 0)
            append(this, key, context, listener, true);
        else {
            const state = stateOf(nodeOf(this));
            const order = state.edges(EVENT);
            const index = indexIn(order, position);
            const edge = append(this, key, context, listener);
            if (index >= order.length || order.length === 0)
                return;
            // `before` and `after` cannot say this: they are lasting rules, and about every edge of a name.
            order.splice(index, 0, edge);
            state.openChannel(EVENT).reorder(order);
        }
    },
    remove(key) {
        for (const edge of stateOf(nodeOf(this)).edges(EVENT))
            if (hasKey(edge, key))
                edge.disconnect();
    },
    fire(...args) {
        const last = args.at(-1);
        if (typeof last !== 'function')
            return fireWithPromise(this, args);
        return fireWithCallback(this, args.slice(0, -1), last);
    },
    fireAndJoinResults(...args) {
        // A program may have replaced `fire`, which would however take a last function for its callback.
        const fired = typeof args.at(-1) === 'function' ? fireWithPromise(this, args) : this.fire(...args);
        return fired.then((results) => {
            const votes = results.filter((result) => result !== undefined && result !== null);
            return votes.length === 0 ? null : votes.some((vote) => vote !== false);
        });
    },
    pre: hookAdder('pre'),
    post: hookAdder('post'),
    postFail: hookAdder('postFail'),
});

export { ListenerCollection as default };
