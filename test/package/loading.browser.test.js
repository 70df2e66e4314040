import { afterAll, beforeAll, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { browserCases } from './browser-cases.js';
import { serveSite } from './site.js';

let site;
let browser;
beforeAll(async () => {
  site = await serveSite();
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  site.close();
});

for (const [title, check] of browserCases) {
  test(title, async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await check(page, site);
  });
}
