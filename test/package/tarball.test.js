import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseAst } from 'rollup/parseAst';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { linesOf, outputOf, run, temporaryFolder } from './commands.js';
import { installTarball, lend, manifest, SMOKE_OUTPUT } from './installed.js';

// Users depend on every name below. A change to these lists is a change to the public API.
const EXPORTS =
  `EventNode Node TickwireError backoff bail batch bridge callback clear combine compose createScheduler
  debounce delay distinct drain explain feed filter forward from graph idle intercept invoke iterate latest limit map match
  mixin parallel pause pipe rate recordOrigins resume retain retry send series stats take tap throttle timeout toDot toMermaid trace
  unpipe validate waitFor waterfall withSignal writeTo`.split(/\s+/);
const SUBPATH_EXPORTS = {
  view: ['mount'],
  dashboard: ['dashboard'],
  nats: ['bridgeNats'],
  'compat/eventflow': ['default'],
  'compat/event-pipeline': ['default'],
  'compat/listener-collection': ['default'],
  'compat/simple-middleware-manager': ['default'],
  'compat/middleware-wrap-emitter': ['default'],
};
const SCRIPTS = ['tickwire.umd.js', 'tickwire.umd.min.js', 'tickwire.global.min.js', 'view.global.min.js'];

const LOADS = [
  ['import', 'tickwire'],
  ['require', 'tickwire'],
  ['require', 'tickwire/dist/tickwire.umd.js'],
  ['script', 'tickwire/dist/tickwire.umd.js'],
  ['script', 'tickwire/dist/tickwire.umd.min.js'],
  ['script', 'tickwire/dist/tickwire.global.min.js'],
  ['requirejs', 'tickwire/dist/tickwire.umd.js'],
  ['requirejs', 'tickwire/dist/tickwire.umd.min.js'],
];
const subpaths = Object.keys(manifest.exports)
  .filter((key) => key !== '.' && manifest.exports[key]?.import)
  .map((key) => key.slice('./'.length));
const BUILT_INS = ['node:crypto', 'node:http', 'node:net'];
const peers = Object.keys(manifest.peerDependencies);

let project;
let packed;
let installedWithIt;
beforeAll(async () => {
  project = temporaryFolder();
  packed = await installTarball(project);
  installedWithIt = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
  for (const name of ['requirejs', ...peers]) lend(project, name);
});
afterAll(() => rmSync(project, { recursive: true }));

const node = (...args) => outputOf(process.execPath, args, { cwd: project });
const printed = async (...args) => JSON.parse(await node(...args));
const read = (path) => readFileSync(join(project, 'node_modules/tickwire', path), 'utf8');
const builds = () => packed.filter((path) => /^dist\/.*\.[cm]?js$/.test(path));

/** What a built file imports and the identifiers that it uses. Its comments and strings do not count. */
function inspect(path) {
  const [imports, identifiers] = [[], new Set()];
  (function visit(syntax) {
    if (syntax.type === 'Identifier') identifiers.add(syntax.name);
    if (syntax.source?.type) imports.push(syntax.source.value);
    if (syntax.callee?.name === 'require') imports.push(syntax.arguments[0].value);
    for (const child of Object.values(syntax)) if (child && typeof child === 'object') visit(child);
  })(parseAst(read(path)));
  const resolve = (name = 'a computed name') =>
    name.startsWith('.') ? posix.join(posix.dirname(path), name) : name;
  return { imports: imports.map(resolve), identifiers };
}

