// The module is anonymous, so it takes whatever name the page gives it.
requirejs.config({ paths: { anyName: location.search.slice(1).replace(/\.js$/, '') } });

globalThis.outcome = new Promise((resolve, reject) => requirejs(['anyName'], resolve, reject)).then(
  async (library) => (await import('../programs/smoke.mjs')).smoke(library),
);
