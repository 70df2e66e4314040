// Each check returns a list of problems, which is empty when all is well.
//
//   js    a whole program. It must end by itself with code 0, having printed its `// prints:` comments.
//         One that imports a library of test/frameworks is run there.
//         One that starts with a name, as in `// site.mjs`, is a file for its page's programs and tests to run.
//   ts    type-checked as a module of its own, under strict, and not run.
//   json  must parse.
//   sh, html and the rest: the npm scripts and files of this repository that they name must exist.

import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { linesOf, ROOT, run } from '../package/commands.js';
import { parsePage } from './markdown.js';

const QUOTED_LANGUAGES = ['sh', 'bash', 'console', 'html', 'text', 'mermaid', 'dot'];
const manifestIn = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8'));
const { scripts, devDependencies } = manifestIn('.');
const FRAMEWORKS = Object.keys(manifestIn('test/frameworks').devDependencies).filter(
  (name) => !(name in devDependencies),
);

export function needsFramework({ language, code }) {
  return language === 'js' && FRAMEWORKS.some((name) => new RegExp(`from '${name}['/]`).test(code));
}

/** Blocks are written inside the package, where its own name resolves to dist/ as it does for a user. */
export async function inScratchFolder(action, files = {}, project = ROOT) {
  mkdirSync(join(project, '.tmp'), { recursive: true });
  const folder = mkdtempSync(join(project, '.tmp/docs-'));
  try {
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
    return await action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function isCommonJs(code) {
  return /\brequire\(/.test(code.replace(/(^|\s)\/\/.*/g, '')) && !/^import\b[^=\n]*['"{]/m.test(code);
}

export function fileNameOf({ code }) {
  return code.match(/^\/\/ ([\w-]+\.mjs)\n/)?.[1];
}

/** The files that a page gives the reader to save, by name. */
export function filesOf(page) {
  const { blocks } = parsePage(readFileSync(join(ROOT, page), 'utf8'));
  return Object.fromEntries(blocks.filter(fileNameOf).map((block) => [fileNameOf(block), block.code]));
}

export function checkProgram(code, files, timeout, project) {
  return inScratchFolder(
    async (folder) => {
      const file = join(folder, isCommonJs(code) ? 'block.cjs' : 'block.mjs');
      writeFileSync(file, code);
      const result = await run(process.execPath, [file], { cwd: folder, timeout });
      if (result.code === 'SIGKILL') return ['does not end by itself'];
      if (result.code !== 0) return [`ends with ${result.code}: ${result.stderr}`];
      const promised = [...code.matchAll(/\/\/ prints: ?(.*)/g)].map(([, text]) => text);
      const [actual, expected] = [linesOf(result.stdout), promised].map((lines) =>
        JSON.stringify(lines.map((line) => line.trimEnd())),
      );
      return actual === expected ? [] : [`prints ${actual}, not ${expected}`];
    },
    files,
    project,
  );
}

function checkJson(code) {
  try {
    JSON.parse(code);
    return [];
  } catch (error) {
    return [`is not JSON: ${error.message}`];
  }
}

function checkNames(code) {
  const named = (pattern) => [...code.matchAll(pattern)].map(([, name]) => name);
  return [
    ...named(/\bnpm run (?:-\S+ )*([\w:-]+)/g).filter((name) => !Object.hasOwn(scripts, name)),
    ...named(/(?:^|[\s"']|tickwire[@\d.]*\/)((?:dist|examples|bench)\/[\w./-]+\.[cm]?js)\b/g).filter(
      (path) => !existsSync(join(ROOT, path)),
    ),
  ].map((name) => `names ${name}, which does not exist`);
}

/** Checks a block in any language but `ts`. */
export async function checkBlock({ language, code, files }, timeout = 30_000) {
  if (language === 'js') return checkProgram(code, files, timeout);
  if (language === 'json') return checkJson(code);
  if (QUOTED_LANGUAGES.includes(language)) return checkNames(code);
  return [`is marked "${language}". Use one of: js, ts, json, ${QUOTED_LANGUAGES.join(', ')}`];
}

/** Checks `ts` blocks with one run of the compiler. A problem starts with the block's `page` and the line there. */
export function checkTypes(blocks) {
  return inScratchFolder(async (folder) => {
    const files = blocks.map(({ code }, index) => {
      const name = `block-${index}.${isCommonJs(code) ? 'cts' : 'mts'}`;
      writeFileSync(join(folder, name), code);
      return name;
    });
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'NodeNext',
      moduleDetection: 'force',
      lib: ['ES2023', 'DOM', 'DOM.Iterable', 'DOM.AsyncIterable', 'ESNext.Disposable'],
      types: ['node'],
    };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    const { code, stdout, stderr } = await run(process.execPath, [tsc, '--pretty', 'false'], { cwd: folder });
    if (code === 0) return [];
    if (stdout === '') return [`tsc ended with ${code}: ${stderr}`];
    const onPage = (_, index, line) => `${blocks[index].page}:${blocks[index].line + Number(line)}`;
    return stdout
      .trimEnd()
      .replace(/^block-(\d+)\.[cm]ts\((\d+),\d+\)/gm, onPage)
      .split(/\n(?! )/);
  });
}

/** Checks that the relative links of the page at `path` lead to a file, and to a heading if they name one. */
export function checkLinks(path) {
  const pageAt = (file) => parsePage(readFileSync(file, 'utf8'));
  return pageAt(path).links.flatMap(({ target, line }) => {
    if (/^([a-z]+:|\/\/)/i.test(target)) return [];
    const [name, anchor] = target.split('#').map(decodeURIComponent);
    const file = name === '' ? path : join(dirname(path), name);
    if (!existsSync(file)) return [`line ${line}: no file for ${target}`];
    const isMissing = anchor && file.endsWith('.md') && !pageAt(file).anchors.has(anchor);
    return isMissing ? [`line ${line}: no heading for ${target}`] : [];
  });
}
