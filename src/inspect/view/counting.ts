import { trace } from '../../index';
import type { Counts } from './scene';

/** Adds up trace records. It counts for every edge, so that one drawn a moment after wiring has missed nothing. */
export class Counter {
  private readonly counts = new WeakMap<object, Counts>();

  /** The live counts of an edge or a node. */
  of(subject: object): Counts {
    let counts = this.counts.get(subject);
    if (counts === undefined) {
      counts = { delivered: 0, dropped: 0, failed: 0 };
      this.counts.set(subject, counts);
    }
    return counts;
  }

  /** Calls `onActivity` with the node of each record, and returns the function that stops counting. */
  start(onActivity: (node: object) => void): () => void {
    return trace((record) => {
      const subject = record.edge ?? record.node;
      if (record.type === 'deliver') this.of(subject).delivered++;
      else if (record.type === 'error') this.of(subject).failed++;
      else if (record.type === 'drop' && record.reason !== 'no-edge') this.of(subject).dropped++;
      onActivity(record.node);
    });
  }
}
