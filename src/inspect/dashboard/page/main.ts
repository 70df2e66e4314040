import { connect, type Link } from './connection';
import { byId, write } from './dom';
import { Model } from './model';
import { Picture } from './picture';
import { Table } from './table';
import { Totals } from './totals';

const LINKS: Record<Link, string> = {
  live: 'Live',
  lost: 'Connection lost. Trying again…',
  refused: 'Refused: too many readers, or a new token. After a restart, open its new URL.',
};

const totals = new Totals();
const picture = new Picture();
const table = new Table((node) => picture.startAt(node));
let model: Model | undefined;

connect({
  onLink(link) {
    document.body.dataset.link = link;
    write(byId('link'), LINKS[link]);
  },
  onSample(graph, sample) {
    if (model?.graph !== graph) model = new Model(graph);
    model.read(sample);
    byId('stuck').hidden = sample.explanation === '';
    write(byId('explanation'), sample.explanation);
    totals.show(model);
    table.show(model);
    picture.show(model);
  },
});
