// Which running handlers are causes, and which only wait for room on another node.

import { type CoreEdge, realm } from '../../core/index';
import { slotName } from '../walk';
import {
  awaitedIn,
  type Cause,
  DEADLOCK,
  DO_NOT_AWAIT,
  leaving,
  MAY_BE_SLOW,
  OWN_LIMIT,
  SETTLE,
  unsettled,
} from './causes';
import { type Case, isLimit } from './evidence';
import { count, quote, some } from './words';

/** How many of the latest jams a node is tried against. */
const MOST_JAMS = 8;

const IGNORES_TIMEOUT =
  'It may only be slow. Its timeout cannot stop a handler, which keeps its place until its promise settles. Put withSignal() before the handler, and pass the signal on to what it awaits.';

/** A node that has stopped, and those whose handlers seem to wait for it. */
class Jam {
  readonly cases: Case[] = [];
  /** The untraced sends in their lines that no handler has been matched with, and the serial of the newest. */
  sends = 0;
  sentAt = 0;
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

  return jams.map(({ cases, sends, sentAt }) =>
    maySend(cases[0], sends, sentAt) ? sendsToItself(cases) : hasNotSettled(cases[0], seesAll),
  );
}

/** Whether there are enough sends for all its running events. The last event to start made none before it did. */
function maySend(own: Case, sends: number, sentAt: number): boolean {
  return sends >= unexplained(own) && (sentAt > ranAt(own) || own.piles.length > 0);
}

function hasNotSettled(own: Case, seesAll: boolean): Cause {
  const { state, piles, running } = own;
  let problem = unsettled(own);
  if (piles.some(isLimit)) problem += ' If it awaits one of those, it waits for its own place.';
  if (state.gate?.isPaused) problem += ' If it awaits pause of its own node, it waits for itself.';
  else if (state.drained !== undefined || realm.drained !== undefined)
    problem += ' Something awaits idle or drain: if that is the handler, it waits for itself.';
  let wayOut = running.some(hasTimeout) ? IGNORES_TIMEOUT : `It may only be slow. ${SETTLE}`;
  if (!seesAll) wayOut += ' If it awaits a send, explain() with no argument also shows the other full nodes.';
  return { rank: MAY_BE_SLOW, cases: [own], problem, wayOut, isHandler: true };
}

function hasTimeout({ slots }: CoreEdge): boolean {
  return slots.some((slot) => slotName(slot) === 'timeout');
}

/** A handler may wait for one of the nodes that wait for it. That shows only once those are known. */
export function closeCircle(cause: Cause, behind: Case[]): Cause {
  if (!cause.isHandler || behind.length === 0) return cause;
  const [own] = cause.cases;
  let [sends, sentAt, awaited] = [0, 0, 0];
  for (const each of behind) {
    sends += each.looseSends.length;
    sentAt = Math.max(sentAt, each.looseSends.at(-1)?.serial ?? 0);
    for (const { how } of each.waits) if (how === 'likely send') sends -= unexplained(each);
    if (!each.waits.some(({ target, how }) => how === 'limit' && target === own)) continue;
    for (const pile of each.piles.filter(isLimit)) awaited += awaitedIn(pile);
  }
  const deadlock = (what: string, wayOut: string): Cause => ({
    rank: DEADLOCK,
    cases: cause.cases,
    problem: `${unsettled(own)} If it awaits ${what}: a deadlock.`,
    wayOut: `${wayOut} ${otherwise(own)}`,
  });
  if (awaited >= unexplained(own))
    return deadlock(
      `${count(awaited, 'event')} of another node that its limit holds, it waits for its own place`,
      OWN_LIMIT,
    );
  sends += own.looseSends.length;
  if (sentAt === 0 || !maySend(own, sends, sentAt)) return cause;
  const lined = some(
    behind.filter(({ looseSends }) => looseSends.length > 0),
    ({ state }) => quote(state.label),
  );
  return deadlock(`a send to ${lined}, it waits for room in a node that waits for it`, DO_NOT_AWAIT);
}

function otherwise({ state }: Case): string {
  return `If it awaits no such thing, the handler of ${quote(state.label)} is slow or stuck. ${SETTLE}`;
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
  const each = (): string =>
    some(cases, (each) => `in ${quote(each.state.label)} ${unsettled(each).slice(0, -1)}`);
  const problem =
    cases.length === 1
      ? `${unsettled(first)} If it awaits ${sends} in this node's own line, it waits for a place that it keeps itself: a deadlock.`
      : `${each()}. If these handlers await the ${sends} in their lines, the nodes send to each other, and each waits for a place that another keeps: a deadlock.`;
  return { rank: DEADLOCK, cases, problem, wayOut: `${DO_NOT_AWAIT} ${otherwise(first)}` };
}
