// Random chains on two nodes that are paused, cleared, drained and rewired, against the rules in stopping-rules.js.
//
// A failure prints its program. To play that alone: MODEL_PROGRAM='{…}' npx vitest run test/model/stopping.test

import { afterAll, beforeAll, describe, test, vi } from 'vitest';
import { FakeHost } from './chain-time.js';
import { checkEach } from './random.js';
import { play } from './stopping-play.js';
import { anyProgram, anyStep, crowdedProgram, programAround, STEPS, stepOf } from './stopping-programs.js';
import { checkTrace, RULES } from './stopping-rules.js';

const host = new FakeHost();

beforeAll(() => {
  for (const [name, value] of Object.entries(host.globals)) vi.stubGlobal(name, value);
});
afterAll(() => vi.unstubAllGlobals());

/** Throws if a rule is broken. */
async function judge(program) {
  const plain = await play(program, host, false);
  const varied = await play(program, host, true);
  const faults = [...plain.faults, ...varied.faults, ...checkTrace(varied)];
  for (const [name, rule] of Object.entries(RULES)) {
    for (const fault of rule(plain)) faults.push(`${name}: ${fault}`);
  }
  const [lines, others] = [plain.lines, varied.lines];
  const parting = [...lines, undefined].findIndex((line, position) => line !== others[position]);
  if (parting >= 0) faults.push(`with trace and compose, #${parting} is: ${others[parting]}`);
  if (faults.length === 0) return;
  throw new Error([...faults, `MODEL_PROGRAM='${JSON.stringify(program)}'`, ...lines].join('\n'));
}

const given = process.env.MODEL_PROGRAM;

test.runIf(given)('the given program keeps the rules', () => judge(JSON.parse(given)));

describe.skipIf(given)('the rules of stopping hold', () => {
  test.each(Object.keys(STEPS))('with %s above other steps', (kind) =>
    checkEach(kind, programAround(stepOf(kind), anyStep), 40, judge),
  );

  test('with three steps', () => checkEach('three', programAround(anyStep, anyStep, anyStep), 150, judge));

  test('on a node that is often full', () => checkEach('full', crowdedProgram, 100, judge));

  test('on two nodes that share an operator', () => checkEach('two', anyProgram, 300, judge));
});
