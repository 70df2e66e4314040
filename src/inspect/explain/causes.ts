// The causes that one node shows by itself, each with its way out.

import { bareRoute, type CoreEdge, IS_AWAITED, realm } from '../../core/index';
import { areTimersReplaced } from '../../scheduling/globals';
import { slotName } from '../walk';
import { type Case, isForward, isLimit, type Pile } from './evidence';
import { capacityOf, count, handlerName, quote, some, stepName } from './words';

/** The order in which causes are told: from what can never mend itself to what soon will. */
export const DEADLOCK = 0;
const NEEDS_HELP = 1;
export const MAY_BE_SLOW = 2;
const TIMED = 3;
const QUEUED = 4;

export interface Cause {
  readonly rank: number;
  readonly cases: Case[];
  /** What is wrong. It follows the names of the nodes. */
  readonly problem: string;
  readonly wayOut: string;
  /** Its handlers wait for something unknown, which may be one of the nodes behind it. */
  readonly isHandler?: true;
}

type Finding = [rank: number, problem: string, wayOut: string];

export const SETTLE =
  'Make its promise settle. To give up after a time, put timeout(ms), withSignal() before the handler, and pass the signal on.';

export const OWN_LIMIT =
  'Do not await an event through the same limit: emit it, or give it an edge with a limit of its own.';

export const DO_NOT_AWAIT =
  'Within a cycle, use emit and leave the capacity at its default, or do not await the send. To bound the work in progress, use limit({ concurrency }) instead.';

export function causeAt(own: Case, [rank, problem, wayOut]: Finding): Cause {
  return { rank, cases: [own], problem, wayOut };
}

export function plainCauses(all: Case[]): Cause[] {
  const causes: Cause[] = [];
  const add = (own: Case, finding: Finding | undefined): unknown =>
    finding && causes.push(causeAt(own, finding));
  for (const own of all) {
    if (own.state.gate?.isPaused) add(own, paused(own));
    else {
      add(own, queued(own));
      for (const pile of own.piles) add(own, held(own, pile));
    }
    for (const edge of own.running) add(own, leaving(edge));
  }
  return causes;
}

function paused({ state }: Case): Finding {
  return [
    NEEDS_HELP,
    `it is paused, with ${count(state.pending, 'event')} queued or unfinished.`,
    'Call resume(node), or take the events out with clear(node).',
  ];
}

function queued({ state: { pending, unfinished, scheduler } }: Case): Finding | undefined {
  if (pending === unfinished) return undefined;
  const events = count(pending - unfinished, 'queued event');
  if (scheduler === undefined || scheduler === realm.task || scheduler === realm.microtask) {
    const wayOut = areTimersReplaced() ? 'If the timers are fake, run them.' : 'None is needed.';
    return [QUEUED, `it has ${events}, which it will deliver in turn.`, wayOut];
  }
  return [
    NEEDS_HELP,
    `it has ${events} on a scheduler from createScheduler, which has not run them.`,
    "Call the scheduler's flush(), or have its schedule call back.",
  ];
}

function held(own: Case, pile: Pile): Finding | undefined {
  if (isForward(pile.step)) return undefined;
  const { state } = own;
  const { facts } = pile.step.operator;
  const holds = `${stepName(pile)} holds ${count(pile.holds.size, 'event')}`;
  if (facts?.kind === 'iterate') return unread(own, holds);
  if (facts?.kind === 'limit') return awaitsOwnLimit(own, pile, holds);
  const behind = meanwhile(own.limitsOn(pile.step.edge));
  if (slotName(pile.step.slot) === 'retry')
    return [
      TIMED,
      `${holds} between tries, because what follows it has failed${behind}.`,
      'Mend what fails. It is reported after the last try; to see it now, log it from the when option of retry.',
    ];
  if (facts?.kind !== 'batch')
    return [TIMED, `${holds} until a timer lets them go${behind}.`, 'Wait, or give it a shorter time.'];
  const places = placesBefore(own, pile);
  if (facts.size > places && pile.holds.size >= places) {
    return [
      NEEDS_HELP,
      `${holds}${behind}. The batch can never fill, because the limit before it lets only ${places} by. Each batch waits out its ${facts.ms} ms.`,
      'Put the limit after the batch.',
    ];
  }
  const capacity = capacityOf(state);
  if (facts.size > capacity && state.pending >= state.capacity) {
    const size =
      facts.size === Infinity
        ? 'it has no size'
        : `its size of ${facts.size} is over the node's capacity of ${capacity}`;
    return [
      NEEDS_HELP,
      `${holds}, and can never fill, because ${size}. Each batch waits out its ${facts.ms} ms.`,
      `Give the batch a size of ${capacity} or less, or raise the capacity.`,
    ];
  }
  return [
    TIMED,
    `${holds} until it is full, or for ${facts.ms} ms at most${behind}.`,
    'Wait, or send it now with drain(node).',
  ];
}

