import { defineConfig } from 'vitest/config';

const shared = { setupFiles: ['test/support/setup.ts'], hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Every core, where the default would leave one of a small machine's two idle.
    maxWorkers: '100%',
    projects: [
      // Needs nothing but Node.
      {
        test: {
          ...shared,
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: ['test/system/**'],
          testTimeout: 120_000,
        },
      },
      // Needs the Debian packages that .ci/run installs, or takes minutes.
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.ts'], testTimeout: 2_400_000 } },
    ],
  },
});
