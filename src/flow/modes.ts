import { withFirst } from '../base/arguments';
import { place } from '../base/checks';
import { TickwireError } from '../base/errors';
import {
  type ArgsOf,
  callEdge,
  type Chain,
  conclude,
  type CoreEdge,
  type EmittedName,
  type Outlet,
  type ResultOf,
  type Source,
} from '../core/index';
import { givesResult, perform } from './call';
import { type Fold, Turns } from './turns';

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
): Promise<ResultOf<Events, Name>[]>;
export function series(node: Source, event: unknown, ...args: unknown[]): Promise<unknown[]> {
  return perform('series', node, event, args, visitSeries, []);
}

const COLLECT: Fold<unknown[]> = {
  argumentsFor: (_results, args) => args,
  add(results, result) {
    results.push(result);
    return results;
  },
  result: (results) => results,
};

function visitSeries(above: Outlet, args: unknown[]): void {
  new Turns(above, args, COLLECT, []).goOn();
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
): Promise<ResultOf<Events, Name>[]>;
export function parallel(node: Source, event: unknown, ...args: unknown[]): Promise<unknown[]> {
  return perform('parallel', node, event, args, visitParallel, []);
}

function visitParallel(above: Outlet, args: unknown[]): void {
  const { delivery } = above;
  // One more while they are being started.
  let unsettled = delivery.edges.length + 1;
  const caller = { settled };
  const chains = delivery.edges.map((edge) => callEdge(above, edge, args, caller));
  settled();

  function settled(): void {
    if (--unsettled === 0) concludeParallel(above, chains);
  }
}

function concludeParallel(above: Outlet, chains: Chain[]): void {
  const { delivery } = above;
  const failures = chains.flatMap(({ failure }) => failure ?? []);
  const cleared = failures.find(({ silence }) => silence === 'cleared');
  if (cleared !== undefined) {
    // No `retry` may bring the event back, so the caller gets this alone and the others are reported.
    for (const failure of failures) if (failure.silence === undefined) delivery.close(failure);
    above.close(cleared);
  } else if (failures.length === 1) above.close(failures[0]);
  else if (failures.length > 1) {
    const message = `${place(delivery.state, delivery.event)}: ${failures.length} edges failed.`;
    const errors = failures.map(({ error }) => error);
    conclude(above, true, new AggregateError(errors, message));
  } else {
    const results = chains.filter(({ edge }) => givesResult(edge as CoreEdge)).map(({ result }) => result);
    conclude(above, false, results);
  }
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

const PASS_ALONG: Fold<unknown[]> = {
  argumentsFor: (current) => current,
  // A copy, since middleware of the edges before may still hold the list.
  add: (current, result) => (result === undefined ? current : withFirst(result, current)),
  result: (current) => current[0],
};

function visitWaterfall(above: Outlet, args: unknown[]): void {
  new Turns(above, args, PASS_ALONG, args).goOn();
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
): Promise<ResultOf<Events, Name> | undefined>;
export function bail(node: Source, event: unknown, ...args: unknown[]): Promise<unknown> {
  return perform('bail', node, event, args, visitBail);
}

const FIND: Fold<unknown> = {
  argumentsFor: (found, args) => (found === undefined ? args : undefined),
  add: (_found, result) => result,
  result: (found) => found,
};

function visitBail(above: Outlet, args: unknown[]): void {
  new Turns(above, args, FIND, undefined).goOn();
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
): Promise<ResultOf<Events, Name>>;
export function invoke(node: Source, event: unknown, ...args: unknown[]): Promise<unknown> {
  return perform('invoke', node, event, args, visitInvoke);
}

function visitInvoke(above: Outlet, args: unknown[]): void {
  const { delivery } = above;
  const count = delivery.edges.filter((edge) => givesResult(edge) && edge.connected).length;
  if (count === 1) return visitBail(above, args);
  const message = `${place(delivery.state, delivery.event)}: invoke needs one listener and found ${count}. For any number, use series or bail.`;
  conclude(above, true, new TickwireError('ERR_LISTENER_COUNT', message));
}
