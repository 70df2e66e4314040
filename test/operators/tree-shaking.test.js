import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import { expect, test } from 'vitest';

const BUNDLE = fileURLToPath(new URL('../../dist/tickwire.mjs', import.meta.url));
const OPERATORS =
  'batch debounce delay distinct filter limit map match retry take tap throttle timeout validate'.split(' ');

/** The operators whose code is left in a user's bundle that imports `names`. */
async function operatorsKept(names) {
  const entry = `export { ${names.join(', ')} } from ${JSON.stringify(BUNDLE)};`;
  const user = {
    name: 'user',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? entry : null),
  };
  const { output } = await (await rollup({ input: 'entry', plugins: [user] })).generate({ format: 'es' });
  return OPERATORS.filter((name) => output[0].code.includes(`operator('${name}'`));
}

test.each([[[]], [['retry']], [['batch', 'filter']], [OPERATORS]])(
  'a bundle that imports the operators %j holds no others',
  async (names) => {
    expect(await operatorsKept(['Node', ...names])).toEqual(names);
  },
);
