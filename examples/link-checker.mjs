// Crawls a site and lists its broken links. Ctrl-C saves what is left, and the same command resumes it.
//
//     ┌─── link ───┐
//     └─▶ crawler ─┴── result ──▶ report
//
// Links to other hosts are checked, but not crawled. A link whose host asks for a wait of over five minutes
// counts as broken. Rates and back-offs start afresh in each run.

import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import {
  backoff,
  clear,
  drain,
  idle,
  limit,
  Node,
  pause,
  rate,
  retry,
  throttle,
  timeout,
  withSignal,
} from 'tickwire';
import { dashboard } from 'tickwire/dashboard';

const USAGE = `Usage: node examples/link-checker.mjs <url> [options]
  --concurrency 4   requests open at once, for each host
  --rate 10         requests a second, for each host
  --timeout 10000   milliseconds for each try
  --state <file>    where Ctrl-C saves; by default link-checker.json
  --all             lists the good links too
  --dashboard       prints the address of a page that shows the crawl live`;

const {
  values: options,
  positionals: [start],
} = parseArgs({
  allowPositionals: true,
  options: {
    concurrency: { type: 'string', default: '4' },
    rate: { type: 'string', default: '10' },
    timeout: { type: 'string', default: '10000' },
    state: { type: 'string', default: 'link-checker.json' },
    all: { type: 'boolean' },
    dashboard: { type: 'boolean' },
  },
});

function refuse(problem) {
  console.error(problem);
  process.exit(2);
}

const isWeb = (link, base) => URL.canParse(link, base) && /^https?:$/.test(new URL(link, base).protocol);
if (!isWeb(start)) refuse(USAGE);

const saved = existsSync(options.state)
  ? JSON.parse(readFileSync(options.state, 'utf8'))
  : { start, checked: [], left: [[start, 'the command line']] };
if (saved.start !== start) refuse(`${options.state} is not a crawl of ${start}. Choose another --state.`);

const crawler = new Node({ label: 'crawler' });
const report = new Node({ label: 'report' });
const checked = new Map(saved.checked);
const seen = new Set(checked.keys());
const host = (url) => new URL(url).host;
const isGood = (status) => status < 400;

function follow(link, from) {
  const [url] = link.split('#');
  if (seen.has(url)) return;
  seen.add(url);
  // `emit`, not `send`: a crawler that waited for room on itself could wait for ever.
  crawler.emit('link', url, from);
}

async function linksIn({ url, ok, status, headers, body }) {
  const isPage = ok && host(url) === host(start) && headers.get('content-type')?.includes('html');
  if (!isPage) {
    await body?.cancel();
    return status >= 300 && status < 400 && headers.has('location') ? [headers.get('location')] : [];
  }
  const html = await new Response(body).text();
  return [...html.matchAll(/\s(?:href|src)=(["'])(.*?)\1/gi)].map((match) =>
    match[2].replaceAll('&amp;', '&'),
  );
}

async function check(url, from, signal) {
  // A redirect is followed as a link, so that it too keeps to its host's limits.
  const response = await fetch(url, { signal, redirect: 'manual' });
  const links = await linksIn(response);
  const { status, headers } = response;
  if (!isGood(status)) throw Object.assign(new Error(`HTTP ${status}`), { status, headers });
  // A try that has timed out is made again, and must not be reported twice.
  signal.throwIfAborted();
  for (const link of links) if (isWeb(link, url)) follow(new URL(link, url).href, url);
  report.emit('result', url, from, status);
}

/** In milliseconds. The header is a number of seconds or a date. */
function retryAfter({ headers }) {
  const after = headers?.get('retry-after');
  return /^\d+$/.test(after) ? after * 1000 : Date.parse(after) - Date.now() || 0;
}

const mayPass = ({ status }) => status === undefined || status === 429 || status >= 500;
const doubling = backoff();
const again = retry({
  when: (error) => mayPass(error) && retryAfter(error) <= 300_000,
  delay: (attempt, error) => Math.max(doubling(attempt), retryAfter(error)),
});

// `retry` is first, so a link gives up its place while it backs off, and each try counts towards the rate.
crawler.on(
  'link',
  again,
  limit({ concurrency: Number(options.concurrency), key: host }),
  rate({ count: Number(options.rate), ms: 1000, key: host }),
  timeout(Number(options.timeout)),
  withSignal(),
  check,
);
crawler.on('error', function reportBroken(error, { args: [url, from] }) {
  report.emit('result', url, from, error.status ?? error.cause?.code ?? error.code ?? error.message);
});

const eraseLine = process.stderr.isTTY ? '\r\x1b[K' : '';
report.on('result', function record(url, from, status) {
  checked.set(url, status);
  if (isGood(status) && !options.all) return;
  process.stderr.write(eraseLine);
  console.log(`${status} ${url} (from ${from})`);
});
report.on('result', throttle(250, { trailing: true }), function showProgress() {
  process.stderr.write(`${eraseLine}Checked ${checked.size} of ${seen.size} links${eraseLine ? '' : '\n'}`);
});

if (options.dashboard) console.error(`Dashboard: ${(await dashboard([crawler, report])).url}`);

for (const [url, from] of saved.left) follow(new URL(url).href, from);
await Promise.race([idle(crawler), once(process, 'SIGINT')]);

// Open requests end or time out first. A second Ctrl-C does not wait for them, and saves nothing.
await pause(crawler);
const left = clear(crawler).map(({ args }) => args);
await drain(report);
if (eraseLine) console.error();

if (left.length > 0) {
  writeFileSync(options.state, JSON.stringify({ start, checked: [...checked], left }));
  console.error(`Saved ${left.length} links in ${options.state}. Run the same command to resume.`);
  process.exitCode = 130;
} else {
  rmSync(options.state, { force: true });
  process.exitCode = [...checked.values()].every(isGood) ? 0 : 1;
}
