import { filter, forward, map, Node, pipe } from '../../src/index';

/**
 * A graph with one of everything that the format can hold.
 *
 *   sensor ══reading══▶ store ──row──▶ Database.save
 *     │  ▲═════retry═════╛ └──(any)──▶ audit
 *     └──Symbol(stop)──▶ {}.close
 */
export function sample() {
  class Database {}
  const sensor = new Node({ label: 'sensor' });
  const store = new Node({ label: 'store' });
  sensor.use(function log() {});
  sensor.use('reading', function authorise() {});
  forward(sensor, 'reading', store, 'row', filter(Boolean), map(Number));
  pipe(sensor, Symbol('stop'), {}, 'close');
  pipe(store, 'row', new Database(), 'save', { name: 'persist' });
  forward(store, 'retry', sensor);
  store.onAny(function audit() {});
  return sensor;
}

/** Returns the first of `length` nodes, each of which forwards to the next. */
export function chain(length) {
  const nodes = Array.from({ length }, (_, position) => new Node({ label: `stage ${position}` }));
  for (let position = 1; position < length; position++) forward(nodes[position - 1], 'item', nodes[position]);
  return nodes[0];
}

/** Text that means something to Mermaid, Graphviz, HTML or Markdown. */
export const AWKWARD_LABELS = [
  ...['say "hi"', "it's", '"', '"]; x --> y', '[a] (b) {c}', 'a|b', ')', '(a', 'a; b', 'a --> b', 'a -> b'],
  ...['two\nlines', 'a\n\nb', 'back\\slash', 'ends\\', '\\n \\N \\G \\l', 'a  b', ' padded ', 'a/b'],
  ...['<b>bold</b>', '<br>', '<img src=x onerror="window.ran = 1">', '<script>window.ran = 1</script>'],
  ...['**bold**', '_it_', '__proto__', 'snake_case_name', '`code`', '~~gone~~', '[link](page)', '# title'],
  ...['- item', '1. item', '1) item', '> quote', '---', 'www.example.com', 'a@example.com'],
  ...['&amp;', '&lt;b&gt;', '&#35;', '&', '#35;', '#quot;', 'ﬂ°°35¶ß', 'ﬂ°amp¶ß'],
  ...[
    '$$x^2$$',
    '$$',
    '$$$a$$$',
    'fa:fa-x',
    'fab:fa-github',
    'direction TB',
    'a direction LR',
    'end',
    'subgraph',
  ],
  ...['%%', '%% note', '%%{init: {"theme": "dark"}}%%', 'style n0 fill:#f00;', 'click n0 call run()'],
  ...['classDef a b', ':::name', '@{ shape: circle }', 'accTitle: x', '%name', '{a|b}'],
  ...['🚀', '👩‍👩‍👧 family', '温度', 'שלום', 'é', '𝒳y', '€ – “quoted”'],
];

/** Puts `text` everywhere that users' text can stand. Returns the node, and the labels that should be drawn. */
export function labelledWith(text) {
  const named = () => Object.defineProperty(() => {}, 'name', { value: text });
  const node = new Node({ label: text });
  node.on(text, named());
  const other = new Node({ label: 'other' }).use(text, named());
  forward(node, 'go', other, text, named(), { name: text });
  return {
    node,
    boxes: [text, text, `other\nuse ${text} on ${text}`],
    arrows: [text, `go → ${text} (${text})\nvia ${text}`],
  };
}
