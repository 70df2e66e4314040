/*! Tickwire 1.1.0 | MIT License */
'use strict';

const stateOf = require('../internal/state-of.cjs');
const run = require('../internal/run.cjs');

const LABEL = 'MiddlewareManager';
const isMiddleware = (edge) => run.entryOf(edge)?.callWith !== undefined;
/** Nothing waits for a `next`, since a middleware ends the chain by never calling it. */
function runChain(delivery, edges, args) {
    const loop = run.createLoop();
    const runAt = (position) => {
        let wasReached = false;
        let hasGoneOn = false;
        const next = () => {
            if (hasGoneOn || position + 1 === edges.length)
                return;
            hasGoneOn = true;
            loop(() => runAt(position + 1));
        };
        const passOverIfDropped = (result) => {
            if (!wasReached)
                next();
            return result;
        };
        const result = run.call(delivery, edges[position], args, (data) => {
            wasReached = true;
            return run.entryOf(edges[position])?.callWith?.(data, next);
        });
        if (!stateOf.isThenable(result))
            return passOverIfDropped(result);
        run.hold(delivery, result);
        return result.then(passOverIfDropped);
    };
    return edges.length > 0 ? loop(() => runAt(0)) : undefined;
}
function visit(delivery, args) {
    for (const edge of delivery.edges) {
        const result = isMiddleware(edge) ? undefined : run.call(delivery, edge, args);
        if (stateOf.isThenable(result)) {
            run.hold(delivery, result, ({ hasFailed, value }) => hasFailed && run.report(delivery, { error: value, edge }));
        }
    }
    return runChain(delivery, delivery.edges.filter(isMiddleware), args);
}
/**
 * Stands in for the `simple-middleware-manager` package: each event has listeners, and after them a chain
 * of middleware.
 *
 * @example
 * const { use, trigger } = createManager();
 * use('request', (request, next) => request.user && next());
 * use('request', (request) => respond(request));
 * trigger('request', request);
 */
const createManager = function createManager(options) {
    const isAuto = Boolean(typeof options === 'object' ? options?.autoMode : options);
    const manager = {};
    const node = run.attachNode(manager, LABEL);
    const state = stateOf.stateOf(node);
    const registered = new Set();
    function checkName(name) {
        if (typeof name !== 'string')
            stateOf.refuse(stateOf.place(state), 'an event name', 'a string', name);
    }
    function check(name, what, handler) {
        checkName(name);
        stateOf.checkFunction(stateOf.place(state, name), what, handler);
    }
    function remove(name, handler) {
        check(name, 'the handler', handler);
        const edges = state.edges(name);
        if (!registered.has(name) && edges.length === 0) {
            stateOf.refuse(stateOf.place(state), 'the event', 'one that has been given to on or use', name);
        }
        for (const edge of edges)
            if (run.listenerOf(edge) === handler)
                edge.disconnect();
    }
    function clear(ofMiddleware) {
        for (const edge of state.edges())
            if (isMiddleware(edge) === ofMiddleware)
                edge.disconnect();
    }
    return Object.assign(manager, {
        on(name, first, second) {
            const [listener, condition] = second ? [second, first] : [first];
            check(name, 'the listener', listener);
            if (condition)
                check(name, 'the condition', condition);
            run.addEdge(node, name, { listener }, (data) => condition ? condition(name, data, listener) : listener(data));
            registered.add(name);
        },
        use(name, middleware) {
            check(name, 'the middleware', middleware);
            const callWith = (data, next) => {
                if (!isAuto || middleware.length > 1)
                    return middleware(data, next);
                const result = middleware(data);
                next();
                return result;
            };
            run.addEdge(node, name, { listener: middleware, callWith }, (data) => callWith(data, () => { }));
            registered.add(name);
        },
        remove,
        off: remove,
        unuse: remove,
        clearListeners: () => clear(false),
        clearMiddlewares: () => clear(true),
        trigger(name, data) {
            checkName(name);
            const delivery = state.begin(name, [data]);
            return run.perform(delivery, (args) => visit(delivery, args));
        },
    });
};
Object.assign(createManager, { default: createManager });

module.exports = createManager;
