import { toNumeral } from '../../view/text';
import { write } from './dom';

/** The numbers of an item, with their headings. */
export const FIGURES = {
  queued: 'Queued',
  running: 'Running',
  held: 'Held',
  waiting: 'Waiting',
  rate: 'Events/s',
  delivered: 'Delivered',
  dropped: 'Dropped',
  failed: 'Failed',
} as const;

export type Figure = keyof typeof FIGURES;

export function writeFigure(element: HTMLElement, figure: Figure, value: number | undefined): void {
  if (value === undefined) return write(element, '');
  const text = value < 10 ? String(Math.round(value * 10) / 10) : toNumeral(Math.round(value));
  write(element, text, value === 0 ? 'zero' : figure);
}
