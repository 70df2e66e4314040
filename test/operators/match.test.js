import { expect, test } from 'vitest';
import { match, Node } from '../../src/index';
import { expectRefusal, recorder } from '../support/helpers.js';

test.each([
  ['user.login', ['user.login'], ['user', 'userXlogin', 'user.login.x', 'a.user.login', 'User.login']],
  ['user.*', ['user.login'], ['user', 'user.a.b', 'users.a']],
  ['user.**', ['user.a', 'user.a.b.c', 'user.a\nb'], ['user', 'users.a']],
  ['*', ['user', ''], ['user.a']],
  ['**', ['user', 'a.b.c', ''], []],
  ['*.created', ['user.created'], ['created', 'a.b.created']],
  ['**.created', ['created', 'a.created', 'a.b.created'], ['recreated', 'created.a']],
  ['a.**.z', ['a.z', 'a.b.z', 'a.b.c.z'], ['az', 'a.bz', 'ab.z']],
  ['a.**.**.z', ['a.z', 'a.b.c.z'], ['az']],
  ['log*.*ed', ['log.ed', 'login.failed'], ['log.a.failed']],
  ['a+(b)?[c]|$^\\{1}-/', ['a+(b)?[c]|$^\\{1}-/'], ['aabc', '']],
  ['café 🙂.*', ['café 🙂.x'], ['cafe 🙂.x']],
])('%s fits %j and not %j', (glob, fitting, others) => {
  const seen = recorder();
  new Node().onAny(match(glob), seen).emitSync([...others, ...fitting]);
  expect(seen.values).toEqual(fitting);
});

test('passes on the name and the arguments', () => {
  const seen = recorder();
  new Node().onAny(match('user.*'), seen).emitSync('user.login', 1, 2);
  expect(seen.calls).toEqual([['user.login', 1, 2]]);
});

test('goes by the name, not the first argument, on a node too', () => {
  const seen = recorder();
  new Node()
    .use(match('user.*'))
    .on(['user.login', 'order'], seen)
    .emitSync(['order', 'user.login'], 'user.x');
  expect(seen.calls).toEqual([['user.x']]);
});

test('never fits a symbol', () => {
  const seen = recorder();
  new Node().onAny(match('**'), seen).emitSync(Symbol('user'));
  expect(seen.calls).toEqual([]);
});

test.each([undefined, '', /user/, 7])('refuses the glob %s', (glob) => {
  expectRefusal(() => match(glob));
});
