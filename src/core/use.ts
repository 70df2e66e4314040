import { checkEventNames } from './checks';
import { NodeSteps } from './node-steps';
import type { NodeState } from './state';
import { checkChainLength, createSteps } from './step';
import type { EventName } from './types';

/** `node.use(event?, ...middleware)` */
export function use(state: NodeState, args: unknown[]): void {
  const events = takeEvents(state, args);
  const steps = state.steps ?? new NodeSteps();
  const middleware = args.length > 0 ? args : [undefined];
  const added = events.map((event) => {
    checkChainLength(state, event, steps.longest(event) + middleware.length);
    for (const edge of [...state.edges(event), ...(state.anyChannel?.edges() ?? [])]) {
      const name = edge.event ?? event;
      checkChainLength(state, name, steps.longest(name) + middleware.length + edge.steps.length);
    }
    return createSteps(state, event, middleware);
  });
  for (const [position, event] of events.entries()) steps.add(event, added[position]);
  keep(state, steps);
}

/** `node.unuse(event?, middleware)` */
export function unuse(state: NodeState, args: unknown[]): void {
  const events = takeEvents(state, args);
  const [{ middleware }] = createSteps(state, events[0], [args[0]]);
  const { steps } = state;
  if (steps === undefined) return;
  const removed = events.map((event) => steps.remove(event, middleware));
  keep(state, steps);
  for (const step of removed) step?.remove();
}

/** Takes the names off the front of `args`. `undefined` stands for every event. */
function takeEvents(state: NodeState, args: unknown[]): (EventName | undefined)[] {
  return typeof args[0] === 'function' ? [undefined] : checkEventNames(state, args.shift());
}

function keep(state: NodeState, steps: NodeSteps): void {
  state.steps = steps.isEmpty ? undefined : steps;
  state.refresh();
}
