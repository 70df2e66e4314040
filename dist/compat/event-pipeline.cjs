/*! Tickwire 1.1.0 | MIT License */
'use strict';

const stateOf = require('../internal/state-of.cjs');
const tickwireMain = require('../tickwire.cjs');
const run = require('../internal/run.cjs');

function workOf(listener, context) {
    return (args, done, end) => {
        const returned = listener.call(context, ...args, run.errorFirst(done));
        if (listener.length <= args.length && stateOf.isThenable(returned)) {
            returned.then(() => end(run.NOTHING), (error) => end(run.failure(error)));
        }
        return returned;
    };
}
function add(pipeline, given, listeners, prepend) {
    const node = run.nodeOf(pipeline);
    const name = run.toName(given);
    const list = listeners.flat();
    for (const listener of list.length > 0 ? list : [undefined]) {
        stateOf.checkFunction(stateOf.place(stateOf.stateOf(node), name), 'each listener', listener);
    }
    for (const listener of prepend ? list.reverse() : list) {
        const handler = tickwireMain.callback((...args) => {
            const finish = args.pop();
            const done = ({ hasFailed, value }) => finish(hasFailed ? value : null);
            return workOf(listener, {})(args, done, done);
        });
        run.addEdge(node, name, { listener }, handler, { prepend });
    }
    return pipeline;
}
function on(name, ...listeners) {
    return add(this, name, listeners, false);
}
function off(name, listener) {
    for (const edge of stateOf.stateOf(run.nodeOf(this)).edges(run.toName(name))) {
        if (!listener || run.listenerOf(edge) === listener)
            edge.disconnect();
    }
    return this;
}
function emit(name, ...args) {
    const last = typeof args.at(-1) === 'function' ? args.pop() : undefined;
    const delivery = run.begin(run.nodeOf(this), run.toName(name), args);
    const context = {};
    const workFor = (edge) => run.entryOf(edge) && workOf(run.listenerOf(edge), context);
    const work = (passed, done) => run.inTurn(delivery, passed, { workFor }, (outcome) => done(outcome.hasFailed ? outcome : run.success(passed)));
    if (last === undefined) {
        return new Promise((resolve, reject) => {
            run.run(delivery, work, ({ hasFailed, value }) => (hasFailed ? reject(value) : resolve(value ?? args)));
        });
    }
    return run.run(delivery, work, (outcome) => {
        if (outcome.wasThrown)
            throw outcome.value;
        if (outcome.hasFailed)
            return last.call(context, run.errorOf(delivery, outcome), ...args);
        return last.call(context, null, ...(outcome.value ?? args));
    });
}
/**
 * Stands in for the `event-pipeline` package: listeners run in turn, each going on with `next`.
 *
 * @example
 * const pipeline = new EventPipeline();
 * pipeline.on('save', (user, next) => next(user.name ? null : new Error('No name')));
 * pipeline.emit('save', user, (error, user) => console.log(error ?? user));
 */
// A function and not a class, because programs inherit from it with `EventPipeline.call(this)`.
const EventPipeline = function EventPipeline() {
    run.attachNode(this, 'EventPipeline');
    // `on.unshift` is called with `on` as its `this`, so each pipeline needs its own `on`. That one calls the
    // `on` that it hides, which may be a subclass's.
    const holder = Object.hasOwn(this, 'on') ? { on: Reflect.get(this, 'on') } : Object.getPrototypeOf(this);
    const own = function on(...args) {
        return holder.on.apply(this, args);
    };
    own.unshift = (name, ...listeners) => add(this, name, listeners, true);
    run.addHidden(this, { on: own });
};
Object.assign(EventPipeline.prototype, { on, off, emit });

module.exports = EventPipeline;
