export { type ErrorCode, TickwireError } from './base/errors';
export type { Bridge, BridgeOptions } from './bridges/options';
export { bridge } from './bridges/bridge';
export {
  createScheduler,
  from,
  idle,
  mixin,
  Node,
  Node as EventNode,
  pipe,
  unpipe,
} from './core/index';
export type {
  Edge,
  EdgeOptions,
  EventName,
  FailureInfo,
  InterceptedEvent,
  Middleware,
  Next,
  NodeMethods,
  NodeOptions,
  Scheduler,
  SchedulerOptions,
} from './core/index';
// Not for programs to use. A library's own declarations spell out the methods of an anonymous subclass, and
// without names for these types they would spell them out too, until the compiler ran out of memory.
export type { After, AfterAll, At, ExpectedSteps, ExpectedWithListener } from './core/index';
export * from './factories';
export { type ClearedEvent, clear } from './flow/clear';
export { combine } from './flow/combine';
export { drain } from './flow/drain';
export { feed } from './flow/feed';
export { forward } from './flow/forward';
export { iterate } from './flow/iterate';
export { bail, invoke, parallel, series, waterfall } from './flow/modes';
export { pause, resume } from './flow/pause';
export { retain } from './flow/retain';
export { send } from './flow/send';
export { waitFor } from './flow/wait-for';
export { toDot } from './inspect/dot';
export { explain } from './inspect/explain/index';
export { graph } from './inspect/graph';
export { toMermaid } from './inspect/mermaid';
export { recordOrigins } from './inspect/origins';
export { type EdgeStats, type NodeStats, stats } from './inspect/stats';
export { type TraceRecord, trace } from './inspect/trace';
export type { Graph, GraphEdge, GraphNode } from './inspect/walk';
