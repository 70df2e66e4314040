import { toNumeral } from '../../view/text';
import { byId, create, write } from './dom';
import { FIGURES, writeFigure } from './figures';
import type { Model } from './model';

const SUMMED = ['rate', 'queued', 'running', 'held', 'waiting', 'failed'] as const;

/** The size of the graph, and the sums over its nodes. */
export class Totals {
  private readonly values = SUMMED.map((figure) => {
    const value = create('dd', '–');
    byId('totals').append(create('div', create('dt', FIGURES[figure]), value));
    return value;
  });

  show({ nodes, edges }: Model): void {
    write(byId('size'), `${count(nodes.length, 'node')}, ${count(edges.length, 'edge')}`);
    for (const [position, figure] of SUMMED.entries()) {
      const sum = nodes.reduce((total, node) => total + (node[figure] ?? 0), 0);
      writeFigure(this.values[position], figure, sum);
    }
  }
}

function count(number: number, noun: string): string {
  return `${toNumeral(number)} ${noun}${number === 1 ? '' : 's'}`;
}
