import { checkFunction, checkOptions } from '../base/checks';
import {
  type AnyFunction,
  type Args,
  Around,
  abandon,
  chainAt,
  dropAt,
  type Failure,
  type Given,
  type Keeping,
  openScope,
  operator,
  run,
} from '../core/index';
import { Keyed, KeyState } from './keyed';
import { Newest, noteDrop } from './tries';

class Track extends KeyState {
  readonly newest = new Newest();
  /** The frame of the event that came last, until that has ended. */
  current: Around<Track> | undefined = undefined;
}

/**
 * Passes each event on at once, and abandons the one before, or with `key` the one before that has the same
 * key. That counts as a drop. A handler that is running goes on, unless `withSignal` tells it to stop.
 *
 * @example
 * input.on('query', latest(), withSignal(), (text, signal) => search(text, { signal }));
 */
export function latest<In extends Args = any[]>(
  options: { key?: ((...args: Given<In>) => unknown) | undefined } = {},
): Keeping<In> {
  checkOptions('latest', options, ['key']);
  if (options.key !== undefined) checkFunction('latest', 'key', options.key);
  const tracks = new Keyed(options.key as AnyFunction | undefined, (key) => new Track(key));

  function ended(frame: Around<Track>, failure: Failure | undefined): void {
    const { note: track, step } = frame;
    if (track.current === frame) track.current = undefined;
    else if (failure === undefined || failure.silence !== undefined) {
      const chain = chainAt(frame);
      noteDrop(frame.above, step.edge, 'superseded');
      chain?.reach(step);
      if (chain !== undefined) chain.hasReachedHandler = false;
    }
    tracks.release(track);
    frame.end(failure);
  }

  return operator('latest', {
    take(above, step, args): void {
      const track = tracks.acquireFor(args);
      tracks.keepForTries(track, above);
      if (track.newest.outdates(above)) {
        tracks.release(track);
        return dropAt(above, step.edge);
      }
      const before = track.current;
      const frame = new Around(above, step, args, ended, track);
      openScope(frame);
      track.current = frame;
      if (before !== undefined) abandon(before, undefined);
      run(frame, step.next, args);
    },
  });
}
