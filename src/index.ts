export { type ErrorCode, TickwireError } from './base/errors';
export type { Bridge, BridgeOptions } from './bridges/options';
export { bridge } from './bridges/bridge';
export {
  createScheduler,
  from,
  idle,
  intercept,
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
  NodeOptions,
  Scheduler,
  SchedulerOptions,
} from './core/index';
export { callback } from './flow/callback';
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
export { writeTo } from './flow/write-to';
export { toDot } from './inspect/dot';
export { graph } from './inspect/graph';
export { toMermaid } from './inspect/mermaid';
export { type TraceRecord, trace } from './inspect/trace';
export type { Graph, GraphEdge, GraphNode } from './inspect/walk';
export { backoff } from './operators/backoff';
export { batch } from './operators/batch';
export { compose } from './operators/compose';
export { debounce } from './operators/debounce';
export { delay } from './operators/delay';
export { distinct } from './operators/distinct';
export { filter } from './operators/filter';
export { latest } from './operators/latest';
export { limit } from './operators/limit';
export { map } from './operators/map';
export { match } from './operators/match';
export { rate } from './operators/rate';
export { retry } from './operators/retry';
export { take } from './operators/take';
export { tap } from './operators/tap';
export { throttle } from './operators/throttle';
export { timeout } from './operators/timeout';
export { validate } from './operators/validate';
export { withSignal } from './operators/with-signal';
