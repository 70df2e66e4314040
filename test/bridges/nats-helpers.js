import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, onTestFinished } from 'vitest';
import { bridgeNats } from '../../src/bridges/nats/index';
import { Node } from '../../src/index';
import { startNatsServer } from '../support/nats-server.js';
import { failures } from './helpers.js';

export const STREAM = 'tickwire--shop';
export const CONSUMER = 'billing--shop-order';
/** JetStream's times are in nanoseconds. */
export const MS = 1e6;

/** A connection that lasts as long as the test. */
export async function connectTo(server, options, atEnd = onTestFinished) {
  const connection = await connect({
    servers: server.address,
    reconnectTimeWait: 50,
    reconnectJitter: 10,
    maxReconnectAttempts: -1,
    ...options,
  });
  atEnd(() => connection.close());
  return connection;
}

/** A server that lasts as long as the test. */
export async function ownServer(options) {
  const server = await startNatsServer(options);
  onTestFinished(() => server.remove());
  return server;
}

/** Resolves when the connection has reported this status, and its other listeners have had their turn. */
export async function nextStatus(connection, type) {
  for await (const status of connection.status()) if (status.type === type) break;
  await new Promise(setImmediate);
}

export async function stopServer(server, connection, signal) {
  await Promise.all([nextStatus(connection, 'disconnect'), server.stop(signal)]);
}

/** Every message on these subjects, as a program that knows nothing of Tickwire sees it. */
export async function overhear(connection, subject) {
  const messages = [];
  connection.subscribe(subject, { callback: (_, message) => messages.push(message) });
  await connection.flush();
  return messages;
}

/**
 * Tools for one test among concurrent ones, on the server or cluster that `starting` resolves with. `join` makes
 * a durable bridge, and `operator` is the official client on a connection of its own.
 */
export async function setUpOn(starting, { onTestFinished: atEnd }) {
  const place = await starting;
  atEnd(() => place.remove());
  const entry = place.leaf ?? place;
  const open = (options, server = entry) => connectTo(server, options, atEnd);
  const connection = await open();
  const manage = async (server, options) =>
    jetstreamManager(await open({}, server), { checkAPI: false, ...options });
  async function join(options, node = new Node(), through = connection) {
    const failed = failures(node);
    const link = await bridgeNats(node, through, { subject: 'shop', durable: 'billing', ...options });
    return { node, failed, link };
  }
  return { place, connection, open, manage, join, operator: await manage() };
}

export const isAtLeast = (connection, minor) => Number(connection.info.version.split('.')[1]) >= minor;

/** Matches a TickwireError whose message has all of `words`. */
export function errorNaming(code, ...words) {
  const pattern = new RegExp(words.map((word) => `(?=.*${word})`).join(''));
  return { name: 'TickwireError', code, message: expect.stringMatching(pattern) };
}
