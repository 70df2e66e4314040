// Loads each built adapter in both ways, as an old sloppy-mode program would, and prints what it finds.

const uses = {
  eventflow(eventflow, listener) {
    const emitter = eventflow().on('x', listener);
    return [emitter, () => emitter.series('x', () => {})];
  },
  'event-pipeline'(Pipeline, listener) {
    const pipeline = new Pipeline().on('x', listener);
    return [pipeline, () => pipeline.emit('x', () => {})];
  },
  'listener-collection'(Collection, listener) {
    const collection = new Collection();
    collection.add('key', listener);
    return [collection, () => collection.fire()];
  },
  'simple-middleware-manager'(create, listener) {
    const manager = create.default();
    manager.use('x', listener);
    return [manager, () => manager.trigger('x')];
  },
  'middleware-wrap-emitter'(Emitter, listener) {
    const emitter = new Emitter().on('x', listener);
    return [emitter, () => emitter.emit('x')];
  },
};

async function examine(exported, tickwire, use) {
  let calls = 0;
  const [adapter, dispatch] = use(exported, async () => calls++);
  const records = [];
  const stop = tickwire.trace(({ type }) => records.push(type));
  dispatch();
  await tickwire.idle();
  stop();
  return {
    name: exported.name,
    members: [exported, exported.prototype].map((each) => Object.getOwnPropertyNames(each)),
    isNodeOfMain: adapter.node instanceof tickwire.Node,
    calls,
    records,
  };
}

async function main(name) {
  const namespace = await import(`tickwire/compat/${name}`);
  const required = await examine(require(`tickwire/compat/${name}`), require('tickwire'), uses[name]);
  const imported = await examine(namespace.default, await import('tickwire'), uses[name]);
  console.log(JSON.stringify({ exports: Object.keys(namespace), required, imported }));
}

main(process.argv[2]);
