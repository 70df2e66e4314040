import { isObject, refuse, show } from '../base/checks';
import type { AnyFunction } from '../core/index';

/** A MessagePort, a Web Worker, a worker's global scope, or a Worker or port from `worker_threads`. */
export type Port = { postMessage(message: any): unknown } & (
  | { on: AnyFunction; off: AnyFunction }
  | { addEventListener: AnyFunction; removeEventListener: AnyFunction }
);

interface PortListener {
  onMessage(data: unknown): void;
  /** A message came that could not be read. */
  onUnreadable(): void;
  /** The port has closed, or the worker has ended or never began. Not every host says so. */
  onEnd(why: string): void;
}

export function checkPort(where: string, port: unknown): void {
  const has = (...methods: string[]): boolean =>
    isObject(port) && methods.every((method) => typeof port[method] === 'function');
  if (!(has('postMessage', 'on', 'off') || has('postMessage', 'addEventListener', 'removeEventListener'))) {
    refuse(where, 'the port', 'a MessagePort or a Worker', port);
  }
}

/** Listens beside any other listeners, and returns the function that stops. */
export function listen(port: Port, { onMessage, onUnreadable, onEnd }: PortListener): () => void {
  const target = port as unknown as Record<string, AnyFunction>;
  // In a worker's global scope, an `on` or a `start` is the user's own function.
  const isScope = (port as object) === globalThis;
  const isEmitter = !isScope && typeof target.on === 'function' && typeof target.off === 'function';
  const [add, remove] = isEmitter ? ['on', 'off'] : ['addEventListener', 'removeEventListener'];
  let hasLoaded = false;
  const listeners = Object.entries({
    message: (event: { data: unknown }) => {
      hasLoaded = true;
      onMessage(isEmitter ? event : event.data);
    },
    messageerror: onUnreadable,
    close: () => onEnd('the port has closed'),
    exit: (code: unknown) => onEnd(`the worker has ended with exit code ${show(code)}`),
    // An uncaught error comes with a message, and its worker lives on. On an emitter a listener would hide a crash.
    ...(!isEmitter &&
      !isScope && {
        error: (event: object) =>
          hasLoaded || 'message' in event || onEnd("the worker's script failed to load"),
      }),
  });
  for (const [type, listener] of listeners) target[add](type, listener);
  if (!isScope) target.start?.();
  // A Node worker that has ended already will not say so again.
  if ((port as { threadId?: number }).threadId === -1)
    Promise.resolve().then(() => onEnd('the worker has ended'));
  return () => {
    for (const [type, listener] of listeners) target[remove](type, listener);
  };
}
