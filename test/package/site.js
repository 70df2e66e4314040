import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { ROOT } from './commands.js';

// Images are allowed only because browsers ask for an icon.
const POLICY = "default-src 'none'; script-src 'self'; worker-src 'self'; img-src 'self'";
const SCRIPT = /^\/(dist|test\/package\/(pages|programs)|node_modules\/requirejs)\/[\w.-]+\.m?js$/;

/** Serves the built files and test scripts on loopback, all under a strict content security policy. */
export async function serveSite() {
  const pages = new Map();
  const server = createServer(async (request, response) => {
    const [path] = request.url.split('?');
    const body = SCRIPT.test(path) ? await readFile(join(ROOT, path)).catch(() => {}) : pages.get(path);
    response.writeHead(body === undefined ? 404 : 200, {
      'Content-Type': `text/${pages.has(path) ? 'html' : 'javascript'}; charset=utf-8`,
      'Content-Security-Policy': POLICY,
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();

  return {
    port,
    /** The address of a new page with these script tags. */
    pageWith(scripts) {
      const path = `/page-${pages.size}`;
      const tags = scripts.map(
        (src) => `<script src="${src}"${src.endsWith('.mjs') ? ' type="module"' : ''}></script>`,
      );
      pages.set(path, `<!doctype html><title>Tickwire</title><button>Stop</button>${tags.join('')}`);
      return `http://127.0.0.1:${port}${path}`;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
