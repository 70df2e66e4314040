// What must hold under any library's fake timers. It is CommonJS so that Jest can load it as it is.
//
// A clock has `install`, `uninstall` and `tick(ms)`. Where the library can, it has `clear`, which forgets the
// pending timers and stays installed. One that `isOpaque` tells neither the time nor that it has lost its timers.

const assert = require('node:assert/strict');
const { setTimeout: sleep } = require('node:timers/promises');

const HOUR = 3_600_000;

/** Lets promise callbacks run, and no timer. */
async function settle() {
  for (let turn = 0; turn < 20; turn++) await undefined;
}

/** Defines the cases with `test`. Each starts on a new fake clock, and must leave every node idle. */
module.exports = function defineClockCases(test, tickwire, clock) {
  const { Node, batch, createScheduler, debounce, delay, idle, rate, retry, throttle, timeout, waitFor } =
    tickwire;

  function onFakeClock(title, check) {
    test(title, async () => {
      const seen = [];
      clock.install();
      try {
        await check(seen, (value) => void seen.push(value));
      } finally {
        clock.uninstall();
      }
      // The timers that rescue an event do not hold the process open, so this waits on one that does.
      let isIdle = false;
      idle().then(() => {
        isIdle = true;
      });
      for (let tries = 0; tries < 1000 && !isIdle; tries++) await sleep(2);
      assert.ok(isIdle, tickwire.explain());
    });
  }

  async function elapse(ms) {
    await settle();
    clock.tick(ms);
    await settle();
  }

  const losses = {
    discarded() {
      clock.uninstall();
      clock.install();
    },
    ...(clock.clear && { cleared: clock.clear }),
  };

  const schedulers = { task: () => 'task', microtask: () => 'microtask', own: () => createScheduler() };
  for (const [name, choose] of Object.entries(schedulers)) {
    onFakeClock(`the ${name} scheduler delivers`, async (seen, note) => {
      new Node({ scheduler: choose() }).on('a', note).emit('a', 1);
      await elapse(1);
      assert.deepEqual(seen, [1]);
    });

    for (const [loss, lose] of Object.entries(losses)) {
      onFakeClock(`the ${name} scheduler delivers after its clock is ${loss}`, async (seen, note) => {
        const node = new Node({ scheduler: choose() }).on('a', note);
        for (const value of [1, 3]) {
          node.emit('a', value);
          lose();
          if (clock.isOpaque) await settle();
          node.emit('a', value + 1);
          await elapse(1);
          assert.equal(seen.length, value + 1);
        }
        assert.deepEqual(seen, [1, 2, 3, 4]);
      });
    }
  }

  onFakeClock('timeout and waitFor give up on the fake clock', async (seen, note) => {
    const node = new Node({ scheduler: 'sync' }).on('error', (error) => note(error.code));
    let finish;
    const work = new Promise((resolve) => {
      finish = resolve;
    });
    node.on('a', timeout(HOUR), () => work).emit('a');
    waitFor(node, 'b', { timeout: HOUR }).catch((error) => note(error.code));
    await elapse(HOUR - 1);
    assert.deepEqual(seen, []);
    await elapse(1);
    finish();
    assert.deepEqual(seen, ['ERR_TIMEOUT', 'ERR_TIMEOUT']);
  });

  if (clock.isOpaque) return;

  for (const [name, create] of Object.entries({
    throttle: () => throttle(1000),
    'a leading debounce': () => debounce(1000, { leading: true }),
    rate: () => rate({ count: 1, ms: 1000 }),
  })) {
    onFakeClock(`${name} lets an event pass at once when its fake time is up`, async (seen, note) => {
      const node = new Node({ scheduler: 'sync' }).on('a', create(), note);
      node.emit('a', 1);
      await elapse(5000);
      node.emit('a', 2);
      await settle();
      node.emit('a', 3);
      await elapse(500);
      assert.deepEqual(seen, [1, 2]);
    });

    onFakeClock(`${name} is open on the clock of the next test`, async (seen, note) => {
      const node = new Node({ scheduler: 'sync' }).on('a', create(), note);
      node.emit('a', 1);
      losses.discarded();
      node.emit('a', 2);
      await settle();
      assert.deepEqual(seen, [1, 2]);
    });

    onFakeClock(`${name} stays shut when its clock gets a first timer`, async (seen, note) => {
      const node = new Node({ scheduler: 'sync' }).on('a', create(), note);
      node.emit('a', 1);
      setTimeout(() => {}, 1);
      node.emit('a', 2);
      await elapse(1);
      assert.deepEqual(seen, [1]);
    });
  }

  /** Each holds the second of two events for an hour. */
  const holders = {
    delay: () => [delay(HOUR)],
    debounce: () => [debounce(HOUR)],
    'a trailing throttle': () => [throttle(HOUR, { trailing: true })],
    batch: () => [batch({ ms: HOUR })],
    rate: () => [rate({ count: 1, ms: HOUR })],
    retry() {
      let calls = 0;
      return [retry({ delay: HOUR }), (_value, next) => (++calls === 2 ? Promise.reject('busy') : next())];
    },
  };
  for (const [name, create] of Object.entries(holders)) {
    const hold = async (note) => {
      const node = new Node({ scheduler: 'sync' }).on('a', ...create(), note);
      node.emit('a', 1);
      node.emit('a', 2);
      await settle();
      return node;
    };

    onFakeClock(`${name} keeps to the fake clock`, async (seen, note) => {
      await hold(note);
      await elapse(HOUR - 60_000);
      assert.equal(seen.flat().includes(2), false);
      await elapse(60_000);
      assert.equal(seen.flat().includes(2), true);
    });

    onFakeClock(`${name} does not hang a next test that has real timers`, async (seen, note) => {
      await hold(note);
      assert.equal(seen.flat().includes(2), false);
    });

    for (const [loss, lose] of Object.entries(losses)) {
      onFakeClock(`${name} works on after its clock is ${loss}`, async (seen, note) => {
        const node = await hold(note);
        lose();
        await settle();
        node.emit('a', 3);
        for (let hours = 0; hours < 3; hours++) await elapse(HOUR);
        assert.equal(seen.flat().includes(3), true);
      });
    }
  }
};
