import { captureContext } from '../scheduling/context';

/** Returns a function that runs code later in the AsyncLocalStorage context that is in force now. */
export function inThisContext(): (run: () => unknown) => unknown {
  const context = captureContext();
  return (run) => (context === undefined ? run() : context.runInAsyncScope(run, undefined));
}
