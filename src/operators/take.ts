import { checkCount } from '../base/checks';
import { type Args, type Keeping, operator } from '../core/index';
import { keepUnlessRepeat } from './tries';

/**
 * Passes on the first `count` events and drops the rest. The edge stays connected.
 *
 * @example
 * node.on('warning', take(10), console.warn);
 */
export function take<In extends Args = any[]>(count: number): Keeping<In> {
  checkCount('take', 'the count', count, 0);
  let taken = 0;
  return operator('take', { look: () => taken++ < count, decide: keepUnlessRepeat });
}
