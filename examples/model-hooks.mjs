// A model whose plugins tidy, validate and follow each save. Run it with: node examples/model-hooks.mjs

import { callback, idle, Node, series, waterfall } from 'tickwire';

class Model extends Node {
  records = [];

  async save(input) {
    const record = await waterfall(this, 'normalize', input);
    // The validators run in turn, and the first to fail rejects this call before anything is stored.
    await series(this, 'validate', record);
    this.records.push(record);
    // The caller does not wait for what merely follows a save.
    this.emit('saved', record);
    return record;
  }
}

const users = new Model({ label: 'users' });

users.on('normalize', (user) => ({ ...user, email: user.email?.trim() }));
users.on('normalize', (user) => ({ ...user, email: user.email?.toLowerCase() }));

users.on(
  'validate',
  async (user) => {
    if (users.records.some(({ email }) => email === user.email)) throw new Error('the email is taken');
  },
  { name: 'unique' },
);

// Wired later, and yet run first: a look-up is wasted on a malformed address.
users.on(
  'validate',
  (user) => {
    if (!user.email?.includes('@')) throw new Error('the email is malformed');
  },
  { before: 'unique' },
);

// Middleware confines this validator to admins, and `callback` lets it keep its error-first style.
users.on(
  'validate',
  (user, next) => user.role === 'admin' && next(),
  callback((user, done) => {
    const isStaff = user.email.endsWith('@example.org');
    setImmediate(done, isStaff ? null : new Error('an admin needs a staff email'));
  }),
);

users.on('saved', (user) => console.log(`welcome mail to ${user.email}`));

for (const input of [
  { email: '  Reader@Example.com ' },
  { email: 'reader@example.com' },
  { email: 'nobody', role: 'admin' },
  { email: 'root@example.com', role: 'admin' },
  { email: 'root@example.org', role: 'admin' },
]) {
  try {
    console.log(`saved ${(await users.save(input)).email}`);
  } catch (error) {
    console.log(`refused ${input.email}: ${error.message}`);
  }
  await idle(users);
}

console.log(`${users.records.length} users stored`);
