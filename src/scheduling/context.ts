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

interface HostDeno {
  readonly internal: symbol;
  readonly [internal: symbol]:
    | { core?: { getAsyncContext?(): unknown; setAsyncContext?(context: unknown): void } }
    | undefined;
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
 * A context with no store, even if Tickwire is first loaded inside a request. No host has a call that makes one.
 * So this steps out of Deno's current context, and empties the fields in which Node keeps a resource's stores,
 * up to version 22 and since. Bun allows neither, but evaluates an imported module with no store.
 */
function createBlankContext(): Context | undefined {
  const { Deno } = globalThis as { Deno?: HostDeno };
  const core = Deno?.[Deno.internal]?.core;
  const current = core?.getAsyncContext?.();
  core?.setAsyncContext?.(undefined);
  const context = captureContext();
  core?.setAsyncContext?.(current);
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
