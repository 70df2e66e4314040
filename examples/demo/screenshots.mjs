// Makes docs/images/view-light.png and view-dark.png from the demo page. It needs Chromium and `npm ci`.
//
//   node examples/demo/screenshots.mjs

import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../test/support/chromium.js';

const browser = await launchChromium();
try {
  for (const colorScheme of ['light', 'dark']) {
    const page = await browser.newPage({
      colorScheme,
      viewport: { width: 1040, height: 900 },
      deviceScaleFactor: 1.5,
    });
    // On a clock that is stepped, both pictures show about the same moment whatever the machine's speed.
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(1000);
    await page.goto(new URL('index.html', import.meta.url).href);
    // By then the pressure has filled two nodes and is reaching the first.
    await page.clock.runFor(6800);
    const path = fileURLToPath(new URL(`../../docs/images/view-${colorScheme}.png`, import.meta.url));
    await page.locator('#pipeline').screenshot({ path });
    await page.close();
  }
} finally {
  await browser.close();
}
