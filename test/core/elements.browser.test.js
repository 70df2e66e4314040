import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { ROOT } from '../package/commands.js';
import { launchChromium } from '../support/chromium.js';

let browser;
let page;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());
beforeEach(async () => {
  page = await browser.newPage();
  await page.setContent('<main><button>Go</button></main>');
  await page.addScriptTag({ path: join(ROOT, 'dist/tickwire.global.min.js') });
  return () => page.close();
});

test("a custom element is a node, and keeps the DOM's events", async () => {
  const seen = await page.evaluate(async () => {
    const seen = [];
    class Counter extends HTMLElement {
      connectedCallback() {
        this.emit('connected', this.id);
      }
    }
    customElements.define('x-counter', Tickwire.mixin(Counter));
    const [element, other] = [document.createElement('x-counter'), new Counter()];
    element.id = 'first';
    element.on('connected', (id) => seen.push(id)).on('click', () => seen.push('the node'));
    element.addEventListener('click', () => seen.push('the DOM'), { once: true });
    document.body.append(element, other);
    element.click();
    element.click();
    await Tickwire.idle();
    return seen;
  });
  expect(seen).toEqual(['the DOM', 'first']);
});

test('one element can be made a node', async () => {
  const tag = await page.evaluate(async () => {
    const button = Tickwire.mixin(document.querySelector('button'));
    const waiting = Tickwire.waitFor(button, 'a');
    button.emit('a', button.tagName);
    return waiting;
  });
  expect(tag).toEqual(['BUTTON']);
});

test.each([
  [true, 1],
  [false, 0],
])(
  'with capture %s, a parent hears %i of an event that does not bubble, and none after off',
  async (capture, count) => {
    const heard = await page.evaluate((capture) => {
      const button = document.querySelector('button');
      let heard = 0;
      const node = Tickwire.from(document.querySelector('main'), { capture, scheduler: 'sync' });
      node.on('focus', () => {});
      node.onAny(() => heard++);
      button.dispatchEvent(new Event('focus'));
      node.removeAllListeners('focus');
      button.dispatchEvent(new Event('focus'));
      return heard;
    }, capture);
    expect(heard).toBe(count);
  },
);

test.each([
  ['wheel', {}, false],
  ['wheel', { passive: false }, true],
  ['click', {}, true],
  ['click', { passive: true }, false],
])('on the window, %s with %j can be prevented: %s', async (type, options, expected) => {
  const isPrevented = await page.evaluate(
    ([type, options]) => {
      Tickwire.from(window, { ...options, scheduler: 'sync' }).on(type, (event) => event.preventDefault());
      return !window.dispatchEvent(new Event(type, { cancelable: true }));
    },
    [type, options],
  );
  expect(isPrevented).toBe(expected);
});
