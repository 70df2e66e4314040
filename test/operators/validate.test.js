import * as v from 'valibot';
import { z } from 'zod';
import { describe, expect, test } from 'vitest';
import { feed, idle, invoke, Node, validate } from '../../src/index';
import { errorsOf, expectRefusal, range, recorder, thrower, withCode } from '../support/helpers.js';

const through = (schema, ...args) =>
  invoke(
    new Node({ label: 'api' }).on('signup', validate(schema), (...given) => given),
    'signup',
    ...args,
  );

describe.each([
  {
    library: 'zod',
    user: z.object({ name: z.string().trim(), tags: z.array(z.string()).default([]) }),
    freeName: z.string().refine(async (name) => name !== 'root', 'taken'),
    optional: z.string().optional(),
  },
  {
    library: 'valibot',
    user: v.object({ name: v.pipe(v.string(), v.trim()), tags: v.optional(v.array(v.string()), []) }),
    freeName: v.pipeAsync(
      v.string(),
      v.checkAsync(async (name) => name !== 'root', 'taken'),
    ),
    optional: v.optional(v.string()),
  },
])('with $library', ({ user, freeName, optional }) => {
  test("passes on the schema's output, and the other arguments", async () => {
    expect(await through(user, { name: ' a ', isAdmin: true }, 'rest')).toEqual([
      { name: 'a', tags: [] },
      'rest',
    ]);
    expect(await through(optional)).toEqual([undefined]);
  });

  test('fails with the issues as the cause, and their paths in the message', async () => {
    const input = { name: 1, tags: ['a', 2] };
    const error = await through(user, input).catch((reason) => reason);
    expect(error).toEqual(withCode('ERR_VALIDATION'));
    expect(error.cause).toEqual(user['~standard'].validate(input).issues);
    expect(error.message).toMatch(/"api".*"signup".*name: .+; tags\.1: /);
  });

  test('lists three issues in the message, and keeps all in the cause', async () => {
    const error = await through(user, { name: 'a', tags: range(10) }).catch((reason) => reason);
    expect(error.message).toMatch(/tags\.2: [^;]+; and 7 more$/);
    expect(error.cause).toHaveLength(10);
  });

  test('awaits an async schema', async () => {
    expect(await through(freeName, 'a')).toEqual(['a']);
    await expect(through(freeName, 'root')).rejects.toThrow(/schema\. taken$/);
  });

  test('keeps bad input from the handler, reports it, and goes on', async () => {
    const seen = recorder();
    const node = new Node().on('x', validate(user), seen);
    const errors = errorsOf(node);
    await feed(node, 'x', [null, undefined, { name: 'a' }]);
    await idle(node);
    expect(errors).toEqual([withCode('ERR_VALIDATION'), withCode('ERR_VALIDATION')]);
    expect(seen.values).toEqual([{ name: 'a', tags: [] }]);
  });
});

test('takes a schema that is a function, and symbols in a path', async () => {
  const issues = [{ message: 'missing', path: [Symbol('id'), { key: 0 }] }];
  const schema = Object.assign(() => {}, { '~standard': { validate: () => ({ issues }) } });
  await expect(through(schema)).rejects.toThrow('Symbol(id).0: missing');
});

test("passes on a schema's own failure untouched", async () => {
  const failure = new Error('failed');
  await expect(through(v.pipe(v.any(), v.transform(thrower(failure))), 1)).rejects.toBe(failure);
});

test.each([undefined, null, {}, z.string, { '~standard': {} }])(
  'refuses what is not a schema (%#)',
  (schema) => {
    expectRefusal(() => validate(schema));
  },
);
