/*! Tickwire 1.1.0 | MIT License */
import { isObject, refuse, isNode, place, isThenable } from '../internal/state-of.mjs';
import { TickwireError, Node } from '../tickwire.mjs';
import { attachNode, addHidden, hold, run, errorOf, NOTHING, report, begin, nodeOf, inTurn, success, toName, addEdge, runEdge, entryOf, failure } from '../internal/run.mjs';
import { hostEmitterClass, emitterMethods } from '../internal/emitter.mjs';

/** Marks an emitter whose listeners are the edges of its node. */
const IS_OWN = /* @__PURE__ */ Symbol.for('tickwire.2.adapter.eventflow');
/** A foreign emitter keeps its listeners. For one call they are the edges of a node of their own. */
function borrowListeners(emitter, name) {
    const list = emitter.rawListeners ?? emitter.listeners;
    if (typeof list !== 'function')
        refuse('eventflow', "the emitter's listeners method", 'a function', list);
    const node = new Node({ label: 'eventflow' });
    for (const raw of list.call(emitter, name)) {
        const spend = () => {
            const isThere = list.call(emitter, name).includes(raw);
            if (isThere)
                emitter.removeListener(name, raw);
            return isThere;
        };
        const entry = typeof raw.listener === 'function' ? { listener: raw.listener, spend } : { listener: raw };
        addEdge(node, name, entry, (...args) => raw.apply(emitter, args));
    }
    return node;
}
function beginOn(emitter, given, args) {
    const name = toName(given);
    if (isNode(emitter))
        return begin(emitter, name, args);
    return begin(IS_OWN in emitter ? nodeOf(emitter) : borrowListeners(emitter, name), name, args);
}
/** The result among the arguments of a `done`. */
const resultIn = ([, ...values]) => (values.length > 1 ? values : values[0]);
/** With `isPlainCall` the listener gets no `done` whatever its arity, and any return value is a result. */
function workFor(emitter, edge, isPlainCall = false) {
    // Where the emitter is itself a node, its `on` is the native one.
    const isOnEmitter = isNode(emitter) && edge.method === undefined && edge.event !== undefined;
    const entry = isOnEmitter ? { listener: edge.handler } : entryOf(edge);
    if (entry === undefined)
        return undefined;
    const { listener, spend } = entry;
    return (args, done, end) => {
        if (spend?.() === false)
            end(NOTHING);
        else if (isPlainCall || listener.length <= args.length) {
            const result = listener.apply(emitter, args);
            end(result instanceof Error && !isPlainCall ? failure(result) : success(result));
        }
        else {
            const returned = listener.call(emitter, ...args, (...given) => {
                const [error] = given;
                done({ ...(error ? failure(error) : success(resultIn(given))), given });
            });
            // This is how an async listener throws. After its `done`, the rejection stays the host's to report.
            if (isThenable(returned))
                returned.then(undefined, (error) => end(failure(error)) || Promise.reject(error));
        }
    };
}
/** Without a callback, a failure takes the node's error route. */
function beginWithCallback(emitter, name, args) {
    const last = args.at(-1);
    const isCallback = typeof last === 'function' || last === undefined || last === null;
    const callback = isCallback ? args.pop() : undefined;
    const delivery = beginOn(emitter, name, args);
    return [delivery, callback ?? ((error) => error && report(delivery, { error, edge: undefined }))];
}
function collect(delivery, callback, work) {
    let results = [];
    run(delivery, (...rest) => {
        // Node middleware may try again, and each try has its own results.
        results = [];
        work(results)(...rest);
    }, (outcome) => {
        if (outcome.hasFailed)
            callback(errorOf(delivery, outcome), results.slice());
        else
            callback(results.length > 0 ? null : undefined, results);
    });
}
const resultOf = ({ hasFailed, value, given = [] }) => hasFailed ? resultIn(given) : value;
function invokeOnly(emitter, delivery, isPlainCall, then) {
    const work = (args, done) => {
        const count = delivery.edges.filter((edge) => edge.event !== undefined).length;
        if (count !== 1) {
            const message = `${place(delivery.state, delivery.event)}: invoke needs one listener, but there were ${count || 'no'} listeners.`;
            throw new TickwireError('ERR_LISTENER_COUNT', message);
        }
        let only = NOTHING;
        const take = (outcome) => {
            only = outcome;
        };
        const turns = { workFor: (edge) => workFor(emitter, edge, isPlainCall), take };
        inTurn(delivery, args, turns, (outcome) => done(outcome.hasFailed ? outcome : only));
    };
    run(delivery, work, then);
}
const flowMethods = {
    series(name, ...rest) {
        const [delivery, callback] = beginWithCallback(this, name, rest);
        collect(delivery, callback, (results) => (args, done) => {
            const take = (outcome) => {
                results.push(resultOf(outcome));
            };
            inTurn(delivery, args, { workFor: (edge) => workFor(this, edge), take }, done);
        });
    },
    parallel(name, ...rest) {
        const [delivery, callback] = beginWithCallback(this, name, rest);
        collect(delivery, callback, (results) => (args, done) => {
            let open = delivery.edges.length;
            if (open === 0)
                done(NOTHING);
            for (const [position, edge] of delivery.edges.entries()) {
                runEdge(delivery, edge, args, workFor(this, edge), (outcome) => {
                    if (edge.event !== undefined)
                        results[position] = resultOf(outcome);
                    if (--open === 0 || outcome.hasFailed)
                        done(outcome);
                });
            }
        });
    },
    waterfall(name, ...rest) {
        const [delivery, callback] = beginWithCallback(this, name, rest);
        const work = (args, done) => {
            let current = args;
            const take = (outcome) => {
                if (outcome !== NOTHING)
                    current = [outcome.value];
                return current;
            };
            inTurn(delivery, args, { workFor: (edge) => workFor(this, edge), take }, (outcome) => done(outcome.hasFailed ? outcome : success(current[0])));
        };
        hold(delivery, Promise.resolve(), () => run(delivery, work, (outcome) => {
            if (outcome.hasFailed)
                callback(errorOf(delivery, outcome));
            else
                callback(null, outcome === NOTHING ? rest[0] : outcome.value);
        }));
    },
    invoke(name, ...rest) {
        if (typeof rest.at(-1) === 'function') {
            const [delivery, callback] = beginWithCallback(this, name, rest);
            invokeOnly(this, delivery, false, (outcome) => {
                if (outcome.hasFailed)
                    callback(errorOf(delivery, outcome));
                else
                    callback(...(outcome.given ?? [null, outcome.value]));
            });
            return undefined;
        }
        let known;
        let then = (outcome) => {
            known = outcome;
        };
        invokeOnly(this, beginOn(this, name, rest), true, (outcome) => then(outcome));
        if (known?.hasFailed)
            throw known.value;
        if (known !== undefined)
            return known.value;
        // Only something native and asynchronous on the node leads here.
        return new Promise((resolve, reject) => {
            then = ({ hasFailed, value }) => (hasFailed ? reject(value) : resolve(value));
        });
    },
};
function makeEmitter(target) {
    attachNode(target, (typeof target === 'function' && target.name) || 'eventflow');
    return addHidden(target, { ...emitterMethods, [IS_OWN]: true });
}
function eventflow(target) {
    if (target === undefined) {
        return Object.assign(makeEmitter(Object.create((hostEmitterClass() ?? Object).prototype)), flowMethods);
    }
    const holder = typeof target?.prototype?.on === 'function' ? target.prototype : target;
    if (!isObject(holder) || !Object.isExtensible(holder)) {
        refuse('eventflow', 'the target', 'an emitter, a class, or an object that is not frozen or sealed', target);
    }
    if (typeof holder.on !== 'function') {
        const names = Object.keys({ ...emitterMethods, ...flowMethods });
        const clashes = names.filter((name) => holder[name] !== undefined);
        if (clashes.length > 0) {
            const message = `eventflow: the target already has ${clashes.join(', ')}. Rename what is in conflict.`;
            throw new TickwireError('ERR_INVALID_ARGUMENT', message);
        }
        makeEmitter(holder);
    }
    return Object.assign(holder, flowMethods);
}

export { eventflow as default };
