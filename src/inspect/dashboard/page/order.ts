// Which items the table lists, and in what order.

import type { Figure } from './figures';
import { type BoxItem, type Item, STATES } from './model';

export type Column = 'name' | 'state' | Figure;

export interface Order {
  readonly column: Column;
  readonly isDescending: boolean;
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Each node is followed by its edges. Of those, the items that have every word of `search` are listed. */
export function listItems(nodes: BoxItem[], search: string, order: Order | undefined): Item[] {
  const wanted = search.toLowerCase().split(/\s+/);
  const sorted = <Each extends Item>(items: Each[]): Each[] =>
    order === undefined
      ? items
      : items.toSorted((a, b) => compare(a, b, order.column) * (order.isDescending ? -1 : 1));
  return sorted(nodes)
    .flatMap((node) => [node, ...sorted(node.edges)])
    .filter(({ words }) => wanted.every((word) => words.includes(word)));
}

function compare(a: Item, b: Item, column: Column): number {
  if (column === 'name') return collator.compare(a.name, b.name);
  if (column === 'state') return STATES.indexOf(a.state) - STATES.indexOf(b.state);
  return (a[column] ?? 0) - (b[column] ?? 0);
}
