// What must hold of every journal, however its races went. Each rule yields what it finds wrong.

import {
  abandonmentsAbove,
  clearingsOf,
  endOf,
  entriesOf,
  failuresOf,
  hasTimeoutBeneath,
  isPaused,
  isRunning,
  lineage,
  moves,
  passes,
  peersOf,
  stepsBeneath,
} from './stopping-journal.js';
import { STEPS } from './stopping-programs.js';

const kindsAbove = (entry) => lineage(entry).flatMap(({ from }) => from?.plan.kind ?? []);
const has = (played, ...kinds) => played.steps.some(({ plan }) => kinds.includes(plan.kind));
const hasSharedBatch = ({ shared, steps }) =>
  shared?.plan.kind === 'batch' && steps.some(({ operator }) => operator === shared);

const mayWaitForRoom = ({ mode }) => mode === 'send' || mode === 'forward';

/** When the event came to the step that this mark follows. For a batch, that of its newest member. */
const arrivalOf = (mark) => mark.parents.at(-1);

export const RULES = {
  *'every awaited call settles'({ journal }) {
    for (const { isAwaited, end, at } of journal) if (isAwaited && !end) yield `#${at} never settles`;
  },

  *'no event is lost without a reason'(played) {
    for (const mark of entriesOf(played, 'mark', 'start').filter(({ children }) => children.length === 0)) {
      const { to, route, events, at, node = route.node } = mark;
      const edges = played.edges.filter(
        (edge) => edge === route || (edge.node === node && (route ?? node) === node),
      );
      const reasons = [
        to && (STEPS[to.plan.kind].drops?.(to.plan) || to.removal),
        to?.plan.kind === 'latest' && kindsAbove(mark).includes('retry'),
        !(to && route === node) && edges.every(({ removal }) => removal),
        abandonmentsAbove(played, mark).length > 0,
        events.some((event) => clearingsOf(played, event).some((clearing) => clearing.at > at)),
        mark.mode === 'emit' && mark.end?.error.code === 'ERR_QUEUE_FULL',
        mark.mode === 'forward' && forwardMayDrop(played, mark),
      ];
      if (!reasons.some(Boolean)) yield `#${at} goes no further`;
    }
  },

  *'nothing is delivered twice'(played) {
    const calls = entriesOf(played, 'call', 'handover');
    for (const call of calls.filter(
      (each) => !kindsAbove(each).includes('retry') && !hasSharedBatch(played),
    )) {
      const isRepeat = ({ at, route, events }) =>
        at < call.at && route === call.route && events.some((event) => call.events.includes(event));
      const earlier = calls.find(isRepeat);
      // A batch that waits in a forward goes again without a member that is abandoned.
      if (earlier && call.type === 'call') yield `#${call.at} repeats #${earlier.at}`;
    }
  },

  *'each failure is told once, and no echo is reported'(played) {
    const told = entriesOf(played, 'report', 'refusal');
    for (const call of entriesOf(played, 'call').filter(({ end }) => end?.error)) {
      const { error } = call.end;
      const reports = told.filter((each) => each.type === 'report' && each.error === error);
      const isEcho = error === call.signal?.reason;
      const isAwaited = call.events.some(({ mode }) => mode === 'parallel');
      if (isEcho && error.name === 'AbortError' && reports.length > 0)
        yield `the echo of #${call.at} is reported`;
      const onOwnNode = reports.filter(({ route }) => route.node === call.route.node);
      if (onOwnNode.length > 1 && !isAwaited) yield `the failure of #${call.at} is reported twice`;
      const isTold = told.some((each) => each.error === error || each.error.errors?.includes(error));
      // A 'sync' node's failure is that of the forward to it.
      const isForwarded = call.events.some(({ mode, isDirect }) => mode === 'forward' && isDirect);
      const mayBeRetried = kindsAbove(call).includes('retry') || (isForwarded && has(played, 'retry'));
      if (!isTold && !isEcho && !mayBeRetried) yield `the failure of #${call.at} is lost`;
    }
    for (const { error, at } of entriesOf(played, 'report')) {
      if (error.code === 'ERR_CLOSED') yield `#${at} reports a cleared event`;
    }
  },

  *'with reportDropped, an event that failed is delivered, reported or cleared'(played) {
    const calls = entriesOf(played, 'call');
    for (const call of calls.filter(({ end, signal }) => end?.error && end.error !== signal?.reason)) {
      const retries = lineage(call).filter(({ from }) => from?.plan.kind === 'retry');
      const isSure = ({ from }) => from.plan.reportDropped && from.route !== from.route.node && !from.removal;
      if (retries.length === 0 || !retries.every(isSure)) continue;
      for (const event of call.events) {
        const isDelivered = calls.some(({ events, end }) => events.includes(event) && !end?.error);
        if (!isDelivered && failuresOf(played, event).length + clearingsOf(played, event).length === 0)
          yield `${event.name} failed in #${call.at}, and nobody is told`;
      }
    }
  },

  *'nothing starts after it was abandoned'(played) {
    for (const move of moves(played)) {
      if (abandonmentsAbove(played, move).some(({ to, isSure }) => isSure && move.at >= to))
        yield `#${move.at} was abandoned before`;
    }
  },

  *'a signal aborts when its run is given up, and only then'(played) {
    for (const call of entriesOf(played, 'call').filter(({ signal }) => signal)) {
      const { abort, route, at } = call;
      const abandonments = abandonmentsAbove(played, call);
      const isDue = abandonments.some(({ from }) => from <= abort?.at) || route.removal?.at < abort?.at;
      if (abort && !isDue) yield `the signal of #${at} aborts for no reason`;
      if (abort?.at > call.end?.at + 1 && abort.time > call.end.time)
        yield `the signal of #${at} aborts late`;
      const isAlone =
        !kindsAbove(call).includes('batch') || lineage(call).every(({ parents }) => parents.length < 2);
      const ends = [...abandonments.filter(({ isSure }) => isSure && isAlone), route.removal ?? []].flat();
      if (ends.some(({ time }) => isRunning(call, endOf(played, time)) && !(abort?.time <= time)))
        yield `the signal of #${at} does not abort`;
    }
  },

  *'no queued or held event goes on while its node is paused'(played) {
    for (const move of moves(played).filter(({ route, at }) => isPaused(played, route.node, at))) {
      const [arrival, { from, at }] = [arrivalOf(move), move];
      const wasQueued = arrival.type === 'start' && !arrival.isDirect && arrival.children[0] === move;
      const wasHeld = from && STEPS[from.plan.kind].holds && arrival.at < at - 1 && arrival.time < move.time;
      const isFurtherTry = from?.plan.kind === 'retry' && arrival.children[0] !== move;
      if (wasQueued || wasHeld || isFurtherTry) yield `#${at} happens during a pause`;
    }
    for (const { parents, at } of passes(played, 'batch')) {
      if (parents.slice(0, -1).some(({ route }) => isPaused(played, route.node, at)))
        yield `#${at} takes along the event of a paused node`;
    }
  },

  *'once pause has resolved, nothing of the node runs'(played) {
    for (const { node, end, at } of entriesOf(played, 'pause').filter((each) => each.end)) {
      const until = entriesOf(played, 'resume').find((each) => each.node === node && each.at > at)?.at;
      // An event that starts inside a call may do so at any time, and the promise takes some microtasks.
      const isOwn = ({ route, events }) =>
        route.node === node &&
        !events.some((event) => event.isDirect && (event.time >= end.time || mayWaitForRoom(event)));
      for (const move of moves(played).filter(isOwn)) {
        const isLate = move.at > end.at || (move.type === 'call' && isRunning(move, end.at));
        if (isLate && move.at < until && end.at < until) yield `#${move.at} runs though #${at} has resolved`;
      }
    }
  },

  *'what clear returns is in order, and goes no further'(played) {
    for (const { taken, at, node } of entriesOf(played, 'clear')) {
      const events = taken.map(({ event }) => event);
      if (events.some((event) => event.node !== node)) yield `#${at} returns the event of another node`;
      const emitted = events.filter((event) => !mayWaitForRoom(event));
      if (emitted.some((event, position) => event.at < emitted[position - 1]?.at))
        yield `#${at} is out of order`;
      for (const { event, edge } of taken) {
        // A try that has timed out may be running beside the one that is cleared.
        if (has(played, 'timeout') && has(played, 'retry')) continue;
        const isOfIt = (move) =>
          move.at > at &&
          move.events.includes(event) &&
          (!edge || (move.route === edge && !hasSharedBatch(played)));
        const late = moves(played).find(isOfIt);
        if (late) yield `#${late.at} goes on with ${event.name}, which #${at} took`;
        // A batch on a node goes on as its newest member would, and `emit` gives a node no failure of its edges.
        const mayBeCarried = edge && node.steps.some(({ plan }) => plan.kind === 'batch');
        if (event.mode === 'parallel' && !event.end?.error && !mayBeCarried)
          yield `the caller of ${event.name} is not told of #${at}`;
      }
    }
  },

  *'clear leaves nothing on a node that has come to rest, and lets no sender in'(played) {
    for (const { node, at } of entriesOf(played, 'clear').filter((each) =>
      isPaused(played, each.node, each.at),
    )) {
      const resumes = entriesOf(played, 'resume').filter((each) => each.node === node);
      const [since, until] = [
        resumes.findLast((each) => each.at < at)?.at ?? -1,
        resumes.find((each) => each.at > at).at,
      ];
      const isAtRest = entriesOf(played, 'pause').some(
        (each) => each.node === node && each.at > since && each.end?.at < at,
      );
      for (const event of entriesOf(played, 'start').filter((each) => each.node === node && each.at < at)) {
        // A send settles a little after it is accepted, so one that was accepted earlier is known by its traces.
        const wasAccepted = [...event.children, ...clearingsOf(played, event)].some((each) => each.at <= at);
        const isWaiting =
          event.mode === 'send' && !wasAccepted && !played.edges.some(({ removal }) => removal);
        if (isWaiting && event.end?.at > at && event.end.at < until)
          yield `${event.name} is let in after #${at}`;
        if (!isAtRest || event.mode !== 'emit' || event.isDirect || hasSharedBatch(played)) continue;
        if (moves(played).some((move) => move.at > at && move.events.includes(event)))
          yield `#${at} misses ${event.name}`;
      }
    }
  },

  *'on resume, held events go before queued ones'(played) {
    for (const pass of passes(played, 'delay')) {
      const { node } = pass.route;
      if (arrivalOf(pass).time + pass.from.plan.ms === pass.time) continue;
      const isAhead = ({ isDirect, children: [first] }) =>
        !isDirect && first?.time === pass.time && first.at < pass.at;
      const ahead = entriesOf(played, 'start').find((event) => event.node === node && isAhead(event));
      if (ahead) yield `${ahead.name} goes before #${pass.at}`;
    }
  },

  *'a limit is never passed'(played) {
    const calls = entriesOf(played, 'call');
    for (const pass of passes(played, 'limit')) {
      const isBusy = (peer) =>
        !hasTimeoutBeneath(played, peer.from) &&
        (calls.some((call) => isRunning(call, pass.at) && lineage(call).includes(peer)) ||
          moves(played).some((move) => move.at > pass.at && lineage(move).includes(peer)));
      const busy = peersOf(played, pass).filter((peer) => peer.at < pass.at && isBusy(peer));
      if (busy.length >= pass.from.plan.concurrency) yield `#${pass.at} is one too many`;
    }
  },

  *'a rate is never passed'(played) {
    for (const pass of passes(played, 'rate')) {
      const { count, ms } = pass.from.plan;
      const recent = peersOf(played, pass).filter(({ at, time }) => at < pass.at && time > pass.time - ms);
      if (recent.length >= count) yield `#${pass.at} is one too many`;
    }
  },

  *'nothing waits at a limit or a rate that has room'(played) {
    const calls = entriesOf(played, 'call');
    for (const pass of [...passes(played, 'limit'), ...passes(played, 'rate')]) {
      const { kind, count, concurrency, ms } = pass.from.plan;
      const before = endOf(played, pass.time - 1);
      if (arrivalOf(pass).time === pass.time || isPaused(played, pass.route.node, before)) continue;
      const hasPlace = (peer) =>
        kind === 'rate'
          ? peer.time >= pass.time - ms
          : !peer.route.handler ||
            stepsBeneath(played, peer.from).length > 0 ||
            calls.some((call) => isRunning(call, before) && call.parents.includes(peer));
      const taken = peersOf(played, pass).filter((peer) => peer.at < before && hasPlace(peer));
      if (taken.length < (count ?? concurrency)) yield `#${pass.at} could have gone sooner`;
    }
  },

  *'a line keeps its order, by priority and then by arrival'(played) {
    for (const pass of [...passes(played, 'limit'), ...passes(played, 'rate')]) {
      const rankOf = ({ rank }) => (pass.from.plan.isRanked ? rank : 0);
      for (const other of peersOf(played, pass).filter(
        (each) => each.at > pass.at && arrivalOf(each).at < pass.at,
      )) {
        // The events of a paused node leave the line, and rejoin it at its end.
        if (other.route.node !== pass.route.node && entriesOf(played, 'pause').length > 0) continue;
        // One that starts inside a call takes a free place even during a pause.
        if (pass.events.some(({ isDirect }) => isDirect) && isPaused(played, pass.route.node, pass.at))
          continue;
        const lead = rankOf(other) - rankOf(pass) || arrivalOf(pass).at - arrivalOf(other).at;
        if (lead > 0) yield `#${pass.at} overtakes #${other.at}`;
      }
    }
  },

  *'queued events start in order'(played) {
    const started = entriesOf(played, 'start').filter(
      ({ mode, isDirect, children }) => mode === 'emit' && !isDirect && children.length > 0,
    );
    for (const event of started) {
      const isOvertaken = ({ node, at, children }) =>
        node === event.node && at < event.at && children[0].at > event.children[0].at;
      if (started.some(isOvertaken)) yield `${event.name} overtakes an older event`;
    }
  },

  *'drain waits for all downstream, and cuts waits short'(played) {
    for (const { node, at, end } of entriesOf(played, 'drain').filter((each) => each.end)) {
      const link = played.edges.find(({ target, removal }) => target && !removal);
      const covers = ({ route }) =>
        route.node === node || (link?.node === node && route.node === link.target);
      for (const move of moves(played).filter(covers)) {
        const isOlder = move.events.every((event) => event.at < at && !mayWaitForRoom(event));
        const isForwarded = move.events.every(
          (event) => event.mode === 'forward' && event.time < end.time && link?.node === node,
        );
        if ((isOlder || isForwarded) && (move.end ?? move).at > end.at)
          yield `#${at} resolves before #${move.at} is done`;
      }
      for (const pass of ['batch', 'debounce', 'throttle']
        .flatMap((kind) => passes(played, kind))
        .filter(covers)) {
        const before = endOf(played, pass.time - 1);
        const isFirst = arrivalOf(pass).children[0] === pass;
        const hasWaited = isFirst && arrivalOf(pass).at < before && at < before && end.at > before;
        if (hasWaited && !isPaused(played, pass.route.node, before))
          yield `#${pass.at} waits in spite of #${at}`;
      }
    }
  },
};

