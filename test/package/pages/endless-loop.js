// A node emits to itself until the button is clicked.

const settings = new URLSearchParams(location.search);
const node = new Tickwire.Node({ scheduler: settings.get('scheduler') });
let turns = 0;
let isStopped = false;

function again() {
  turns++;
  if (!isStopped) node.emit('turn');
}

node.on('turn', settings.get('style') === 'sync' ? again : () => Promise.resolve().then(again));

/** Resolves when frames have been drawn with the loop well under way. */
globalThis.startLoop = async () => {
  node.emit('turn');
  do await new Promise(requestAnimationFrame);
  while (turns < 1000);
};

globalThis.outcome = new Promise((resolve) => {
  document.querySelector('button').addEventListener('click', async ({ isTrusted }) => {
    const turnsAtClick = turns;
    isStopped = true;
    await Tickwire.idle();
    resolve({ isTrusted, wasLooping: turns > turnsAtClick });
  });
});
