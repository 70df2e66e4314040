// Turns diagnoses into a text that fits a screen or two, however many nodes there are.

import { type NodeState, realm } from '../../core/index';
import { stackOf } from '../origins';
import type { Diagnosis } from './diagnose';
import type { Case } from './evidence';
import { count, nodeName, quote, some } from './words';

const MOST_CAUSES = 5;
const WIDTH = 110;
const UNLABELLED = /* @__PURE__ */ quote('Node');

interface Group extends Diagnosis {
  /** Those of `cause`, and of the causes that are just like it. */
  readonly cases: Case[];
}

/** One paragraph for each cause. Nodes that have the same trouble share one. */
export function tell(diagnoses: Diagnosis[]): string[] {
  const groups = new Map<string, Group>();
  const untold = new Set<Case>();
  for (const { cause, behind } of diagnoses) {
    let group = groups.get(cause.problem);
    if (group === undefined && groups.size < MOST_CAUSES) {
      group = { cause, cases: [], behind: [] };
      groups.set(cause.problem, group);
    }
    for (const each of cause.cases) {
      if (group === undefined) untold.add(each);
      else group.cases.push(each);
    }
    for (const each of behind) group?.behind.push(each);
  }
  const paragraphs = [...groups.values()].map(paragraph);
  const rest = [...untold];
  if (rest.length > 0)
    paragraphs.push(
      wrap(
        `There is more to tell of ${some(rest, ({ state }) => quote(state.label))}. Give a node to explain to see it.`,
      ),
    );
  if (paragraphs.join().split(UNLABELLED).length > 2)
    paragraphs.push("To tell nodes apart here, give each a label: new Node({ label: 'orders' }).");
  return paragraphs;
}

function paragraph({ cause, cases, behind }: Group): string {
  const names = some(cases, ({ state }) => nodeName(state));
  const lines = [
    `${cases.length === 1 ? 'Node' : cases.length === cause.cases.length ? 'Nodes' : 'Each of the nodes'} ${names}: ${cause.problem}`,
  ];
  const lined = cases.concat(behind).filter(({ line }) => line !== undefined);
  if (behind.length > 0) lines.push(`  Held up behind it: ${some(behind, heldUp)}.`);
  if (lined.length > 0) lines.push(`  Waiting for room: ${some(lined, waiters)}.`);
  lines.push(`  Way out: ${cause.wayOut}`);
  return lines.map(wrap).join('\n');
}

function heldUp({ state, waits }: Case): string {
  const [{ target, how }] = waits;
  const label = quote(target.state.label);
  const ways = {
    forward: `forwards to ${label}`,
    send: `sends to ${label}`,
    'likely send': `seems to send to ${label}`,
    limit: `shares a limit with ${label}`,
  };
  return `${quote(state.label)} (${count(state.pending, 'event')}; it ${ways[how]})`;
}

function waiters({ state, sends, line }: Case): string {
  const feeds = sends.filter(({ isFeed }) => isFeed).length;
  const kinds = { send: sends.length - feeds, feed: feeds, forward: (line?.size ?? 0) - sends.length };
  const parts = Object.entries(kinds).flatMap(([kind, number]) => (number > 0 ? count(number, kind) : []));
  const origin = sends.find(({ origin }) => origin !== undefined)?.origin;
  const from = origin === undefined ? '' : ` (the oldest was made ${stackOf(origin).trim().split('\n')[0]})`;
  return `${parts.join(' and ')} in ${quote(state.label)}${from}`;
}

/** The events that count against `idle()`, and whose nodes have been collected. */
export function lostEvents(found: Iterable<NodeState>): string[] {
  let lost = realm.pending;
  for (const { pending } of found) lost -= pending;
  if (lost <= 0 || typeof WeakRef === 'undefined') return [];
  const gone = realm.listed.filter(({ ref, hasLine }) => hasLine && ref?.deref() === undefined);
  const such = gone.length > 0 ? `, such as ${some(gone, ({ label }) => quote(label))}` : '';
  return [
    [
      `Nodes that nothing held have been collected${such}, with ${count(lost, 'event')} that can never finish.`,
      '  Way out: Keep a reference to your nodes, and explain will say what they wait for.',
    ]
      .map(wrap)
      .join('\n'),
  ];
}

/** Breaks a line between sentences, so that a phrase can still be searched for. */
function wrap(line: string): string {
  const lines: string[] = [];
  for (const sentence of line.split(/(?<=\.) (?=[A-Z])/)) {
    const last = lines.length - 1;
    if (last < 0) lines.push(sentence);
    else if (lines[last].length + sentence.length < WIDTH) lines[last] += ` ${sentence}`;
    else lines.push(`    ${sentence}`);
  }
  return lines.join('\n');
}
