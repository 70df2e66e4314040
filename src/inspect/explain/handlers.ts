// Which running handlers are causes, and which only wait for room on another node.

import {
  type Cause,
  causeAt,
  DEADLOCK,
  DO_NOT_AWAIT,
  leaving,
  MAY_BE_SLOW,
  SETTLE,
  unsettled,
} from './causes';
import type { Case } from './evidence';
import { count, quote, some } from './words';

/** How many of the latest jams a node is tried against. */
const MOST_JAMS = 8;

/** A node that has stopped, and those whose handlers seem to wait for it. */
class Jam {
  readonly cases: Case[] = [];
  /** The untraced sends in their lines that no handler has been matched with, and the serial of the newest. */
  sends = 0;
  private sentAt = 0;
  private last: Case | undefined = undefined;

  constructor(first: Case) {
    this.add(first);
  }

  takes(each: Case): boolean {
    const running = unexplained(each);
    if (this.sends < running || this.sentAt <= ranAt(each)) return false;
    each.waitFor(this.last as Case, 'likely send');
    this.sends -= running;
    this.add(each);
    return true;
  }

  private add(each: Case): void {
    const sends = each.looseSends;
    this.cases.push(each);
    this.sends += sends.length;
    this.sentAt = Math.max(this.sentAt, sends.at(-1)?.serial ?? 0);
    if (sends.length > 0) this.last = each;
  }
}

/**
 * A send that follows an `await` cannot be traced to its handler. So count, and go by time: a node may wait for
 * one that stopped before it did, if that has enough untraced sends in its line, made since. If enough are left
 * over for the handlers of the first, they may all wait for each other.
 */
export function blameHandlers(all: Case[], plain: Cause[], seesAll: boolean): Cause[] {
  const told = new Set(plain.filter(({ rank }) => rank === MAY_BE_SLOW).map(({ cases }) => cases[0]));
  const isSuspect = (each: Case): boolean =>
    unexplained(each) > 0 && !(told.has(each) && each.running.length === 1);
  const others = [...new Set(plain.map(({ cases }) => cases[0]))].filter((each) => !isSuspect(each));
  const open = others.map((each) => new Jam(each)).filter(({ sends }) => sends > 0);
  const jams: Jam[] = [];
  for (const each of all.filter(isSuspect).sort((a, b) => ranAt(a) - ranAt(b))) {
    if (open.slice(-MOST_JAMS).findLast((jam) => jam.takes(each)) !== undefined) continue;
    const jam = new Jam(each);
    jams.push(jam);
    if (jam.sends > 0) open.push(jam);
  }

  const elsewhere = seesAll
    ? ''
    : ' If it awaits a send, explain() with no argument also shows the other full nodes.';
  const wayOut = `It may only be slow. ${SETTLE}${elsewhere}`;
  return jams.map(({ cases, sends }) =>
    sends >= unexplained(cases[0])
      ? sendsToItself(cases)
      : causeAt(cases[0], [MAY_BE_SLOW, unsettled(cases[0]), wayOut]),
  );
}

function ranAt({ state }: Case): number {
  return state.rare?.listing?.ranAt ?? 0;
}

/** How many of its running events wait for something unknown. */
function unexplained({ state, running, sending }: Case): number {
  return running.reduce((left, edge) => left - (leaving(edge) ? edge.running : 0), state.running - sending);
}

function sendsToItself(cases: Case[]): Cause {
  const [first] = cases;
  const sends = count(
    cases.reduce((sum, each) => sum + each.looseSends.length, 0),
    'send',
  );
  const otherwise = `If the sends come from elsewhere, the handler of ${quote(first.state.label)} is slow or stuck. ${SETTLE}`;
  const each = (): string =>
    some(cases, (each) => `in ${quote(each.state.label)} ${unsettled(each).slice(0, -1)}`);
  const problem =
    cases.length === 1
      ? `${unsettled(first)} If it awaits the ${sends} in this node's own line, it waits for a place that it keeps itself: a deadlock.`
      : `${each()}. If these handlers await the ${sends} in their lines, the nodes send to each other, and each waits for a place that another keeps: a deadlock.`;
  return { rank: DEADLOCK, cases, problem, wayOut: `${DO_NOT_AWAIT} ${otherwise}` };
}
