import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import { expect, test } from 'vitest';

const BUNDLE = fileURLToPath(new URL('../../dist/tickwire.mjs', import.meta.url));
const OPERATORS =
  'batch combine compose debounce delay distinct filter latest limit map match rate retry take tap throttle timeout validate withSignal'.split(
    ' ',
  );
const FUNCTIONS = 'backoff clear drain pause resume retain writeTo'.split(' ');
/** What only the features behind these exports need. */
const PARTS = {
  Burst: ['debounce', 'throttle'],
  Heap: ['limit', 'rate'],
  Keyed: ['latest', 'limit', 'rate'],
  NodeGate: ['pause'],
  Retainer: ['retain'],
};

/** The code of a user's bundle that imports `names`. */
async function bundleOf(names) {
  const entry = `export { ${names.join(', ')} } from ${JSON.stringify(BUNDLE)};`;
  const user = {
    name: 'user',
    resolveId: (id) => (id === 'entry' ? id : null),
    load: (id) => (id === 'entry' ? entry : null),
  };
  const { output } = await (await rollup({ input: 'entry', plugins: [user] })).generate({ format: 'es' });
  return output[0].code;
}

const operatorsIn = (code) => OPERATORS.filter((name) => code.includes(`operator('${name}'`));

test.each([[[]], [['retry']], [['batch', 'filter']], [OPERATORS]])(
  'a bundle that imports the operators %j holds no others',
  async (names) => {
    expect(operatorsIn(await bundleOf(['Node', ...names]))).toEqual(names);
  },
);

test.each([
  'idle',
  ...FUNCTIONS,
  ...'combine compose debounce latest limit rate timeout withSignal'.split(' '),
])('a bundle that imports %s holds no other feature', async (name) => {
  const code = await bundleOf(['Node', name]);
  const isDeclared = (each) => new RegExp(`^(function|class) ${each}\\b`, 'm').test(code);
  expect([...operatorsIn(code), ...FUNCTIONS.filter(isDeclared)]).toEqual(name === 'idle' ? [] : [name]);
  const parts = Object.keys(PARTS);
  expect(parts.filter(isDeclared)).toEqual(parts.filter((part) => PARTS[part].includes(name)));
});
