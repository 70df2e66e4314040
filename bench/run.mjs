// Runs the benchmark on the built bundle, and prints Markdown tables. Progress goes to stderr.
//
// A section exports the `names` of its workloads, `measure(name, run)`, which takes one workload's figures once,
// and `print(names, runs)`, which gets those figures by run and name.

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';

const SECTIONS = ['chains', 'work', 'bare', 'direct', 'memory', 'loops', 'watching'];
const USAGE = `Usage: npm run bench -- [section …] [--only workload]… [--runs N]
  section   ${SECTIONS.join(', ')}; by default all. Only loops needs Chromium
  --only    measures just this workload; it may be repeated
  --runs    how many whole runs; by default 3`;

function refuse(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: { only: { type: 'string', multiple: true }, runs: { type: 'string', default: '3' } },
    });
  } catch (error) {
    return refuse(error.message);
  }
}

async function loadSections(titles, only) {
  const sections = [];
  for (const title of titles) {
    if (!SECTIONS.includes(title)) refuse(`There is no section "${title}".`);
    const section = await import(`./sections/${title}.mjs`);
    const chosen = section.names.filter((name) => only?.includes(name) ?? true);
    sections.push({ ...section, title, chosen, runs: [] });
  }
  const unknown = only?.find((name) => !sections.some(({ names }) => names.includes(name)));
  if (unknown !== undefined) {
    const lists = sections.map(({ title, names }) => `\n  ${title}: ${names.join(', ')}`);
    refuse(`There is no workload "${unknown}". Choose from:${lists.join('')}`);
  }
  return sections.filter(({ chosen }) => chosen.length > 0);
}

const { values, positionals } = readArguments();
const runCount = Number(values.runs);
if (!Number.isInteger(runCount) || runCount < 1) refuse('--runs takes a whole number of 1 or more.');
const sections = await loadSections(positionals.length > 0 ? new Set(positionals) : SECTIONS, values.only);

for (let run = 0; run < runCount; run++) {
  for (const { title, chosen, measure, runs } of sections) {
    const figures = {};
    for (const name of chosen) {
      console.error(`Run ${run + 1} of ${runCount}: ${title}, ${name}`);
      figures[name] = await measure(name, run);
    }
    runs.push(figures);
  }
}

const summary = runCount === 1 ? 'One run' : `The median and range of ${runCount} runs`;
console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}. ${summary}.\n`);
for (const { chosen, print, runs } of sections) print(chosen, runs);
