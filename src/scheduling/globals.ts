// The host's timers as they are now, and as they really are. Test runners replace them, and some hosts drop them.

/** What only some hosts have. */
interface Globals {
  setTimeout: typeof setTimeout & { clock?: FakeClock };
  clearTimeout: typeof clearTimeout;
  setImmediate?: ((callback: () => void) => unknown) & { clock?: FakeClock };
  queueMicrotask?: typeof queueMicrotask & { clock?: FakeClock };
  performance?: Performance;
  Date: DateConstructor;
  process?: { getBuiltinModule?(id: string): Partial<Globals> | undefined };
}

/** That of Jest, Vitest and sinon. It keeps what it replaced as `_name`, and gets new `timers` when it is cleared. */
type FakeClock = { readonly timers?: object } & Record<string, unknown>;

export const host = globalThis as unknown as Globals;

/** Edge runtimes drop the callbacks of a request that has been answered. */
export const IS_EDGE_RUNTIME: boolean = /* @__PURE__ */ isEdgeRuntime();

function isEdgeRuntime(): boolean {
  return 'WebSocketPair' in globalThis || 'EdgeRuntime' in globalThis;
}

/** The mocks of node:test keep nothing that could be found. They are its private methods, bound. */
function isNodeMock(timer: object | undefined): boolean {
  return (timer as { name?: string } | undefined)?.name?.startsWith('bound #') === true;
}

function findReal(): Globals & { isMock: boolean } {
  const clock = host.setTimeout?.clock ?? host.setImmediate?.clock ?? host.queueMicrotask?.clock;
  const names = [
    'setTimeout',
    'clearTimeout',
    'setImmediate',
    'queueMicrotask',
    'performance',
    'Date',
  ] as const;
  const found = Object.fromEntries(names.map((name) => [name, clock?.[`_${name}`] ?? host[name]]));
  return { ...(found as unknown as Globals), isMock: isNodeMock(host.setTimeout) };
}

let real = /* @__PURE__ */ findReal();

/** Those that were there at loading, or beneath the fakes that were. Call each apart from this object. */
export function realGlobals(): Globals {
  if (real.isMock && !isNodeMock(host.setTimeout)) real = findReal();
  return real;
}

/** Whether `setTimeout` is not the host's own, as under fake timers. */
export function areTimersReplaced(): boolean {
  return host.setTimeout !== realGlobals().setTimeout || real.isMock;
}

/** Under fake timers that are known as such, what stands for their pending timers. It changes when those are lost. */
export function fakeClock(): object | undefined {
  const { setTimeout } = host;
  if (setTimeout.clock !== undefined) return setTimeout.clock.timers ?? setTimeout.clock;
  // node:test keeps one `setTimeout` from one `enable` to the next, but makes the promised kind anew.
  if (isNodeMock(setTimeout))
    return host.process?.getBuiltinModule?.('timers/promises')?.setTimeout ?? setTimeout;
  return undefined;
}

let turn: object | undefined;
let onLook: (() => void) | undefined;
const turnWatchers = /* @__PURE__ */ new Set<() => void>();

/**
 * A callback that was asked for under one mark may never come under another, and must be asked for again. On a
 * host that loses none it is `setTimeout` itself. Where a loss leaves no sign, it lasts until the next microtask.
 */
export function timersMark(): unknown {
  onLook?.();
  if (!IS_EDGE_RUNTIME && !areTimersReplaced()) return host.setTimeout;
  const clock = fakeClock();
  if (clock !== undefined && clock !== host.setTimeout) return clock;
  return currentTurn();
}

/** What stands for the code that runs until the next microtask. */
export function currentTurn(): unknown {
  if (turn === undefined) {
    turn = Promise.resolve().then(() => {
      turn = undefined;
    });
    for (const watcher of turnWatchers) watcher();
  }
  return turn;
}

/** Has `watcher` called, or no longer, in each turn that is asked for. It may be the first of a new request. */
export function watchTurns(watcher: () => void, isOn: boolean): void {
  if (isOn) turnWatchers.add(watcher);
  else turnWatchers.delete(watcher);
}

/** Has `look` called whenever someone asks for the mark, which is when a loss would begin to matter. */
export function watchMark(look: (() => void) | undefined): void {
  onLook = look;
}