/** The event that a forward made is not yet on its target while that is full. */
function forwardMayDrop(played, event) {
  const handover = played.journal[event.at - 1];
  return (
    handover.route.removal ||
    abandonmentsAbove(played, handover).length > 0 ||
    handover.events.some((each) => clearingsOf(played, each).length > 0)
  );
}

/** By the trace: an event has one outcome on each edge, and that agrees with the journal. */
export function* checkTrace(played) {
  const { records } = played;
  for (const { args, node } of records.filter(({ type }) => type === 'emit')) {
    const [event] = args;
    const ends = records.filter(
      (each) => each.type !== 'emit' && each.args[0] === event && each.node === node,
    );
    if (ends.length === 0) yield `${event.name} has no outcome`;
    const isCleared = clearingsOf(played, event).length > 0;
    if (ends.some(({ reason }) => reason === 'cleared') && !isCleared)
      yield `${event.name} is cleared, but not returned`;
    if (event.node.steps.length > 0) continue;
    for (const edge of played.edges.filter((each) => each.node === event.node)) {
      const own = ends.filter((each) => each.edge === edge.real);
      const hasTimeout = has(played, 'timeout');
      const isStopped = event.mode === 'emitSync' || event.node.isSync || isCleared || edge.removal;
      if (own.length === 0 && !isStopped) yield `${event.name} has no outcome on ${edge.name}`;
      // What goes on after a timeout may yet fail or be cleared.
      const isLate = ({ type, reason }) => hasTimeout && (type === 'error' || reason === 'cleared');
      if (own.filter((each) => !isLate(each)).length > 1)
        yield `${event.name} ends twice on ${edge.name}: ${own.map(({ type }) => type)}`;
      const isCalled = entriesOf(played, 'call', 'handover').some(({ events }) => events.includes(event));
      if (own.some(({ type }) => type === 'deliver') && !isCalled) yield `${event.name} only seems delivered`;
    }
  }
}
