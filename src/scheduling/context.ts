import type { Job } from './queue';

/** An AsyncLocalStorage context, held to be entered later. */
export interface Context {
  runInAsyncScope<Args extends unknown[], Result>(
    run: (...args: Args) => Result,
    self: unknown,
    ...args: Args
  ): Result;
}

interface HostProcess {
  getBuiltinModule?(id: string): { AsyncResource?: new (type: string) => Context } | undefined;
}

function findAsyncResource(): (new (type: string) => Context) | undefined {
  return (globalThis as { process?: HostProcess }).process?.getBuiltinModule?.('async_hooks')?.AsyncResource;
}

const AsyncResource = /* @__PURE__ */ findAsyncResource();

/** The caller's context, or nothing where the host has none. */
export function captureContext(): Context | undefined {
  return AsyncResource && new AsyncResource('Tickwire');
}

/**
 * A context with no store, even if Tickwire is first loaded inside a request. Node has no call that makes one,
 * so this empties the fields in which a resource keeps its stores, up to Node 22 and since.
 */
function createBlankContext(): Context | undefined {
  const context = captureContext();
  for (const key of Object.getOwnPropertySymbols(context ?? {})) {
    if (/^(kResourceStore|context_frame)$/.test(key.description ?? ''))
      Reflect.set(context as object, key, undefined);
  }
  return context;
}

const blankContext = /* @__PURE__ */ createBlankContext();

/**
 * Calls `run` in a context with no store, and not in that of whoever woke the scheduler. It gets
 * a copy, so that a handler's `enterWith` cannot change the original.
 */
export function inBlankContext(run: () => void): void {
  if (blankContext === undefined) run();
  else blankContext.runInAsyncScope(captureContext, undefined)?.runInAsyncScope(run, undefined);
}

/** Makes `job` run in `context`. */
export function inContext(context: Context, job: Job): Job {
  return { run: (payload, tag) => context.runInAsyncScope(job.run, job, payload, tag), inner: job };
}
