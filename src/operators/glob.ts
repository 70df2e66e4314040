/** Any text within one part. */
const WITHIN_PART = 0;
const ANY_TEXT = 1;
/** Stands before `ANY_TEXT` and a dot, and lets a name pass over the two. */
const OPTIONAL_PARTS = 2;

type Token = string | number;

function tokenize(glob: string): Token[] {
  const tokens: Token[] = [];
  for (const [text, start] of glob.matchAll(/(^|\.)(?:\*\*\.)+|\*\*+|./gsu)) {
    if (start !== undefined) tokens.push(...start, OPTIONAL_PARTS, ANY_TEXT, '.');
    else if (text[0] === '*') tokens.push(text === '*' ? WITHIN_PART : ANY_TEXT);
    else tokens.push(text);
  }
  return tokens;
}

/**
 * Makes the test for a glob. It follows every way to fit at once, one character at a time, where a regular
 * expression would try them in turn and take a power of the name's length.
 */
export function compileGlob(glob: string): (name: string) => boolean {
  const tokens = tokenize(glob);
  /** For each position among the tokens, the count of characters at which it was last reached. */
  const reachedAt: number[] = [];
  let count = 0;

  /** Adds a position, and those that follow from it without a character. */
  function reach(positions: number[], from: number): number[] {
    for (const due = [from]; due.length > 0; ) {
      const position = due.pop() as number;
      if (reachedAt[position] === count) continue;
      reachedAt[position] = count;
      positions.push(position);
      if (typeof tokens[position] === 'number') due.push(position + 1);
      if (tokens[position] === OPTIONAL_PARTS) due.push(position + 3);
    }
    return positions;
  }

  return (name) => {
    count++;
    let positions = reach([], 0);
    for (const character of name) {
      const following: number[] = [];
      count++;
      for (const position of positions) {
        const token = tokens[position];
        if (token === character) reach(following, position + 1);
        else if (token === ANY_TEXT || (token === WITHIN_PART && character !== '.'))
          reach(following, position);
      }
      if (following.length === 0) return false;
      positions = following;
    }
    return positions.includes(tokens.length);
  };
}
