import type { RequestListener, ServerResponse } from 'node:http';
import { markup, script, style } from 'virtual:dashboard-page';
import { isOwnHost, isToken } from './access';
import type { Broadcast } from './broadcast';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

const HEADERS = {
  'content-security-policy': POLICY,
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#3b82f6"/>' +
  '<path d="M5 17h6l4 6 6-14 2 5h4" fill="none" stroke="#fff" stroke-width="2.5" stroke-linecap="round" stroke-linejoin="round"/></svg>';

/** `host` is the name that the server listens on, if that is loopback. Elsewhere any name may lead to it. */
export function createRoutes(broadcast: Broadcast, token: string, host: string | undefined): RequestListener {
  const files = new Map([
    ['/', ['text/html', markup.replaceAll('?token=', `?token=${token}`)]],
    ['/page.css', ['text/css', style]],
    ['/page.js', ['text/javascript', script]],
    ['/icon.svg', ['image/svg+xml', ICON]],
  ]);
  return ({ url = '', method, headers }, response) => {
    const [path, query] = url.split('?');
    if (host !== undefined && !isOwnHost(headers.host ?? '', host)) {
      return decline(response, 403, 'Reach this dashboard by localhost or by an IP address.');
    }
    if (!isToken(new URLSearchParams(query).get('token') ?? '', token)) {
      return decline(
        response,
        403,
        'The token is wrong or missing. Each start of a dashboard has a new URL.',
      );
    }
    if (method !== 'GET')
      return decline(response.setHeader('allow', 'GET'), 405, 'The dashboard is read-only.');
    if (path === '/events') return stream(response, broadcast);
    const file = files.get(path);
    if (file === undefined) return decline(response, 404, 'There is no such page.');
    begin(response, 200, file[0]).end(file[1]);
  };
}

function stream(response: ServerResponse, broadcast: Broadcast): void {
  if (broadcast.isFull) return decline(response, 503, 'The dashboard has too many readers.');
  // Or nginx would keep the samples back until it had a buffer full.
  response.setHeader('x-accel-buffering', 'no');
  broadcast.add(begin(response, 200, 'text/event-stream'));
}

function decline(response: ServerResponse, status: number, reason: string): void {
  begin(response.setHeader('connection', 'close'), status, 'text/plain').end(`${reason}\n`);
}

function begin(response: ServerResponse, status: number, type: string): ServerResponse {
  return response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` });
}
