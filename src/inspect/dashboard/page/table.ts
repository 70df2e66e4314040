import { toNumeral } from '../../view/text';
import { byId, create, write } from './dom';
import { FIGURES } from './figures';
import type { BoxItem, Model } from './model';
import { type Column, listItems, type Order } from './order';
import { Row } from './row';

/** Only one page of rows is in the document, so its cost does not grow with the graph. */
const PAGE_ROWS = 100;

const COLUMNS: Record<Column, string> = { name: 'Name', state: 'State', ...FIGURES };

/** Every node and edge, to be searched, sorted and paged through. */
export class Table {
  private readonly search = byId<HTMLInputElement>('search');
  private readonly previous = byId<HTMLButtonElement>('previous');
  private readonly next = byId<HTMLButtonElement>('next');
  private readonly headings = new Map<Column, HTMLElement>();
  private readonly rows: Row[] = [];
  private nodes: BoxItem[] = [];
  private order: Order | undefined = undefined;
  private page = 0;

  constructor(private readonly onChoose: (node: BoxItem) => void) {
    for (const [column, title] of Object.entries(COLUMNS) as [Column, string][]) {
      const button = create('button', title);
      button.addEventListener('click', () => this.sortBy(column));
      this.headings.set(column, Object.assign(create('th', button), { scope: 'col' }));
    }
    byId('columns').append(...this.headings.values());
    this.search.addEventListener('input', () => this.turnTo(0));
    this.previous.addEventListener('click', () => this.turnTo(this.page - 1));
    this.next.addEventListener('click', () => this.turnTo(this.page + 1));
  }

  show({ nodes }: Model): void {
    this.nodes = nodes;
    this.turnTo(this.page);
  }

  /** The first click puts the most first, or A before Z. The second turns that round, and the third undoes it. */
  private sortBy(column: Column): void {
    const first = column !== 'name';
    if (this.order?.column !== column) this.order = { column, isDescending: first };
    else this.order = this.order.isDescending === first ? { column, isDescending: !first } : undefined;
    for (const heading of this.headings.values()) heading.removeAttribute('aria-sort');
    if (this.order !== undefined) {
      this.headings
        .get(column)
        ?.setAttribute('aria-sort', this.order.isDescending ? 'descending' : 'ascending');
    }
    this.turnTo(0);
  }

  private turnTo(page: number): void {
    const items = listItems(this.nodes, this.search.value, this.order);
    const lastPage = Math.max(0, Math.ceil(items.length / PAGE_ROWS) - 1);
    this.page = Math.min(page, lastPage);
    const first = this.page * PAGE_ROWS;
    const shown = items.slice(first, first + PAGE_ROWS);

    for (const row of this.rows.splice(shown.length)) row.element.remove();
    while (this.rows.length < shown.length) {
      const row = new Row(this.onChoose);
      this.rows.push(row);
      byId('rows').append(row.element);
    }
    for (const [position, item] of shown.entries()) this.rows[position].show(item);

    const range = `${toNumeral(first + 1)} to ${toNumeral(first + shown.length)} of ${toNumeral(items.length)}`;
    write(byId('range'), items.length === 0 ? 'None found' : lastPage > 0 ? range : '');
    Object.assign(this.previous, { hidden: lastPage === 0, disabled: this.page === 0 });
    Object.assign(this.next, { hidden: lastPage === 0, disabled: this.page === lastPage });
  }
}
