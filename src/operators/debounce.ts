import { checkBoolean, checkDuration, checkOptions } from '../base/checks';
import { type Args, type Keeping, operator } from '../core/index';
import { Burst } from './burst';

type DebounceOptions = {
  /** Also passes the first event of a burst, at once. */
  leading?: boolean | undefined;
  /** Passes the newest event at least this often, in milliseconds, though the burst goes on. */
  maxWait?: number | undefined;
};

/**
 * Holds an event until `ms` milliseconds pass without another. A newer one drops it and takes its place.
 *
 * @example
 * input.on('change', debounce(200, { maxWait: 1000 }), search);
 */
export function debounce<In extends Args = any[]>(ms: number, options: DebounceOptions = {}): Keeping<In> {
  checkDuration('debounce', 'the time', ms);
  checkOptions('debounce', options, ['leading', 'maxWait']);
  const { leading = false, maxWait = Infinity } = options;
  checkBoolean('debounce', 'leading', leading);
  if (maxWait !== Infinity) checkDuration('debounce', 'maxWait', maxWait);
  return operator(
    'debounce',
    new Burst({ quietMs: ms, maxWait: Math.max(ms, maxWait), leading, keepsFailures: false }),
  );
}
