import {
  checkBoolean,
  checkCount,
  checkOptions,
  isFromOldRelease,
  place,
  refuse,
  refuseOldRelease,
} from '../../base/checks';
import { microtaskPace, taskPace } from '../../scheduling/pace';
import { QueueScheduler } from '../../scheduling/scheduler';
import { NodeState } from '../delivery/state';
import { realm } from '../realm';
import type { NodeOptions } from '../types';
import type { Node } from './node';
import { STATE } from './state-of';

/** Where the result of `createScheduler` keeps the scheduler itself. */
export const SCHEDULER: unique symbol = Symbol.for('tickwire.2.scheduler');

/** High enough for any honest burst, low enough to stop a runaway loop before the heap does. */
const DEFAULT_CAPACITY = 5_000_000;

/** The state of a node of its own. An object that inherits from that node asks it for another. */
export class OwnState extends NodeState {
  createFor(node: object): OwnState {
    return attachState(node);
  }
}

export function attachState(node: object, options?: NodeOptions): OwnState {
  const state = new OwnState(node as Node);
  configure(state, options);
  if (!Reflect.defineProperty(node, STATE, { value: state, configurable: true })) {
    refuse(place(state), 'an object that becomes a node', 'used once before it is frozen or sealed', node);
  }
  return state;
}

/** Other keys are let through, since a subclass often hands its own options on to `super`. */
export function configure(state: NodeState, options: NodeOptions = {}): void {
  const className = state.node.constructor?.name || 'Node';
  checkOptions(className, options);
  const { label = className, capacity = DEFAULT_CAPACITY, context = false, scheduler = 'task' } = options;
  if (typeof label !== 'string') refuse(className, 'label', 'a string', label);
  const where = place({ label });
  checkCount(where, 'capacity', capacity, 1);
  checkBoolean(where, 'context', context);
  state.scheduler = findScheduler(where, scheduler);
  state.label = label;
  state.capacity = capacity;
  state.carriesContext = context;
}

function findScheduler(where: string, choice: unknown): QueueScheduler | undefined {
  if (choice === 'sync') return undefined;
  if (choice === 'task' || choice === 'microtask') {
    realm[choice] ??= new QueueScheduler(choice === 'task' ? taskPace : microtaskPace);
    return realm[choice];
  }
  if (isFromOldRelease('scheduler', choice)) refuseOldRelease(where, 'the scheduler');
  return (
    (choice as { [SCHEDULER]?: QueueScheduler } | null)?.[SCHEDULER] ??
    refuse(where, 'scheduler', '"task", "microtask", "sync" or the result of createScheduler', choice)
  );
}
