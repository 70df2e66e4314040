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

const AsyncResource = (globalThis as { process?: HostProcess }).process?.getBuiltinModule?.(
  'async_hooks',
)?.AsyncResource;

/** The caller's context, or nothing where the host has none. */
export function captureContext(): Context | undefined {
  return AsyncResource && new AsyncResource('Tickwire');
}

const loadContext = captureContext();

/**
 * Calls `run` in the context that Tickwire was loaded in, not that of whoever woke the scheduler. It gets
 * a copy, so that a handler's `enterWith` cannot change the original.
 */
export function inLoadContext(run: () => void): void {
  if (loadContext === undefined) run();
  else loadContext.runInAsyncScope(captureContext, undefined)?.runInAsyncScope(run, undefined);
}

/** Makes `job` run in `context`. */
export function inContext(context: Context, job: Job): Job {
  return { run: (payload, tag) => context.runInAsyncScope(job.run, job, payload, tag), inner: job };
}
