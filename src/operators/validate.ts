import { withFirst } from '../base/arguments';
import { isObject, place, refuse } from '../base/checks';
import { TickwireError } from '../base/errors';
import { type Args, type Middleware, operator } from '../core/index';
import type { WithFirst } from './types';

type Issue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};

type Verdict<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of the Standard Schema interface that is used here. */
type Schema<Output> = {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict<Output> | Promise<Verdict<Output>>;
  };
};

/**
 * Checks the first argument against any Standard Schema, and passes on the schema's output in its place.
 * Bad input fails with `ERR_VALIDATION`, whose `cause` is the list of issues.
 *
 * @example
 * socket.on('signup', validate(z.object({ email: z.email() })), createUser);
 */
export function validate<Output, In extends Args = any[]>(
  schema: Schema<Output>,
): Middleware<In, WithFirst<In, Output>> {
  if (typeof schema?.['~standard']?.validate !== 'function') {
    refuse('validate', 'the schema', 'a Standard Schema, such as one from zod or valibot', schema);
  }
  return operator<Verdict<Output>>('validate', {
    look: (value) => schema['~standard'].validate(value),
    decide(verdict, args, { delivery }): unknown[] {
      if (!verdict.issues) return withFirst(verdict.value, args);
      const message = `${place(delivery.state, delivery.event)}: the payload does not fit its schema. ${describe(verdict.issues)}`;
      throw new TickwireError('ERR_VALIDATION', message, { cause: verdict.issues });
    },
  });
}

const ISSUES_IN_MESSAGE = 3;

function describe(issues: readonly Issue[]): string {
  const lines = issues.slice(0, ISSUES_IN_MESSAGE).map(({ message, path = [] }) => {
    const keys = path.map((part) => String(isObject(part) ? part.key : part));
    return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
  });
  if (issues.length > lines.length) lines.push(`and ${issues.length - lines.length} more`);
  return lines.join('; ');
}
