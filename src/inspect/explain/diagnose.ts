// Tells causes from their effects: each node that waits is put behind the cause that it waits for.

import { type Cause, causeAt, DEADLOCK, DO_NOT_AWAIT, MAY_BE_SLOW, plainCauses } from './causes';
import type { Case, Evidence } from './evidence';
import { blameHandlers, closeCircle } from './handlers';
import { count, quote, some } from './words';

export interface Diagnosis {
  readonly cause: Cause;
  /** The nodes that wait for it, nearest first. */
  readonly behind: Case[];
}

/** Without `seesAll`, there are full nodes beyond those that were asked about. */
export function diagnose({ cases }: Evidence, seesAll: boolean): Diagnosis[] {
  const all = [...cases.values()];
  const plain = plainCauses(all);
  const diagnoses = plain
    .concat(blameHandlers(all, plain, seesAll))
    .sort((a, b) => a.rank - b.rank)
    .map(withBehind);
  // What waits, and for no cause, waits in a circle.
  for (const each of all) if (!each.isExplained) diagnoses.push(withBehind(circleFrom(each)));
  return diagnoses.sort((a, b) => a.cause.rank - b.cause.rank);
}

function withBehind(cause: Cause): Diagnosis {
  const behind: Case[] = [];
  const reach = ({ waiters }: Case): void => {
    for (const waiter of waiters) {
      if (!waiter.isExplained) behind.push(waiter);
      waiter.isExplained = true;
    }
  };
  const own = cause.cases.filter(({ isExplained }) => !isExplained);
  for (const each of own) each.isExplained = true;
  for (const each of own) reach(each);
  // An array's iterator also visits what is added on the way.
  for (const each of behind) reach(each);
  return { cause: closeCircle(cause, behind), behind };
}

function circleFrom(start: Case): Cause {
  const path = new Map<Case, number>();
  let at: Case | undefined = start;
  while (at !== undefined && !path.has(at)) {
    path.set(at, path.size);
    at = at.waits.find(({ target }) => !target.isExplained)?.target;
  }
  if (at === undefined) {
    const last = [...path.keys()].at(-1) as Case;
    return causeAt(last, [
      MAY_BE_SLOW,
      `it has ${count(last.state.pending, 'unfinished event')}, about to go on.`,
      'None is needed.',
    ]);
  }
  const cases = [...path.keys()].slice(path.get(at));
  const links = cases.map((each, position) => [each, cases[(position + 1) % cases.length]]);
  const steps = some(links, ([from, to]) => linkName(from, to), 4);
  return { rank: DEADLOCK, cases, problem: `a deadlock, in which ${steps}.`, wayOut: DO_NOT_AWAIT };
}

function linkName(from: Case, to: Case): string {
  const [source, target] = [from, to].map(({ state }) => quote(state.label));
  const how = from.waits.find(({ target }) => target === to)?.how;
  if (how === 'limit') return `${source} waits for a place in a limit that ${target} keeps`;
  return how === 'forward'
    ? `a forward of ${source} waits for room in ${target}`
    : `the handlers of ${source} wait to send to ${target}`;
}
