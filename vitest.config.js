import { defineConfig } from 'vitest/config';

// Generous limits: they only catch hangs. Speed is the benchmarks' business.
const limits = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/freshKernels.js',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/system/**'], ...limits } },
      // These need programs besides Node: see .ci/run.
      { test: { name: 'system', include: ['test/system/**/*.test.ts'], ...limits } },
    ],
  },
});
