import { checkBoolean, checkDuration, checkOptions } from '../base/checks';

type BackoffOptions = {
  /** The wait after the first failure, in milliseconds. By default 100. */
  base?: number | undefined;
  /** The longest wait. By default 30,000. */
  max?: number | undefined;
  /** Waits a random time between half and all of that, so that many callers spread out. By default true. */
  jitter?: boolean | undefined;
};

/**
 * Makes a `delay` for `retry` that doubles with each failure.
 *
 * @example
 * node.on('upload', retry({ times: 5, delay: backoff({ base: 200 }) }), upload);
 */
export function backoff(options: BackoffOptions = {}): (attempt: number) => number {
  checkOptions('backoff', options, ['base', 'max', 'jitter']);
  const { base = 100, max = 30_000, jitter = true } = options;
  checkDuration('backoff', 'base', base);
  checkDuration('backoff', 'max', max);
  checkBoolean('backoff', 'jitter', jitter);
  return (attempt) => {
    // After a thousand attempts the power is infinite, and zero times that is no number.
    const ms = base && Math.min(max, base * 2 ** (attempt - 1));
    return jitter ? (ms * (1 + Math.random())) / 2 : ms;
  };
}
