import { realm } from '../realm';
import type { NodeState } from './state';

/** How many collected nodes with waiting senders are remembered. */
const MOST_LOST = 100;

/**
 * Lets a node be found without keeping it alive. It costs an object that the collector must track, so a node
 * gets one only when it first has work that the shared queues do not show.
 */
export interface Listing {
  /** A host without WeakRef lists nothing. */
  readonly ref: WeakRef<NodeState> | undefined;
  /** The realm's serial when an event of it last ran and stayed unfinished. */
  ranAt: number;
  /** These outlive the node: a graph that is stuck for good may be collected before the process ends. */
  readonly label: string;
  hasLine: boolean;
  isPaused: boolean;
}

export function listingOf(state: NodeState): Listing {
  return state.rare?.listing ?? list(state);
}

function list(state: NodeState): Listing {
  const ref = typeof WeakRef === 'undefined' ? undefined : new WeakRef(state);
  const listing = { ref, ranAt: 0, label: state.label, hasLine: false, isPaused: false };
  state.extras.listing = listing;
  if (ref !== undefined && realm.listed.push(listing) > realm.sweepAbove) {
    let lost = 0;
    realm.listed = realm.listed.filter((each) => each.ref?.deref() || (each.hasLine && lost++ < MOST_LOST));
    realm.sweepAbove = 2 * realm.listed.length + MOST_LOST;
  }
  return listing;
}
