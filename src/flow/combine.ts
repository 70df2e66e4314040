import { checkEventName, checkOptions, checkSignal, refuse } from '../base/checks';
import {
  type ArgsOf,
  checkNode,
  type ListenedName,
  Node,
  type NodeOptions,
  operator,
  type Source,
  stateOf,
} from '../core/index';
import { wireForward } from './forward';

type Input = readonly [node: Source, event: PropertyKey];

/** Each input with its event checked against its node. */
type Checked<Inputs extends Record<string, Input>> = {
  readonly [Name in keyof Inputs]: readonly [Inputs[Name][0], ListenedName<Inputs[Name][0]['~events']>];
};

type Values<Inputs extends Record<string, Input>> = {
  -readonly [Name in keyof Inputs]: ArgsOf<Inputs[Name][0]['~events'], Inputs[Name][1]>[0];
};

/**
 * Makes a node that emits `'value'` with the latest first argument of each input, once all have come and at
 * each event after that. The inputs are joined by `forward`, so a full node holds them back.
 *
 * @example
 * const view = combine({ user: [session, 'user'], theme: [settings, 'theme'] });
 * view.on('value', ({ user, theme }) => render(user, theme));
 */
export function combine<const Inputs extends Record<string, Input>>(
  inputs: Inputs & Checked<Inputs>,
  options?: NodeOptions & { signal?: AbortSignal | undefined },
): Node<{ value: [values: Values<Inputs>] }>;
export function combine(
  inputs: Record<string, Input>,
  options: NodeOptions & { signal?: AbortSignal | undefined } = {},
): Node {
  const isRecord = typeof inputs === 'object' && inputs !== null && !Array.isArray(inputs);
  const entries = isRecord ? Object.entries(inputs) : [];
  if (entries.length === 0) refuse('combine', 'the inputs', 'an object of one or more [node, event]', inputs);
  for (const [name, input] of entries) {
    if (!Array.isArray(input) || input.length !== 2)
      refuse('combine', `the input "${name}"`, '[node, event]', input);
    checkEventName(checkNode('combine', input[0], `the node of "${name}"`), input[1]);
  }
  checkOptions('combine', options);
  const { signal, label = 'combine', ...nodeOptions } = options;
  checkSignal('combine', signal);

  const node = new Node({ label, ...nodeOptions });
  // Made with every name, so that one like `__proto__` is an own field before it is assigned to.
  const values: Record<string, unknown> = Object.fromEntries(entries.map(([name]) => [name, undefined]));
  const missing = new Set(Object.keys(values));
  for (const [name, [source, event]] of entries) {
    // The input's events are numbered, since a pause may let one overtake another.
    let newest = 0;
    let shown = 0;
    const update = operator('combine', {
      look(value: unknown): void {
        if (missing.size > 0) values[name] = value;
        missing.delete(name);
      },
      decide: (_seen, [value]) => (missing.size > 0 ? undefined : [value, ++newest]),
    });
    // The object is made only when the node takes it, or one that had waited would bring back old values.
    const state = stateOf(source);
    wireForward(
      state,
      checkEventName(state, event),
      node,
      'value',
      [update, { signal }],
      ([value, number]) => {
        if ((number as number) > shown) [values[name], shown] = [value, number as number];
        return [{ ...values }];
      },
    );
  }
  return node;
}
