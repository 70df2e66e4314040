import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { JSDOM } from 'jsdom';
import { act, createElement, Fragment, StrictMode, useEffect, useState } from 'react';
import { from, idle, Node, pipe, retain } from 'tickwire';

const { window } = new JSDOM();
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
globalThis.navigator ??= window.navigator;
const { createRoot } = await import('react-dom/client');

for (const [mode, Mode] of Object.entries({ plain: Fragment, StrictMode })) {
  describe(mode, () => {
    function mount(Component) {
      const element = window.document.createElement('div');
      const root = createRoot(element);
      const render = (props) =>
        act(() => root.render(createElement(Mode, null, createElement(Component, props))));
      render({ round: 0 });
      return { element, render, unmount: () => act(() => root.unmount()) };
    }

    for (const [lateBinding, expected] of [
      [false, []],
      [true, [1, 2, 3, 4, 5].map((round) => [round, round])],
    ]) {
      test(`with lateBinding ${lateBinding}, ${expected.length} of 5 events outlast a re-render`, async () => {
        const bus = new Node({ lateBinding });
        const seen = [];
        const { render, unmount } = mount(({ round }) => {
          useEffect(() => {
            const listener = (value) => void seen.push([value, round]);
            bus.on('a', listener);
            return () => bus.off('a', listener);
          }, [round]);
        });
        for (let round = 1; round <= 5; round++) {
          bus.emit('a', round);
          render({ round });
          await idle(bus);
        }
        unmount();
        assert.deepEqual([seen, bus.listenerCount('a')], [expected, 0]);
      });
    }

    test("an edge's disconnect is an effect's clean-up", async () => {
      const bus = new Node();
      const { element, unmount } = mount(() => {
        const [count, setCount] = useState(0);
        useEffect(() => pipe(bus, 'a', () => setCount((last) => last + 1)).disconnect, []);
        return count;
      });
      await act(() => bus.emit('a') && idle(bus));
      assert.deepEqual([element.textContent, bus.listenerCount('a')], ['1', 1]);
      unmount();
      assert.equal(bus.listenerCount('a'), 0);
    });

    test("with lateBinding, a parent hears what its child's effect emitted first", async () => {
      const bus = new Node({ lateBinding: true });
      const seen = [];
      const Child = () => useEffect(() => void bus.emit('ready', 'child'), []);
      mount(() => {
        useEffect(() => pipe(bus, 'ready', (who) => void seen.push(who)).disconnect, []);
        return createElement(Child);
      });
      await idle(bus);
      assert.deepEqual(seen, mode === 'plain' ? ['child'] : ['child', 'child']);
    });

    for (const lateBinding of [false, true]) {
      test(`with lateBinding ${lateBinding}, a component that mounts gets a retained event once`, async () => {
        const settings = new Node({ lateBinding });
        const seen = [];
        retain(settings, 'theme');
        settings.emit('theme', 'dark');
        mount(() =>
          useEffect(() => pipe(settings, 'theme', (theme) => void seen.push(theme)).disconnect, []),
        );
        await idle(settings);
        assert.deepEqual(seen, ['dark']);
      });
    }

    test('from with a signal listens to an element once, and until the unmount', async () => {
      const button = window.document.createElement('button');
      let clicks = 0;
      const { unmount } = mount(() =>
        useEffect(() => {
          const controller = new AbortController();
          from(button, { signal: controller.signal }).on('click', () => void clicks++);
          return () => controller.abort();
        }, []),
      );
      button.click();
      await idle();
      unmount();
      button.click();
      await idle();
      assert.equal(clicks, 1);
    });
  });
}
