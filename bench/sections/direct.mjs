// Events that start inside the call, on edges with no middleware.

import { timeContenders } from '../compare.mjs';
import { workloads } from '../suites/direct.mjs';
import { printTimes } from '../tables.mjs';

export const names = Object.keys(workloads);

export const measure = (name, run) => timeContenders('direct', name, workloads[name], run);

export const print = (chosen, runs) => printTimes('Direct calls', workloads, chosen, runs);
