import { readFileSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';
import { embedPage, PAGE } from './src/inspect/dashboard/embed-page.mjs';

const subpaths = {
  view: 'src/inspect/view/index.ts',
  nats: 'src/bridges/nats/index.ts',
  'compat/eventflow': 'src/compat/eventflow.ts',
  'compat/event-pipeline': 'src/compat/event-pipeline.ts',
  'compat/listener-collection': 'src/compat/listener-collection.ts',
  'compat/simple-middleware-manager': 'src/compat/simple-middleware-manager.ts',
  'compat/middleware-wrap-emitter': 'src/compat/middleware-wrap-emitter.ts',
};

/** A subpath too, but built apart, since it alone is compiled with Node's types. */
const dashboard = 'src/inspect/dashboard/index.ts';

/** Stands for the main bundle until the file that imports it has a name. */
const MAIN = 'tickwire-main';
const isPeer = (id) => id.startsWith('@nats-io/');
const isBuiltIn = (id) => id.startsWith('node:');
const isForeignType = (id) => isPeer(id) || isBuiltIn(id);

/** What a subpath gets from the main entry at run time. */
const FROM_MAIN = ['src/index.ts', 'src/base/errors.ts', 'src/core/node/node.ts', 'src/core/node/pipe.ts'];

/** All that a subpath may bundle of the rest of the source: its own folder, and helpers with no state. */
const BUNDLED_IN_SUBPATHS =
  /^src\/(base\/|compat\/|inspect\/(view\/|dashboard\/|walk|picture|stats)|bridges\/(nats\/|options)|core\/(node\/state-of|delivery\/flags|wiring\/edge-face)|scheduling\/(queue|uncaught|microtask|globals))/;

const fileOf = (id) => relative('.', id).replaceAll('\\', '/');

/** Makes subpaths import the main entry, and fails the build if one would carry a copy of the engine. */
function shareMain({ isTypes = false } = {}) {
  return {
    name: 'share-main',
    async resolveId(source, importer) {
      const resolved = await this.resolve(source, importer, { skipSelf: true });
      const file = fileOf(resolved?.id ?? '');
      if (FROM_MAIN.includes(file)) return { id: MAIN, external: true };
      // So that a subpath takes from the core's door only what it uses.
      return /^src\/(core|scheduling)\//.test(file) ? { ...resolved, moduleSideEffects: false } : resolved;
    },
    generateBundle(_options, bundle) {
      for (const [id, { renderedLength }] of Object.values(bundle).flatMap(({ modules }) =>
        Object.entries(modules),
      )) {
        const file = fileOf(id);
        if (isTypes || renderedLength === 0 || !file.startsWith('src/') || BUNDLED_IN_SUBPATHS.test(file))
          continue;
        this.error(
          `A subpath would bundle ${file}. Import it from src/index.ts, or go through the node's state.`,
        );
      }
    },
    renderChunk(code, { fileName }) {
      const folder = fileName.includes('/') ? '..' : '.';
      const extension = /\.c[jt]s$/.test(fileName) ? 'cjs' : 'mjs';
      return code.replaceAll(`'${MAIN}'`, `'${folder}/tickwire.${extension}'`);
    },
  };
}

/** An adapter is the whole of `module.exports`, which a declaration file spells differently. */
const exportAssignment = {
  name: 'export-assignment',
  renderChunk: (code) => code.replace(/^export \{ ([\w$]+) as default \};$/m, 'export = $1;'),
};

/** Gives each export of src/factories.ts the comment of the function that it stands for. */
const factoryComments = {
  name: 'factory-comments',
  renderChunk(code) {
    const commented = /^(\/\*\*(?:(?!\*\/).)*\*\/\n)declare (?:function|const) ([\w$]+)/gms;
    const comments = new Map([...code.matchAll(commented)].map(([, comment, name]) => [name, comment]));
    return code.replace(
      /^declare const [\w$]+: typeof ([\w$]+) & Uncalled;$/gm,
      (line, name) => (comments.get(name) ?? '') + line,
    );
  },
};

/** `from` names a type of Node's, which a program for the browser need not have. */
const optionalNodeTypes = {
  name: 'optional-node-types',
  renderChunk: (code) => code.replace(/^import .* from 'node:events';$/m, '// @ts-ignore\n$&'),
};

const compile = (options) => [
  nodeResolve(),
  commonjs({ strictRequires: false, defaultIsModuleExports: true }),
  typescript(options),
];
const minify = () => terser({ ecma: 2022, compress: { passes: 2 } });
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const banner = `/*! Tickwire ${version} | MIT License */`;
/** The view and the dashboard's page carry dagre and its graphlib, whose one licence must go with every copy. */
const dagreLicence = readFileSync('node_modules/@dagrejs/dagre/LICENSE', 'utf8');
const bannerWithDagre = `${banner}\n/*! Includes @dagrejs/dagre and @dagrejs/graphlib:\n\n${dagreLicence}*/`;
const bannerFor = ({ moduleIds }) =>
  moduleIds.some((id) => id.includes('@dagrejs') || id === PAGE) ? bannerWithDagre : banner;
/** Dagre's own notice points at a file that is not shipped here. The banner takes its place. */
const dropDagreNotice = {
  name: 'drop-dagre-notice',
  transform: (code, id) =>
    id.includes('@dagrejs') ? code.replace(/\/\*! For license information .*\*\//, '') : null,
};
const common = { banner: bannerFor, generatedCode: 'es2015' };
const inDist = (extension) => ({
  dir: 'dist',
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `internal/[name].${extension}`,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
});
const script = (file, format, ...plugins) => ({
  ...common,
  file: `dist/${file}`,
  format,
  name: 'Tickwire',
  plugins,
});

const declarations = [
  { ...inDist('d.mts'), format: 'es' },
  { ...inDist('d.cts'), format: 'es', plugins: [exportAssignment] },
];

rmSync('dist', { recursive: true, force: true });

export default [
  {
    input: 'src/index.ts',
    plugins: compile(),
    output: [
      { ...common, file: 'dist/tickwire.mjs', format: 'es' },
      { ...common, file: 'dist/tickwire.cjs', format: 'cjs' },
      script('tickwire.umd.js', 'umd'),
      script('tickwire.umd.min.js', 'umd', minify()),
      script('tickwire.global.min.js', 'iife', minify()),
    ],
  },
  {
    input: subpaths,
    external: isPeer,
    plugins: [shareMain(), dropDagreNotice, ...compile()],
    output: [
      { ...common, ...inDist('mjs'), format: 'es' },
      { ...common, ...inDist('cjs'), format: 'cjs', exports: 'auto' },
    ],
  },
  {
    input: subpaths.view,
    plugins: [shareMain(), dropDagreNotice, ...compile()],
    output: {
      ...script('view.global.min.js', 'iife', minify()),
      extend: true,
      globals: { [MAIN]: 'Tickwire' },
    },
  },
  {
    input: { dashboard },
    external: isBuiltIn,
    plugins: [
      embedPage({ banner: bannerWithDagre, plugins: [dropDagreNotice, minify()] }),
      shareMain(),
      ...compile({ tsconfig: 'src/inspect/dashboard/tsconfig.json', filterRoot: '.' }),
    ],
    output: [
      { ...common, ...inDist('mjs'), format: 'es' },
      { ...common, ...inDist('cjs'), format: 'cjs' },
    ],
  },
  // A pass for each entry, so that its types stand in its own file, where users' declarations can name them.
  {
    input: { tickwire: 'src/index.ts' },
    external: isForeignType,
    plugins: [dts(), factoryComments, optionalNodeTypes],
    output: declarations,
  },
  ...Object.entries({ ...subpaths, dashboard }).map(([name, file]) => ({
    input: { [name]: file },
    external: isForeignType,
    plugins: [shareMain({ isTypes: true }), dts()],
    output: declarations,
  })),
];
