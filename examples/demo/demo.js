// A classic script, because browsers load no module from a page that is opened from disk.
const { EventNode, filter, forward, limit, map, mount, pipe, send } = Tickwire;

const byId = (id) => document.getElementById(id);
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const [rate, delay] = [byId('rate'), byId('delay')];

// The pipeline. Each node has a small capacity, so that pressure shows within seconds.

class Database {
  async save() {
    if (delay.valueAsNumber > 0) await sleep(delay.valueAsNumber);
  }
}

class Siren {
  ring(celsius) {
    document.title = `Tickwire: ${celsius.toFixed(1)} °C`;
  }
}

function parse(text) {
  const celsius = Number(text);
  if (Number.isNaN(celsius)) throw new Error(`Unreadable value: ${text}`);
  return celsius;
}

function warn(error) {
  console.debug(error.message);
}

const sensor = new EventNode({ label: 'sensor', capacity: 50 });
const monitor = new EventNode({ label: 'monitor', capacity: 50 });
const archive = new EventNode({ label: 'archive', capacity: 50 });
const isHot = (celsius) => celsius > 90;

forward(sensor, 'line', monitor, 'reading', map(parse));
sensor.on('error', warn);
forward(monitor, 'reading', archive, 'row');
pipe(monitor, 'reading', new Siren(), 'ring', filter(isHot));
pipe(archive, 'row', new Database(), 'save', limit({ concurrency: 1 }));

mount(byId('pipeline-graph'), sensor);

// The source. `send` waits while the sensor is full, and that is all the backpressure it needs.

let sent = 0;
let waitedMs = 0;

/** A temperature that swings, with a garbled line now and then. */
function lineAt(count) {
  return count % 41 === 40 ? '#!?' : (75 + 20 * Math.sin(count / 7)).toFixed(1);
}

async function runSource() {
  for (let due = 0, last = performance.now(); ; ) {
    await sleep(10);
    const now = performance.now();
    // Time spent waiting is not made up for afterwards.
    due += (rate.valueAsNumber * Math.min(now - last, 100)) / 1000;
    for (; due >= 1; due--) await send(sensor, 'line', lineAt(sent++));
    const waited = performance.now() - now;
    if (waited > 2) waitedMs += waited;
    last = performance.now();
  }
}

runSource();

// The loop. Disconnecting its one edge ends it, and the picture follows.

const loop = new EventNode({ label: 'loop' });
let loopEdge;
let ticks = 0;

function count(next) {
  ticks++;
  next();
}

byId('toggle').addEventListener('click', ({ target }) => {
  if (loopEdge?.connected) loopEdge.disconnect();
  else {
    loopEdge = forward(loop, 'tick', loop, count);
    loop.emit('tick');
  }
  target.textContent = loopEdge.connected ? 'Stop the loop' : 'Start the loop';
});

mount(byId('loop-graph'), loop);

// The read-outs.

function showSettings() {
  byId('rate-value').value = `${rate.value} a second`;
  byId('delay-value').value = `${delay.value} ms`;
}

addEventListener('input', showSettings);
showSettings();

let frameCount = 0;
let before = { time: performance.now(), sent, ticks, frames: 0 };

requestAnimationFrame(function onFrame() {
  requestAnimationFrame(onFrame);
  const now = { time: performance.now(), sent, ticks, frames: ++frameCount };
  const elapsedMs = now.time - before.time;
  if (elapsedMs < 1000) return;
  for (const key of ['sent', 'ticks', 'frames']) {
    byId(key).textContent = Math.round(((now[key] - before[key]) * 1000) / elapsedMs).toLocaleString('en');
  }
  const isWaiting = waitedMs > elapsedMs / 10;
  byId('source-state').textContent = isWaiting ? 'Source is held back' : 'Source is flowing';
  byId('source-state').classList.toggle('waiting', isWaiting);
  waitedMs = 0;
  before = now;
});
