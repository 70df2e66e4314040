// Makes docs/images/dashboard-light.png and dashboard-dark.png, of link-checker.mjs crawling a site on loopback.
// It needs Chromium and `npm ci`.
//
//   node examples/dashboard/screenshots.mjs

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../test/support/chromium.js';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));

// Each page links to three more, and some are missing.
const site = createServer(({ url }, response) => {
  const page = Number(url.slice(1));
  const links = [1, 2, 3].map((n) => `<a href="/${3 * page + n}">more</a>`);
  const answer = () => response.writeHead(page % 23 === 22 ? 404 : 200, { 'content-type': 'text/html' });
  setTimeout(() => answer().end(links.join('')), 60 + (page % 7) * 20);
});
await once(site.listen(0, '127.0.0.1'), 'listening');

const browser = await launchChromium();
const start = `http://127.0.0.1:${site.address().port}/0`;
const crawl = spawn(process.execPath, [pathOf('../link-checker.mjs'), start, '--rate', '50', '--dashboard'], {
  stdio: ['ignore', 'ignore', 'pipe'],
});
try {
  const [line] = await once(createInterface(crawl.stderr), 'line');
  const page = await browser.newPage({ viewport: { width: 1240, height: 600 } });
  await page.goto(line.replace('Dashboard: ', ''));
  await page.locator('#totals .failed', { hasText: /\d\d/ }).waitFor();
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({ path: pathOf(`../../docs/images/dashboard-${colorScheme}.png`), fullPage: true });
  }
} finally {
  crawl.kill();
  await browser.close();
  site.closeAllConnections();
  site.close();
}
