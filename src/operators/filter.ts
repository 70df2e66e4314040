import { checkFunction } from '../base/checks';
import { type Args, type Keeping, type Middleware, operator } from '../core/index';
import type { Accepted, AfterFirst, WithFirst } from './types';

/**
 * Passes on the events for which `test` is truthy. It may be async, or a type guard.
 *
 * @example
 * sensor.on('reading', filter((celsius) => celsius > 90), ring);
 */
export function filter<In extends Args, Kept extends In[0]>(
  test: (value: In[0], ...rest: AfterFirst<In>) => value is Kept,
): Middleware<In, WithFirst<In, Kept>>;
export function filter<Test extends (...args: In) => unknown, In extends Args = Accepted<Test>>(
  test: Test,
): Keeping<In>;
export function filter(test: (...args: any[]) => unknown): Middleware<any, any> {
  checkFunction('filter', 'the test', test);
  return operator('filter', {
    look: test,
    decide: (isKept, args) => (isKept ? args : undefined),
  });
}
