import { checkCount, checkDuration, checkOptions } from '../core/checks';
import type { Args, InterceptedEvent, Middleware, Next } from '../core/types';
import { hold, operator, type Release, reportOnce } from './operator';

interface Member {
  readonly event: InterceptedEvent;
  readonly next: Next;
  readonly release: Release;
}

/**
 * Gathers first arguments into one array, which leaves when it has `size` items or its oldest has waited
 * `ms` milliseconds. Each event is unfinished until its batch has been handled.
 *
 * @example
 * node.on('row', batch({ size: 500, ms: 50 }), (rows) => database.insert(rows));
 */
export function batch<In extends Args = any[]>(options: {
  size?: number | undefined;
  ms: number;
}): Middleware<In, [In[0][]]> {
  checkOptions('batch', options, ['size', 'ms']);
  const { size = Infinity, ms } = options;
  checkCount('batch', 'size', size, 1);
  checkDuration('batch', 'ms', ms);
  const waiting = new Set<Member>();
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** The newest event carries the batch down its own chain, and the others end as that does. */
  function deliver(last: Omit<Member, 'release'>): Promise<void> {
    const others = [...waiting];
    const items = [...others, last].map(({ event }) => event.args[0]);
    let follow!: (rest: Promise<void>) => void;
    const outcome = new Promise<void>((resolve) => {
      follow = resolve;
    });
    // Each member fails, so that a `retry` or a caller sees its own item fail.
    reportOnce([...others, last].map(({ event }) => event));
    outcome.catch(() => {});
    for (const { release } of others) release(() => outcome);
    const rest = last.next(null, items);
    follow(rest);
    return rest;
  }

  function deliverPartial(): void {
    const last = [...waiting].at(-1);
    last?.release(() => deliver(last));
  }

  return operator('batch', (event, next) => {
    if (waiting.size + 1 >= size) return deliver({ event, next });
    return hold(event, (release) => {
      const member: Member = { event, next, release };
      if (waiting.size === 0) timer = setTimeout(deliverPartial, ms);
      waiting.add(member);
      return () => {
        waiting.delete(member);
        if (waiting.size === 0) clearTimeout(timer);
      };
    });
  });
}
