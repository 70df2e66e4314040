import tickwire = require('tickwire');
import EventPipeline = require('tickwire/compat/event-pipeline');
import eventflow = require('tickwire/compat/eventflow');
import ListenerCollection = require('tickwire/compat/listener-collection');
import Emitter = require('tickwire/compat/middleware-wrap-emitter');
import createManager = require('tickwire/compat/simple-middleware-manager');

const pipeline: EventPipeline = new EventPipeline();
const collection: ListenerCollection = new ListenerCollection();
const app: Emitter = new Emitter();
const flow: eventflow.FlowEmitter = eventflow();
const manager: createManager.Manager = createManager.default();

// @ts-expect-error: only the manager's factory has a default
eventflow.default();

tickwire.idle(pipeline.node, collection.node, app.node, flow.node, manager.node);

export = { flow: eventflow(), manager: createManager(true) };
