/** The `code` of a {@link TickwireError}. */
export type ErrorCode =
  | 'ERR_INVALID_ARGUMENT'
  | 'ERR_NO_METHOD'
  | 'ERR_NEXT_TWICE'
  | 'ERR_NEXT_LATE'
  | 'ERR_NEXT_VALUE'
  | 'ERR_ORDER_CYCLE'
  | 'ERR_CHAIN_TOO_LONG'
  | 'ERR_QUEUE_FULL'
  | 'ERR_TIMEOUT'
  | 'ERR_LISTENER_COUNT'
  | 'ERR_VALIDATION'
  | 'ERR_CLOSED';

/**
 * An error raised by Tickwire itself. Errors from your own code are never wrapped in one.
 *
 * @example
 * node.on('error', (error) => {
 *   if (error instanceof TickwireError && error.code === 'ERR_TIMEOUT') console.warn(error.message);
 * });
 */
export class TickwireError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

const BRAND = /* @__PURE__ */ Symbol.for('tickwire.error');

Object.defineProperties(TickwireError.prototype, {
  name: { value: 'TickwireError', writable: true, configurable: true },
  [BRAND]: { value: true },
});

// Each build has its own class, and `instanceof` should hold for an error from any of them.
Object.defineProperty(TickwireError, Symbol.hasInstance, {
  value(this: typeof TickwireError, value: unknown): boolean {
    if (this === TickwireError) return BRAND in Object(value);
    return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  },
});
