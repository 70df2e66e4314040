import { checkDuration } from '../base/checks';
import { type Args, contextAt, goOn, type Keeping, operator } from '../core/index';
import { Sleeper } from './sleep';

/**
 * Holds each event for `ms` milliseconds.
 *
 * @example
 * door.on('open', delay(5000), close);
 */
export function delay<In extends Args = any[]>(ms: number): Keeping<In> {
  checkDuration('delay', 'the time', ms);
  return operator('delay', {
    take(above, step, args): void {
      new Sleeper(above, step, args, contextAt(above), ms, goOn).keep();
    },
  });
}
