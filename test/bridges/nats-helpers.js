import { connect } from '@nats-io/transport-node';
import { onTestFinished } from 'vitest';
import { startNatsServer } from '../support/nats-server.js';

/** A connection that lasts as long as the test. */
export async function connectTo(server, options) {
  const connection = await connect({
    servers: server.address,
    reconnectTimeWait: 50,
    reconnectJitter: 10,
    maxReconnectAttempts: -1,
    ...options,
  });
  onTestFinished(() => connection.close());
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
