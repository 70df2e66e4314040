async function load(build) {
  if (build.endsWith('.mjs')) return import(build);
  importScripts(build);
  return Tickwire;
}

Promise.all([import('../programs/smoke.mjs'), load(location.search.slice(1))])
  .then(([{ smoke }, library]) => smoke(library))
  .then(postMessage, (error) => postMessage(String(error)));
