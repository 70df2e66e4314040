import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { freeze, immerable, produce } from 'immer';
import * as mobx from 'mobx';
import { compileModule } from 'svelte/compiler';
import * as tickwire from 'tickwire';
import * as vue from 'vue';
import { KINDS, keptCases } from '../support/kept-cases.js';

const { Node, idle, mixin, pipe } = tickwire;

/** Runes exist only in compiled code, and effects only in Svelte's build for browsers. */
async function loadRunes() {
  const source = readFileSync(join(import.meta.dirname, 'fixtures/runes.svelte.js'), 'utf8');
  const outfile = join(import.meta.dirname, '.tmp/runes.js');
  mkdirSync(join(outfile, '..'), { recursive: true });
  const contents = compileModule(source, { generate: 'client' }).js.code;
  await build({ stdin: { contents, resolveDir: import.meta.dirname }, bundle: true, format: 'esm', outfile });
  return import(pathToFileURL(outfile));
}

const svelte = await loadRunes();
mobx.configure({ enforceActions: 'never' });

const REACTIVE = {
  'Vue ref': { keep: (value) => vue.ref(value).value, effect: vue.watchEffect },
  'Vue reactive': { keep: (value) => vue.reactive({ value }).value, effect: vue.watchEffect },
  'Vue readonly': { keep: (value) => vue.readonly(vue.reactive({ value })).value, effect: vue.watchEffect },
  MobX: {
    // MobX would replace a function, such as an operator, with an action.
    keep: (value) => mobx.observable({ value }, typeof value === 'function' ? { value: false } : {}).value,
    effect: mobx.autorun,
  },
  Svelte: svelte,
};

const FREEZING = {
  'Immer produce': { keep: (value) => produce({}, (draft) => void Object.assign(draft, { value })).value },
  'Immer freeze': { keep: (value) => freeze({ value }, true).value },
};

for (const [name, { keep, effect }] of Object.entries({ ...REACTIVE, ...FREEZING })) {
  describe(name, () => {
    for (const [title, check] of keptCases) test(title, () => check(tickwire, keep));
    if (effect === undefined) return;

    for (const [kind, create] of Object.entries(KINDS)) {
      test(`an effect that uses ${kind} runs once`, async (context) => {
        const node = keep(create(tickwire));
        let runs = 0;
        let heard = 0;
        const stop = effect(() => {
          if (++runs > 10) return;
          node.on('title', () => void heard++);
          node.emit('title');
        });
        context.after(() => stop());
        await idle();
        node.on('other', () => {}).emit('other');
        await idle();
        assert.deepEqual({ runs, heard }, { runs: 1, heard: 1 });
      });
    }

    test("a mixin object's own fields stay reactive", async (context) => {
      const cart = keep(mixin({ count: 0 }));
      const seen = [];
      const stop = effect(() => void seen.push(cart.count));
      context.after(() => stop());
      if (name === 'Vue readonly') return assert.equal(vue.isReadonly(cart), true);
      pipe(new Node(), 'add', () => cart.count++).source.emit('add');
      await idle();
      await vue.nextTick();
      assert.deepEqual(seen, [0, 1]);
    });
  });
}

describe('Vue', () => {
  test('a deep watcher sees nothing of wiring and delivery', async (context) => {
    const node = new Node();
    const state = vue.reactive({ node, edge: pipe(node, 'a', () => {}), count: 0 });
    let changes = 0;
    const stop = vue.watch(state, () => changes++, { deep: true, flush: 'sync' });
    context.after(() => stop());
    state.node.on('b', () => {}).emit(['a', 'b']);
    await idle();
    state.edge.disconnect();
    assert.equal(changes, 0);
    state.count++;
    assert.equal(changes, 1);
  });

  test('a pipe into a reactive subclass calls the method on the proxy, so the view hears of it', async () => {
    class Counter extends Node {
      count = 0;
      add() {
        this.count++;
      }
    }
    const [source, counter] = [new Node(), vue.reactive(new Counter())];
    const doubled = vue.computed(() => counter.count * 2);
    assert.equal(doubled.value, 0);
    pipe(source, 'click', counter, 'add');
    source.emit('click');
    await idle();
    assert.equal(doubled.value, 2);
  });

  for (const [title, create] of Object.entries({
    'an instance of a mixin class that is first used through its proxy': () =>
      vue.reactive(new (mixin(class {}))()),
    'a reactive object that is given to mixin': () => mixin(vue.reactive({})),
  })) {
    test(`${title} is one node with the bare object`, async () => {
      const proxy = create();
      const seen = [];
      proxy.on('a', (value) => void seen.push(value)).emit('a', 1);
      vue.toRaw(proxy).emit('a', 2);
      await idle();
      assert.deepEqual(seen, [1, 2]);
    });
  }
});

describe('MobX', () => {
  class Observed extends Node {
    count = 0;
    constructor() {
      super();
      mobx.makeObservable(this, { count: mobx.observable });
    }
  }
  class Automatic {
    count = 0;
    constructor() {
      mobx.makeAutoObservable(this);
    }
  }
  mixin(Automatic);

  for (const [title, create] of Object.entries({
    'a subclass with makeObservable': () => new Observed(),
    'a mixin class with makeAutoObservable': () => new Automatic(),
    'an observable that is given to mixin': () => mixin(mobx.observable({ count: 0 })),
  })) {
    test(`${title} is a node of its own, and its fields are observed`, async (context) => {
      const [store, other] = [create(), create()];
      const seen = [];
      const stop = mobx.autorun(() => seen.push(store.count));
      context.after(() => stop());
      store.on('add', function () {
        this.count++;
      });
      assert.deepEqual([store.emit('add'), other.emit('add')], [true, false]);
      await idle();
      assert.deepEqual(seen, [0, 1]);
    });
  }
});

describe('Immer', () => {
  class Drafted extends Node {
    [immerable] = true;
  }

  for (const [kind, create] of Object.entries({ ...KINDS, 'a draftable subclass': () => new Drafted() })) {
    test(`${kind} emits from inside a recipe, and after its draft is revoked`, async () => {
      const seen = [];
      const before = freeze({ node: create(tickwire), count: 0 }, true);
      const after = produce(before, (draft) => {
        draft.node.on('a', (value) => void seen.push(value));
        draft.node.emit('a', ++draft.count);
      });
      after.node.emit('a', 2);
      await idle();
      assert.deepEqual(seen, [1, 2]);
      assert.equal(after.node, before.node);
    });
  }
});
