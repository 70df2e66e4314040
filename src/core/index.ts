// The one door to the core. Features import nothing else of this folder, and nothing here imports a feature.

export { abandon, joinScopes, leaveScopes, openScope } from './delivery/abandon';
export { type Abandonable, Around } from './delivery/around';
export type { Caller, Chain } from './delivery/chain';
export type { Delivery, Watcher } from './delivery/delivery';
export { accept, contextFor, queueFull } from './delivery/emit';
export { HAS_CONTEXT, IS_AWAITED, IS_SYNC } from './delivery/flags';
export { type Action, contextAt, failed, finished, goOn, Hold, resumer } from './delivery/hold';
export type { Failure, Outlet } from './delivery/outlet';
export type { Pass, Step, Taker } from './delivery/route';
export { fail, HOLD, run, wait } from './delivery/runner';
export type { Line, NodeState } from './delivery/state';
export { createScheduler } from './node/create-scheduler';
export { from } from './node/from';
export { wireHolding } from './node/holding';
export { idle } from './node/idle';
export { intercept } from './node/intercept';
export { mixin } from './node/mixin';
export { Node } from './node/node';
export { operator } from './node/operator';
export { pipe, unpipe } from './node/pipe';
export { checkNode, type HasState, isNode, STATE, stateOf } from './node/state-of';
export type { LooseMiddleware } from './node/subscribe-types';
export { realm } from './realm';
export type * from './types';
export type { CoreEdge } from './wiring/edge';
export type { Slot } from './wiring/slot';
export { takeSettings, wireListener } from './wiring/wire';
