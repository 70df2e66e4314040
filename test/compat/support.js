import { idle } from '../../src/index';

/** Far more listeners than the stack has room for. */
export const MANY = 100_000;

/** Names that an event table made of a plain object would trip on. */
export const AWKWARD_NAMES = ['__proto__', 'constructor', 'toString', 'hasOwnProperty'];

/** Resolves with all the arguments of the callback that `start` is given. */
export function calledBack(start) {
  return new Promise((resolve) => start((...args) => resolve(args)));
}

/** Lets all promise callbacks run, however long their chains. */
export function nextTask() {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Whether the node is idle once all that can run has run. */
export function isIdle(node) {
  return Promise.race([idle(node).then(() => true), nextTask().then(() => false)]);
}

/** Resolves with what reached the host as uncaught or unhandled during `action`. */
export async function escapedFrom(action) {
  const errors = [];
  const names = ['uncaughtException', 'unhandledRejection'];
  const saved = names.map((name) => process.listeners(name));
  for (const name of names) process.removeAllListeners(name).on(name, (error) => errors.push(error));
  try {
    await action();
    await nextTask();
  } finally {
    names.forEach((name, position) => {
      process.removeAllListeners(name);
      for (const listener of saved[position]) process.on(name, listener);
    });
  }
  return errors;
}
