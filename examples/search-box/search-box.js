// `debounce` waits for a pause in the typing, `latest` abandons the search before, and `withSignal` aborts
// its request. An aborted search is no failure, so it does not reach 'error'.
const { debounce, from, latest, map, withSignal } = Tickwire;

const byId = (id) => document.getElementById(id);

function show(status, names = []) {
  byId('status').textContent = status;
  byId('results').replaceChildren(
    ...names.map((name) => Object.assign(document.createElement('li'), { textContent: name })),
  );
}

async function search(text, signal) {
  if (text === '') return show('');
  const response = await fetch(`/search?${new URLSearchParams({ text })}`, { signal });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const names = await response.json();
  show(`${names.length} found for “${text}”`, names);
}

from(byId('query'), { label: 'search box' })
  .on(
    'input',
    map((event) => event.target.value.trim()),
    debounce(200),
    latest(),
    withSignal(),
    search,
  )
  .on('error', (error) => show(`The search failed: ${error.message}`));
