import { microtaskPace, taskPace } from '../scheduling/pace';
import { QueueScheduler } from '../scheduling/scheduler';
import { checkCount, checkOptions, place, refuse } from './checks';
import { realm } from './realm';
import type { NodeOptions } from './types';

/** Where the result of `createScheduler` keeps the scheduler itself. */
export const SCHEDULER: unique symbol = Symbol.for('tickwire.1.scheduler');

/** High enough for any honest burst, low enough to stop a runaway loop before the heap does. */
const DEFAULT_CAPACITY = 5_000_000;

/** Node options once checked. */
export interface NodeSettings {
  readonly label: string;
  readonly capacity: number;
  readonly carriesContext: boolean;
  /** `undefined` for `'sync'`. */
  readonly scheduler: QueueScheduler | undefined;
}

/** Other keys are let through, since a subclass often hands its own options on to `super`. */
export function readNodeOptions(node: object, options: NodeOptions = {}): NodeSettings {
  const className = node.constructor?.name || 'Node';
  checkOptions(className, options);
  const { label = className, capacity = DEFAULT_CAPACITY, context = false, scheduler = 'task' } = options;
  if (typeof label !== 'string') refuse(className, 'label', 'a string', label);
  const where = place({ label });
  checkCount(where, 'capacity', capacity, 1);
  if (typeof context !== 'boolean') refuse(where, 'context', 'true or false', context);
  return { label, capacity, carriesContext: context, scheduler: findScheduler(where, scheduler) };
}

function findScheduler(where: string, choice: unknown): QueueScheduler | undefined {
  if (choice === 'sync') return undefined;
  if (choice === 'task' || choice === 'microtask') {
    realm[choice] ??= new QueueScheduler(choice === 'task' ? taskPace : microtaskPace);
    return realm[choice];
  }
  return (
    (choice as { [SCHEDULER]?: QueueScheduler } | null)?.[SCHEDULER] ??
    refuse(where, 'scheduler', '"task", "microtask", "sync" or the result of createScheduler', choice)
  );
}
