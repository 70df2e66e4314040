import { expect, test } from 'vitest';
import { runProgram } from '../support/own-process.js';

test.each(['before', 'just after'])(
  'an abort %s feed, of a stream that then fails, gives only the rejection',
  (input) => {
    const logged = runProgram(
      async ({ Node, feed }, log, when) => {
        const fs = process.getBuiltinModule('node:fs');
        const { Readable } = process.getBuiltinModule('node:stream');
        const missing = () => fs.createReadStream('no such file');
        const failing = () => new ReadableStream({ cancel: () => Promise.reject(new Error('stuck')) });
        for (const open of [missing, () => Readable.toWeb(missing()), failing]) {
          const controller = new AbortController();
          if (when === 'before') controller.abort('stopped');
          const feeding = feed(new Node(), 'chunk', open(), { signal: controller.signal });
          controller.abort('stopped');
          await feeding.catch(log);
        }
      },
      { input },
    );
    expect(logged).toEqual(['stopped', 'stopped', 'stopped']);
  },
);
