import { onTestFinished } from 'vitest';
import { graph, trace } from '../../src/index';

/** The list of what becomes of each event of `node`, in a few words, until the test ends. */
export function outcomesOf(node) {
  const outcomes = [];
  const stop = trace((record) => {
    const { type, args, reason, middleware, error } = record;
    if (record.node !== node || type === 'emit') return;
    const words = [type, args[0], reason, middleware, error?.code ?? error?.message];
    outcomes.push(words.filter((word) => word !== undefined).join(' '));
  });
  onTestFinished(stop);
  return outcomes;
}

/** The names of each edge's middleware, as `graph` gives them. */
export function middlewareOf(node) {
  return graph(node).edges.map(({ middleware }) => middleware);
}

/** A listener that keeps `[milliseconds since now, first argument]` for each call in its `calls`. */
export function timedRecorder() {
  const start = performance.now();
  const record = (value) => void record.calls.push([performance.now() - start, value]);
  return Object.assign(record, { calls: [] });
}
