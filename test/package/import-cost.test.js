import { join } from 'node:path';
import { rollup } from 'rollup';
import { describe, expect, test } from 'vitest';
import { ROOT } from './commands.js';

const BUNDLE = join(ROOT, 'dist/tickwire.mjs');

/** A program that imports `names` and no more. */
const user = (names) => ({
  name: 'user',
  resolveId: (id) => (id.endsWith('user-entry') ? '\0user-entry' : null),
  load: (id) => (id === '\0user-entry' ? `export { ${names} } from ${JSON.stringify(BUNDLE)};` : null),
});

const BUNDLERS = {
  async rollup(names) {
    const bundle = await rollup({ input: 'user-entry', plugins: [user(names)], onwarn() {} });
    return (await bundle.generate({ format: 'es' })).output[0].code;
  },
  async vite(names) {
    const { build } = await import('vite');
    const lib = { entry: 'user-entry', formats: ['es'] };
    const options = { configFile: false, logLevel: 'silent', plugins: [user(names)] };
    const [{ output }] = await build({ ...options, build: { lib, write: false, minify: false } });
    return output[0].code;
  },
};

describe.each(Object.entries(BUNDLERS))('bundled by %s', (_name, bundle) => {
  const ENGINE = /\b(NodeState|QueueScheduler|CoreEdge)\b/;
  const codeOf = async (names) => (await bundle(names)).replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '');

  test.each([
    ['TickwireError', 1500],
    ['backoff', 4000],
    ['toDot', 7000],
    ['toMermaid', 7000],
  ])('%s brings no engine, and under %i characters', async (name, most) => {
    const code = await codeOf(name);
    expect(code).not.toMatch(ENGINE);
    expect(code.length).toBeLessThan(most);
  });

  test.each(['filter', 'map', 'createScheduler', 'idle'])('%s brings no node', async (name) => {
    expect(await codeOf(name)).not.toMatch(/\b(NodeState|installMethods)\b/);
  });

  test('Node brings the engine, and no feature', async () => {
    const code = await codeOf('Node');
    expect(code).toMatch(ENGINE);
    expect(code).not.toMatch(/\b(Burst|Retainer|NodeGate|FakeTimer|toMermaid|Heap)\b/);
  });
});
