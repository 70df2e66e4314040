import { toLines } from '../picture';

const FONT_FAMILY = 'Inter, system-ui, sans-serif';

/** Undoes the text style that the picture would inherit, so that text is drawn as it was measured. */
export const PLAIN_TEXT = {
  font: `medium ${FONT_FAMILY}`,
  letterSpacing: 'normal',
  wordSpacing: 'normal',
  textTransform: 'none',
};

export interface Font {
  readonly size: number;
  readonly weight: number;
}

export const TITLE: Font = { size: 14, weight: 600 };
export const ROUTE: Font = { size: 12, weight: 600 };
export const DETAIL: Font = { size: 11, weight: 400 };

const LONGEST_LINE = 40;
const LONGEST_TOOLTIP = 1000;

/** Users' text as one line of bounded length. */
export function toLine(text: string, longest = LONGEST_LINE): string {
  // A character is two code units at most, so this much is enough to tell whether there are too many.
  const characters = [...toLines(text.slice(0, 2 * longest + 2)).join(' ')];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join('')}…` : characters.join('');
}

export function toTooltip(lines: readonly string[]): string {
  return toLine(lines.join(', '), LONGEST_TOOLTIP);
}

/** Bounds a list of lines, and says how many it left out. */
export function firstLines(lines: readonly string[], most: number): string[] {
  if (lines.length <= most) return lines.map((line) => toLine(line));
  return [...firstLines(lines.slice(0, most - 1), most), `and ${lines.length - most + 1} more`];
}

/** Exact below a million, and then to three digits, so that a count never outgrows its place. */
export function toNumeral(count: number): string {
  if (count === Infinity) return '∞';
  return count < 1e6 ? String(count).replace(/\B(?=\d{3}$)/, ',') : compactFormat().format(count);
}

let compact: Intl.NumberFormat | undefined;

function compactFormat(): Intl.NumberFormat {
  compact ??= new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
  return compact;
}

export type Measure = (text: string, font: Font) => number;

/** Measures on a canvas, which needs no reflow and works while the element is hidden or detached. */
export function createMeasure(document: Document): Measure {
  const context = document.createElement('canvas').getContext('2d');
  return (text, { size, weight }) => {
    // A simulated DOM has no canvas.
    if (!context) return text.length * size * 0.6;
    context.font = `${weight} ${size}px ${FONT_FAMILY}`;
    return Math.ceil(context.measureText(text).width);
  };
}
