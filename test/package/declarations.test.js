// What an editor shows from the built declarations: comments, and the messages for a wrong program.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from './commands.js';

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
  types: [],
};

/** Compiles texts as files at the root, where the package's own name resolves to dist/. */
function compile(texts) {
  const files = new Map(
    Object.entries(texts).map(([name, text]) => [join(ROOT, name).replaceAll('\\', '/'), text]),
  );
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return { program, sources: [...files.keys()].map((path) => program.getSourceFile(path)) };
}

test("the main entry's declarations compile without Node's types", () => {
  const { program } = compile({
    'browser.mts': `
      import { from, type Node } from 'tickwire';
      const clicks: Node = from(document.body, { events: ['click'] });
      clicks.on('click', (event: MouseEvent) => event.button);
    `,
  });
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));
  expect(own.map(({ fileName }) => fileName)).toContainEqual(expect.stringMatching(/tickwire\.d\.mts$/));
  const problems = own.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

describe('comments', () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.keys(exports)
    .filter((path) => exports[path]?.import)
    .map((path) => `tickwire${path.slice(1)}`);

  /** Each export of each entry as `{ name, isValue, text, hasExample }`. */
  function exportsIn(extension) {
    const imports = entries.map((entry, index) => `import * as entry${index} from '${entry}';`);
    const { program, sources } = compile({ [`entries.${extension}`]: imports.join('\n') });
    const checker = program.getTypeChecker();
    return sources[0].statements.flatMap(({ moduleSpecifier }) => {
      const module = checker.getSymbolAtLocation(moduleSpecifier);
      const whole = module.exports.get('export=');
      return (whole ? [whole] : checker.getExportsOfModule(module)).map((exported) => {
        const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
        return {
          name: `${moduleSpecifier.text}: ${exported.name}`,
          isValue: Boolean(symbol.flags & ts.SymbolFlags.Value),
          text: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
          hasExample: symbol.getJsDocTags(checker).some(({ name, text }) => name === 'example' && text),
        };
      });
    });
  }

  test.each(['mts', 'cts'])('in a .%s file every export has one, and every value an example', (extension) => {
    const all = exportsIn(extension);
    const names = (list) => list.map(({ name }) => name);
    expect(names(all)).toEqual(expect.arrayContaining(['tickwire: retry', 'tickwire/view: mount']));
    expect(names(all.filter(({ text }) => text === ''))).toEqual([]);
    expect(names(all.filter(({ isValue, hasExample }) => isValue && !hasExample))).toEqual([]);
  });
});

describe('messages', () => {
  const START = `
    import { delay, forward, type Middleware, map, Node, pipe } from 'tickwire';
    const sensor = new Node<{ reading: [number]; note: [string] }>();
    const log = new Node<{ reading: [string]; line: [string] }>();
    const display = { show(_text: string) {} };
    declare const trim: Middleware<[string]>;
    declare const show: (text: string) => void;
  `;
  const NUMBER_FOR_STRING = "Type 'number' is not assignable to type 'string'";
  const STRING_FOR_NUMBER = "Argument of type 'string' is not assignable to parameter of type 'number'";
  const WRONG_TARGET = "{ 'the target event takes': [string]; 'but would get': [number]; }";

  // A wrong call, the argument that is to be blamed, and a part of the message.
  const CASES = [
    ["sensor.emit('reading', 'hot')", "'hot'", STRING_FOR_NUMBER],
    ["sensor.emitSync('reading', 'hot')", "'hot'", STRING_FOR_NUMBER],
    ["sensor.emit('raeding', 1)", "'raeding'", '"reading" | "note"'],
    ["sensor.on('reading', show)", 'show', NUMBER_FOR_STRING],
    ["sensor.once('reading', delay(1), show)", 'show', NUMBER_FOR_STRING],
    ["sensor.on('reading', trim, show)", 'trim', NUMBER_FOR_STRING],
    ["sensor.on('note', show, { onse: true })", 'onse', "does not exist in type 'EdgeOptions'"],
    ["pipe(sensor, 'reading', show)", 'show', NUMBER_FOR_STRING],
    ["pipe(sensor, 'reading', trim, show)", 'trim', NUMBER_FOR_STRING],
    ["pipe(sensor, 'reading', display, 'show')", 'display', NUMBER_FOR_STRING],
    ["pipe(sensor, 'reading', display, 'show', delay(1))", 'display', NUMBER_FOR_STRING],
    ["pipe(sensor, 'reading', display, 'show', trim)", 'trim', NUMBER_FOR_STRING],
    ["pipe(sensor, 'note', display, 'shwo')", "'shwo'", `parameter of type '"show"'`],
    ["pipe(sensor, 'reading', display, 'show', (_celsius, next) => next())", 'display', NUMBER_FOR_STRING],
    ["pipe(sensor, 'note', map((text) => text.length), show)", 'show', NUMBER_FOR_STRING],
    ["forward(sensor, 'reading', log)", 'log', WRONG_TARGET],
    ["forward(sensor, 'reading', log, 'line')", 'log', WRONG_TARGET],
    ["forward(sensor, 'reading', log, 'line', delay(1))", 'log', WRONG_TARGET],
    ["forward(sensor, 'reading', log, 'line', trim)", 'trim', NUMBER_FOR_STRING],
    ["forward(sensor, 'note', log, 'lnie')", "'lnie'", '"reading" | "line"'],
    ["forward(sensor, 'note', log)", 'log', `'the target has no event': "note"`],
    ["sensor.use('reading', trim)", 'trim', NUMBER_FOR_STRING],
    ["sensor.use('reading', delay(1), trim)", 'trim', NUMBER_FOR_STRING],
    ["sensor.use('reading', map(String))", 'map(String)', "Type 'string' is not assignable to type 'number'"],
    ["sensor.use('raeding', delay(1))", "'raeding'", `Argument of type '"raeding"'`],
  ];

  let problems;
  beforeAll(() => {
    const { program, sources } = compile({ 'wrong.mts': START + CASES.map(([call]) => call).join(';\n') });
    const [source] = sources;
    problems = program.getSemanticDiagnostics(source).map(({ start, length, messageText }) => ({
      call: source.statements.find(({ end }) => start < end).expression?.getText(source),
      blamed: source.text.slice(start, start + length),
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  });

  test.each(CASES)('%s is blamed on %s', (call, blamed, part) => {
    expect(problems.filter((problem) => problem.call === call)).toEqual([
      { call, blamed, message: expect.stringContaining(part) },
    ]);
  });
});
