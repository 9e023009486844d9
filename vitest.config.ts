import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** Files that replace a module, which only works before anything else has loaded it. */
const MOCKING = ['test/fluid/skipping.test.ts'];

export default defineConfig({
  // The examples import the package by its name, as a user's testbench does.
  resolve: { alias: { 'sluice-sim': fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // The default would leave one of two cores idle.
    maxWorkers: '100%',
    // These only catch hangs: no test may depend on the machine's speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      {
        extends: true,
        // Loading and warming up the compiler takes seconds, so the files of one worker share it.
        test: {
          name: 'shared',
          globalSetup: [],
          include: ['test/**/*.test.ts', 'testbenches/**/*.test.ts'],
          exclude: MOCKING,
          isolate: false,
        },
      },
      { extends: true, test: { name: 'isolated', globalSetup: [], include: MOCKING } },
    ],
  },
});
