import { checkCount, checkFunction, checkOptions, refuse } from '../../base/checks';
import { Seal } from '../../base/seal';
import { type CreatePace, customPace, taskPace } from '../../scheduling/pace';
import { QueueScheduler } from '../../scheduling/scheduler';
import type { Scheduler, SchedulerOptions } from '../types';
import { SCHEDULER } from './node-options';

/**
 * Makes a queue apart from the shared ones, for the `scheduler` option of any number of nodes.
 *
 * @example
 * const frames = createScheduler({ schedule: requestAnimationFrame });
 * const manual = createScheduler({ schedule: () => {} });
 * new Node({ scheduler: manual }).emit('step');
 * manual.flush(); // 1
 */
export function createScheduler(options: SchedulerOptions = {}): Scheduler {
  const where = 'createScheduler';
  checkOptions(where, options, ['schedule', 'sliceMs', 'sliceEvents']);
  const { schedule, sliceMs, sliceEvents } = options;
  if (schedule !== undefined) checkFunction(where, 'schedule', schedule);
  if (sliceEvents !== undefined) checkCount(where, 'sliceEvents', sliceEvents, 1);
  if (sliceMs !== undefined && !(typeof sliceMs === 'number' && sliceMs >= 0)) {
    refuse(where, 'sliceMs', 'a number of 0 or more', sliceMs);
  }

  const createPace: CreatePace = schedule === undefined ? taskPace : (run) => customPace(schedule, run);
  // The user's own slices stand as given: a callback may be a whole frame away.
  const scheduler = new QueueScheduler(createPace, sliceMs, sliceEvents, Infinity);
  const handle: Scheduler = {
    get size(): number {
      return scheduler.queue.size;
    },
    flush(max = Infinity): number {
      checkCount('flush', 'max', max, 0);
      return scheduler.flush(max);
    },
  };
  return Object.defineProperty(handle, SCHEDULER, { value: new Seal(scheduler) });
}
