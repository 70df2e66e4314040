// A plugin for Rollup and Vitest. It bundles page/ and gives it to the server as text, so that the server reads
// no file, and still works when a user's bundler has moved it.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';

const NAME = 'virtual:dashboard-page';
export const PAGE = `\0${NAME}`;

const inPage = (name) => fileURLToPath(new URL(`page/${name}`, import.meta.url));

/** The page's types are checked with the rest of the source, so here they are only removed. */
const compile = {
  name: 'compile',
  async transform(code, id) {
    if (!id.endsWith('.ts')) return null;
    if (/[\\/]src[\\/]core[\\/](?!.*[\\/]src[\\/])/.test(id)) this.error(`The page would bundle ${id}.`);
    const { default: ts } = await import('typescript');
    const compilerOptions = { target: 'ES2022', module: 'ESNext', useDefineForClassFields: false };
    return ts.transpileModule(code, { compilerOptions }).outputText;
  },
};

async function bundleScript({ banner, plugins = [] }) {
  const build = await rollup({
    input: inPage('main.ts'),
    plugins: [compile, nodeResolve({ extensions: ['.ts', '.js'] }), commonjs(), ...plugins],
    treeshake: { moduleSideEffects: false },
  });
  const { output } = await build.generate({ format: 'iife', banner });
  await build.close();
  return output[0].code;
}

/** `banner` and `plugins` are for the page's script. */
export function embedPage(options = {}) {
  return {
    name: 'embed-page',
    resolveId: (id) => (id === NAME ? PAGE : null),
    async load(id) {
      if (id !== PAGE) return null;
      const texts = {
        markup: readFileSync(inPage('index.html'), 'utf8'),
        style: readFileSync(inPage('page.css'), 'utf8'),
        script: await bundleScript(options),
      };
      return Object.entries(texts)
        .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};`)
        .join('\n');
    },
  };
}
