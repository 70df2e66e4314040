/** Counts deliveries and adds up their values, so that skipped work shows. */
export function createTally() {
  let deliveries = 0;
  let due = -1;
  let onDue;
  // In a typed array a sum can outgrow a small integer without being allocated at each step.
  const sum = new Float64Array(1);
  return {
    add(value) {
      sum[0] += value;
      if (++deliveries === due) onDue();
    },
    /** Calls `start`, and resolves after `count` more deliveries. */
    after(count, start) {
      due = deliveries + count;
      return new Promise((resolve) => {
        onDue = resolve;
        start();
      });
    },
    take() {
      const taken = { deliveries, sum: sum[0] };
      deliveries = sum[0] = 0;
      return taken;
    },
  };
}

/** A new handler that adds its argument to `tally`. */
export const counting = (tally) => (value) => tally.add(value);

export const sumBelow = (count) => (count * (count - 1)) / 2;
