// The one door to the core. Features import nothing else of this folder, and nothing here imports a feature.

export { type Abandonable, abandon, joinScopes, leaveScopes, openScope } from './delivery/abandon';
export { Around } from './delivery/around';
export { callEdge, callNode, conclude, keepOpen } from './delivery/calls';
export { type Caller, type Chain, type Watcher, watch } from './delivery/chain';
export { Delivery, isOlder } from './delivery/delivery';
export { deliver, deliverSync, deliverToEdges, enqueue } from './delivery/dispatch';
export { accept, contextFor, queueFull } from './delivery/emit';
export { dropAt, failureAt, report, stray } from './delivery/failures';
export {
  HAS_ABANDONED,
  HAS_CONTEXT,
  HAS_VISITED,
  IS_AWAITED,
  IS_DIRECT,
  IS_FOLLOWED,
  IS_SYNC,
  MAY_ABANDON,
  MINDS_DROPS,
} from './delivery/flags';
export {
  type Action,
  contextAt,
  failed,
  finished,
  goOn,
  Hold,
  type Holds,
  mustWait,
  resumer,
} from './delivery/hold';
export { type Listing, listingOf } from './delivery/listing';
export {
  type Batch,
  batchAt,
  chainAt,
  type Failure,
  isAbandoned,
  type Member,
  type Outlet,
} from './delivery/outlet';
export { bareRoute, type Step, type Taker } from './delivery/route';
export { fail, HOLD, handlerEnded, run } from './delivery/runner';
export { type EventChannel, stampOf, toArguments } from './delivery/shortcut';
export type { Gate, Line, NodeJob, NodeState } from './delivery/state';
export { fulfilled, rejected, subscribe, type Wait, wait } from './delivery/wait';
export type * from './node/chain-types';
export { createScheduler } from './node/create-scheduler';
export { from } from './node/from';
export { wireHolding } from './node/holding';
export { idle, untilIdle } from './node/idle';
export { intercept } from './node/intercept';
export { mixin } from './node/mixin';
export { Node, type NodeMethods } from './node/node';
export { factory, operator } from './node/operator';
export { pipe, unpipe } from './node/pipe';
export { checkNode, hasState, identityOf, isNode, stateOf } from './node/state-of';
export { type Origins, realm } from './realm';
export type * from './types';
export { type CoreEdge, handlerOf } from './wiring/edge';
export { coreOf } from './wiring/edge-face';
export { FOR_EDGE, partsOf, type Slot } from './wiring/slot';
export { keepRemovable } from './wiring/targets';
export { takeSettings, watchWiring, wireListener } from './wiring/wire';
