import { checkOptions, refuse } from '../../base/checks';
import { checkNode, type Source } from '../../core/index';
import { serve } from './server';

/**
 * Where a dashboard listens.
 *
 * @example
 * await dashboard(orders, { port: 9100 });
 */
export interface DashboardOptions {
  /** By default 0, which takes a free one. */
  port?: number | undefined;
  /** By default `'127.0.0.1'`, which only this machine can reach. */
  host?: string | undefined;
}

/**
 * A dashboard that is being served.
 *
 * @example
 * const { url, close } = await dashboard(orders);
 */
export interface Dashboard {
  /** The page. It holds a random token, and whoever has it can see the graph. */
  readonly url: string;
  /** Ends the connections, frees the port and lets go of the nodes. */
  readonly close: () => Promise<void>;
}

/**
 * Serves a live, read-only page of these nodes and all that their edges lead to: a picture, a table, and the
 * reason when something is stuck. It sends no payloads, and does not keep the process alive.
 *
 * @example
 * const { url } = await dashboard([orders, mailer]);
 * console.error(`Dashboard: ${url}`);
 */
export function dashboard(
  nodes: Source | readonly Source[],
  options: DashboardOptions = {},
): Promise<Dashboard> {
  const roots = Array.isArray(nodes)
    ? Array.from(nodes, (node) => checkNode('dashboard', node, 'each item of the first argument').node)
    : [checkNode('dashboard', nodes).node];
  checkOptions('dashboard', options, ['port', 'host']);
  const { port = 0, host = '127.0.0.1' } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    refuse('dashboard', 'port', 'a whole number from 0 to 65535', port);
  }
  // Node takes an empty host for every interface.
  if (typeof host !== 'string' || host === '')
    refuse('dashboard', 'host', 'a host name or an IP address', host);
  return serve(roots, port, host);
}
