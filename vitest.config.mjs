import { defineConfig } from 'vitest/config';
import { embedPage } from './src/inspect/dashboard/embed-page.mjs';

// `npm test` runs only the first, which needs nothing but Node.
export default defineConfig({
  plugins: [embedPage()],
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: ['**/*.{browser,nats}.test.js', 'test/frameworks/**'],
        },
      },
      { extends: true, test: { name: 'browser', include: ['test/**/*.browser.test.js'] } },
      { extends: true, test: { name: 'nats', include: ['test/**/*.nats.test.js'], maxConcurrency: 8 } },
    ],
  },
});