function unread({ looseSends }: Case, words: string): Finding {
  const read = 'Read the iterator with for await, or end it with return() or its signal.';
  if (looseSends.length === 0)
    return [
      NEEDS_HELP,
      `${words} that nobody has read.`,
      `${read} If a loop reads it already, that loop's body is slow or stuck.`,
    ];
  return [
    NEEDS_HELP,
    `${words} that nobody has read. If the loop that reads it awaits a send to this node, it waits for room that only it can make.`,
    `${read} From inside that loop, use emit and leave the capacity at its default.`,
  ];
}

/** The concurrency of a full `limit` that comes before this step on its edge. */
function placesBefore(own: Case, { step: { edge, slot } }: Pile): number {
  const slots = edge?.slots ?? [];
  const before = own.limitsOn(edge).find(({ step }) => slots.indexOf(step.slot) < slots.indexOf(slot));
  const facts = before?.step.operator.facts;
  return facts?.kind === 'limit' ? facts.concurrency : Infinity;
}

/** What these limits hold, as the end of a sentence. */
function meanwhile(limits: readonly Pile[]): string {
  if (limits.length === 0) return '';
  return `, and meanwhile ${some(limits, (pile) => `${stepName(pile)} holds ${pile.holds.size} more`)}`;
}

/** How many of these events a caller waits for. */
export function awaitedIn({ holds }: Pile): number {
  return holds.list().filter(({ above }) => above.delivery.flags & IS_AWAITED).length;
}

/** Otherwise a `limit` is no cause: whatever has its places is. */
function awaitsOwnLimit(own: Case, pile: Pile, words: string): Finding | undefined {
  const { step } = pile;
  const isBehind = (edge: CoreEdge): boolean =>
    step.edge === undefined || edge.slots.some(({ middleware }) => middleware === step.slot.middleware);
  const awaited = awaitedIn(pile);
  const edge = awaited > 0 ? own.running.find(isBehind) : undefined;
  if (edge === undefined || own.sending > 0) return undefined;
  return [
    MAY_BE_SLOW,
    `${handlerName(edge)} has not finished ${count(edge.running, 'event')}, and keeps the places of a limit. ${words}, ${awaited} of them awaited by invoke, series or the like. If the handler is what awaits them, it waits for its own place: a deadlock.`,
    `${OWN_LIMIT} If the callers are elsewhere, the handler is slow or stuck. ${SETTLE}`,
  ];
}

/** Whether the edge's running events wait for something other than users' code. */
export function leaving(edge: CoreEdge): Finding | undefined {
  if (edge.end === undefined && edge.handler.name !== 'writeTo') return undefined;
  const { facts } = bareRoute(edge).operator ?? {};
  const events = `${count(edge.running, 'event')} of ${quote(edge.event ?? '')}`;
  if (facts?.kind === 'bridge') {
    return facts.hasPeer()
      ? [
          MAY_BE_SLOW,
          `a bridge has ${events} that the other side has not taken.`,
          'Call explain() on the other side, which may be full, and check the connection.',
        ]
      : [
          NEEDS_HELP,
          `a bridge has ${events} to send, and no peer.`,
          'Call bridge on the other end of the port, or close this bridge.',
        ];
  }
  if (edge.handler.name !== 'writeTo') return undefined;
  return [
    MAY_BE_SLOW,
    `writeTo has ${events} waiting, because its stream is over its mark.`,
    'Read from the stream, or mend what it writes to.',
  ];
}

/** Its handlers that run, and what waits for their places. */
export function unsettled(own: Case): string {
  const edges = own.running.filter((edge) => leaving(edge) === undefined);
  const running = some(
    edges,
    (edge) => `${handlerName(edge)} has not finished ${count(edge.running, 'event')}`,
  );
  const first = running || `its own middleware has not finished ${count(own.state.running, 'event')}`;
  return `${first}${meanwhile(own.piles.filter(isLimit))}.`;
}
