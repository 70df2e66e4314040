import type { Chain } from './chain';
import type { Step } from './step';
import type { Edge, EventName, InterceptedEvent } from './types';

/** The `event` that a middleware made by `intercept` gets. */
export class Interception implements InterceptedEvent {
  readonly name: EventName;
  readonly edge: Edge | undefined;
  readonly #chain: Chain;
  readonly #step: Step;

  constructor(
    chain: Chain,
    step: Step,
    readonly args: unknown[],
  ) {
    this.name = chain.dispatch.event;
    this.edge = chain.edge;
    this.#chain = chain;
    this.#step = step;
  }

  get signal(): AbortSignal {
    return this.#step.signal;
  }

  /** Not public: the operators read it to name the node in errors, and to learn if a caller is waiting. */
  get dispatch(): Chain['dispatch'] {
    return this.#chain.dispatch;
  }
}
