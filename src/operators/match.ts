import { refuse } from '../base/checks';
import { type Args, type Keeping, operator } from '../core/index';
import { compileGlob } from './glob';

const MOST_KNOWN = 256;

/**
 * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
 * for any number of parts. A symbol never fits.
 *
 * @example
 * node.onAny(match('user.*'), (event, user) => console.log(event, user));
 */
export function match<In extends Args = any[]>(glob: string): Keeping<In> {
  if (typeof glob !== 'string' || glob === '') refuse('match', 'the glob', 'a string such as "user.*"', glob);
  const fits = compileGlob(glob);
  // Most programs have few names, and repeat them.
  const known = new Map<string, boolean>();

  function isFitting(event: string): boolean {
    let verdict = known.get(event);
    if (verdict === undefined) {
      verdict = fits(event);
      if (known.size === MOST_KNOWN) known.clear();
      known.set(event, verdict);
    }
    return verdict;
  }

  return operator('match', {
    look: () => {},
    decide: (_seen, args, { delivery: { event } }) =>
      typeof event === 'string' && isFitting(event) ? args : undefined,
  });
}
