// An endless loop. This function uses nothing from around it, so that it also runs inside a page.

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
