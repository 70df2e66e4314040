// Who may read the dashboard.

import { randomBytes, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';

export function createToken(): string {
  return randomBytes(16).toString('hex');
}

/** In constant time. Only the length can be learnt, and that is no secret. */
export function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export function isLoopback(address: string): boolean {
  return address === '::1' || /^(::ffff:)?127\./.test(address);
}

/**
 * A site can point its own name at loopback, and so make a browser take the dashboard for a part of that site.
 * It cannot do that with an address or with `localhost`. Any port will do, since a tunnel changes it.
 */
export function isOwnHost(header: string, host: string): boolean {
  const name = header
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1');
  return name === 'localhost' || name === host.toLowerCase() || isIP(name) !== 0;
}
