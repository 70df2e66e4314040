import { isThenable, place } from '../core/checks';
import type { Dispatch } from '../core/dispatch';
import { TickwireError } from '../core/errors';
import type { ArgsOf, EmittedName, Source } from '../core/types';
import { givesResult, inTurn, perform } from './perform';

/**
 * Runs an event's edges now, one at a time, and resolves with their results. The first failure stops it.
 *
 * @example
 * await series(user, 'validate', form);
 */
export function series<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<any[]>;
export function series(node: Source, event: unknown, ...args: unknown[]): Promise<unknown[]> {
  return perform('series', node, event, args, visitSeries, []);
}

function visitSeries(dispatch: Dispatch, args: unknown[]): unknown {
  const results: unknown[] = [];
  return inTurn(dispatch.edges, {
    start: (edge) => dispatch.call(edge, args),
    take: (result) => results.push(result),
    result: () => results,
  });
}

/**
 * Starts all of an event's edges now, waits for all, and resolves with their results in edge order. It
 * rejects with the one failure, or with an `AggregateError` of several.
 *
 * @example
 * const reports = await parallel(app, 'health');
 */
export function parallel<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<any[]>;
export function parallel(node: Source, event: unknown, ...args: unknown[]): Promise<unknown[]> {
  return perform('parallel', node, event, args, visitParallel, []);
}

function visitParallel(dispatch: Dispatch, args: unknown[]): unknown {
  const { edges, state, event } = dispatch;
  const started = edges.map((edge) => {
    try {
      return dispatch.call(edge, args);
    } catch (error) {
      return Promise.reject(error);
    }
  });
  const own = (results: unknown[]): unknown[] =>
    results.filter((_, position) => givesResult(edges[position]));
  if (!started.some(isThenable)) return own(started);

  return Promise.allSettled(started).then((outcomes) => {
    const errors = outcomes.filter((outcome) => outcome.status === 'rejected').map(({ reason }) => reason);
    if (errors.length > 1)
      throw new AggregateError(errors, `${place(state, event)}: ${errors.length} edges failed.`);
    if (errors.length === 1) throw errors[0];
    return own((outcomes as PromiseFulfilledResult<unknown>[]).map(({ value }) => value));
  });
}

/**
 * Passes a value through an event's edges, one at a time, and resolves with what comes out. Each result is
 * the next edge's first argument; `undefined` keeps the value as it was.
 *
 * @example
 * const html = await waterfall(page, 'render', markdown, settings);
 */
export function waterfall<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<ArgsOf<Events, Name>[0]>;
export function waterfall(node: Source, event: unknown, ...args: unknown[]): Promise<unknown> {
  return perform('waterfall', node, event, args, visitWaterfall, args[0]);
}

function visitWaterfall(dispatch: Dispatch, args: unknown[]): unknown {
  let current = args;
  return inTurn(dispatch.edges, {
    start: (edge) => dispatch.call(edge, givesResult(edge) ? current : args),
    take(result: unknown): void {
      if (result === undefined) return;
      // A copy, since middleware of the edges before may still hold the list.
      current = current.slice();
      current[0] = result;
    },
    result: () => current[0],
  });
}

/**
 * Runs an event's edges now, one at a time, until one gives a result that is not `undefined`, and resolves
 * with that.
 *
 * @example
 * const file = await bail(resolver, 'resolve', './logo.svg');
 */
export function bail<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<any>;
export function bail(node: Source, event: unknown, ...args: unknown[]): Promise<unknown> {
  return perform('bail', node, event, args, visitBail);
}

function visitBail(dispatch: Dispatch, args: unknown[]): unknown {
  let found: unknown;
  return inTurn(dispatch.edges, {
    start: (edge) => (found !== undefined && givesResult(edge) ? found : dispatch.call(edge, args)),
    take(result: unknown): void {
      found = result;
    },
    result: () => found,
  });
}

/**
 * Runs an event's only edge now, and resolves with its result. With none or several it rejects with
 * `ERR_LISTENER_COUNT`.
 *
 * @example
 * const user = await invoke(store, 'load', id);
 */
export function invoke<Events, Name extends EmittedName<Events>>(
  node: Source<Events>,
  event: Name,
  ...args: ArgsOf<Events, Name>
): Promise<any>;
export function invoke(node: Source, event: unknown, ...args: unknown[]): Promise<unknown> {
  return perform('invoke', node, event, args, visitInvoke);
}

function visitInvoke(dispatch: Dispatch, args: unknown[]): unknown {
  const count = dispatch.edges.filter((edge) => givesResult(edge) && edge.connected).length;
  if (count === 1) return visitBail(dispatch, args);
  throw new TickwireError(
    'ERR_LISTENER_COUNT',
    `${place(dispatch.state, dispatch.event)}: invoke needs one listener and found ${count}. For any number, use series or bail.`,
  );
}