describe('the tarball', () => {
  test('installs offline, and brings no other package', () => {
    expect(installedWithIt).toEqual(['tickwire']);
  });

  test('has exactly the public files', () => {
    const modules = ['tickwire', ...Object.keys(SUBPATH_EXPORTS)].flatMap((name) =>
      ['mjs', 'cjs', 'd.mts', 'd.cts'].map((extension) => `${name}.${extension}`),
    );
    const built = [...modules, ...SCRIPTS].map((name) => `dist/${name}`);
    const unlisted = /^(dist\/internal\/|docs\/[^/]+\.md$|docs\/images\/[^/]+\.png$|examples\/[^/]+\.mjs$)/;
    expect(packed.filter((path) => !unlisted.test(path)).sort()).toEqual(
      ['LICENSE', 'README.md', 'package.json', ...built].sort(),
    );
  });

  test('has exactly the public subpaths', () => {
    expect(subpaths).toEqual(Object.keys(SUBPATH_EXPORTS));
  });

  test('has the version that bower.json has', () => {
    const bower = readFileSync(new URL('../../bower.json', import.meta.url), 'utf8');
    expect(JSON.parse(bower).version).toBe(JSON.parse(read('package.json')).version);
  });

  test('has every file that package.json and bower.json name', () => {
    const bower = readFileSync(new URL('../../bower.json', import.meta.url), 'utf8');
    const named = `${read('package.json')}${bower}`.match(/dist\/[\w./-]+(?=")/g);
    expect(named).toContain('dist/tickwire.cjs');
    expect(named.filter((path) => !packed.includes(path))).toEqual([]);
  });
});

describe.each(LOADS)('%s of %s', (way, name) => {
  test('gives exactly the public names', async () => {
    expect((await printed('print-exports.mjs', way, name)).names).toEqual(EXPORTS);
  });

  test('passes the smoke checks, and the process ends by itself', async () => {
    expect(linesOf(await node('run-smoke.mjs', way, name))).toEqual(SMOKE_OUTPUT);
  });
});

// RequireJS sets timers of its own.
test.each(LOADS.filter(([way]) => way !== 'requirejs'))('%s of %s starts nothing', async (way, name) => {
  const globals = way === 'script' ? ['Tickwire'] : [];
  expect(await printed('print-started.mjs', way, name)).toEqual({ started: [], globals });
});

test.each(['import', 'require'])('after %s, a failure with no listener ends the process', async (way) => {
  const { code, stderr } = await run(process.execPath, ['uncaught.mjs', way, 'tickwire'], { cwd: project });
  expect(code).toBe(1);
  expect(stderr).toContain('Error: nobody listens');
});

test('a program written for AsyNTer runs unchanged', async () => {
  expect(linesOf(await node('asynter.cjs'))).toEqual([
    'emitted',
    'saw 10',
    'emitted at once',
    'saw 1',
    'got 20',
    'got 2',
  ]);
});

test.each([
  ['import', 'require'],
  ['require', 'import'],
])('nodes from %s are wired by %s, with one order and one idle()', async (maker, wirer) => {
  expect(linesOf(await node('both-builds.mjs', maker, wirer))).toEqual([
    'order ["1",2,"3",4]',
    'slow',
    'idle',
    'forwarded 6 7',
    'unpiped 1 0',
  ]);
});

describe('the built files', () => {
  test('import only each other, but for the NATS peers and the node: modules of the dashboard', () => {
    expect(builds()).toContain('dist/tickwire.mjs');
    for (const path of builds()) {
      const allowed = [
        ...builds(),
        ...(path.startsWith('dist/nats.') ? peers : []),
        ...(path.startsWith('dist/dashboard.') ? BUILT_INS : []),
      ];
      expect(
        inspect(path).imports.filter((name) => !allowed.includes(name)),
        path,
      ).toEqual([]);
    }
  });

  test('make no code from strings', () => {
    for (const path of builds()) {
      const { identifiers } = inspect(path);
      expect(
        ['eval', 'Function'].filter((name) => identifiers.has(name)),
        path,
      ).toEqual([]);
    }
  });

  test('hold the engine only in the main entry', () => {
    const withEngine = builds().filter((path) => /tickwire\.\d+\.realm|AsyncResource/.test(read(path)));
    expect(withEngine).toEqual(builds().filter((path) => path.startsWith('dist/tickwire.')));
  });
});

describe.each(subpaths)('tickwire/%s', (subpath) => {
  const name = `tickwire/${subpath}`;

  test('gives exactly its public names, and an adapter is the whole of what require returns', async () => {
    const names = SUBPATH_EXPORTS[subpath];
    expect((await printed('print-exports.mjs', 'import', name)).names).toEqual(names);
    const required = await printed('print-exports.mjs', 'require', name);
    if (names.includes('default')) expect(required.type).toBe('function');
    else expect(required.names).toEqual(names);
  });

  test.each(['import', 'require'])('by %s, shares the main entry of that format', (way) => {
    const fileOf = (key) => posix.normalize(manifest.exports[key][way].default);
    const reached = new Set([fileOf(`./${subpath}`)]);
    for (const path of reached) {
      if (path.startsWith('dist/')) for (const imported of inspect(path).imports) reached.add(imported);
    }
    expect([...reached].filter((path) => path.startsWith('dist/tickwire.'))).toEqual([fileOf('.')]);
  });

  test.each(['import', 'require'])('by %s, starts nothing', async (way) => {
    expect(await printed('print-started.mjs', way, name)).toEqual({ started: [], globals: [] });
  });
});
