import { isObject, refuse } from '../../base/checks';
import { checkNode, type Source } from '../../core/index';
import type { Walk } from '../walk';
import { Counter } from './counting';
import { Drawing } from './drawing';
import { isSameWiring, sceneOf, survey } from './survey';

/** Rewiring makes no trace record, and nor does an event that was queued before `mount`. So look this often. */
const LOOK_MS = 200;

/** A layout is followed by a rest this many times as long, so that constant rewiring cannot fill the thread. */
const REST_FACTOR = 10;

/**
 * Draws these nodes and all that their edges lead to as SVG, at the end of `element`, and keeps the wiring,
 * the counts and the backlogs up to date. It returns the function that stops this and removes the picture.
 *
 * @example
 * const stop = mount(document.querySelector('#graph'), sensor);
 */
export function mount(element: HTMLElement, ...nodes: Source[]): () => void {
  // Not `instanceof`, which fails for an element of another frame.
  if (!isObject(element) || element.namespaceURI !== 'http://www.w3.org/1999/xhtml') {
    refuse('mount', 'the first argument', 'an HTML element', element);
  }
  const roots = nodes.map((node) => checkNode('mount', node, 'each argument after the element').node);
  return stopper(new View(element, roots));
}

/** Apart from `mount`, so that a stop function that is kept holds no node and no element once called. */
function stopper(view: View | undefined): () => void {
  return () => {
    view?.stop();
    view = undefined;
  };
}

/** Decides when to paint. After the first picture, the page changes only in an animation frame. */
class View {
  private readonly counter = new Counter();
  private readonly drawing: Drawing;
  /** The element's own window, whose frames go on when the window that opened it is hidden. */
  private readonly host: Window;
  private readonly timer: number;
  private readonly stopCounting: () => void;
  /** What is drawn now. */
  private wiring!: Walk;
  private shown!: Set<object>;
  private frame: number | undefined = undefined;
  private isRewired = false;
  private restsUntil = 0;

  constructor(
    element: HTMLElement,
    private readonly roots: readonly object[],
  ) {
    this.host = element.ownerDocument.defaultView ?? window;
    this.drawing = new Drawing(element.ownerDocument);
    this.draw();
    element.append(this.drawing.element);
    this.stopCounting = this.counter.start((node) => {
      if (this.frame === undefined && this.shown.has(node)) this.requestFrame();
    });
    this.timer = setInterval(() => this.look(), LOOK_MS);
  }

  stop(): void {
    this.stopCounting();
    clearInterval(this.timer);
    if (this.frame !== undefined) this.host.cancelAnimationFrame(this.frame);
    this.drawing.element.remove();
  }

  private draw(): void {
    const wiring = survey(this.roots);
    this.drawing.draw(sceneOf(wiring, this.counter));
    this.wiring = wiring;
    this.shown = new Set(wiring.objects);
  }

  private look(): void {
    if (performance.now() >= this.restsUntil) {
      this.isRewired ||= !isSameWiring(this.wiring, survey(this.roots));
    }
    if (this.isRewired || this.drawing.isStale()) this.requestFrame();
  }

  private requestFrame(): void {
    this.frame ??= this.host.requestAnimationFrame(() => this.paint());
  }

  private paint(): void {
    this.frame = undefined;
    if (!this.isRewired) {
      this.drawing.update();
      return;
    }
    this.isRewired = false;
    const start = performance.now();
    this.draw();
    const end = performance.now();
    this.restsUntil = end + (end - start) * REST_FACTOR;
  }
}
