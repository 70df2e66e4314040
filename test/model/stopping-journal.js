// Questions that the rules ask of a journal.

export const entriesOf = ({ journal }, ...types) => journal.filter(({ type }) => types.includes(type));

/** Every entry that shows an event getting somewhere. */
export const moves = (played) => entriesOf(played, 'mark', 'call', 'handover');

/** An entry and all that it came of. */
export const lineage = (entry) => [entry, ...entry.parents.flatMap(lineage)];

const isGone = (step, at) => step.removal?.at < at || step.route.removal?.at < at;

/** The marks of the events that operators of this kind have let by. Those that went past a gap do not count. */
export function passes(played, kind) {
  return moves(played).filter(({ from, at }) => from?.plan.kind === kind && !isGone(from, at));
}

/** The passes that share the state of this one: the same operator and key. */
export function peersOf(played, pass) {
  const { plan, operator } = pass.from;
  return passes(played, plan.kind).filter(
    ({ from, key }) => from.operator === operator && (!plan.isKeyed || key === pass.key),
  );
}

/** Whether the node was paused just before this position in the journal. */
export function isPaused(played, node, at) {
  const last = entriesOf(played, 'pause', 'resume').findLast((each) => each.node === node && each.at < at);
  return last?.type === 'pause';
}

/** The position that follows everything of this millisecond. */
export const endOf = ({ journal }, time) => journal.findLastIndex((each) => each.time <= time) + 1;

export const isRunning = (call, at) => call.at < at && !(call.end?.at < at);

/** The steps that an event may meet after this one. A shared `batch` can carry it down another edge. */
export function stepsBeneath(played, step) {
  const { route } = step;
  const rest = route.steps.slice(route.steps.indexOf(step) + 1);
  const onEdges = played.edges.filter(({ node }) => node === route).flatMap(({ steps }) => steps);
  const own = [...rest, ...onEdges];
  const isCarried = own.some(({ operator, plan }) => operator === played.shared && plan.kind === 'batch');
  return isCarried ? [...own, ...played.edges.flatMap(({ steps }) => steps)] : own;
}

/** A `timeout` ends its part of the chain while the rest goes on, and what stands above then loses sight of that. */
export const hasTimeoutBeneath = (played, step) =>
  stepsBeneath(played, step).some(({ plan }) => plan.kind === 'timeout');

export function cancels(played, { plan, route }) {
  const edges = played.edges.filter((edge) => edge === route || edge.node === route);
  return plan.cancel || edges.some(({ handler }) => handler?.signal);
}

/**
 * When the run that began with this mark is given up if it is still unfinished: the position of the first entry
 * of that moment, and of the first that is certainly later. `isSure` is false where it may be left to go on.
 */
function abandonmentOf(played, mark) {
  const step = mark.from;
  if (step === undefined || isGone(step, mark.at)) return undefined;
  const isSure = !hasTimeoutBeneath(played, step);
  if (step.plan.kind === 'latest') {
    const newer = peersOf(played, mark).find(({ at }) => at > mark.at);
    const [arrival] = newer?.parents ?? [];
    return newer && { from: arrival.at, to: newer.at, time: newer.time, isSure };
  }
  if (step.plan.kind !== 'timeout' || !cancels(played, step)) return undefined;
  const time = mark.time + step.plan.ms;
  const [from, to] = [endOf(played, time - 1), endOf(played, time)];
  const hasLostSignal = !step.plan.cancel && played.edges.some(({ removal }) => removal?.at < mark.at);
  return { from, to, time, isSure: isSure && !isGone(step, to) && !hasLostSignal };
}

/** Those of all the runs that this entry is part of. */
export const abandonmentsAbove = (played, entry) =>
  lineage(entry).flatMap((mark) => abandonmentOf(played, mark) ?? []);

/** The `clear` calls that took this event from this route, or from its node as a whole. */
export function clearingsOf(played, event, route) {
  return entriesOf(played, 'clear').filter(({ taken }) =>
    taken.some(
      (each) =>
        each.event === event && (each.edge === undefined || route === undefined || each.edge === route),
    ),
  );
}

/** The reports and refusals that name this event. */
export const failuresOf = (played, event) =>
  entriesOf(played, 'report', 'refusal').filter(({ events }) => events.includes(event));
