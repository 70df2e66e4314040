import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';

const require = createRequire(import.meta.url);

const loaders = {
  import: (name) => import(name),
  require,
  script(name) {
    runInThisContext(readFileSync(require.resolve(name), 'utf8'));
    return globalThis.Tickwire;
  },
  requirejs(name) {
    const requirejs = require('requirejs');
    requirejs.config({ paths: { library: require.resolve(name).replace(/\.js$/, '') } });
    return new Promise((resolve, reject) => requirejs(['library'], resolve, reject));
  },
};

/** Loads what the command line names, as in `node program.mjs require tickwire`. */
export function loadFromArguments([way, name]) {
  return loaders[way](name);
}
