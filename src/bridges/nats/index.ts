import type { NatsConnection } from '@nats-io/nats-core';
import { place } from '../../base/checks';
import { TickwireError } from '../../base/errors';
import { checkNode, type Source } from '../../core/index';
import type { Bridge } from '../options';
import { DurableInbox } from './durable-inbox';
import { DurableOutbox } from './durable-outbox';
import { type Inbox, Intake } from './intake';
import { JetStream } from './jetstream';
import { checkConnection, checkHeaders, type NatsBridgeOptions, readOptions } from './options';
import { PlainInbox } from './plain-inbox';
import { PlainOutbox } from './plain-outbox';
import { Attachment } from './tools';
import { uplinkOf } from './uplink';
import { badName, closedError, encode, isSubject } from './wire';

export type { NatsBridgeOptions } from './options';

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
export async function bridgeNats<Events>(
  node: Source<Events>,
  connection: NatsConnection,
  options: NatsBridgeOptions<NoInfer<Events>>,
): Promise<Bridge> {
  const state = checkNode('bridgeNats', node);
  checkConnection(place(state), connection);
  const route = readOptions(state, options);
  const uplink = uplinkOf(connection);
  if (connection.isDraining() || !(await uplink.confirm())) {
    throw closedError(state, undefined, 'no bridge was made, because the connection is down or closing');
  }
  checkHeaders(state, connection, route);
  const earlierExcess = uplink.lastExcess;
  function checkSubscriptions(): void {
    if (uplink.lastExcess === earlierExcess) return;
    const message = `${place(state)}: no bridge was made, because the server allows no more subscriptions. Raise max_subscriptions.`;
    throw new TickwireError('ERR_QUEUE_FULL', message, { cause: uplink.lastExcess });
  }

  const jetStream = route.durable === undefined ? undefined : new JetStream(state, uplink, route);
  const consumers = await jetStream?.prepare(checkSubscriptions);
  const outbox = jetStream
    ? new DurableOutbox(state, uplink, route, jetStream.streams)
    : new PlainOutbox(state, uplink, route);
  const attachment = new Attachment(state, 'bridgeNats', route.listed.send, (outbound) => {
    const { event, args } = outbound;
    if (!route.send.has(event)) throw badName(state, event);
    outbox.add(outbound, encode(state, event, args));
  });
  const intake = new Intake(attachment);
  const inboxes: Inbox[] = consumers?.map(
    (consumer) => new DurableInbox(state, uplink, intake, jetStream as JetStream, consumer, consumers.length),
  ) ?? [new PlainInbox(state, uplink, intake, route)];

  let closed: Promise<void> | undefined;
  async function shutDown(): Promise<void> {
    await Promise.all([outbox.close(), ...inboxes.map((inbox) => inbox.stop())]);
    await intake.emptied();
    await attachment.detach();
    await Promise.all(inboxes.map((inbox) => inbox.finish?.()));
    // The caller may close the connection next, and the last acknowledgements must leave before that.
    await uplink.confirm();
  }
  const close = (): Promise<void> => (closed ??= shutDown());

  try {
    await Promise.all([...inboxes.map((inbox) => inbox.subscribe()), uplink.confirm()]);
    // The client tells of a refusal a moment after the answer that followed it.
    await uplink.confirm();
    checkSubscriptions();
    for (const inbox of inboxes) inbox.start?.();
  } catch (error) {
    await close();
    throw error;
  }
  for (const event of route.listed.receive) {
    if (!isSubject(event)) state.report(badName(state, event), { event, args: [], edge: undefined });
  }
  return { close };
}
