/** A node, as the functions that take one see it. Subclasses and mixins fit. */
type Source<Events = any> = {
    /** Only for the type checker, which finds `Events` here. No such property exists. */
    readonly '~events': Events;
};

/**
 * Where a dashboard listens.
 *
 * @example
 * await dashboard(orders, { port: 9100 });
 */
interface DashboardOptions {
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
interface Dashboard {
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
declare function dashboard(nodes: Source | readonly Source[], options?: DashboardOptions): Promise<Dashboard>;

export { dashboard };
export type { Dashboard, DashboardOptions };
