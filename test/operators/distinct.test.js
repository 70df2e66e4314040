import { expect, test } from 'vitest';
import { distinct, Node } from '../../src/index';
import { expectRefusal, recorder } from '../support/helpers.js';

function passed(values) {
  const seen = recorder();
  const node = new Node().on('x', distinct(), seen);
  for (const value of values) node.emitSync('x', value);
  return seen.values;
}

test('drops repeats in a row, and no others', () => {
  expect(passed([1, 1, 2, 2, 2, 1])).toEqual([1, 2, 1]);
});

test('passes a first event of undefined', () => {
  expect(passed([undefined, undefined, null])).toEqual([undefined, null]);
});

test('compares as a Set does', () => {
  expect(passed([NaN, NaN, 0, -0, '0', {}, {}])).toEqual([NaN, 0, '0', {}, {}]);
});

test('compares keys made from all the arguments', () => {
  const seen = recorder();
  const node = new Node().on(
    'x',
    distinct((_time, user) => user.id),
    seen,
  );
  for (const [time, id] of ['a', 'a', 'b'].entries()) node.emitSync('x', time, { id });
  expect(seen.values).toEqual([0, 2]);
});

test('a key that throws fails that event, and the last key stands', () => {
  const seen = recorder();
  const node = new Node().on(
    'x',
    distinct((user) => user.id),
    seen,
  );
  node.emitSync('x', { id: 1 });
  expect(() => node.emitSync('x', null)).toThrow(TypeError);
  node.emitSync('x', { id: 1 });
  expect(seen.values).toEqual([{ id: 1 }]);
});

test('two edges that share one share its memory', () => {
  const seen = recorder();
  new Node().on(['a', 'b'], distinct(), seen).emitSync(['a', 'b'], 1);
  expect(seen.values).toEqual([1]);
});

test('refuses a key that is not a function', () => {
  expectRefusal(() => distinct('id'));
});
