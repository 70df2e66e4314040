import { NatsConnection } from '@nats-io/nats-core';

/** A node, as the functions that take one see it. Subclasses and mixins fit. */
type Source<Events = any> = {
    /** Only for the type checker, which finds `Events` here. No such property exists. */
    readonly '~events': Events;
};

/**
 * What `bridge` and `bridgeNats` return.
 *
 * @example
 * const link: Bridge = bridge(node, worker, { send: ['job'] });
 * node.emit('job', 1);
 * await idle(node);
 * await link.close();
 */
interface Bridge {
    /**
     * Stops intake, fails unsent events with `ERR_CLOSED`, and resolves when the events that had arrived have
     * finished. The port or connection stays open. To lose nothing, `await idle(node)` first.
     */
    close(): Promise<void>;
}
/**
 * The events that cross a bridge. Any other is ignored. A number means its string, and a symbol cannot cross.
 *
 * @example
 * const options: BridgeOptions = { send: ['job'], receive: ['result'] };
 */
interface BridgeOptions<Events = any> {
    /** The events that go out. */
    send?: readonly (keyof Events & (string | number))[] | undefined;
    /** The events that may come in. */
    receive?: readonly (keyof Events & (string | number))[] | undefined;
}

/**
 * What `bridgeNats` carries, and how.
 *
 * @example
 * const options: NatsBridgeOptions = { subject: 'shop', receive: ['order'], queue: 'billing' };
 */
interface NatsBridgeOptions<Events = any> extends BridgeOptions<Events> {
    /** An event travels on `<subject>.<event>`. */
    subject: string;
    /** Bridges with the same `queue` share the work: each event goes to one of them. */
    queue?: string | undefined;
    /**
     * Stores events in JetStream, and delivers each at least once. Receivers with the same `durable` share the
     * work. A sender needs one too, to wait until each event is stored, but any name will do.
     */
    durable?: string | undefined;
    /** With `durable`: the JetStream domain, such as a hub's when the connection is to its leaf node. */
    domain?: string | undefined;
    /**
     * With `durable`: how many copies, from 1 to 5, a stream gets if the bridge makes it. By default 3 on a
     * cluster that can hold them, and otherwise 1.
     */
    replicas?: number | undefined;
}

/**
 * Joins a node to others through a NATS server, on your own connection. Each event travels as a JSON array
 * of its arguments on `<subject>.<event>`. Wire the node first: events may arrive before this resolves.
 *
 * @example
 * const connection = await connect({ servers });
 * await bridgeNats(shop, connection, { subject: 'shop', send: ['order'], durable: 'billing' });
 * // and in any number of other processes:
 * await bridgeNats(billing, connection, { subject: 'shop', receive: ['order'], durable: 'billing' });
 */
declare function bridgeNats<Events>(node: Source<Events>, connection: NatsConnection, options: NatsBridgeOptions<NoInfer<Events>>): Promise<Bridge>;

export { bridgeNats };
export type { NatsBridgeOptions };
