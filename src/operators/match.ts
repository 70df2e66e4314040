import { refuse } from '../core/checks';
import type { Args, Middleware } from '../core/types';
import { operator } from './operator';

/**
 * Passes on the events whose name fits a glob. `*` stands for any text within one dotted part, and `**`
 * for any number of parts. A symbol never fits.
 *
 * @example
 * node.onAny(match('user.*'), (event, user) => console.log(event, user));
 */
export function match<In extends Args = any[]>(glob: string): Middleware<In> {
  if (typeof glob !== 'string' || glob === '') refuse('match', 'the glob', 'a string such as "user.*"', glob);
  const source = glob.replace(/(^|\.)(?:\*\*\.)+|\*\*+|[^\w\s]/gu, (token, start?: string) => {
    if (start !== undefined) return `${start && '\\.'}(?:.*\\.)?`;
    if (token === '*') return '[^.]*';
    return token.startsWith('**') ? '.*' : `\\u{${token.codePointAt(0)?.toString(16)}}`;
  });
  const pattern = new RegExp(`^${source}$`, 'su');
  return operator('match', ({ name }, next) =>
    typeof name === 'string' && pattern.test(name) ? next() : undefined,
  );
}
