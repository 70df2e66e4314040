// Endless loops. These two functions use nothing from around them, so that they also run inside a page.

/** The longest that a 1 ms timer waits, in milliseconds, while an event emits itself for two seconds. */
export async function longestTimerWait({ scheduler, isAsync }, { Node } = globalThis.Tickwire) {
  const node = new Node({ scheduler });
  let ticks = 0;
  const tick = () => {
    ticks++;
    node.emit('tick');
  };
  node.on('tick', isAsync ? () => Promise.resolve().then(tick) : tick).emit('tick');
  let longest = 0;
  for (const end = performance.now() + 2000; performance.now() < end; ) {
    const start = performance.now();
    await new Promise((resolve) => setTimeout(resolve, 1));
    longest = Math.max(longest, performance.now() - start);
  }
  node.removeAllListeners();
  if (ticks < 1000) throw new Error(`The loop ran only ${ticks} times.`);
  return longest;
}

/** Median nanoseconds for each step of a self-recursion, by Tickwire or else by a `setTimeout` for each. */
export async function recursionTime({ isTickwire }, { Node } = globalThis.Tickwire) {
  const steps = isTickwire ? 5_000_000 : 100;
  const node = new Node();
  const next = isTickwire ? () => node.emit('tick') : () => setTimeout(tick, 0);
  let count = 0;
  let finish;
  function tick() {
    if (++count < steps) next();
    else finish();
  }
  node.on('tick', tick);
  const samples = [];
  while (samples.length < 7) {
    const start = performance.now();
    count = 0;
    await new Promise((resolve) => {
      finish = resolve;
      next();
    });
    samples.push(((performance.now() - start) * 1e6) / count);
  }
  return samples.sort((a, b) => a - b)[3];
}
