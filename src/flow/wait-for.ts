import {
  checkDuration,
  checkEventName,
  checkFunction,
  checkOptions,
  checkSignal,
  isThenable,
  place,
} from '../base/checks';
import { TickwireError } from '../base/errors';
import { named } from '../base/named';
import {
  type Args,
  type ArgsOf,
  checkNode,
  type ListenedName,
  type Source,
  type Widely,
  wireListener,
} from '../core/index';
import { clearTimer, setTimer } from '../scheduling/timer';
import { type Ending, passOver, readNames, wireEndings } from './endings';

type WaitOptions<In extends Args, Name = PropertyKey> = {
  /** Events for which this is falsy are passed over. It may be async. */
  filter?: ((...args: In) => unknown) | undefined;
  /** Milliseconds until it rejects with `ERR_TIMEOUT`. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
  /** Events that reject it, with their first argument. */
  rejectOn?: readonly Name[] | undefined;
};

/**
 * Resolves with the arguments of the next event to be emitted. If its edge is disconnected first, it
 * rejects with `ERR_CLOSED`.
 *
 * @example
 * const [job] = await waitFor(queue, 'done', { filter: (job) => job.id === 7, timeout: 1000 });
 */
export function waitFor<Events, Name extends ListenedName<Events>>(
  node: Source<Events>,
  event: Name,
  options?: WaitOptions<ArgsOf<Events, Name>, NoInfer<ListenedName<Events>>>,
): Promise<Widely<ArgsOf<Events, Name>>>;
export function waitFor(node: Source, event: unknown, options: WaitOptions<any[]> = {}): Promise<unknown[]> {
  const state = checkNode('waitFor', node);
  const name = checkEventName(state, event);
  const where = place(state, name);
  checkOptions(where, options, ['filter', 'timeout', 'signal', 'rejectOn']);
  const { filter, timeout = Infinity, signal } = options;
  if (filter !== undefined) checkFunction(where, 'filter', filter);
  if (timeout !== Infinity) checkDuration(where, 'timeout', timeout);
  checkSignal(where, signal);
  const rejectOn = readNames(state, options.rejectOn);
  if (signal?.aborted) return Promise.reject(signal.reason);

  return new Promise((resolve, reject) => {
    let isSettled = false;
    /** The answers that an async filter owes. An ending waits for them, since their events came first. */
    let owed = 0;
    let ending: Ending | undefined;
    const settle = <Value>(finish: (value: Value) => void, value: Value): void => {
      isSettled = true;
      finish(value);
      edge.disconnect();
    };
    const fail = (error: unknown): void => settle(reject, error);

    function endIfDue(): void {
      if (ending === undefined || owed > 0 || isSettled) return;
      const { first } = ending;
      ending = undefined;
      fail(first);
    }

    function answered(): void {
      owed--;
      endIfDue();
    }

    function listener(...args: unknown[]): unknown {
      if (ending !== undefined) return undefined;
      const decide = (isWanted: unknown): unknown => isWanted && settle(resolve, args);
      try {
        const verdict = filter === undefined || filter(...args);
        if (isThenable(verdict)) {
          owed++;
          return Promise.resolve(verdict).then(decide, fail).then(answered);
        }
        decide(verdict);
      } catch (error) {
        fail(error);
      }
      return undefined;
    }

    const [edge] = wireListener(state, [name], [named('waitFor', listener)], { signal });
    wireEndings(edge, 'waitFor', rejectOn, (given) => {
      ending = given;
      endIfDue();
    });
    const expire = (): void =>
      fail(
        new TickwireError(
          'ERR_TIMEOUT',
          `${where}: no event came within ${timeout} ms. Allow a longer timeout.`,
        ),
      );
    const timer = timeout === Infinity ? undefined : setTimer(expire, timeout, true);
    edge.onDisconnect(() => {
      // Nobody waits any more, so an 'error' that is still queued must not be left here.
      edge.isSpent = true;
      clearTimer(timer);
      if (ending !== undefined) passOver(state, ending);
      if (isSettled) return;
      const message = `${where}: the edge of waitFor was disconnected before an event came. Wait again, or catch this.`;
      reject(signal?.aborted ? signal.reason : new TickwireError('ERR_CLOSED', message));
    });
  });
}
