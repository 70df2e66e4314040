import { EventEmitter } from 'node:events';
import { idle, type Node } from 'tickwire';
import EventPipeline from 'tickwire/compat/event-pipeline';
import eventflow from 'tickwire/compat/eventflow';
import ListenerCollection from 'tickwire/compat/listener-collection';
import Emitter from 'tickwire/compat/middleware-wrap-emitter';
import createManager from 'tickwire/compat/simple-middleware-manager';

// These are exported so that the compiler must be able to name their types.
export const flow = eventflow().on('x', (value: number) => value);
export const model = eventflow({ colour: 'red' });
export const extended = eventflow(new EventEmitter());
export const pipeline = new EventPipeline().on.unshift('x', () => {}).off('x');
export const collection = new ListenerCollection();
export const manager = createManager({ autoMode: true });
export const app = new Emitter({}, new EventEmitter());

flow.series('x', 1, (error, results) => error ?? results.length);
model.on(model.colour, () => {}).invoke('x');
extended.setMaxListeners(1).waterfall('x', 1, () => {});
// @ts-expect-error: the callback is missing
flow.parallel('x', 1);
// @ts-expect-error: a foreign emitter has no node
extended.node;

export class Store extends EventPipeline {}
export const store: Store = new Store().on('x', [() => {}]);
export const args: Promise<[number, string]> = pipeline.emit('x', 1, 'a');
pipeline.emit('x', 1, (error, value) => error ?? value);
// @ts-expect-error: a listener is a function
pipeline.on('x', 'text');

collection.add('key', { size: 1 }, function () {
  return this.size.toFixed();
});
collection.pre(function () {
  return this.key;
});
export const joined: Promise<boolean | null> = collection.fireAndJoinResults();
// @ts-expect-error: with a callback there is no promise
collection.fire(1, () => {}).then;

createManager.default(true).use('x', (data, next) => data && next());
// @ts-expect-error: a name is a string
manager.trigger(1);

const step: Emitter.Step = async ({ req, res, event }, next) => [req.id, res.ctx, event.name, await next()];
app.on(['x', 'y'], { id: 1 }, step, ({ req }, next) => req.id && next()).emit('x', { id: 2 });
// @ts-expect-error: a step is a function or an object
app.once('x', 1);

const nodes: Node[] = [flow.node, model.node, pipeline.node, collection.node, manager.node, app.node];
await idle(...nodes);
