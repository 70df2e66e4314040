globalThis.outcome = new Promise((resolve, reject) => {
  const build = location.search.slice(1);
  const type = build.endsWith('.mjs') ? 'module' : 'classic';
  const worker = new Worker(`/test/package/pages/worker.js?${build}`, { type });
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(message));
});
