import queueMicrotask from 'queue-microtask';
import { host, realGlobals } from './globals';

function findMicrotask(): (callback: () => void) => void {
  // The package keeps whatever was there at loading, even a fake.
  const real = host.queueMicrotask?.clock && realGlobals().queueMicrotask;
  return real ? (callback) => real(callback) : queueMicrotask;
}

/** Runs a callback on a real microtask. What it throws is uncaught, and no rejection. */
export const microtask: (callback: () => void) => void = /* @__PURE__ */ findMicrotask();
