import { AMBER, GREEN, MUTED, type Pen, RED } from './pen';
import type { Counts } from './scene';
import { DETAIL, toNumeral } from './text';

/** A live number and the part of the picture that shows it. The page is touched only when it has changed. */
export class Gauge {
  private shown: number | undefined = undefined;

  constructor(
    private readonly read: () => number,
    private readonly show: (value: number) => void,
  ) {}

  get isStale(): boolean {
    return this.read() !== this.shown;
  }

  update(): void {
    if (!this.isStale) return;
    this.shown = this.read();
    this.show(this.shown);
  }
}

const COLOURS = { delivered: GREEN, dropped: AMBER, failed: RED };

/** Room is kept for the longest that a count gets, so that counting never moves anything. */
export function countWidth(pen: Pen): number {
  return pen.measure('000,000 delivered', DETAIL);
}

/** Shows a count in `text`. It is written in words, so colour is never the only sign. */
export function countGauge(text: Element, counts: Counts, outcome: keyof Counts, hidesZero = false): Gauge {
  return new Gauge(
    () => counts[outcome],
    (count) => {
      text.textContent = count === 0 && hidesZero ? '' : `${toNumeral(count)} ${outcome}`;
      text.setAttribute('fill', count > 0 ? COLOURS[outcome] : MUTED);
    },
  );
}
