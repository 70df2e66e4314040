// Random chains of operators and users' middleware, on a fake clock, against the model in chain-model.js.
//
// Where things race within one instant, the model gives several logs, and Tickwire may give any of them. If it
// gives none that was found, and agrees up to the first instant in which those differ, the program is undecided.
//
// A failure prints its program. To play that alone: MODEL_PROGRAM='{…}' npx vitest run test/model/chain

import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { playModel, playTickwire } from './chain-play.js';
import {
  anyProgram,
  anyStep,
  MODES,
  OPERATORS,
  programAround,
  SCHEDULERS,
  stepOf,
} from './chain-programs.js';
import { FakeHost } from './chain-time.js';
import { checkEach } from './random.js';

const ORDERS_TO_TRY = 300;

const host = new FakeHost();

beforeAll(() => {
  for (const [name, value] of Object.entries(host.globals)) vi.stubGlobal(name, value);
});
afterAll(() => vi.unstubAllGlobals());

/** The time of the first line in which two logs differ, which is `Infinity` if none does. */
function partingOf(log, other) {
  const at = [...log, undefined].findIndex((line, position) => line !== other[position]);
  return Math.min(...[log[at], other[at]].map((line) => (line ? Number.parseInt(line, 10) : Infinity)));
}

/** Looks for a way of deciding the model's ties that gives `log`. Returns the nearest log, and all it saw. */
function search(program, log) {
  const seen = [];
  let best = { orders: [], parting: 0 };
  for (let number = 0; number < ORDERS_TO_TRY && best.parting < Infinity; number++) {
    // It keeps what has agreed so far, or some of that, or nothing: a tie may show long after it was decided.
    const from = [0, best.parting, best.parting * ((number * 0.618) % 1), best.parting][number % 4];
    const orders = [...best.orders.filter(([time]) => time < from), [from, number]];
    seen.push(playModel(program, orders));
    const parting = partingOf(log, seen.at(-1));
    if (parting >= best.parting) best = { orders, parting, nearest: seen.at(-1) };
  }
  return { ...best, seen };
}

/** Throws if Tickwire is wrong, and returns whether it is known to be right. */
async function judge(program, isStrict = false) {
  let found;
  let isDecided = true;
  for (const isTraced of [false, true]) {
    const { log, faults } = await playTickwire(program, host, isTraced);
    if (!found || partingOf(log, found.nearest) < Infinity) found = search(program, log);
    const { nearest, seen } = found;
    const parting = partingOf(log, nearest);
    const isAfterTie = seen.some((other) => partingOf(nearest, other) <= parting);
    if (faults.length > 0 || (parting < Infinity && (isStrict || !isAfterTie))) {
      const lines = [
        `With trace ${isTraced ? 'on' : 'off'}: MODEL_PROGRAM='${JSON.stringify(program)}'`,
        ...faults,
      ];
      throw new Error([...lines, '', 'Tickwire:', ...log, '', 'The model:', ...nearest].join('\n'));
    }
    isDecided &&= parting === Infinity;
  }
  return isDecided;
}

async function expectAgreement(name, programs, runs, undecidedShare = 0.01) {
  const undecided = [];
  const numRuns = await checkEach(name, programs, runs, async (program) => {
    if (!(await judge(program))) undecided.push(JSON.stringify(program));
  });
  const message = `Too many programs are undecided, such as MODEL_PROGRAM='${undecided[0]}'`;
  expect(undecided.length, message).toBeLessThanOrEqual(Math.max(2, numRuns * undecidedShare));
}

const given = process.env.MODEL_PROGRAM;

test.runIf(given)('the given program agrees with the model', () => judge(JSON.parse(given), true));

describe.skipIf(given)('chains agree with the model', () => {
  test.each(SCHEDULERS)('under emit on the %s scheduler', (scheduler) =>
    expectAgreement(scheduler, anyProgram({ modes: ['emit'], schedulers: [scheduler] }), 100),
  );

  test.each(MODES.slice(1))('under %s', (mode) => expectAgreement(mode, anyProgram({ modes: [mode] }), 120));

  test('when the modes are mixed', () => expectAgreement('mixed', anyProgram({}), 300));

  const anyOperator = fc.oneof(...Object.keys(OPERATORS).map(stepOf));

  test.each(Object.keys(OPERATORS))('with %s above another operator', (kind) =>
    expectAgreement(kind, programAround(stepOf(kind), anyOperator), 50),
  );

  test.each(['distinct', 'take', 'throttle', 'debounce', 'limit', 'batch'])('with retry above %s', (kind) => {
    const [above, beneath] = [stepOf('retry'), stepOf(kind)];
    const shapes = [
      [above, beneath],
      [above, anyStep, beneath],
      [anyStep, above, beneath],
    ];
    const programs = fc.oneof(...shapes.map((steps) => programAround(...steps)));
    // The members of a failed batch are tried again in any order, and there are too many orders to find each.
    return kind === 'batch'
      ? expectAgreement('retry batch', programs, 60, 0.1)
      : expectAgreement(`retry ${kind}`, programs, 150);
  });

  test('when retry makes dozens of tries with no delay', () =>
    expectAgreement('long', programAround(fc.constant({ kind: 'retry', times: 70 })), 15, 0.05));
});
