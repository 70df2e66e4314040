// A process whose senders wait for ever has nothing left to do, and ends as if all had gone well. This says so.

import { show } from '../base/checks';
import { type Listing, listingOf, type NodeState, realm } from '../core/index';
import { host } from '../scheduling/globals';
import type { Handle } from '../scheduling/host';

const MOST_NAMES = 5;

interface HostProcess {
  prependListener(event: string, listener: () => void): unknown;
  emit(event: string, value: unknown): unknown;
}

/** Someone has begun to wait for room on this node. */
export function mindStall(state: NodeState): void {
  const { scheduler } = state;
  // A queue of the user's own moves when the user says so.
  listingOf(state).hasLine =
    scheduler === undefined || scheduler === realm.task || scheduler === realm.microtask;
  if (!realm.mindsExit) mindExit();
}

function mindExit(): void {
  const { process } = globalThis as { process?: HostProcess };
  realm.mindsExit = true;
  if (typeof process?.prependListener !== 'function') return;
  let hasRunEmpty = false;
  const goesOn = (): void => {
    hasRunEmpty = false;
  };
  process.prependListener('beforeExit', () => {
    // Another listener may still call `process.exit`, or give the loop more to do. Only then do these two run.
    const { setImmediate } = host;
    // Bun takes even an unreferenced immediate for more to do, and would come back here for ever.
    const immediate = 'Bun' in globalThis ? undefined : setImmediate?.(goesOn);
    for (const handle of [immediate, setTimeout(goesOn, 0)]) (handle as Handle | undefined)?.unref?.();
    goesOn();
    Promise.resolve().then(() => {
      hasRunEmpty = true;
    });
  });
  process.prependListener('exit', () => {
    const stalled = hasRunEmpty ? realm.listed.filter(({ hasLine, isPaused }) => hasLine && !isPaused) : [];
    // `emitWarning` would wait for a tick that never comes.
    if (stalled.length > 0) process.emit('warning', warningFor(stalled));
  });
}

function warningFor(stalled: Listing[]): Error {
  const names = stalled.slice(0, MOST_NAMES).map(({ label }) => show(label));
  const more = stalled.length > MOST_NAMES ? ` and ${stalled.length - MOST_NAMES} more` : '';
  const warning = new Error(
    `The process ran out of work while senders still wait for room in ${names.join(', ')}${more}. ` +
      "To see why, add process.on('beforeExit', () => console.error(explain())).",
  );
  return Object.assign(warning, { name: 'TickwireWarning', code: 'ERR_STALLED' });
}
