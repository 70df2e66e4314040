import { TickwireError } from '../../base/errors';
import type { Pass, Taker } from '../delivery/route';
import type { Middleware } from '../types';
import { OPERATOR, type Placing } from '../wiring/slot';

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
  return Object.defineProperties(middleware, { name: { value: name }, [OPERATOR]: { value: workings } });
}
