import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { dashboard } from '../../../src/inspect/dashboard/index';

/** A dashboard that is closed when the test ends. */
export async function serve(nodes, options) {
  const served = await dashboard(nodes, options);
  onTestFinished(served.close);
  return served;
}

/** Another path of a dashboard, with the same token. */
export function at(url, path) {
  return Object.assign(new URL(url), { pathname: path }).href;
}

/** The response, with its body unread. */
export async function open(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  onTestFinished(() => response.destroy());
  return response.on('error', () => {});
}

export async function ask(url, options) {
  const response = await open(url, options);
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** Reads the stream as a page does. `next(name)` gives the next message of that name that it has not given yet. */
export async function read(url) {
  const response = await open(at(url, '/events'));
  const lines = createInterface({ input: response })[Symbol.asyncIterator]();
  const messages = [];
  async function next(name) {
    for (;;) {
      const [event, data] = [await lines.next(), await lines.next(), await lines.next()];
      messages.push({
        name: event.value.slice('event: '.length),
        data: JSON.parse(data.value.slice('data: '.length)),
      });
      if (messages.at(-1).name === name) return messages.at(-1).data;
    }
  }
  return { response, messages, next };
}
