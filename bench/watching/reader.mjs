// Reads a dashboard's stream until it is closed, and tells the parent process of each sample.

import { get } from 'node:http';
import { createInterface } from 'node:readline';

get(process.argv[2].replace('?', 'events?'), (response) => {
  createInterface(response)
    .on('line', (line) => line === 'event: sample' && process.send('sample'))
    .on('error', () => {});
  response.on('error', () => {}).on('close', () => process.disconnect());
});
