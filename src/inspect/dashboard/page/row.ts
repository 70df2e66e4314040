import { create, write } from './dom';
import { FIGURES, type Figure, writeFigure } from './figures';
import { BoxItem, EdgeItem, type Item } from './model';

/** A row of the table. It stays where it is, and shows whichever item is at its place. */
export class Row {
  readonly element: HTMLTableRowElement;
  private readonly name = create('button');
  private readonly detail = create('span');
  private readonly heading = create('th', this.name, this.detail);
  private readonly state = create('span');
  private readonly cells = (Object.keys(FIGURES) as Figure[]).map(
    (figure) => [figure, create('td')] as const,
  );
  private item: Item | undefined = undefined;

  /** `onChoose` gets the row's node, or the source of its edge. */
  constructor(onChoose: (node: BoxItem) => void) {
    this.heading.scope = 'row';
    this.element = create(
      'tr',
      this.heading,
      create('td', this.state),
      ...this.cells.map(([, cell]) => cell),
    );
    this.name.addEventListener('click', () =>
      onChoose(this.item instanceof EdgeItem ? this.item.source : (this.item as BoxItem)),
    );
  }

  show(item: Item): void {
    if (item !== this.item) {
      this.item = item;
      this.element.className = item instanceof BoxItem ? 'node' : 'edge';
      this.heading.title = `${item.name} ${item.detail}`.trim();
      write(this.name, item.name);
      write(this.detail, item.detail, 'detail');
    }
    write(this.state, item.state, `badge ${item.state}`);
    for (const [figure, cell] of this.cells) writeFigure(cell, figure, item[figure]);
  }
}
