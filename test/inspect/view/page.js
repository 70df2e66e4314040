import { fileURLToPath } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import ts from 'typescript';
import { expect, onTestFinished } from 'vitest';

const source = (path) => JSON.stringify(fileURLToPath(new URL(`../../../src/${path}`, import.meta.url)));

/** The source as one script, made in memory, which puts every public name on `Tickwire`. */
export async function bundleSource() {
  const compilerOptions = { target: 'ES2022', module: 'ESNext', useDefineForClassFields: false };
  const entry = `export * from ${source('index.ts')}; export * from ${source('inspect/view/index.ts')};`;
  const compile = {
    name: 'compile',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? entry : null),
    transform: (code, id) =>
      id.endsWith('.ts') ? ts.transpileModule(code, { compilerOptions }).outputText : null,
  };
  const plugins = [compile, nodeResolve({ extensions: ['.ts', '.js'] }), commonjs()];
  const build = await rollup({ input: 'entry', plugins, logLevel: 'silent' });
  const { output } = await build.generate({ format: 'iife', name: 'Tickwire' });
  await build.close();
  return output[0].code;
}

const POLICY = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";

/**
 * Opens a page under a strict content security policy, served from memory. The test fails if the page
 * throws, or logs an error, as it does for each breach of the policy.
 */
export async function openPage(browser, script, options) {
  const page = await browser.newPage(options);
  const problems = watchForProblems(page);
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  const html = '<!doctype html><meta charset="utf-8"><div id="stage"></div><script src="script.js"></script>';
  await page.route('**/*', (route) =>
    route.request().url().endsWith('script.js')
      ? route.fulfill({ contentType: 'text/javascript', body: script })
      : route.fulfill({
          contentType: 'text/html',
          body: html,
          headers: { 'content-security-policy': POLICY },
        }),
  );
  await page.goto('http://localhost/');
  return page;
}

export function watchForProblems(page) {
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  return problems;
}

/** The visible lines of each item in the list `'Nodes'` or `'Edges'`. */
export function read(scope, list) {
  return scope
    .locator(`[aria-label="${list}"] > g`)
    .evaluateAll((items) =>
      items.map((item) =>
        [...item.querySelectorAll('text')].map(({ textContent }) => textContent).filter(Boolean),
      ),
    );
}

/** As `read`, for an assertion that waits until the picture has caught up. */
export function expectDrawn(scope, list) {
  return expect.poll(() => read(scope, list), { timeout: 30_000 });
}
