import { checkDuration } from '../base/checks';
import { type Args, contextAt, goOn, type Hold, type Middleware, operator } from '../core/index';
import { Sleeper } from './sleep';
import { Newest } from './tries';

/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200), search);
 */
export function debounce<In extends Args = any[]>(ms: number): Middleware<In> {
  checkDuration('debounce', 'the time', ms);
  const newest = new Newest();
  let held: Sleeper | undefined;

  function forget(hold: Hold): void {
    if (hold === held) held = undefined;
  }

  function pass(hold: Hold): void {
    forget(hold);
    goOn(hold);
  }

  return operator('debounce', {
    take(above, step, args): void {
      if (newest.outdates(above)) return above.close(undefined);
      const before = held;
      held = new Sleeper(above, step, args, contextAt(above), ms, pass);
      held.keep();
      if (before?.timer !== undefined) before.drop();
    },
    forget,
  });
}
