import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The examples import the package by its name, as a user's testbench does.
  resolve: { alias: { 'sluice-sim': fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    include: ['test/**/*.test.ts', 'testbenches/**/*.test.ts'],
    // These only catch hangs: no test may depend on the machine's speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
