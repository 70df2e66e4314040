import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createScheduler, Node } from '../../src/index';

const burst = fc.record({
  event: fc.constantFrom('a', 'b'),
  extra: fc.constantFrom([], ['second']),
  length: fc.constantFrom(1, 1023, 1024, 1025, 5000, 70_000),
  thenFlush: fc.constantFrom(0, 0, 1, 1024, 3000, 70_000),
});

test('bursts of any length, read in part as they come, keep their order, names and arguments', () => {
  const property = fc.property(fc.array(burst, { minLength: 4, maxLength: 8 }), (bursts) => {
    const scheduler = createScheduler({ schedule: () => {} });
    const node = new Node({ scheduler });
    const sent = [];
    let delivered = 0;
    let wrong = 0;
    for (const name of ['a', 'b']) {
      node.on(name, (value, ...rest) => {
        const { event, extra } = sent[delivered];
        if (value !== delivered++ || name !== event || rest[0] !== extra[0]) wrong++;
      });
    }
    for (const each of bursts) {
      for (let count = 0; count < each.length; count++)
        node.emit(each.event, sent.push(each) - 1, ...each.extra);
      scheduler.flush(each.thenFlush);
      expect(scheduler.size).toBe(sent.length - delivered);
    }
    scheduler.flush();
    expect({ delivered, wrong }).toEqual({ delivered: sent.length, wrong: 0 });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
