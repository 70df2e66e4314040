import type { AnyFunction } from './types';

/** `apply`, with the short lists spelt out, because a call that spreads a list is slower. */
export function callWith(handler: AnyFunction, self: unknown, args: unknown[]): unknown {
  if (args.length === 1) return handler.call(self, args[0]);
  if (args.length === 2) return handler.call(self, args[0], args[1]);
  if (args.length === 3) return handler.call(self, args[0], args[1], args[2]);
  return handler.apply(self, args);
}

/**
 * Copies rest arguments that must outlive the call. An engine makes no array for rest arguments that are
 * only counted, indexed or spread, so a fast path that keeps them this way pays only when it does.
 */
export function listOf(...args: unknown[]): unknown[] {
  return args;
}

/** The arguments that go before `next`, cut or padded so that `next` is the last declared parameter. */
export function fitArguments(args: unknown[], arity: number): unknown[] {
  if (arity < 2 || args.length === arity - 1) return args;
  return Array.from({ length: arity - 1 }, (_, position) => args[position]);
}

/** A copy of `args` with another first argument. */
export function withFirst(first: unknown, args: unknown[]): unknown[] {
  return args.length <= 1 ? [first] : [first, ...args.slice(1)];
}
