import type { Graph } from '../../walk';
import type { Sample } from '../messages';

const RETRY_MS = 1000;
/** The server sends something twice a second, so after this long it is cut off, or its thread is blocked. */
const SILENCE_MS = 5000;
/** Until then the connection is kept, since a large graph may be on its way down a slow line. */
const GIVE_UP_MS = 30_000;

export type Link = 'live' | 'lost' | 'refused';

export interface Listener {
  onLink(link: Link): void;
  /** `graph` is the same object until the wiring changes. */
  onSample(graph: Graph, sample: Sample): void;
}

/** Stays connected for as long as the page is visible. A hidden one costs the server nothing. */
export function connect({ onLink, onSample }: Listener): void {
  let source: EventSource | undefined;
  let timer: number | undefined;

  function after(ms: number, action: () => void): void {
    clearTimeout(timer);
    timer = setTimeout(action, ms);
  }

  function expectMore(): void {
    after(SILENCE_MS, () => {
      onLink('lost');
      after(GIVE_UP_MS - SILENCE_MS, reopen);
    });
  }

  function reopen(): void {
    source?.close();
    clearTimeout(timer);
    if (document.hidden) return;
    const opened = new EventSource(`events${location.search}`);
    let graph: Graph | undefined;
    source = opened;
    expectMore();
    opened.addEventListener('wiring', ({ data }) => {
      graph = JSON.parse(data);
    });
    opened.addEventListener('sample', ({ data }) => {
      onSample(graph as Graph, JSON.parse(data));
      onLink('live');
      expectMore();
    });
    opened.addEventListener('beat', () => {
      if (graph !== undefined) onLink('live');
      expectMore();
    });
    opened.addEventListener('error', () => {
      // A browser closes it for good when it gets an answer that is no stream.
      onLink(opened.readyState === EventSource.CLOSED ? 'refused' : 'lost');
      opened.close();
      after(RETRY_MS, reopen);
    });
  }

  document.addEventListener('visibilitychange', reopen);
  reopen();
}
