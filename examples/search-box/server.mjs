// Serves the search box on loopback, with a search that is slow on purpose:  node examples/search-box/server.mjs

import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const PAGE = '/examples/search-box/index.html';
const FILES = [PAGE, '/examples/search-box/search-box.js', '/dist/tickwire.global.min.js'];
const NAMES = Object.getOwnPropertyNames(globalThis).sort();

const server = createServer(async (request, response) => {
  const [path, query] = request.url.split('?');
  if (path === '/search') {
    const text = new URLSearchParams(query).get('text')?.toLowerCase() ?? '';
    await sleep(Math.random() * 1500);
    response.setHeader('Content-Type', 'application/json');
    response.end(JSON.stringify(NAMES.filter((name) => name.toLowerCase().includes(text))));
  } else if (FILES.includes(path)) {
    response.setHeader('Content-Type', path === PAGE ? 'text/html' : 'text/javascript');
    response.end(await readFile(new URL(`../..${path}`, import.meta.url)));
  } else {
    response.writeHead(404).end();
  }
});
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}${PAGE}`));
