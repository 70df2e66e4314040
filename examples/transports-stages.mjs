// The graph of transports.mjs. Nothing here knows where it runs.
//
//   shop ── 'line' ──▶ parser ── 'order' ──▶ pricer ── 'priced' ──▶ till
import { filter, Node, send } from 'tickwire';

const CENTS = { apple: 40, bread: 250, cheese: 615 };

export const stages = {
  parser: {
    receive: ['line'],
    send: ['order'],
    create() {
      const parser = new Node({ label: 'parser' });
      const isNoComment = (line) => !line.startsWith('#');
      return parser.on('line', filter(isNoComment), (line) => {
        const [item, count] = line.split(',');
        return send(parser, 'order', { item, count: Number(count) });
      });
    },
  },
  pricer: {
    receive: ['order'],
    send: ['priced'],
    create() {
      const pricer = new Node({ label: 'pricer' });
      return pricer.on('order', ({ item, count }) => send(pricer, 'priced', item, count * CENTS[item]));
    },
  },
};
