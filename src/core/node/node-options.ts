import {
  checkBoolean,
  checkCount,
  checkOptions,
  isFromOldRelease,
  isObject,
  place,
  refuse,
  refuseOldRelease,
} from '../../base/checks';
import { Seal, unseal } from '../../base/seal';
import { microtaskPace, taskPace } from '../../scheduling/pace';
import { QueueScheduler } from '../../scheduling/scheduler';
import { listingOf } from '../delivery/listing';
import { NodeState } from '../delivery/state';
import { realm } from '../realm';
import type { NodeOptions } from '../types';
import { announceListeners } from './listener-events';
import type { Node } from './node';
import { STATE } from './state-of';

/** Where the result of `createScheduler` keeps the scheduler itself. */
export const SCHEDULER: unique symbol = /* @__PURE__ */ Symbol.for('tickwire.2.scheduler');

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
  if (!Reflect.defineProperty(node, STATE, { value: new Seal(state), configurable: true })) {
    refuse(place(state), 'an object that becomes a node', 'used once before it is frozen or sealed', node);
  }
  return state;
}

/** Other keys are let through, since a subclass often hands its own options on to `super`. */
export function configure(state: NodeState, options: NodeOptions = {}): void {
  const className = state.node.constructor?.name || 'Node';
  checkOptions(className, options);
  const { label = className, capacity = DEFAULT_CAPACITY, context = false, scheduler = 'task' } = options;
  const { lateBinding, listenerEvents } = options;
  if (typeof label !== 'string') refuse(className, 'label', 'a string', label);
  const where = place({ label });
  checkCount(where, 'capacity', capacity, 1);
  checkBoolean(where, 'context', context);
  checkBoolean(where, 'lateBinding', lateBinding ?? false);
  checkBoolean(where, 'listenerEvents', listenerEvents ?? false);
  state.scheduler = findScheduler(where, scheduler);
  state.label = label;
  state.capacity = capacity;
  state.carriesContext = context;
  if (lateBinding) state.extras.bindsLate = true;
  if (listenerEvents) state.extras.announce = announceListeners;
  state.refresh();
  // Nothing else knows of a queue that is not shared.
  if (typeof scheduler === 'object') listingOf(state);
}

function findScheduler(where: string, choice: unknown): QueueScheduler | undefined {
  if (choice === 'sync') return undefined;
  if (choice === 'task' || choice === 'microtask') {
    realm[choice] ??= new QueueScheduler(choice === 'task' ? taskPace : microtaskPace);
    return realm[choice];
  }
  if (isFromOldRelease('scheduler', choice)) refuseOldRelease(where, 'the scheduler');
  if (isObject(choice) && choice[SCHEDULER] !== undefined) return unseal(choice, SCHEDULER);
  return refuse(where, 'scheduler', '"task", "microtask", "sync" or the result of createScheduler', choice);
}
