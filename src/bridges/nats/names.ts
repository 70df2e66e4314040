// Stored data is found by these names: never change them.

import { place, show } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import type { NodeState } from '../../core/index';

const LONGEST_STORED_NAME = 255;

/**
 * Spells a subject in the characters that a name may have. No two subjects get the same spelling, even where
 * the server's file system ignores case, and none has `--`.
 */
function spell(subject: string): string {
  return subject.replace(/[^a-z0-9]/gu, (character) => {
    if (character === '.') return '-';
    const bytes = new TextEncoder().encode(character);
    return Array.from(bytes, (byte) => `_${byte.toString(16).padStart(2, '0')}`).join('');
  });
}

/** The name of a stream, whose `owner` is `'tickwire'`, or of a consumer, whose owner is its durable name. */
export function storedName(state: NodeState, owner: string, subject: string): string {
  const name = `${spell(owner)}--${spell(subject)}`;
  if (name.length <= LONGEST_STORED_NAME) return name;
  throw new TickwireError(
    'ERR_INVALID_ARGUMENT',
    `${place(state)}: the JetStream name ${show(name)} is over ${LONGEST_STORED_NAME} characters. Shorten subject, durable or the event's name.`,
  );
}
