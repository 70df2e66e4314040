// The shape of src/: which folder may import which, and that nothing imports itself at run time.

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const SOURCE = fileURLToPath(new URL('../../src/', import.meta.url));
const DOOR = 'core/index.ts';

/** Each of a file's imports as `{ from, to, isType }`. Only `import type` leaves nothing behind at run time. */
function importsOf(from) {
  const { statements } = ts.createSourceFile(
    from,
    readFileSync(SOURCE + from, 'utf8'),
    ts.ScriptTarget.Latest,
  );
  return statements
    .filter(({ moduleSpecifier }) => moduleSpecifier?.text.startsWith('.'))
    .map(({ moduleSpecifier, importClause, isTypeOnly }) => ({
      from,
      to: `${posix.join(posix.dirname(from), moduleSpecifier.text)}.ts`,
      isType: Boolean(isTypeOnly ?? importClause?.isTypeOnly),
    }));
}

const files = readdirSync(SOURCE, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'));
const imports = files.flatMap(importsOf);
const show = ({ from, to }) => `${from} imports ${to}`;

function findCycle(links) {
  const done = new Set();
  function visit(file, path) {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (done.has(file)) return undefined;
    done.add(file);
    const onward = links.filter(({ from }) => from === file);
    return onward.map(({ to }) => visit(to, [...path, file])).find(Boolean);
  }
  return links.map(({ from }) => visit(from, [])).find(Boolean);
}

test('every import is of a file that the scan knows', () => {
  expect(imports.map(show)).toContain(`index.ts imports ${DOOR}`);
  expect(imports.filter(({ to }) => !files.includes(to)).map(show)).toEqual([]);
});

test('no file imports itself at run time, however indirectly', () => {
  const atRunTime = imports.filter(({ isType }) => !isType);
  expect(findCycle(atRunTime)).toBeUndefined();
  expect(findCycle([...atRunTime, { from: 'base/errors.ts', to: DOOR }])).toContain('base/errors.ts');
});

test('the core is entered by its door alone', () => {
  const entries = imports.filter(({ from, to }) => !from.startsWith('core/') && to.startsWith('core/'));
  expect(entries.filter(({ to }) => to !== DOOR).map(show)).toEqual([]);
});

test.each([
  ['base/', /^base\//, /^base\//],
  ['scheduling/', /^(base|scheduling)\//, /^(base|scheduling)\//],
  ['core/wiring/', /^(base\/|core\/(wiring\/|realm))/, /^(base\/|core\/(wiring\/|types|node\/node\.))/],
  ['core/delivery/', /^(base\/|scheduling\/|core\/(wiring\/|delivery\/|realm))/, /^(base|scheduling|core)\//],
  ['core/', /^(base|scheduling|core)\//, /^(base|scheduling|core)\//],
])('%s imports only what lies beneath it', (folder, values, types) => {
  const own = imports.filter(({ from }) => from.startsWith(folder));
  expect(own).not.toEqual([]);
  expect(own.filter(({ to, isType }) => !(isType ? types : values).test(to)).map(show)).toEqual([]);
});
