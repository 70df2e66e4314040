import { type Font, type Measure, createMeasure } from './text';

// Each colour is mixed with the page's text colour, so it darkens on a light page and lightens on a dark
// one, however the page chooses its theme.
const mixed = (colour: string): string => `color-mix(in oklab, ${colour} 72%, currentColor)`;

export const INK = 'currentColor';
export const MUTED = 'color-mix(in srgb, currentColor 68%, transparent)';
export const FAINT = 'color-mix(in srgb, currentColor 50%, transparent)';
export const GREEN = mixed('#12964f');
export const AMBER = mixed('#d97a00');
export const RED = mixed('#f0443e');
/** For shapes, which need less contrast than text and can be the same in both themes. */
export const FLOWING = '#3b82f6';
export const FULL = '#d97706';

type Attributes = Record<string, string | number>;

/**
 * Makes SVG elements. It sets only presentation attributes and text, and never parses markup, so a strict
 * content security policy allows it and users' text stays text.
 */
export class Pen {
  readonly measure: Measure;

  constructor(private readonly document: Document) {
    this.measure = createMeasure(document);
  }

  shape(name: string, attributes: Attributes, ...children: (Element | string)[]): SVGElement {
    const element = this.document.createElementNS('http://www.w3.org/2000/svg', name);
    setAttributes(element, attributes);
    element.append(...children);
    return element;
  }

  text(text: string, x: number, y: number, font: Font, fill: string): SVGElement {
    return this.shape('text', { x, y, fill, 'font-size': font.size, 'font-weight': font.weight }, text);
  }
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}
