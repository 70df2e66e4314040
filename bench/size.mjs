// What a program pays for its imports: bundled from dist/, minified and gzipped.
// Run by itself, it fails if `import { Node, pipe }` has grown.

import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import terser from '@rollup/plugin-terser';
import { rollup } from 'rollup';

/** The size reached, with a few bytes to spare because versions of zlib differ. */
const MOST_BYTES = 15_150;

const bundlePath = fileURLToPath(new URL('../dist/tickwire.mjs', import.meta.url));

export async function gzippedSize(names) {
  const program = {
    resolveId: (id) => (id === 'program' ? id : null),
    load: (id) => (id === 'program' ? `export ${names} from ${JSON.stringify(bundlePath)};` : null),
  };
  const bundle = await rollup({ input: 'program', plugins: [program] });
  const { output } = await bundle.generate({ format: 'es', plugins: [terser({ ecma: 2022 })] });
  return gzipSync(output[0].code, { level: 9 }).length;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const bytes = await gzippedSize('{ Node, pipe }');
  console.log(
    `import { Node, pipe }: ${bytes} bytes minified and gzipped; at most ${MOST_BYTES} are allowed.`,
  );
  if (bytes > MOST_BYTES) process.exitCode = 1;
}
