import { fitArguments } from '../base/arguments';
import { isObject } from '../base/checks';
import {
  type Abandonable,
  type Args,
  Around,
  type CoreEdge,
  type Failure,
  handlerOf,
  joinScopes,
  leaveScopes,
  type Middleware,
  type Padded,
  operator,
  run,
} from '../core/index';

/** How far down a chain of `cause`s an echo is looked for. It may be a circle. */
const DEEPEST_CAUSE = 16;

/** The signal of one run. */
class Run implements Abandonable {
  readonly controller = new AbortController();

  abandon(reason: unknown): void {
    this.controller.abort(reason);
  }
}

/** The runs that a disconnect of each edge aborts. */
const runsByEdge = new WeakMap<CoreEdge, Set<Run>>();

/**
 * Gives the handler an AbortSignal as its last parameter, and goes last on an edge. The signal aborts when a
 * `timeout` or a `latest` before it gives the event up, or the edge is disconnected.
 *
 * @example
 * node.on('url', timeout(5000), withSignal(), (url, signal) => fetch(url, { signal }));
 */
export function withSignal<In extends Args = any[]>(): Middleware<
  In,
  number extends In['length'] ? any[] : [...Padded<In>, signal: AbortSignal]
> {
  return operator('withSignal', {
    isLast: true,
    take(above, step, args): void {
      const edge = step.edge as CoreEdge;
      const arity = handlerOf(edge)?.length ?? 0;
      const own = new Run();
      runsOf(edge).add(own);
      joinScopes(above, own);
      run(new Around(above, step, args, ended, own), step.next, [
        ...fitArguments(args, arity),
        own.controller.signal,
      ]);
    },
  });
}

function runsOf(edge: CoreEdge): Set<Run> {
  const known = runsByEdge.get(edge);
  if (known !== undefined) return known;
  const runs = new Set<Run>();
  runsByEdge.set(edge, runs);
  edge.onDisconnect((isDone) => {
    if (!isDone) for (const each of runs) each.abandon(undefined);
  });
  return runs;
}

function ended(frame: Around<Run>, failure: Failure | undefined): void {
  const { above, step, note } = frame;
  const { signal } = note.controller;
  runsOf(step.edge as CoreEdge).delete(note);
  leaveScopes(above, note);
  if (failure !== undefined && signal.aborted && isEcho(failure.error, signal.reason))
    failure.silence = 'echo';
  frame.end(failure);
}

function isEcho(error: unknown, reason: unknown): boolean {
  let cause = error;
  try {
    for (let depth = 0; depth < DEEPEST_CAUSE && isObject(cause); depth++, cause = cause.cause) {
      if (cause === reason || cause.name === 'AbortError') return true;
    }
  } catch {
    // A getter threw, so this is no error of the usual kind.
  }
  return false;
}
