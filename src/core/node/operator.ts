import { TickwireError } from '../../base/errors';
import { Seal } from '../../base/seal';
import type { Pass, Taker } from '../delivery/route';
import type { AnyFunction, Middleware } from '../types';
import { FACTORY, OPERATOR, type Placing } from '../wiring/slot';

/** Makes the function that users wire, under the name that traces and pictures show. */
export function operator<Seen>(
  name: string,
  workings: Pass<Seen> | (Taker & Placing) | Placing,
): Middleware<any, any> {
  const middleware = (): never => {
    throw new TickwireError(
      'ERR_INVALID_ARGUMENT',
      `Middleware "${name || 'anonymous'}" cannot be called as a function. Give it to on, pipe or use.`,
    );
  };
  return Object.defineProperties(middleware, {
    name: { value: name },
    [OPERATOR]: { value: new Seal(workings) },
  });
}

/** Marks what makes an operator or a handler, so that wiring can refuse it if it was not called. */
export function factory<Make extends AnyFunction>(name: string, make: Make): Make {
  return Object.defineProperties(make, { name: { value: name }, [FACTORY]: { value: true } });
}
