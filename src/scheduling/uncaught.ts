import { microtask } from './microtask';

/** Makes `error` the host's uncaught error without unwinding the caller. */
export function throwUncaught(error: unknown): void {
  microtask(() => {
    throw error;
  });
}
