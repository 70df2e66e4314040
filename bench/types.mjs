// How long TypeScript takes to check a large program against the built declarations, over the time that it takes
// against those of 1.0, which come from the repository's history. Each check is a process of its own, and its CPU
// time is what counts. It fails if the ratio is over the bound.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { median } from './statistics.mjs';
import { printTable, spread } from './tables.mjs';

const RELEASE = 'aac47a0';
const EVENTS = 200;
const WIRINGS = 1000;
const RUNS = 3;
const MOST_RATIO = 2;

const root = fileURLToPath(new URL('..', import.meta.url));

/** Taken in turn. Each compiles on both versions; `field` is a number that only this event's payload has. */
const FORMS = [
  (event, field) => `source.on('${event}', (item) => item.${field});`,
  (event, field) =>
    `source.once('${event}', (item, note) => item.${field} + note.length, { name: 'first' });`,
  (event, field) => `source.on('${event}', filter((item) => item.${field} > 0), (item) => item.id);`,
  (event, field) =>
    `source.on('${event}', (item, _note, next) => item.${field} && next(), (item) => item.id);`,
  (event, field) =>
    `source.on('${event}', limit(), retry(), map((item) => item.${field}), (n) => n.toFixed());`,
  (event) => `source.on('${event}', limit(), retry(), timeout(1), delay(1), debounce(1), (item) => item.id);`,
  (event, field) => `pipe(source, '${event}', debounce(1), (item) => item.${field});`,
  (event) => `pipe(source, '${event}', store, 'keep');`,
  (event, field) => `pipe(source, '${event}', store, 'count', map((item) => item.${field}));`,
  (event) => `forward(source, '${event}', target);`,
  (event, field) => `forward(source, '${event}', target, 'total', limit(), map((item) => item.${field}));`,
];

function program() {
  const each = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
  return `
import { debounce, delay, filter, forward, limit, map, Node, pipe, retry, timeout } from 'tickwire';
interface Events {
${each(EVENTS, (n) => `event${n}: [item: { id: string; field${n}: number }, note: string];`)}
}
const source = new Node<Events>();
const target = new Node<Events & { total: [number] }>();
const store = { keep(_item: { id: string }) {}, count(_amount: number) {} };
${each(WIRINGS, (n) => FORMS[n % FORMS.length](`event${n % EVENTS}`, `field${n % EVENTS}`))}
${each(EVENTS, (n) => `source.emit('event${n}', { id: '', field${n}: 1 }, '');`)}
`;
}

/** In the child: prints the CPU milliseconds of checking alone, and of the whole process. */
function check(folder) {
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'NodeNext',
      types: [],
      paths: { tickwire: [join(folder, 'tickwire.d.mts')] },
    },
    folder,
  );
  const compiled = ts.createProgram([join(folder, 'program.mts')], options);
  compiled.getTypeChecker();
  const before = process.cpuUsage();
  const [problem] = compiled.getSemanticDiagnostics();
  if (problem) throw new Error(ts.flattenDiagnosticMessageText(problem.messageText, '\n'));
  const inMs = ({ user, system }) => (user + system) / 1000;
  console.log(JSON.stringify({ checking: inMs(process.cpuUsage(before)), whole: inMs(process.cpuUsage()) }));
}

function measure(scratch) {
  const folders = { released: join(scratch, 'released'), built: join(scratch, 'built') };
  for (const folder of Object.values(folders)) {
    mkdirSync(folder);
    writeFileSync(join(folder, 'program.mts'), program());
  }
  const released = execFileSync('git', ['show', `${RELEASE}:dist/tickwire.d.mts`], { cwd: root });
  writeFileSync(join(folders.released, 'tickwire.d.mts'), released);
  copyFileSync(join(root, 'dist/tickwire.d.mts'), join(folders.built, 'tickwire.d.mts'));

  const timesIn = (folder) => JSON.parse(execFileSync(process.execPath, [process.argv[1], folder]));
  return Array.from({ length: RUNS }, (_, run) => {
    console.error(`Run ${run + 1} of ${RUNS}`);
    return { released: timesIn(folders.released), built: timesIn(folders.built) };
  });
}

function compare() {
  const scratch = mkdtempSync(join(tmpdir(), 'tickwire-'));
  let runs;
  try {
    runs = measure(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  const ratioOf = (part) => (run) => run.built[part] / run.released[part];
  const machine = `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`;
  console.log(`TypeScript ${ts.version}, ${machine}. The median and range of ${RUNS} runs.\n`);
  printTable(
    `Type checking: ${EVENTS} events, ${WIRINGS} wirings`,
    ['CPU time of', 'ms on 1.0', 'ms on this build', 'Ratio'],
    Object.entries({ checking: 'checking alone', whole: 'the whole process' }).map(([part, title]) => [
      title,
      spread(runs, (run) => run.released[part]),
      spread(runs, (run) => run.built[part]),
      spread(runs, ratioOf(part)),
    ]),
  );
  if (median(runs.map(ratioOf('checking'))) > MOST_RATIO) {
    console.error(`Checking may take at most ${MOST_RATIO} times as long as on 1.0.`);
    process.exitCode = 1;
  }
}

if (process.argv[2] === undefined) compare();
else check(process.argv[2]);
